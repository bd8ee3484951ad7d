/** Makes the report that was asked for, of a roll, a shift or an order, in any format. */

import type { Database } from 'better-sqlite3';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { wordsIn } from '../../locales/languages.ts';
import { journalPath } from '../journal/files.ts';
import { readJournal } from '../journal/open.ts';
import { codeListOf } from './formats/code-list.ts';
import { rollsCsv, scansCsv } from './formats/csv.ts';
import { orderLayout, type ReportLayout, rollLayout, shiftLayout } from './formats/layout.ts';
import { findOrderRows, orderReport, readOrder } from './order.ts';
import type { Format, ReportRequest, Source } from './request.ts';
import { type RollLabel, rollLabel, rollReport, summaryOf } from './roll.ts';
import { codesOf, lackingCodesOf, numbersOn, StoredJobs } from './roll-numbers.ts';
import { findRollRow, type RollRow } from './rows.ts';
import { shiftReport } from './shift.ts';

/** How many entries each list in a report may have. The report only counts the rest. */
const MAX_LISTED = { json: 100_000, csv: 100_000, html: 2000, pdf: 2000 };

const ENDINGS: Partial<Record<Format, string>> = {
  reprint: '-reprint.csv',
  good: '-good.csv',
  label: '-label.pdf',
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

/** Programs read a JSON report, so it has each text only in English, and not the message behind it. */
function withoutMessages(key: string, value: unknown): unknown {
  return key === 'detailMessage' || key === 'errorMessage' ? undefined : value;
}

async function contentOf(
  { format, language }: ReportRequest,
  data: object,
  layout: () => ReportLayout,
): Promise<Report['content']> {
  if (format === 'html') return [(await import('./formats/html.tsx')).htmlOf(wordsIn(language), layout())];
  if (format === 'pdf') return (await import('./formats/pdf.ts')).pdfOf(wordsIn(language), layout());
  return [`${JSON.stringify(data, withoutMessages, 2)}\n`];
}

/** The part of the file name that says what the report is about, such as `roll-7`, and the report's content. */
type Made = [name: string, content: Report['content']];

async function labelsFor(
  db: Database,
  source: Source,
  { language }: ReportRequest,
  rows: RollRow[],
): Promise<Report['content']> {
  const labels: RollLabel[] = [];
  for (const row of rows) labels.push(await rollLabel(db, source, row));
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
  if (format === 'reprint' || format === 'good' || format === 'label')
    throw new UserError(message('report.notForShift', { format }));
  const data = shiftReport(db, source, shift, MAX_LISTED[format], now);
  return [
    `shift-${t.time(data.from).slice(0, -3).replace(' ', '-').replace(':', '')}`,
    format === 'csv' ? [rollsCsv(data.rolls)] : await contentOf(request, data, () => shiftLayout(t, data)),
  ];
}

async function ofOrder(
  db: Database,
  source: Source,
  request: ReportRequest,
  order: string,
  now: number,
): Promise<Report['content']> {
  const { format } = request;
  if (format === 'replay')
    return (await import('../incident/incident.ts')).incidentsOf(
      db,
      source.dataDir,
      findOrderRows(db, order),
    );
  if (format === 'label') return labelsFor(db, source, request, findOrderRows(db, order));
  if (format === 'reprint' || format === 'good') {
    const { good, lacking } = await readOrder(db, source.dataDir, findOrderRows(db, order));
    return codeListOf(codesOf(format === 'good' ? good : lacking));
  }
  const data = await orderReport(db, source, order, MAX_LISTED[format], now);
  if (format === 'csv') return [rollsCsv(data.rolls, ['firstCode', 'lastCode'])];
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
  if (format === 'replay')
    return (await import('../incident/incident.ts')).incidentOf(db, source.dataDir, row);
  if (format === 'label') return labelsFor(db, source, request, [row]);
  if (format === 'csv') return scansCsv(db, row);
  if (format === 'reprint' || format === 'good') {
    const [jobs, summary] = [new StoredJobs(db, source.dataDir), await summaryOf(db, row, source.dataDir)];
    if (format === 'reprint') return codeListOf(await lackingCodesOf(jobs, summary));
    return codeListOf(codesOf([numbersOn(await jobs.of(row.id), summary).good]));
  }
  const data = await rollReport(db, source, row.id, MAX_LISTED[format], now);
  return contentOf(request, data, () => rollLayout(wordsIn(request.language), data));
}

/**
 * Large contents, such as a roll's scans, are generators. They go on reading the journal after the transaction has
 * ended.
 */
async function compose(db: Database, source: Source, request: ReportRequest, now: number): Promise<Report> {
  const { format, shift, order } = request;
  const [name, content] = await inOneMoment(db, async (): Promise<Made> => {
    if (shift !== undefined) return ofShift(db, source, request, shift, now);
    if (order !== undefined)
      return [`order-${order.replace(/[^\w-]+/g, '_')}`, await ofOrder(db, source, request, order, now)];
    const row = findRollRow(db, request.roll);
    return [`roll-${row.id}`, await ofRoll(db, source, request, row, now)];
  });
  return { fileName: `${source.line}-${name}${ENDINGS[format] ?? `.${format}`}`, content };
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
