/** Makes the report that was asked for, of a roll, a shift or an order, in any format. */

import type { Database } from 'better-sqlite3';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { wordsIn } from '../../locales/languages.ts';
import { journalPath } from '../journal/files.ts';
import { readJournal } from '../journal/open.ts';
import { codeListOf, goodListOf } from './formats/code-list.ts';
import { deliveryCsv, rollsCsv, scansCsv } from './formats/csv.ts';
import type { ReportLayout } from './formats/layout.ts';
import { orderLayout } from './formats/order-layout.ts';
import { rollLayout } from './formats/roll-layout.ts';
import { shiftLayout } from './formats/shift-layout.ts';
import { LineNames } from './line-names.ts';
import { orderReport } from './order.ts';
import { OrderAccount } from './order-account.ts';
import type { FoundOrder } from './order-parts.ts';
import { findOrder } from './order-parts.ts';
import type { Format, ReportRequest, Source } from './request.ts';
import { type RollLabel, rollLabel, rollReport, summaryOf } from './roll.ts';
import { goodCodesOf, reprintCodesOf } from './roll-codes.ts';
import { allRollsWhere, findRollRow, type RollRow } from './rows.ts';
import { shiftReport } from './shift.ts';
import { shiftAround } from './shift-times.ts';
import { codesOf } from './stored-jobs.ts';

/** How many entries each list in a report may have. The report only counts the rest. */
const MAX_LISTED = { json: 100_000, csv: 100_000, html: 2000, pdf: 2000 };

const ENDINGS: Partial<Record<Format, string>> = {
  reprint: '-reprint.csv',
  good: '-good.csv',
  label: '-label.pdf',
  delivery: '-delivery.csv',
};

export interface Report {
  fileName: string;
  content: Iterable<string> | AsyncIterable<string | Buffer>;
}

/** Reads within one transaction, so that a running line cannot change the journal half-way. */
async function inOneMoment<T>(db: Database, read: () => T | Promise<T>): Promise<T> {
  db.exec('BEGIN');
  try {
    return await read();
  } finally {
    db.exec('ROLLBACK');
  }
}

/** Programs read a JSON report, so it lacks what only print needs, such as the message behind an English text. */
function forPrograms(key: string, value: unknown): unknown {
  return key === 'detailMessage' || key === 'errorMessage' || key === 'forPrint' ? undefined : value;
}

async function contentOf(
  { format, language }: ReportRequest,
  data: object,
  layout: () => ReportLayout,
): Promise<Report['content']> {
  if (format === 'html') return [(await import('./formats/html.tsx')).htmlOf(wordsIn(language), layout())];
  if (format === 'pdf') return (await import('./formats/pdf.ts')).pdfOf(wordsIn(language), layout());
  return [`${JSON.stringify(data, forPrograms, 2)}\n`];
}

/** The source with the name that the line had for this roll. */
const sourceOf = (names: LineNames, source: Source, row: RollRow | undefined): Source =>
  row ? { ...source, line: names.ofRoll(row) } : source;

/** The part of the file name that says what the report is about, such as `roll-7`, and the report's content. */
type Made = [name: string, content: Report['content']];

async function labelsFor(
  db: Database,
  source: Source,
  { language }: ReportRequest,
  rows: RollRow[],
): Promise<Report['content']> {
  const labels: RollLabel[] = [];
  const names = new LineNames(db, source.line);
  for (const row of rows) labels.push(await rollLabel(db, sourceOf(names, source, row), row));
  return (await import('./formats/label.ts')).labelsOf(wordsIn(language), labels);
}

async function ofShift(
  db: Database,
  source: Source,
  request: ReportRequest,
  shift: number,
  now: number,
): Promise<Made> {
  const { format } = request;
  const t = wordsIn(request.language);
  if (format === 'replay') throw new UserError(message('report.noShiftReplay'));
  if (format === 'delivery') throw new UserError(message('report.onlyForOrder', { format }));
  if (format === 'reprint' || format === 'good' || format === 'label')
    throw new UserError(message('report.notForShift', { format }));
  const data = shiftReport(db, source, shift, MAX_LISTED[format], now);
  return [
    `shift-${t.time(data.from).slice(0, -3).replace(' ', '-').replace(':', '')}`,
    format === 'csv'
      ? [rollsCsv(data.rolls, data.forPrint.hasEntries)]
      : await contentOf(request, data, () => shiftLayout(t, data)),
  ];
}

