/** What the tests of an order's account share. */
import Database from 'better-sqlite3';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import { journalPath } from '../../../src/record/journal/files.ts';
import { retain } from '../../../src/record/journal/retention.ts';
import { startLine } from '../../support/line.ts';
import { reportOf } from '../../support/report.ts';
import { codes } from '../../support/stickers.ts';

export const WARN = { gap: 'warn', 'short-roll': 'warn' };
export const fileOf = (shorthand) => ['code', ...codes(shorthand), ''].join('\n');

/** An account in which every state that is not given has no code. */
export const only = (counts) => ({
  ...{ held: 0, shippable: 0, unknown: 0, scrapped: 0, removed: 0, missing: 0, due: 0 },
  ...counts,
});

/** Stops the line, takes an action that must succeed, and resumes. */
export async function act(line, action, fields = {}) {
  await line.command('stop');
  expect(await line.act({ action, ...fields })).toEqual({ ok: true });
  await line.command('resume');
}

/** A line that has started the order A. */
export async function lineWithOrder(order, job = {}, settings = {}) {
  const line = await startLine({ job: { faults: WARN, ...job }, ...settings });
  await act(line, 'start-order', { order: 'A', first: 1, ...order });
  return line;
}

export async function deliveryOf(line, order = 'A') {
  return parse(await reportOf(line, { order, format: 'delivery' }), { columns: true });
}

/** Lets retention delete all that it may. The line must be closed. */
export function deleteOldRolls({ dataDir }) {
  const db = new Database(journalPath(dataDir));
  retain(db, { retainMb: 0, keepsUnsent: false });
  db.close();
}
