/** What the ledger knows about one roll, and what that means for the roll's codes. */

import type { IndexSet } from '../job/index-set.ts';
import type { StoredJob } from '../job/job.ts';
import type { Numbers } from './numbers.ts';
import type { RollSummary } from './verdict.ts';
import { mayShip } from './verdict.ts';

/** If several rolls have something to say about a code, the state that comes first in this list is the code's. */
export const codeStates = ['held', 'shippable', 'unknown', 'scrapped', 'removed', 'missing', 'due'] as const;
export type CodeState = (typeof codeStates)[number];

/** A code in one of these states is, or may be, on a roll in the plant. Another sticker with it is a duplicate. */
export const takenStates: readonly CodeState[] = ['held', 'shippable', 'unknown'];

/** A code in one of these states is known to be gone, so it may be printed again. */
export const goneStates: readonly CodeState[] = ['scrapped', 'removed', 'missing'];

/** The numbers are those that the roll should have. The four sets hold indexes into them, and no index is in two. */
export interface Entry extends Numbers {
  /** The roll's id. It is negative for codes whose roll is not on record, such as those that ran after a backup was made. */
  id: number;
  /** The job that the roll was opened with, including its order and its lane. */
  job: StoredJob;
  on: IndexSet;
  /** These may be on the roll, but no scan proves it. */
  unknown: IndexSet;
  removed: IndexSet;
  missing: IndexSet;
  /** The numbers of stickers that lie on the roll although they are not among its own. */
  extras: readonly number[];
  /** The roll has no verdict yet. The indexes that are in none of the sets are those that the roll has yet to reach. */
  isRunning: boolean;
  /** The ids of the entries that have one of this entry's codes too. While there are any, the roll is on hold. */
  sharesWith: readonly number[];
  /** Its lists are cut off after `MAX_LISTED` items. */
  verdict: RollSummary;
}

/** An event, and a verdict in the ledger, list at most this many missing ranges, duplicates and strays. */
export const MAX_LISTED = 100;

/** The id of the entry's roll, or null if that roll is not on record. */
export const rollIdOf = ({ id }: Entry): number | null => (id > 0 ? id : null);

export const isScrapped = ({ verdict }: Entry): boolean => verdict.status === 'scrapped';

/** The state of the codes that are on the entry's roll. */
export function stateOnRoll(entry: Entry): CodeState {
  if (isScrapped(entry)) return 'scrapped';
  return mayShip(entry.verdict) ? 'shippable' : 'held';
}

/** The states that the entry gives to its own numbers. */
export function statesIn(entry: Entry): [CodeState, IndexSet][] {
  return [
    [stateOnRoll(entry), entry.on],
    [isScrapped(entry) ? 'scrapped' : 'unknown', entry.unknown],
    ['removed', entry.removed],
    ['missing', entry.missing],
  ];
}
