/**
 * A stretch of good stickers, which the statechart counts in one step. A sticker joins a batch only if there is nothing
 * to say about it: it is the number that is due, or a copy of that, it passes every check, and it does not end the roll.
 */

import { numberAt } from '../job/job.ts';
import type { Sticker } from '../job/sticker.ts';
import { nextClash } from '../roll/clashes.ts';
import type { Context } from '../roll/context.ts';
import { nextCopy } from '../roll/copies.ts';
import { stretchOf } from '../roll/follow.ts';
import { windowsAfterGoodSticker } from '../roll/inspection.ts';
import type { Roll } from '../roll/roll.ts';
import { countSpan } from '../roll/sequence.ts';
import { append } from '../roll/web-order.ts';

export interface Batch extends Pick<Context, 'windows' | 'copies'> {
  /** The roll as it was before the batch. */
  roll: Roll;
  /** The number that was due when the batch began. */
  firstNumber: number;
  /** How many numbers the batch may count before it comes to the roll's last one, or to one of an earlier roll. */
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
  const { job, sequence, alternative, removed, earlierPass } = roll;
  const isUndisturbed =
    sequence.next === sequence.reach &&
    alternative === null &&
    removed === false &&
    earlierPass === null &&
    !isRestored &&
    waste === 0;
  const firstNumber = numberAt(job, sequence.next);
  if (!isUndisturbed || sticker.number !== firstNumber) return null;
  const room = Math.min(job.count - 1, nextClash(context, roll, sequence.next)) - sequence.next;
  return extendBatch({ roll, firstNumber, room, counted: 0, first: null, windows, copies }, sticker);
}

/** Returns the batch with one more sticker, or null if the sticker cannot join it. */
export function extendBatch(batch: Batch, sticker: Sticker): Batch | null {
  const { roll, firstNumber, room } = batch;
  const { job, sequence } = roll;
  // The two numbers differ where the counter wraps round. The web order needs a new stretch there, so the batch ends.
  const isDue =
    sticker.kind === 'enumerated' &&
    batch.counted < room &&
    sticker.number === firstNumber + batch.counted * job.step &&
    sticker.number === numberAt(job, sequence.next + batch.counted);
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
  const end = roll.sequence.next + counted;
  const sequence = { ...countSpan(roll.job, roll.sequence, roll.sequence.next, end), allowance: 0 };
  return {
    windows,
    copies,
    roll: { ...roll, sequence, last: end - 1 },
    webOrder: append(context.webOrder, { ...stretchOf(context, first, roll.id, 'sound'), length: counted }),
  };
}
