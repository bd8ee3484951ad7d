/** What the line's state says about rolls that have left the machine and that somebody must look at. */

import type { Entry } from '../../machines/ledger/entry.ts';
import { rollIdOf } from '../../machines/ledger/entry.ts';
import { findEntry, type Ledger } from '../../machines/ledger/ledger.ts';
import type { RollSummary } from '../../machines/ledger/verdict.ts';

/** Each of the two lists has at most this many rolls, and keeps the latest. The reports have them all. */
const MAX_LISTED_ROLLS = 20;

export interface StockRoll extends Pick<RollSummary, 'uid' | 'lane' | 'order' | 'status'> {
  /** Null if the roll is not on record, because it ran after the backup that has been restored. */
  roll: number | null;
}

export interface HeldRoll extends StockRoll, Pick<RollSummary, 'holds'> {
  /** The rolls that have one of its codes too. */
  sharesWith: StockRoll[];
}

export interface RollToCheck extends StockRoll {
  /** The first and the last of its unknown codes, and how many there are. */
  first: string;
  last: string;
  count: number;
}

/** Each list is absent while it is empty. */
export interface Stock {
  onHold?: HeldRoll[];
  toCheck?: RollToCheck[];
}

function stockRollOf(entry: Entry): StockRoll {
  const { uid, lane, order, status } = entry.verdict;
  return { roll: rollIdOf(entry), uid, ...(lane && { lane }), ...(order && { order }), status };
}

export function toCheckOn(entry: Entry): RollToCheck | null {
  const { unknown = [], unknownCount: count = 0 } = entry.verdict;
  const [first, last] = [unknown[0], unknown.at(-1)];
  return first && last ? { ...stockRollOf(entry), first: first[0], last: last[1], count } : null;
}

export function stockOf(ledger: Ledger): Stock {
  const entries = (ids: readonly number[]): Entry[] => ids.flatMap((id) => findEntry(ledger, id) ?? []);
  const finished = entries(ledger.flagged).filter(({ isRunning }) => !isRunning);
  const onHold = finished
    .filter(({ verdict }) => verdict.holds.length > 0)
    .slice(-MAX_LISTED_ROLLS)
    .map((entry) => ({
      ...stockRollOf(entry),
      holds: entry.verdict.holds,
      sharesWith: entries(entry.sharesWith.slice(0, MAX_LISTED_ROLLS)).map(stockRollOf),
    }));
  const toCheck = finished.flatMap((entry) => toCheckOn(entry) ?? []).slice(-MAX_LISTED_ROLLS);
  return { ...(onHold.length > 0 && { onHold }), ...(toCheck.length > 0 && { toCheck }) };
}
