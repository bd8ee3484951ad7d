/** A roll as one row of a shift's or an order's report. Both take their rows from here, so the columns mean the same. */
import { countIn } from '../../../machines/job/index-set.ts';
import { byState } from '../../../machines/ledger/account.ts';
import { type CodeState, type Entry, statesIn } from '../../../machines/ledger/entry.ts';
import { isCleared, mayShip, type RollSummary } from '../../../machines/ledger/verdict.ts';
import type { ClockRecord } from './clock-record.ts';
import { type Ordered, orderedOf, type RollRow, type RollTimes } from './rows.ts';

export type StateCounts = Record<CodeState, number>;

export const sumOf = (counts: number[]): number => counts.reduce((sum, count) => sum + count, 0);

/** Good codes are those on a roll that is not scrapped. */
export const goodIn = ({ held, shippable }: StateCounts): number => held + shippable;

const NO_CODES = byState(() => 0);

function countsInEntry(entry: Entry): [CodeState, number][] {
  // Most sets are empty or full, and an order may have tens of thousands of rolls.
  return statesIn(entry).map(([state, set]) => [
    state,
    typeof set === 'boolean' ? Number(set) * entry.count : countIn(set, entry.count),
  ]);
}

/** The roll of a plain job has no entry in the ledger, so its verdict gives the counts. */
function countsInVerdict(verdict: RollSummary): [CodeState, number][] {
  const { status, good, removedCount, missingCount, unknownCount = 0, isTakenOff } = verdict;
  if (isTakenOff) return [];
  return [
    [status === 'scrapped' ? 'scrapped' : mayShip(verdict) ? 'shippable' : 'held', good],
    ['unknown', unknownCount],
    ['removed', removedCount],
    ['missing', Math.max(0, missingCount - unknownCount)],
  ];
}

/** How many of a roll's own numbers are in each state, whatever other rolls have. The counts add up to its `count`. */
export function accountOfRoll(verdict: RollSummary, entry: Entry | undefined): StateCounts {
  const account = { ...NO_CODES, due: verdict.count };
  for (const [state, count] of entry ? countsInEntry(entry) : countsInVerdict(verdict)) {
    account[state] += count;
    account.due -= count;
  }
  return account;
}

type Quantities = Pick<RollSummary, 'count' | 'good' | 'missingCount' | 'removedCount' | 'unread'>;

/**
 * A verdict counts what the scanner has read, but a row counts what is left of it. So the stickers of a scrapped roll
 * are missing, those of a reel that was taken off are unread, and those that were found in stock are good.
 */
export function quantitiesOf(verdict: RollSummary, account: StateCounts): Quantities {
  const { count, isTakenOff } = verdict;
  const [good, removedCount] = [goodIn(account), account.removed];
  const missingCount = isTakenOff ? 0 : Math.max(0, verdict.missingCount + verdict.good - good);
  return { count, good, missingCount, removedCount, unread: count - good - missingCount - removedCount };
}

export interface RollEntry
  extends Quantities,
    Pick<
      RollSummary,
      | 'id'
      | 'uid'
      | 'lane'
      | 'marker'
      | 'job'
      | 'status'
      | 'holds'
      | 'isTakenOff'
      | 'defects'
      | 'awaitingQuality'
    >,
    Pick<RollRow, 'order' | 'customer' | 'openedAt' | 'closedAt'> {
  clockUnsynchronised: boolean;
  shippable: number;
  account: StateCounts;
}

export function rollEntryOf(
  row: RollTimes & Ordered & { lane?: number | undefined },
  verdict: RollSummary,
  entry: Entry | undefined,
  clock: ClockRecord,
): RollEntry {
  const { id, uid, marker, job, status, holds, isTakenOff, defects, awaitingQuality } = verdict;
  const account = accountOfRoll(verdict, entry);
  return {
    id,
    ...(row.lane && { lane: row.lane }),
    marker,
    job,
    ...orderedOf(row),
    openedAt: row.openedAt,
    closedAt: row.closedAt,
    status,
    ...quantitiesOf(verdict, account),
    defects,
    awaitingQuality,
    clockUnsynchronised: clock.doubtsRoll({ ...row, id }),
    uid,
    holds,
    ...(isTakenOff && { isTakenOff }),
    shippable: account.shippable,
    account,
  };
}

export type Headline = RollSummary['status'] | 'awaitingQc' | 'onHold' | 'takenOff';

/** What a person is told about a roll. One that has passed or was reworked is called so only if it may ship. */
export function headlineFor(
  roll: Pick<RollSummary, 'status' | 'awaitingQuality' | 'holds' | 'isTakenOff'>,
): Headline {
  if (roll.isTakenOff) return 'takenOff';
  if (!isCleared(roll) || mayShip(roll)) return roll.status;
  return roll.holds.length > 0 ? 'onHold' : 'awaitingQc';
}

/** How often each value occurs. */
export function tally<Value extends string>(values: Value[]): Partial<Record<Value, number>> {
  const counts: Partial<Record<Value, number>> = {};
  for (const value of values) counts[value] = (counts[value] ?? 0) + 1;
  return counts;
}
