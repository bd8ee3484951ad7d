/** The first read after a standstill may lie on the web that was there before, on another reel, or be uncertain. */

import { fill } from '../job/index-set.ts';
import { indexInRoll, numberAt, stepsTo } from '../job/job.ts';
import { laneOf } from '../job/lanes.ts';
import type { Cause } from '../job/reasons.ts';
import { leewayOf, startingAt } from '../job/rolls.ts';
import type { Sticker } from '../job/sticker.ts';
import type { Entry } from '../ledger/entry.ts';
import { findEntry } from '../ledger/ledger.ts';
import { expectedStart, rollFor } from '../ledger/next.ts';
import { printedNumber } from '../ledger/numbers.ts';
import { holderOf } from '../ledger/outlook.ts';
import { outlookOf } from '../roll/booking.ts';
import { isOpenedByStray, returnsToRoll } from '../roll/boundary.ts';
import { clashOf, naming } from '../roll/clashes.ts';
import { type Context, chain, readAs, type Step, unwound } from '../roll/context.ts';
import { causeOf } from '../roll/defects.ts';
import { follow } from '../roll/follow.ts';
import { LACKING_AT_EDGE, leaveRoll, leftOn } from '../roll/next-roll.ts';
import { amending, changeRoll, runningRoll } from '../roll/recent-rolls.ts';
import { isComplete, isUnbegun, type Roll } from '../roll/roll.ts';
import { putAway } from '../roll/roll-rules.ts';
import { believedStart, indexFrom, showsStrayAtStart } from '../roll/roll-start.ts';
import { MAX_DISPLACED } from '../roll/sequence.ts';
import { recordDuplicate, recordForeign, recordRepeat } from '../roll/sticker-defects.ts';
import { goodOf } from '../roll/summary.ts';
import { afterRoll, isWoundBack, windToEnd } from '../roll/web-order.ts';
import { isLoneSticker, withdrawRoll } from '../roll/withdraw.ts';
import { awaitingProof } from './recheck.ts';
import { findOnWeb, rollOutOfReach } from './web-position.ts';

/** Whether this is one of the first numbers of a roll that does not simply follow on the web. */
function beginsOtherReel(context: Context, { kind, number }: Sticker): boolean {
  const { roll, job } = context;
  const isUnderWay = roll !== null && !roll.closed && roll.sequence.good > 0;
  if (kind !== 'enumerated' || (isUnderWay && indexInRoll(roll.job, number) >= 0)) return false;
  // In the middle of a roll, a number without its marker is likelier to be a stray.
  if (isUnderWay && job.markers !== 'none' && leftOn(roll) > Math.max(LACKING_AT_EDGE, leewayOf(job)))
    return false;
  const isMidRoll =
    roll !== null && !roll.isOtherReel && roll.sequence.good > 0 && leftOn(roll) > MAX_DISPLACED;
  const leeway = isMidRoll ? Math.min(LACKING_AT_EDGE, leewayOf(job)) : undefined;
  const start = believedStart(
    context,
    outlookOf(context, roll && isUnbegun(roll) ? roll : undefined),
    number,
    leeway,
  );
  // A second reel would have shown its first stickers first. After reads from a roll's middle, this may be that roll.
  if (start?.kind === 'taken' && context.winding.wasInMiddle) return false;
  if (start?.kind !== 'next') return start !== null;
  // After a finished roll, the next one may begin wherever the web was last seen.
  const isAfterRoll = !!(roll ?? context.earlier.at(-1))?.closed && awaitingProof(context).length === 0;
  return isMidRoll || isAfterRoll || (!!roll?.isOtherReel && !roll.closed);
}

/** A new marker directly after a standstill in the middle of a roll is that of another reel. */
export function isMarkerOfOtherReel(context: Context, sticker: Sticker): boolean {
  const { roll, job, later } = context;
  if (!job.continues || sticker.kind !== 'newRoll' || roll === null || roll.closed || later.length > 0)
    return false;
  const isMidRoll = roll.sequence.good === 0 || leftOn(roll) > Math.max(LACKING_AT_EDGE, leewayOf(job));
  return isMidRoll && roll.marker !== sticker.code && findOnWeb(context, sticker)?.is === 'new';
}

/** The roll has run out, or none has begun, so a reel may have been mounted. */
function isBetweenReels({ roll, job }: Context): boolean {
  return roll === null || roll.sequence.good === 0 || leftOn(roll) <= leewayOf(job);
}

/** The roll that has this sticker's code already, if the sticker may be the first read of a second reel. */
function holderOfRead(context: Context, sticker: Sticker): Entry | undefined {
  const outOfReach = rollOutOfReach(context, sticker);
  if (outOfReach) return findEntry(context.ledger, outOfReach.id);
  const isOwn =
    context.roll &&
    !context.roll.closed &&
    context.roll.sequence.good > 0 &&
    indexInRoll(context.roll.job, sticker.number) >= 0;
  return sticker.kind === 'enumerated' && !isOwn && isBetweenReels(context)
    ? holderOf(
        outlookOf(context, context.roll && isUnbegun(context.roll) ? context.roll : undefined),
        sticker.number,
      )
    : undefined;
}

