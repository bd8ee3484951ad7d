/** The first read after a standstill may lie on the web that was there before, on another reel, or be uncertain. */

import { indexInRoll } from '../job/job.ts';
import { laneOf } from '../job/lanes.ts';
import type { Cause } from '../job/reasons.ts';
import { leewayOf } from '../job/rolls.ts';
import type { Sticker } from '../job/sticker.ts';
import type { Entry } from '../ledger/entry.ts';
import { findEntry } from '../ledger/ledger.ts';
import { rollFor } from '../ledger/next.ts';
import { holderOf } from '../ledger/outlook.ts';
import { isCleared } from '../ledger/verdict.ts';
import { outlookOf } from '../roll/booking.ts';
import { returnsToRoll } from '../roll/boundary.ts';
import { naming } from '../roll/clashes.ts';
import { type Context, chain, readAs, type Step } from '../roll/context.ts';
import { causeOf } from '../roll/defects.ts';
import { LACKING_AT_EDGE, leftOn, nearEdgeOf } from '../roll/next-roll.ts';
import { putRoll } from '../roll/recent-rolls.ts';
import { isUnbegun, type Roll, repairOf, withUnknown } from '../roll/roll.ts';
import { believedStart, indexFrom } from '../roll/roll-start.ts';
import { MAX_DISPLACED } from '../roll/sequence.ts';
import { statusOf } from '../roll/summary.ts';
import { isLoneSticker } from '../roll/withdraw.ts';
import { findNamed, findOnWeb, rollOutOfReach } from './find-on-web.ts';
import { awaitingProof } from './proof.ts';
import { followsLoneStray, followsSuspect, goesOnAfterStrays, isBetweenReels } from './strays.ts';

/** Whether this is one of the first numbers of a roll that does not simply follow on the web. */
function beginsOtherReel(context: Context, { kind, number }: Sticker): boolean {
  const { roll, job } = context;
  const isUnderWay = roll !== null && !roll.closed && roll.tally.good > 0;
  if (kind !== 'enumerated' || (isUnderWay && indexInRoll(roll.job, number) >= 0)) return false;
  // In the middle of a roll, a number without its marker is likelier to be a stray.
  if (isUnderWay && job.markers !== 'none' && leftOn(roll) > nearEdgeOf(job)) return false;
  const isMidRoll = roll !== null && !roll.isOtherReel && roll.tally.good > 0 && leftOn(roll) > MAX_DISPLACED;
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

/** A new marker directly after a standstill is that of another reel, unless the open roll was near its end. */
export function isMarkerOfOtherReel(context: Context, sticker: Sticker): boolean {
  const { roll, job, later } = context;
  if (!job.continues || sticker.kind !== 'newRoll' || roll === null || roll.closed || later.length > 0)
    return false;
  const isUnfinished = roll.tally.good === 0 || leftOn(roll) > nearEdgeOf(job);
  return isUnfinished && roll.marker !== sticker.code && findOnWeb(context, sticker)?.is === 'new';
}

/** The roll that has this sticker's code already, if the sticker may be the first read of a second reel. */
function holderOfRead(context: Context, sticker: Sticker): Entry | undefined {
  const outOfReach = rollOutOfReach(context, sticker);
  if (outOfReach) return findEntry(context.ledger, outOfReach.id);
  const isOwn =
    context.roll &&
    !context.roll.closed &&
    context.roll.tally.good > 0 &&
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

/**
 * This number is waiting to be reprinted, but the stickers that were read by hand just before it belong to the roll that
 * lacks it. So the reel may be a second print of that whole roll.
 */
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
  return roll !== null && (roll.tally.good === 0 || (isLoneSticker(roll) && !isSaidToBeRemoved(roll)));
}

const isSaidToBeRemoved = (roll: Roll): boolean => roll.open.some((one) => repairOf(roll, one) === 'remove');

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

/** A read that counts for no roll may still be of a sticker that its roll lacks, so that code is not known to be gone. */
export function noteSeen(context: Context, sticker: Sticker): Step {
  const match = context.job.continues ? findNamed(context, sticker) : null;
  if (match?.is !== 'missing' || isCleared({ status: statusOf(match.roll) })) return {};
  const { roll, index } = match;
  return putRoll(context, withUnknown(roll, index, index + 1));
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
