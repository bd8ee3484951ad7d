/** Stickers that are simply the ones that were due. To take them as one spares the chart a step for each. */

import { type Job, numberAt, placeOf } from './job/job.ts';
import { unusedFrom } from './job/numbering.ts';
import type { Sticker } from './job/sticker.ts';
import type { Context } from './roll/context.ts';
import { stretchOf } from './roll/follow.ts';
import { failsGrade } from './roll/inspection.ts';
import { rollOf } from './roll/recent-rolls.ts';
import { count } from './roll/roll.ts';
import { settleSpan } from './roll/sequence.ts';
import { append } from './roll/web-order.ts';

/** Each sticker after the first is one for which `follows` holds. */
export interface Burst {
  first: Sticker;
  length: number;
}

/**
 * How long a burst that begins with this sticker may be: 0 unless it is due, and would only be counted. The last of a
 * run is never in one, so a burst has nothing to announce.
 */
export function roomAfter({ roll, numbering }: Context, first: Sticker): number {
  if (roll === null) return 0;
  const { job, sequence, rival, removed } = roll;
  const isPlain =
    sequence.next >= sequence.reach &&
    job.copies === 1 &&
    rival === null &&
    removed === false &&
    job.rules.length === 0;
  if (!isPlain || !follows(job, first, 0, first) || placeOf(job, first.number) !== sequence.next) return 0;
  return unusedFrom(numbering, job, first.number, job.count - 1 - sequence.next);
}

/** Whether a sticker may stand at `index` in a burst. Where the counter wraps, a new one begins. */
export function follows(job: Job, first: Sticker, index: number, sticker: Sticker): boolean {
  const { kind, number } = sticker;
  return (
    kind === 'enumerated' &&
    number === first.number + index * job.step &&
    (job.wrapTo === undefined || number === numberAt(job, placeOf(job, first.number) + index)) &&
    !failsGrade(job, sticker)
  );
}

export function countBurst(context: Context, { first, length }: Burst): Partial<Context> {
  const more = length - 1;
  const before = rollOf(context);
  const roll = count(before, before.sequence.next);
  const webOrder = append(context.webOrder, stretchOf(context, first, roll.id, 'sound'));
  if (more === 0) return { roll, webOrder };
  const end = roll.sequence.next + more;
  return {
    roll: { ...roll, sequence: settleSpan(roll.job, roll.sequence, roll.sequence.next, end), last: end - 1 },
    webOrder: {
      ...webOrder,
      head: webOrder.head && { ...webOrder.head, length: webOrder.head.length + more },
    },
  };
}