async function ofOrder(
  db: Database,
  source: Source,
  request: ReportRequest,
  found: FoundOrder,
  now: number,
): Promise<Report['content']> {
  const { format } = request;
  if (format === 'replay' || format === 'label') {
    const ids = JSON.stringify(found.entries.map(({ id }) => id));
    const rows = allRollsWhere(db, 'id IN (SELECT value FROM json_each(?)) ORDER BY id', ids);
    const [first] = rows;
    if (first === undefined) throw new UserError(message('report.orderHasNoRoll'));
    if (format === 'label') return labelsFor(db, source, request, rows);
    const kept = rows.filter(({ deleted }) => !deleted);
    if (kept.length === 0) throw new UserError(message('report.scansDeleted', { roll: first.id }));
    return (await import('../incident/incident.ts')).incidentsOf(db, source.dataDir, kept);
  }
  const account = await OrderAccount.of(db, source.dataDir, found);
  if (format === 'delivery') return deliveryCsv(found.name, await account.delivery());
  if (format === 'good') return goodListOf(await account.shippable());
  if (format === 'reprint') return codeListOf(codesOf(await account.toReprint()));
  const data = await orderReport(db, source, found, account, MAX_LISTED[format], now);
  if (format === 'csv') return [rollsCsv(data.rolls, true, ['firstCode', 'lastCode'])];
  return contentOf(request, data, () => orderLayout(wordsIn(request.language), data));
}

async function ofRoll(
  db: Database,
  source: Source,
  request: ReportRequest,
  row: RollRow,
  now: number,
): Promise<Report['content']> {
  const { format } = request;
  if (format === 'delivery') throw new UserError(message('report.onlyForOrder', { format }));
  if (row.deleted && (format === 'replay' || format === 'csv'))
    throw new UserError(message('report.scansDeleted', { roll: row.id }));
  if (format === 'replay')
    return (await import('../incident/incident.ts')).incidentOf(db, source.dataDir, row);
  if (format === 'label') return labelsFor(db, source, request, [row]);
  if (format === 'csv') return scansCsv(db, row, await summaryOf(db, row, source.dataDir));
  if (format === 'good') return goodListOf(await goodCodesOf(db, source.dataDir, row));
  if (format === 'reprint') return codeListOf(await reprintCodesOf(db, source.dataDir, row));
  const data = await rollReport(db, source, row, MAX_LISTED[format], now);
  return contentOf(request, data, () => rollLayout(wordsIn(request.language), data));
}

/**
 * Large contents, such as a roll's scans, are generators. They go on reading the journal after the transaction has
 * ended.
 */
async function compose(db: Database, source: Source, request: ReportRequest, now: number): Promise<Report> {
  const { format, shift, order } = request;
  const named = (then: Source, [name, content]: Made): Report => ({
    fileName: `${then.line}-${name}${ENDINGS[format] ?? `.${format}`}`,
    content,
  });
  return inOneMoment(db, async () => {
    const names = new LineNames(db, source.line);
    if (shift !== undefined) {
      const then = { ...source, line: names.atTime(shiftAround(shift, source.shifts)[1] - 1) };
      return named(then, await ofShift(db, then, request, shift, now));
    }
    if (order !== undefined) {
      const found = findOrder(db, order);
      const [latest] = allRollsWhere(db, 'id = ?', found.entries.findLast(({ id }) => id > 0)?.id ?? 0);
      const then = sourceOf(names, source, latest);
      return named(then, [
        `order-${order.replace(/[^\w-]+/g, '_')}`,
        await ofOrder(db, then, request, found, now),
      ]);
    }
    const row = findRollRow(db, request.roll);
    const then = sourceOf(names, source, row);
    return named(then, [`roll-${row.id}`, await ofRoll(db, then, request, row, now)]);
  });
}

/**
 * Makes a report from the journal, even while a line writes to it. The content can be read only until `deliver` has
 * finished.
 */
export function makeReport(
  source: Source,
  request: ReportRequest,
  deliver: (report: Report) => Promise<void>,
  now = Date.now(),
): Promise<void> {
  return readJournal(journalPath(source.dataDir), async (db) =>
    deliver(await compose(db, source, request, now)),
  );
}
