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
  /** Their record was lost in a restore. Otherwise their stickers were accepted unread. */
  isLost?: true;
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
  const { unknown = [], unknownCount: count = 0, unread } = entry.verdict;
  const [first, last] = [unknown[0], unknown.at(-1)];
  if (!first || !last) return null;
  // A sticker that was accepted unread counts as missing. Only a lost record leaves a finished roll with unread numbers.
  const isLost = rollIdOf(entry) === null || unread > 0;
  return { ...stockRollOf(entry), first: first[0], last: last[1], count, ...(isLost && { isLost }) };
}

export function stockOf(ledger: Ledger): Stock {
  const entries = (ids: readonly number[]): Entry[] => ids.flatMap((id) => findEntry(ledger, id) ?? []);
  const finished = entries(ledger.flagged).filter(({ isRunning }) => !isRunning);
  const onHold = finished
    .filter(({ verdict }) => verdict.holds.length > 0)
    .slice(-MAX_LISTED_ROLLS)
    .sort((one, other) => one.id - other.id)
    .map((entry) => ({
      ...stockRollOf(entry),
      holds: entry.verdict.holds,
      sharesWith: entries(entry.sharesWith.slice(0, MAX_LISTED_ROLLS)).map(stockRollOf),
    }));
  const all = finished.flatMap((entry) => toCheckOn(entry) ?? []);
  const lost = all.filter(({ isLost }) => isLost).slice(-MAX_LISTED_ROLLS);
  const unread = all.filter(({ isLost }) => !isLost);
  const toCheck = [...lost, ...unread.slice(Math.max(0, unread.length + lost.length - MAX_LISTED_ROLLS))];
  return { ...(onHold.length > 0 && { onHold }), ...(toCheck.length > 0 && { toCheck }) };
}
