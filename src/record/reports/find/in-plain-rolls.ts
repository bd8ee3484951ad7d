/** Looks a code up in the verdicts of the rolls that have no entry in the ledger, because their numbers do not continue. */

import type { Database } from 'better-sqlite3';
import { MAX_LANES } from '../../../../machines/job/constants.ts';
import { indexInRoll, type StoredJob } from '../../../../machines/job/job.ts';
import type { CodeRange } from '../../../../machines/job/reasons.ts';
import { type CodeState, type Entry, statesIn } from '../../../../machines/ledger/entry.ts';
import type { RollSummary } from '../../../../machines/ledger/verdict.ts';
import { UserError } from '../../../base/errors.ts';
import { savedJob } from '../../checkpoint/saved-job.ts';
import { storedLedger } from '../../ledger/read.ts';
import { awaitsQuality, findRollRow } from '../rows.ts';
import type { PartResult } from './found.ts';
import { type CodeReader, counting, type Reading } from './readings.ts';

/** Nothing indexes the codes of plain rolls, so only this many of the latest are searched. */
const MAX_PLAIN_ROLLS = 10_000;
const IDS_AT_ONCE = 500;

export interface PlainRoll {
  id: number;
  job: string;
  summary: string | null;
  isDeleted: number;
}

export const PLAIN_COLUMNS = 'id, job, summary, is_deleted AS isDeleted';

function latestRollId(db: Database): number {
  const highest = ['rolls', 'deleted_rolls', 'ledger'].map(
    (table) => `coalesce((SELECT max(id) FROM ${table}), 0)`,
  );
  return Number(db.prepare(`SELECT max(${highest})`).pluck().get());
}

/** From the latest back. Only the rows of ids that have no entry are read. */
function* plainRolls(db: Database, latest: number): Generator<PlainRoll> {
  const count = 'SELECT (SELECT count(*) FROM ledger) - (SELECT count(*) FROM ledger WHERE id < 0)';
  if (Number(db.prepare(count).pluck().get()) >= latest) return;
  const entries = db.prepare('SELECT count(*) FROM ledger WHERE id BETWEEN ? AND ?').pluck();
  const rolls = db.prepare<[number, number], PlainRoll>(
    `SELECT ${PLAIN_COLUMNS} FROM all_rolls WHERE id BETWEEN ? AND ? AND NOT job ->> 'continues' ORDER BY id DESC`,
  );
  for (let last = latest; last > 0; last -= IDS_AT_ONCE) {
    const first = Math.max(1, last - IDS_AT_ONCE + 1);
    if (Number(entries.get(first, last)) <= last - first) yield* rolls.all(first, last);
  }
}

/** The verdict as it stands. That of a roll which the line may still be on comes from the checkpoint. */
export async function verdictOf(
  db: Database,
  dataDir: string,
  { id, summary, isDeleted }: PlainRoll,
  latest = latestRollId(db),
): Promise<RollSummary | null> {
  const stored: RollSummary | null = summary === null ? null : JSON.parse(summary);
  if (isDeleted || (stored && id <= latest - MAX_LANES)) {
    const mayWait = !isDeleted && stored?.awaitingQuality !== false;
    return stored && (mayWait ? { ...stored, awaitingQuality: awaitsQuality(db, id) } : stored);
  }
  const { summaryOf } = await import('../roll.ts');
  return summaryOf(db, findRollRow(db, id), dataDir).catch((error: unknown) => {
    if (error instanceof UserError) return stored;
    throw error;
  });
}

/** The state that a roll gives to one code, by the same rules as an entry in the ledger. */
async function stateOn(
  job: StoredJob,
  verdict: RollSummary,
  { code, number }: Reading,
  reader: CodeReader,
): Promise<CodeState | undefined> {
  const counter = counting(job);
  const index = indexInRoll(counter, number);
  const indexOf = async (other: string): Promise<number> =>
    indexInRoll(counter, (await reader.numberOf(job, other)) ?? Number.NaN);
  async function isIn(ranges: readonly CodeRange[]): Promise<boolean> {
    for (const [first, last] of index < 0 ? [] : ranges)
      if (index <= (await indexOf(last)) && index >= (await indexOf(first))) return true;
    return false;
  }
  const { firstCode, lastCode, strays, openDefects } = verdict;
  const unknown = await isIn(verdict.unknown ?? []);
  const removed = await isIn(verdict.removed);
  const missing = !unknown && (await isIn(verdict.missing));
  const isRead =
    !unknown && !removed && !missing && (await isIn(firstCode && lastCode ? [[firstCode, lastCode]] : []));
  // A verdict goes on listing a stray that has been removed, so it counts only while a defect is open.
  const on = isRead || (openDefects > 0 && strays.includes(code));
  return statesIn({ on, unknown, removed, missing, verdict } as Entry).find(([, set]) => set)?.[0];
}

export async function findInPlainRolls(
  db: Database,
  dataDir: string,
  reader: CodeReader,
): Promise<PartResult> {
  const stored = storedLedger(db);
  const latest = latestRollId(db);
  const jobs = new Map<string, [StoredJob, Reading | null]>();
  const result: PartResult = { found: [], isIncomplete: false };
  let searched = 0;
  for (const roll of plainRolls(db, latest)) {
    if (++searched > MAX_PLAIN_ROLLS) return { ...result, isIncomplete: true };
    let known = jobs.get(roll.job);
    if (known === undefined) {
      const job = savedJob.parse(JSON.parse(roll.job));
      known = [job, await reader.read(job)];
      jobs.set(roll.job, known);
    }
    const [job, reading] = known;
    const verdict = reading && (await verdictOf(db, dataDir, roll, latest));
    const state = reading && verdict && !verdict.isTakenOff && (await stateOn(job, verdict, reading, reader));
    if (!state) continue;
    const uid = verdict.uid ?? stored.identityOf(roll.id)?.uid;
    result.found.push({ roll: roll.id, uid, order: null, state });
    result.code ??= reading.code;
  }
  return result;
}
