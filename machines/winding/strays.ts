/** A read around a standstill that seemed to show another place or another reel may turn out to have been a stray. */

import { indexInRoll, numberAt, stepsTo } from '../job/job.ts';
import { leewayOf } from '../job/rolls.ts';
import type { Sticker } from '../job/sticker.ts';
import { expectedStart } from '../ledger/next.ts';
import { printedNumber } from '../ledger/numbers.ts';
import { holderOf } from '../ledger/outlook.ts';
import { outlookOf } from '../roll/booking.ts';
import { isOpenedByStray } from '../roll/boundary.ts';
import { clashOf } from '../roll/clashes.ts';
import { type Context, chain, type Step } from '../roll/context.ts';
import { causesWithoutReel } from '../roll/defects.ts';
import { LACKING_AT_EDGE, leftOn } from '../roll/next-roll.ts';
import { amending, runningRoll } from '../roll/recent-rolls.ts';
import { isComplete, type Roll, repairOf } from '../roll/roll.ts';
import { showsStrayAtStart } from '../roll/roll-start.ts';
import { recordForeign, recordMisplaced, recordRepeat, seeSticker } from '../roll/sticker-defects.ts';
import type { JudgedAs } from '../roll/web-order.ts';
import { isWoundBack, windToEnd } from '../roll/web-order.ts';
import { unwound } from '../roll/winding.ts';

/** The roll has run out, or none has begun, so a reel may have been mounted. */
export function isBetweenReels({ roll, job }: Context): boolean {
  return roll === null || roll.tally.good === 0 || leftOn(roll) <= leewayOf(job);
}

/**
 * Whether the one or two reads that the line has asked about are probably strays. That is so if they are from the middle
 * of another roll, since a second reel would have shown its first stickers.
 */
export function areLikelyStrays(context: Context): boolean {
  const { doubted } = context.winding;
  const number = doubted[0]?.number ?? -1;
  const holder = number >= 0 && doubted.length <= LACKING_AT_EDGE && holderOf(outlookOf(context), number);
  return !!holder && (number - printedNumber(holder.job, holder.start)) / holder.step > leewayOf(holder);
}

/** Whether the web goes on where it was last seen, so that the few reads that the line has asked about were strays. */
export function goesOnAfterStrays(context: Context, { kind, number }: Sticker): boolean {
  const { winding, causes, roll, job } = context;
  const last = winding.doubted.at(-1);
  if (last === undefined || winding.doubted.length > LACKING_AT_EDGE || kind !== 'enumerated') return false;
  // If the machine has stood between two rolls since, the reel may have been changed instead.
  const isUnderWay =
    roll !== null && roll.tally.good > 0 && !isComplete(roll) && indexInRoll(roll.job, number) >= 0;
  if (
    number === last.number + job.step ||
    (causes.length === 0 && isBetweenReels(context) && !isUnderWay && !areLikelyStrays(context))
  )
    return false;
  const due =
    roll && !isComplete(roll) ? numberAt(roll.job, roll.tally.next) : expectedStart(outlookOf(context));
  const skipped = due === null ? -1 : stepsTo({ ...job, first: due }, number);
  return Number.isInteger(skipped) && skipped >= 0 && skipped <= LACKING_AT_EDGE + winding.doubted.length;
}

/** Notes a read at rest that may turn out to be a stray, as when a new reel is threaded by hand. */
export function noteSuspect(
  before: Context,
  { winding }: Context,
  { kind, number, scan, code }: Sticker,
): Step {
  const roll = runningRoll(before);
  const isOfOtherRoll = kind === 'enumerated' && !!roll?.job.continues && indexInRoll(roll.job, number) < 0;
  const { isLoose, isGoingBack, suspects } = before.winding;
  const isFirst = !isWoundBack(before.webOrder) && !isLoose && !isGoingBack;
  // A number that comes directly before the last one shows that the web is going back.
  const last = suspects.at(-1);
  const mayBeStray = last
    ? suspects.length < LACKING_AT_EDGE && number !== last.number - before.job.step
    : isFirst;
  const isSuspect = isOfOtherRoll && mayBeStray && (roll.tally.good > 0 || before.copies !== null);
  return {
    set: { winding: { ...winding, suspects: isSuspect ? [...suspects, { scan, code, number }] : [] } },
  };
}

/**
 * Whether the roll goes on directly after `winding.suspects`, which were then strays. Had the web been wound back to
 * those stickers, the ones in between would have been read on the way forward.
 */
export function followsSuspect(context: Context, { kind, number }: Sticker): boolean {
  const roll = runningRoll(context);
  if (context.winding.suspects.length === 0 || roll === null || kind !== 'enumerated') return false;
  return indexInRoll(roll.job, number) >= roll.tally.next;
}

/** The line has asked about a read or two, and the web is said to be well beyond them. So they did not lie in their places. */
export function wereStrays({ winding: { doubted }, job }: Context, atScanner: Sticker): boolean {
  const last = doubted.at(-1);
  if (last === undefined || last.number < 0 || doubted.length > LACKING_AT_EDGE) return false;
  return atScanner.kind === 'enumerated' && (atScanner.number - last.number) / job.step > LACKING_AT_EDGE;
}

/** Nothing shows that the stray which has opened the roll was dealt with, so it may be at the end of the reel before. */
export function followsLoneStray({ roll, winding }: Context, { kind, number }: Sticker): boolean {
  if (
    roll === null ||
    kind !== 'enumerated' ||
    winding.isWound ||
    roll.open.some((one) => repairOf(roll, one))
  )
    return false;
  return isOpenedByStray(roll) && showsStrayAtStart(roll, number);
}

function recordStray(context: Context, roll: Roll, sticker: Sticker): Step {
  const thenSee = (step: Step, judgedAs?: JudgedAs): Step =>
    chain(context, step, (now) => seeSticker(now, sticker, judgedAs));
  if (indexInRoll(roll.job, sticker.number) >= 0)
    return thenSee(recordMisplaced(context, sticker, 'duplicate'), 'duplicate');
  if (clashOf(context, roll, sticker.number))
    return thenSee(recordRepeat(context, sticker, 'duplicate'), 'repeat');
  return thenSee(recordForeign(context, sticker, 'out-of-order'));
}

/** The reads that were in doubt are wrong stickers on the open roll. */
export function recordStrays(context: Context): Step {
  const { suspects, doubted } = context.winding;
  const steps = [...suspects, ...doubted].map((read) => (now: Context): Step => {
    if (now.roll === null || read.number < 0) return {};
    const sticker: Sticker = { ...read, kind: 'enumerated', text: read.code, time: 0 };
    return recordStray(now, now.roll, sticker);
  });
  const step = chain(
    context,
    { set: { webOrder: windToEnd(context.webOrder), winding: unwound, causes: causesWithoutReel(context) } },
    ...steps,
  );
  return amending(context, step);
}
