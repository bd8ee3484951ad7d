/** Gathers the data of an order's report: its account and its rolls. */
import type { Database } from 'better-sqlite3';
import type { CodeRange } from '../../../machines/job/reasons.ts';
import { byState } from '../../../machines/ledger/account.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import type { RollToCheck } from '../../line/stock.ts';
import { ClockRecord } from './clock-record.ts';
import type { Differences, OrderAccount } from './order-account.ts';
import type { FoundOrder } from './order-parts.ts';
import type { Source } from './request.ts';
import { goodIn, type RollEntry, rollEntryOf, type StateCounts, sumOf, tally } from './roll-entry.ts';
import {
  CappedList,
  type Provenance,
  provenanceOf,
  TIME_COLUMNS,
  type TimeColumns,
  timesOf,
} from './rows.ts';

export type OrderRoll = RollEntry & Pick<RollSummary, 'firstCode' | 'lastCode'>;

/**
 * A code counts once, however many rolls have it. `total` is the sum of `account`, and also of `good`, `missingCount`,
 * `unread` and `unrecorded`.
 */
export interface OrderReport extends Provenance, Differences {
  order: string;
  customer?: string | undefined;
  total: number;
  account: StateCounts;
  /** The codes that are held or shippable. */
  good: number;
  /** The codes of the reprint file. `missing` has their ranges. */
  missingCount: number;
  /** The codes that are due, and those that are gone but that a running roll is about to supply. */
  unread: number;
  /** The codes that are unknown. */
  unrecorded: number;
  missing: CodeRange[];
  /** The rolls that may have its unknown codes. */
  toCheck: RollToCheck[];
  statuses: Partial<Record<RollSummary['status'], number>>;
  /** How many of its rolls are on hold. */
  onHold: number;
  awaitingQuality: boolean;
  clockUnsynchronised: boolean;
  rolls: OrderRoll[];
  unlisted: { rolls: number; missing: number; toCheck: number };
}

function rollsOf(db: Database, { entries }: FoundOrder): OrderRoll[] {
  const clock = new ClockRecord(db);
  const times = db.prepare<[number], TimeColumns>(`SELECT ${TIME_COLUMNS} FROM all_rolls WHERE id = ?`);
  return entries.flatMap((entry) => {
    const { id, job, verdict } = entry;
    const columns = times.get(id);
    if (columns === undefined) return [];
    const row = Object.assign(timesOf(columns), {
      lane: job.lane,
      order: job.order?.name,
      customer: job.order?.customer,
    });
    const { firstCode, lastCode } = verdict;
    return Object.assign(rollEntryOf(row, verdict, entry, clock), { firstCode, lastCode });
  });
}

/** Call it within a transaction. */
export async function orderReport(
  db: Database,
  source: Source,
  order: FoundOrder,
  codes: OrderAccount,
  limit: number,
  now: number,
): Promise<OrderReport> {
  const rolls = rollsOf(db, order);
  const [account, missingCount] = [codes.counts(), codes.countToReprint()];
  const [total, good] = [sumOf(Object.values(account)), goodIn(account)];
  const listed = new CappedList(limit, rolls);
  const missing = await codes.rangesToReprint(limit);
  const toCheck = new CappedList(limit, codes.toCheck());
  const inRows = byState((state) => sumOf(rolls.map((roll) => roll.account[state])));
  return {
    ...provenanceOf(db, source.line, now),
    order: order.name,
    customer: order.customer,
    total,
    good,
    missingCount,
    unread: total - good - missingCount - account.unknown,
    unrecorded: account.unknown,
    account,
    ...codes.differencesTo(new Set(rolls.map(({ id }) => id)), inRows),
    missing: missing.items,
    toCheck: toCheck.items,
    statuses: tally(rolls.map(({ status }) => status)),
    onHold: rolls.filter(({ holds }) => holds.length > 0).length,
    awaitingQuality: rolls.some((roll) => roll.awaitingQuality),
    clockUnsynchronised: rolls.some((roll) => roll.clockUnsynchronised),
    rolls: listed.items,
    unlisted: { rolls: listed.unlisted, missing: missing.unlisted, toCheck: toCheck.unlisted },
  };
}