/** Whether a read at rest has a code that is taken, and does not clearly begin a second reel. It then changes nothing. */
export function isOfUnknownReel(context: Context, sticker: Sticker): boolean {
  if (!context.job.continues) return false;
  // While the line is asking, the operator may be winding that reel back, over whatever strays it has.
  const isAsking = context.winding.doubted.length > 0;
  if (!holderOfRead(context, sticker))
    return isAsking && !believedStart(context, outlookOf(context), sticker.number);
  // After a new marker, the web has not been pulled back to the start of the roll before.
  const hasNewMarker = context.roll !== null && context.roll.marker !== null && isUnbegun(context.roll);
  const mayBePulledBack = !hasNewMarker && !!rollOutOfReach(context, sticker);
  return mayBePulledBack || context.winding.isUncertain || !beginsOtherReel(context, sticker);
}

/** The line has asked about a read or two from the middle of a roll. A second reel would have shown its first stickers. */
export function areLikelyStrays(context: Context): boolean {
  const { doubted } = context.winding;
  const number = doubted[0]?.number ?? -1;
  const holder = number >= 0 && doubted.length <= LACKING_AT_EDGE && holderOf(outlookOf(context), number);
  return !!holder && (number - printedNumber(holder.job, holder.start)) / holder.step > leewayOf(holder);
}

/** Whether the web goes on where it was last seen, so that the few reads that the line has asked about were strays. */
function goesOnAfterStrays(context: Context, { kind, number }: Sticker): boolean {
  const { winding, causes, roll, job } = context;
  const last = winding.doubted.at(-1);
  if (last === undefined || winding.doubted.length > LACKING_AT_EDGE || kind !== 'enumerated') return false;
  // If the machine has stood between two rolls since, the reel may have been changed instead.
  const isUnderWay =
    roll !== null && roll.sequence.good > 0 && !isComplete(roll) && indexInRoll(roll.job, number) >= 0;
  if (
    number === last.number + job.step ||
    (causes.length === 0 && isBetweenReels(context) && !isUnderWay && !areLikelyStrays(context))
  )
    return false;
  const due =
    roll && !isComplete(roll) ? numberAt(roll.job, roll.sequence.next) : expectedStart(outlookOf(context));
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
  const { isLoose, isGoingBack, suspect } = before.winding;
  const isFirst = !isWoundBack(before.webOrder) && !isLoose && !isGoingBack && suspect === null;
  const isSuspect = isOfOtherRoll && isFirst && roll.sequence.good > 0;
  return { set: { winding: { ...winding, suspect: isSuspect ? { scan, code, number } : null } } };
}

/** Whether the roll goes on directly after such a read. If the web had been wound back, its way forward would have been read. */
export function followsSuspect(context: Context, { kind, number }: Sticker): boolean {
  const roll = runningRoll(context);
  if (context.winding.suspect === null || roll === null || kind !== 'enumerated') return false;
  return indexInRoll(roll.job, number) >= roll.sequence.next;
}

/** The line has asked about a read or two, and the web is said to be well beyond them. So they did not lie in their places. */
export function wereStrays({ winding: { doubted }, job }: Context, atScanner: Sticker): boolean {
  const last = doubted.at(-1);
  if (last === undefined || last.number < 0 || doubted.length > LACKING_AT_EDGE) return false;
  return atScanner.kind === 'enumerated' && (atScanner.number - last.number) / job.step > LACKING_AT_EDGE;
}

/** Nothing shows that the stray which has opened the roll was dealt with, so it may be at the end of the reel before. */
function followsLoneStray({ roll, winding }: Context, { kind, number }: Sticker): boolean {
  if (roll === null || kind !== 'enumerated' || winding.isWound || roll.open.some(({ repair }) => repair))
    return false;
  return isOpenedByStray(roll) && showsStrayAtStart(roll, number);
}

/** The reads by hand just before this one were of a roll that lacks this number. So this may be a second print of that. */
function continuesSecondReel(context: Context, { kind, number }: Sticker): boolean {
  const { winding, job } = context;
  const ahead =
    kind === 'enumerated' && winding.lastNumber !== null ? (number - winding.lastNumber) / job.step : 0;
  if (ahead <= 0 || ahead > LACKING_AT_EDGE + 1) return false;
  const outlook = outlookOf(context);
  const before = rollFor(outlook, winding.lastNumber ?? 0);
  return (
    before?.kind === 'taken' &&
    indexFrom(job, before, number) < before.count &&
    rollFor(outlook, number)?.kind === 'reprint'
  );
}

/** A roll that has had only its marker, or a single sticker that nobody has dealt with, becomes that of the new reel. */
function hasNoOwnReel(roll: Roll | null): boolean {
  return roll !== null && (roll.sequence.good === 0 || (isLoneSticker(roll) && !isSaidToBeRemoved(roll)));
}

const isSaidToBeRemoved = ({ open }: Roll): boolean => open.some(({ repair }) => repair?.how === 'remove');

