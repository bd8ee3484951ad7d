/** Stickers that are simply the ones that were due. To take them as one spares the chart a step for each. */

import { numberAt, placeOf } from './job/job.ts';
import { isUsed } from './job/numbering.ts';
import type { Sticker } from './job/sticker.ts';
import type { Context } from './roll/context.ts';
import { stretchOf } from './roll/follow.ts';
import { failsGrade } from './roll/inspection.ts';
import { rollOf } from './roll/recent-rolls.ts';
import { count } from './roll/roll.ts';
import { settleSpan } from './roll/sequence.ts';
import { append } from './roll/web-order.ts';

/** Whether a sticker that is due would only be counted, with nothing else to weigh. */
export function isPlainRun({ roll }: Context): boolean {
  if (roll === null) return false;
  const { job, sequence, rival, removed } = roll;
  return (
    sequence.next >= sequence.reach &&
    job.copies === 1 &&
    rival === null &&
    removed === false &&
    job.rules.length === 0
  );
}

/** Whether it may be a burst's sticker at `index`. The last of a run never may, so a burst has nothing to announce. */
export function fitsBurst(context: Context, sticker: Sticker, index: number): boolean {
  const { kind, number } = sticker;
  if (kind !== 'enumerated' || !isPlainRun(context)) return false;
  const { job, sequence } = rollOf(context);
  const place = sequence.next + index;
  return (
    placeOf(job, number) === place &&
    place < job.count - 1 &&
    number === numberAt(job, sequence.next) + index * job.step &&
    !failsGrade(job, sticker) &&
    !isUsed(context.numbering, job, number)
  );
}

export function countBurst(context: Context, stickers: readonly Sticker[]): Partial<Context> {
  const first = stickers[0];
  const more = stickers.length - 1;
  if (first === undefined) return {};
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
