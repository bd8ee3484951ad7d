import type { Database } from 'better-sqlite3';
import { stringify } from 'csv-stringify/sync';
import { message } from '../../../../machines/message.ts';
import { MAX_EARLIER_ROLLS } from '../../../../machines/roll/recent-rolls.ts';
import { UserError } from '../../../base/errors.ts';
import { printable } from '../../../base/text.ts';
import type { ScanRow } from '../../journal/disk.ts';
import { scansIn } from '../../journal/lane-reads.ts';
import { ClockRecord } from '../clock-record.ts';
import { FindingsCollector, type Proved } from '../findings.ts';
import { givenGrade, recordOf } from '../grades.ts';
import type { OrderRoll } from '../order.ts';
import { awaitsQuality, findRollRow, iso, type Ordered, type RollRow, startAfter } from '../rows.ts';
import type { RollEntry } from '../shift.ts';

/** Each step is a read of its own, so that a slow reader does not keep SQLite's log from being folded in. */
const SCANS_PER_STEP = 2000;

/**
 * A spreadsheet takes what begins with a sign for a formula, and what begins with a digit for a number or a date. One
 * that splits at semicolons would also begin a cell inside the text.
 */
export function asText(text: string): string {
  const safe = printable(text).replace(/;(?=[\s"]*[=+@-])/g, '\\x3b');
  return /^(\p{L}|$)/u.test(safe) ? safe : `'${safe}`;
}

const csv = (rows: unknown[][]): string =>
  stringify(rows, { record_delimiter: 'windows', cast: { boolean: String } });

/** What a reader must know before trusting a roll. A CSV has no place for it but on each row. */
const CAVEATS = ['awaitingQuality', 'clockUnsynchronised'] as const;

/** Only a file that has an order in it has these columns, and they come last. */
const orderColumns = (rolls: Ordered[]): (keyof Ordered)[] =>
  rolls.some(({ order }) => order) ? ['order', 'customer'] : [];

/** The same goes for lanes. */
const laneColumn = (rolls: Pick<RollRow, 'lane'>[]): 'lane'[] =>
  rolls.some(({ lane }) => lane) ? ['lane'] : [];

/** As many as a JSON report lists. */
const MAX_MENDS = 100_000;

/** Each mend's proof, by the scan that showed its defect. A cut has no scan, so it shows only in the count. */
function proofsOf(db: Database, roll: number): { byScan: Map<unknown, Proved>; unproved: number } {
  const collector = new FindingsCollector(roll, MAX_MENDS);
  collector.read(db);
  const { faults, cuts } = collector.findings;
  const mends = faults.flatMap(({ scan, resolution }) =>
    resolution?.proved === undefined ? [] : { scan, proved: resolution.proved },
  );
  const byScan = new Map<unknown, Proved>();
  for (const { scan, proved } of mends) if (!byScan.has(scan) || !proved) byScan.set(scan, proved);
  return { byScan, unproved: [...mends, ...cuts].filter(({ proved }) => !proved).length };
}

/** The roll's scans, wherever rework has put them, and those of no roll that came before the next. */
export function* scansCsv(db: Database, roll: RollRow): Generator<string> {
  const latest = Number(db.prepare('SELECT max(seq) FROM scans').pluck().get());
  const end = Math.min(latest + 1, startAfter(db, roll, MAX_EARLIER_ROLLS + 2).scan);
  const next = startAfter(db, roll).scan;
  const step = db
    .prepare<number[], ScanRow>(
      `SELECT * FROM ${scansIn(roll.lane)} WHERE seq >= ? AND seq < ? AND (roll = ? OR (roll IS NULL AND seq < ?))`,
    )
    .raw();
  const caveats = [awaitsQuality(db, roll.id), new ClockRecord(db).doubtsRoll(roll)];
  const { byScan, unproved } = proofsOf(db, roll.id);
  const record = recordOf(db, roll.id);
  const ordered = orderColumns([roll]);
  const order = ordered.map((key) => asText(roll[key] ?? ''));
  yield csv([
    [
      'scan',
      'time',
      'code',
      'kind',
      'verdict',
      'quality',
      'roll',
      'grade',
      ...CAVEATS,
      'proved',
      'unprovedMends',
      ...ordered,
      ...laneColumn([roll]),
    ],
  ]);
  for (let from = roll.firstScan; from < end; from += SCANS_PER_STEP) {
    const rows = step.all(from, Math.min(from + SCANS_PER_STEP, end), roll.id, next);
    if (rows.length > 0)
      yield csv(
        rows.map(([seq, time, text, quality, kind, verdict, id]) => [
          seq,
          iso(time),
          asText(text),
          kind,
          verdict,
          quality,
          id,
          givenGrade(text, quality, record),
          ...caveats,
          byScan.has(seq) ? (byScan.get(seq) ?? 'unknown') : null,
          unproved,
          ...order,
          ...laneColumn([roll]).map((key) => roll[key]),
        ]),
      );
  }
  try {
    findRollRow(db, roll.id);
  } catch {
    throw new UserError(message('report.rollDeleted', { roll: roll.id }));
  }
}

export function rollsCsv(
  rolls: (RollEntry & Partial<OrderRoll>)[],
  more: ('firstCode' | 'lastCode')[] = [],
): string {
  const texts = [...orderColumns(rolls), ...more];
  const lanes = laneColumn(rolls);
  const counts = ['status', 'count', 'good', 'missingCount', 'removedCount', 'unread', 'defects'] as const;
  return csv([
    ['roll', 'marker', 'job', 'openedAt', 'closedAt', ...counts, ...CAVEATS, ...texts, ...lanes],
    ...rolls.map((roll) => [
      roll.id,
      asText(roll.marker ?? ''),
      asText(roll.job),
      roll.openedAt,
      roll.closedAt,
      ...[...counts, ...CAVEATS].map((key) => roll[key]),
      ...texts.map((key) => asText(roll[key] ?? '')),
      ...lanes.map((key) => roll[key]),
    ]),
  ]);
}
