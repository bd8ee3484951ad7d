/**
 * The machine brakes after an order's last sticker, and further stickers pass. They belong to the next order if that
 * begins with them, so they are kept unjudged in `context.overrun` until it is known what comes next.
 */

import type { Job } from '../job/job.ts';
import { numberAt } from '../job/job.ts';
import { isOrdered } from '../job/rolls.ts';
import type { Sticker } from '../job/sticker.ts';
import { expectedStart } from '../ledger/next.ts';
import { formatOf } from '../ledger/numbers.ts';
import { holderOf } from '../ledger/outlook.ts';
import { outlookOf } from '../roll/booking.ts';
import type { Context, Step } from '../roll/context.ts';
import { defect } from '../roll/defects.ts';
import { amending, rollsOf, runningRoll } from '../roll/recent-rolls.ts';
import { isOverlong } from '../roll/roll.ts';
import { findNamed, findOnWeb } from './find-on-web.ts';

/** If more stickers than this pass, the machine is not braking, and they are judged at once. */
export const MAX_OVERRUN = 1000;

/** Whether a sticker is the first to run past the end of the order, while the line is stopped for that end. */
export function beginsOverrun(context: Context, sticker: Sticker): boolean {
  const { causes, job, roll, isAtRest } = context;
  const { kind, number } = sticker;
  if (!causes.some(({ reason }) => reason === 'order-complete')) return false;
  if (
    runningRoll(context) ||
    context.later.length > 0 ||
    roll?.closed === false ||
    (roll && isOverlong(roll))
  )
    return false;
  // The stop may have outlasted the order, if the next one has been started.
  if (expectedStart(outlookOf(context)) !== null) return false;
  if (isAtRest && context.winding.isWound && findNamed(context, sticker)?.is === 'recorded') return false;
  if (kind === 'newRoll') return job.markers !== 'none';
  return kind === 'enumerated' && !isTakenOrOrdered(context, number);
}

/** A sticker with such a number cannot be the next order's. */
export function isTakenOrOrdered(context: Context, number: number): boolean {
  return isOrdered(context.job, number) || holderOf(outlookOf(context), number) !== undefined;
}

/** Whether a read at rest shows that the web has been wound back into the order. The overrun will then pass again. */
export function leavesOverrun(context: Context, sticker: Sticker): boolean {
  // After a repair has been claimed, the web is known to be going back, however far that is.
  const find = context.winding.evidence === null ? findOnWeb : findNamed;
  const match = context.isAtRest && sticker.kind === 'enumerated' ? find(context, sticker) : null;
  return match !== null && match.is !== 'new';
}

/** Whether the next job begins with the number after the last one of the present order, so that the web may go on. */
export function followsOn({ job }: Context, next: Job): boolean {
  const isAlike =
    formatOf(next) === formatOf(job) &&
    next.step === job.step &&
    next.copies === job.copies &&
    next.markers === job.markers &&
    JSON.stringify(next.lanes) === JSON.stringify(job.lanes);
  return isAlike && job.total !== undefined && next.continues && next.first === numberAt(job, job.total);
}

/** The next job does not begin with the overrun, and nobody has said that it was cut off. So it makes the last roll long. */
export function blameOverrun(context: Context, { scan, code }: Pick<Sticker, 'scan' | 'code'>): Step {
  const roll = rollsOf(context).at(-1);
  if (roll === undefined || roll.scrapped) return {};
  return amending(context, defect(context, roll, { reason: 'long-roll', scan, code }));
}