export function placeFirstRead(
  context: Context,
  sticker: Sticker,
): 'thisWeb' | 'afterStrays' | 'otherReel' | 'uncertain' {
  if (!context.job.continues) return 'thisWeb';
  if (
    goesOnAfterStrays(context, sticker) ||
    followsSuspect(context, sticker) ||
    followsLoneStray(context, sticker)
  )
    return 'afterStrays';
  // The machine is still braking for the question.
  if (context.winding.doubted.length > 0 && context.causes.length > 0) return 'uncertain';
  if (isMarkerOfOtherReel(context, sticker)) return 'otherReel';
  if (findOnWeb(context, sticker) !== null || returnsToRoll(context, sticker)) return 'thisWeb';
  if (continuesSecondReel(context, sticker)) return 'uncertain';
  if (beginsOtherReel(context, sticker)) return hasNoOwnReel(context.roll) ? 'thisWeb' : 'otherReel';
  return holderOfRead(context, sticker) ? 'uncertain' : 'thisWeb';
}

/** The reads that were in doubt are wrong stickers on the open roll. */
export function recordStrays(context: Context): Step {
  const { suspect, doubted } = context.winding;
  const steps = [...(suspect ? [suspect] : []), ...doubted].map((read) => (now: Context): Step => {
    if (now.roll === null || read.number < 0) return {};
    const sticker: Sticker = { ...read, kind: 'enumerated', text: read.code, time: 0 };
    const record = indexInRoll(now.roll.job, read.number) < 0 ? recordRepeat : recordDuplicate;
    const isFree = record === recordRepeat && !clashOf(now, now.roll, read.number);
    const recorded = isFree ? recordForeign(now, sticker, 'out-of-order') : record(now, sticker, 'duplicate');
    return chain(now, recorded, (next) => ({ set: follow(next, sticker) }));
  });
  const answered = context.causes.map(({ reel, ...cause }) => cause);
  const step = chain(
    context,
    { set: { webOrder: windToEnd(context.webOrder), winding: unwound, causes: answered } },
    ...steps,
  );
  return amending(context, step);
}

/**
 * Whether the open roll is no reel of its own. It was a stray that has been peeled off, a wrong reel that has been taken
 * off at once, or only a later part of the reel that now begins.
 */
function isToBeWithdrawn(context: Context, roll: Roll, { kind, number }: Sticker): boolean {
  if (roll.closed) return false;
  if (kind === 'newRoll') return isUnbegun(roll) || (roll.open.length > 0 && goodOf(roll) <= LACKING_AT_EDGE);
  const start = rollFor(outlookOf(context, roll), number);
  const isPart =
    start !== null && indexInRoll(startingAt(context.job, start.first, start.count), roll.job.first) > 0;
  return isPart || isLoneSticker(roll);
}

/** Ends the roll that was on the machine. The sticker then opens the next one. */
export function changeReel(context: Context, sticker: Sticker): Step {
  const { roll } = context;
  const moved = {
    set: {
      webOrder: windToEnd(context.webOrder),
      winding: unwound,
      block: null,
      copies: null,
      replacing: null,
    },
  };
  if (roll && isToBeWithdrawn(context, roll, sticker)) return chain(context, moved, withdrawRoll);
  // The rest of a roll that is taken off in its middle may still be on its reel, so it is not known to be gone.
  const isMarker = sticker.kind === 'newRoll';
  const hasRest = roll !== null && !roll.closed && (isMarker || leftOn(roll) > MAX_DISPLACED);
  return chain(
    context,
    moved,
    hasRest
      ? changeRoll(roll.id, (one) => ({
          ...one,
          unknown: fill(one.unknown, one.job.count, one.sequence.reach, one.job.count, true),
        }))
      : {},
    (now) => leaveRoll(now, sticker),
    putAway,
    // The web cannot be wound back into a reel that has left the machine. Without a marker, that is not certain yet.
    (now) => (roll && isMarker ? { set: { webOrder: afterRoll(now.webOrder, roll.id) } } : {}),
  );
}

/** Stops the line to ask. Until somebody answers, no read changes any roll. */
export function askWhichReel(context: Context, sticker: Sticker): Step {
  const { winding, causes, job } = context;
  const { scan, code, number, kind } = sticker;
  const isListed = kind === 'enumerated' && winding.doubted.length <= LACKING_AT_EDGE;
  const doubted =
    isListed || winding.doubted.length === 0
      ? [...winding.doubted, { scan, code, number: kind === 'enumerated' ? number : -1 }]
      : winding.doubted;
  const read = { ...readAs('retraced', null), set: { winding: { ...winding, isUncertain: true, doubted } } };
  if (winding.doubted.length > 0 && causes.length > 0) return read;
  const holder = holderOfRead(context, sticker);
  // The web cannot have been wound back into a roll that it does not lead to.
  const reel = rollOutOfReach(context, sticker) ? 'uncertain' : 'duplicate';
  const cause: Cause = {
    ...causeOf('duplicate', sticker, null),
    ...laneOf(job),
    reel,
    ...(holder && naming(holder)),
  };
  return chain(context, read, { notices: [{ type: 'fault', cause }], halts: [cause] });
}
