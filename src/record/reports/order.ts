/** Gathers the data of an order's report: its rolls and its totals. */

import type { Database } from 'better-sqlite3';
import type { CodeRange } from '../../../machines/job/reasons.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { clip, printable } from '../../base/text.ts';
import { ClockRecord } from './clock-record.ts';
import { type OrderNumbers, type OrderTotals, orderNumbersOf, rangesOf } from './order-numbers.ts';
import type { Source } from './request.ts';
import { summaryOf } from './roll.ts';
import { StoredJobs } from './roll-numbers.ts';
import { CappedList, type Provenance, provenanceOf, type RollRow, rollsWhere } from './rows.ts';
import { type RollEntry, rollEntryOf } from './shift.ts';

const MAX_SUGGESTED = 10;
const ORDER = "job ->> '$.order.name'";

export type OrderRoll = RollEntry & Pick<RollSummary, 'firstCode' | 'lastCode'>;

export interface OrderReport extends Provenance, OrderTotals {
  order: string;
  customer?: string | undefined;
  missing: CodeRange[];
  statuses: Partial<Record<RollSummary['status'], number>>;
  awaitingQuality: boolean;
  clockUnsynchronised: boolean;
  rolls: OrderRoll[];
  unlisted: { rolls: number; missing: number };
}

export function findOrderRows(db: Database, name: string): RollRow[] {
  const rows = rollsWhere(db, `${ORDER} = ? ORDER BY id`, name);
  if (rows.length > 0) return rows;
  const latest = db
    .prepare<[number], string>(
      `SELECT ${ORDER} FROM rolls WHERE ${ORDER} IS NOT NULL GROUP BY 1 ORDER BY max(id) DESC LIMIT ?`,
    )
    .pluck()
    .all(MAX_SUGGESTED);
  const quoted = (text: string): string => `"${printable(clip(text, 80))}"`;
  const order = quoted(name);
  throw new UserError(
    latest.length > 0
      ? message('report.noSuchOrder', { order, latest: latest.map(quoted).join(', ') })
      : message('report.noOrders', { order }),
  );
}

/** Call it within a transaction. */
export async function readOrder(
  db: Database,
  dataDir: string,
  rows: RollRow[],
): Promise<OrderNumbers & { rolls: OrderRoll[] }> {
  const clock = new ClockRecord(db);
  const [summaries, rolls]: [RollSummary[], OrderRoll[]] = [[], []];
  for (const row of rows) {
    const summary = await summaryOf(db, row, dataDir);
    summaries.push(summary);
    rolls.push({
      ...rollEntryOf(row, summary, clock),
      firstCode: summary.firstCode,
      lastCode: summary.lastCode,
    });
  }
  const hasDeletedRolls = Number(db.prepare('SELECT min(id) FROM rolls').pluck().get()) > 1;
  return { ...(await orderNumbersOf(new StoredJobs(db, dataDir), summaries, hasDeletedRolls)), rolls };
}

/** Call it within a transaction. */
export async function orderReport(
  db: Database,
  source: Source,
  order: string,
  limit: number,
  now: number,
): Promise<OrderReport> {
  const { totals, lacking, rolls } = await readOrder(db, source.dataDir, findOrderRows(db, order));
  const [listed, missing] = [new CappedList(limit, rolls), new CappedList(limit, rangesOf(lacking))];
  const statuses: OrderReport['statuses'] = {};
  for (const { status } of rolls) statuses[status] = (statuses[status] ?? 0) + 1;
  return {
    ...provenanceOf(db, source.line, now),
    order,
    customer: rolls.findLast(({ customer }) => customer)?.customer,
    ...totals,
    missing: missing.items,
    statuses,
    awaitingQuality: rolls.some((roll) => roll.awaitingQuality),
    clockUnsynchronised: rolls.some((roll) => roll.clockUnsynchronised),
    rolls: listed.items,
    unlisted: { rolls: listed.unlisted, missing: missing.unlisted },
  };
}
