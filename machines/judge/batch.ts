/**
 * A stretch of good stickers, which the statechart counts in one step. A sticker joins a batch only if there is nothing
 * to say about it: it is the number that is due, or a copy of that, it passes every check, and it does not end the roll.
 */

import { seek } from '../job/index-set.ts';
import { numberAt } from '../job/job.ts';
import type { Sticker } from '../job/sticker.ts';
import { nextClash } from '../roll/clashes.ts';
import type { Context } from '../roll/context.ts';
import { nextCopy } from '../roll/copies.ts';
import { windowsAfterGoodSticker } from '../roll/inspection.ts';
import type { Roll } from '../roll/roll.ts';
import { see, stretchOf } from '../roll/seen.ts';

export interface Batch extends Pick<Context, 'windows' | 'copies'> {
  /** The roll as it was before the batch. */
  roll: Roll;
  /** The number that was due when the batch began. */
  firstNumber: number;
  /** How many numbers the batch may count before it comes to the roll's last one, to a removed one or to one of an earlier roll. */
  room: number;
  /** How many numbers it has counted. Where numbers come in copies, that is fewer than its stickers. */
  counted: number;
  /** The sticker at which it counted its first number. */
  first: Sticker | null;
}

/** Returns null if the sticker is not simply good, or if the roll is in a state that needs a closer look. */
export function beginBatch(context: Context, sticker: Sticker): Batch | null {
  const { roll, isRestored, windows, copies, waste } = context;
  if (roll === null) return null;
  const { job, tally, removed, earlierPass } = roll;
  const isUndisturbed =
    tally.next === tally.reach &&
    tally.alternative === null &&
    earlierPass === null &&
    !isRestored &&
    waste === 0;
  const firstNumber = numberAt(job, tally.next);
  if (!isUndisturbed || sticker.number !== firstNumber) return null;
  // The number before a removed one may be the last that the roll has.
  const last = seek(removed, job.count, tally.next, true) - 1;
  const room = Math.min(last, nextClash(context, roll, tally.next)) - tally.next;
  return extendBatch({ roll, firstNumber, room, counted: 0, first: null, windows, copies }, sticker);
}

/** Returns the batch with one more sticker, or null if the sticker cannot join it. */
export function extendBatch(batch: Batch, sticker: Sticker): Batch | null {
  const { roll, firstNumber, room } = batch;
  const { job, tally } = roll;
  // The two numbers differ where the counter wraps round. The web order needs a new stretch there, so the batch ends.
  const isDue =
    sticker.kind === 'enumerated' &&
    batch.counted < room &&
    sticker.number === firstNumber + batch.counted * job.step &&
    sticker.number === numberAt(job, tally.next + batch.counted);
  if (!isDue) return null;
  const copies = job.copies > 1 ? nextCopy(batch.copies, job.copies, sticker, true) : batch.copies;
  const isCounted = job.copies === 1 || copies?.isJudged === true;
  const counted = batch.counted + Number(isCounted);
  const windows = windowsAfterGoodSticker(batch.windows, roll, counted, sticker);
  const first = batch.first ?? (isCounted ? sticker : null);
  return windows && { roll, firstNumber, room, counted, first, windows, copies };
}

export function countBatch(
  context: Context,
  { roll, counted, first, windows, copies }: Batch,
): Partial<Context> {
  if (first === null) return { windows, copies };
  const { set } = see(context, { ...stretchOf(context, first, roll.id, 'sound'), length: counted });
  return { ...set, windows, copies };
}
