/** Stickers that are simply the ones that were due. To take them as one spares the chart a step for each. */

import { indexInRoll, numberAt } from './job/job.ts';
import { unusedFrom } from './job/numbering.ts';
import type { Sticker } from './job/sticker.ts';
import type { Context } from './roll/context.ts';
import { stretchOf } from './roll/follow.ts';
import { passChecks, type Windows } from './roll/inspection.ts';
import { count, type Roll } from './roll/roll.ts';
import { countSpan } from './roll/sequence.ts';
import { append } from './roll/web-order.ts';

/** Only `beginBurst` and `extendBurst` make one. */
export interface Burst {
  roll: Roll;
  first: Sticker;
  length: number;
  /** The most that it may come to. The last of a run is never in one, so a burst has nothing to announce. */
  room: number;
  /** The site rules' windows after it. */
  windows: Windows;
}

/** Null unless the sticker is due, and would only be counted. */
export function beginBurst({ roll, numbering, windows, waste }: Context, first: Sticker): Burst | null {
  if (roll === null || first.kind !== 'enumerated') return null;
  const { job, sequence, alternative, removed, earlierPass } = roll;
  const isPlain =
    indexInRoll(job, first.number) === sequence.next &&
    sequence.next === sequence.reach &&
    job.copies === 1 &&
    alternative === null &&
    removed === false &&
    earlierPass === null &&
    waste === 0;
  if (!isPlain) return null;
  const room = unusedFrom(numbering, job, first.number, job.count - 1 - sequence.next);
  const burst = { roll, first, length: 0, room, windows };
  return extendBurst(burst, first) ? burst : null;
}

/** Adds the sticker, if it is the next one due and passes every check. Where the counter wraps, a burst ends. */
export function extendBurst(burst: Burst, sticker: Sticker): boolean {
  const { roll, first, length, room } = burst;
  const { job, sequence } = roll;
  const isDue =
    sticker.kind === 'enumerated' &&
    length < room &&
    sticker.number === first.number + length * job.step &&
    sticker.number === numberAt(job, sequence.next + length);
  const windows = isDue && passChecks(burst.windows, roll, length + 1, sticker);
  if (!windows) return false;
  burst.windows = windows;
  burst.length++;
  return true;
}

export function countBurst(
  context: Context,
  { roll: before, first, length, windows }: Burst,
): Partial<Context> {
  const more = length - 1;
  const roll = count(before, before.sequence.next);
  const webOrder = append(context.webOrder, stretchOf(context, first, roll.id, 'sound'));
  if (more === 0) return { roll, webOrder, windows };
  const end = roll.sequence.next + more;
  return {
    windows,
    roll: { ...roll, sequence: countSpan(roll.job, roll.sequence, roll.sequence.next, end), last: end - 1 },
    webOrder: {
      ...webOrder,
      head: webOrder.head && { ...webOrder.head, length: webOrder.head.length + more },
    },
  };
}
