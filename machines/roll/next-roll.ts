/** Where a job has no markers, the numbers alone say where one roll ends and the next begins. */

import { indexInRoll, type Job, numberAt, stepsTo } from '../job/job.ts';
import { isOrdered, leewayOf, startingAt } from '../job/rolls.ts';
import type { Sticker } from '../job/sticker.ts';
import { expectedStart, type RollStart, rollFor } from '../ledger/next.ts';
import { outlookOf } from './booking.ts';
import { adoptStrays, dropStrays, returnsToRoll, returnToRoll, straysBefore } from './boundary.ts';
import { clashOf } from './clashes.ts';
import { type Context, chain, type Step } from './context.ts';
import { defect } from './defects.ts';
import { changeRoll, rollOf } from './recent-rolls.ts';
import { isAtEnd, isComplete, isOverlong, isShort, type Roll, withUnknown } from './roll.ts';
import { endRoll, open, shortfall } from './roll-rules.ts';
import { believedStart, indexFrom, otherStart } from './roll-start.ts';
import { MAX_DISPLACED } from './sequence.ts';
import { rollRepeatedBy, unreadableBefore } from './sticker-defects.ts';

/**
 * If every roll has the same numbers, a low number begins the next roll only if at most this many numbers are missing
 * on either side of the boundary. Otherwise it is a duplicate.
 */
export const LACKING_AT_EDGE = 2;

/** A sticker counts as near the start or the end of a roll if it is at most this many numbers from there. */
export const nearEdgeOf = (job: Job): number => Math.max(LACKING_AT_EDGE, leewayOf(job));

/** The job with the next roll's first number and count. Null if the order or the numbers have run out. */
function nextRun(context: Context): Job | null {
  const { later, job } = context;
  if (later[0]) return later[0].job;
  const first = job.continues ? expectedStart(outlookOf(context)) : job.first;
  return first === null ? null : startingAt(job, first);
}

/** How many of the roll's numbers no sticker has come for yet. */
export const leftOn = ({ job, tally }: Roll): number => job.count - tally.next - tally.allowance;

/** The roll that this number begins after a finished one, if it is near enough to that roll's start to be believed. */
function startAfter(context: Context, roll: Roll, { number, scan }: Sticker): RollStart | null {
  const index = indexInRoll(roll.job, number);
  // One of the roll's own last numbers is a duplicate or a late sticker, and no new reel.
  if (index >= 0 && (!isComplete(roll) || roll.job.count - index <= leewayOf(roll.job) + 1)) return null;
  const start = context.later.length === 0 ? believedStart(context, outlookOf(context), number) : null;
  // Nobody changes a reel while the machine is braking.
  if (start?.kind === 'taken' && !context.isAtRest && context.causes.some((cause) => cause.scan !== scan))
    return null;
  // A single sticker whose code is gone is likelier to be a stray than a reprint.
  return start?.kind === 'reprint' && start.count === 1 ? null : start;
}

/** Whether the web has left a roll that is not finished. One number from elsewhere is only a stray. */
function hasLeft(context: Context, roll: Roll, next: Job | null, number: number): boolean {
  const { job, tally } = roll;
  const { foreign } = tally;
  const index = next ? indexInRoll(next, number) : -1;
  const near = nearEdgeOf(job);
  if (index >= 0 && index <= near && leftOn(roll) <= near) return true;
  if (foreign === null || number !== numberAt({ ...job, first: foreign }, 1)) return false;
  if (index > 0 || context.later.length > 0) return index > 0;
  const start = rollFor(outlookOf(context), number);
  const isNewReel = start !== null && indexFrom(job, start, foreign) === 0;
  return isNewReel || (start !== null && tally.allowance > MAX_DISPLACED);
}

function hasCrossedEdge(context: Context, roll: Roll, sticker: Sticker): boolean {
  const { number } = sticker;
  const { job } = roll;
  if (!job.continues) {
    const index = indexInRoll(nextRun(context) ?? job, number);
    return (
      index >= 0 && index <= LACKING_AT_EDGE && leftOn(roll) <= LACKING_AT_EDGE && index < roll.tally.last
    );
  }
  const isOwn = indexInRoll(job, number) >= 0;
  if (!isOwn && otherStart(context, roll, number)) return false;
  if (isAtEnd(roll) && startAfter(context, roll, sticker)) return true;
  if (isOwn || clashOf(context, roll, number)) return false;
  // Numbers that run on past the order's last one make a long roll, even if rolls that were skipped are still due.
  const pastEnd = stepsTo(job, number) - job.count;
  if (
    context.later.length === 0 &&
    !isOrdered(context.job, number) &&
    pastEnd >= 0 &&
    (pastEnd < MAX_DISPLACED || isOverlong(roll))
  )
    return false;
  const next = nextRun(context);
  return (isAtEnd(roll) && roll.tally.good > 0 && next !== null) || hasLeft(context, roll, next, number);
}

/** After a restore the web may be in the middle of a later roll, whose marker has long passed. */
function isBeyondBackup(context: Context, number: number): boolean {
  const { roll, isRestored } = context;
  if (!isRestored || (roll && (roll.tally.good === 0 || indexInRoll(roll.job, number) >= 0))) return false;
  const kind = believedStart(context, outlookOf(context), number)?.kind;
  return kind === 'next' || kind === 'early';
}

/** Whether a sticker belongs to another roll than the open one, although no marker has come. */
export function opensNextRoll(context: Context, sticker: Sticker): boolean {
  const { kind, number } = sticker;
  const { roll, job, waste } = context;
  if (returnsToRoll(context, sticker)) return true;
  if (kind === 'enumerated' && isBeyondBackup(context, number)) return true;
  if (job.markers !== 'none') return false;
  // A bad sticker before the first number is wound onto the roll too, unless the job allows for it as waste.
  if (kind === 'bad')
    return (
      roll === null &&
      waste >= job.leadIn &&
      context.block === null &&
      (job.total !== undefined || nextRun(context) !== null)
    );
  if (kind !== 'enumerated' || rollRepeatedBy(context, sticker)) return false;
  if (roll === null) {
    const next = nextRun(context);
    const isStart =
      (next && indexInRoll(next, number) >= 0) || believedStart(context, outlookOf(context), number);
    return Boolean(isStart) || waste >= job.leadIn;
  }
  // The number that is due never begins another roll.
  if (roll.tally.next < roll.job.count && number === numberAt(roll.job, roll.tally.next)) return false;
  return hasCrossedEdge(context, roll, sticker);
}

/** Ends a roll because the web has gone on to another. What it has not had by then is a gap. */
export function leaveRoll(context: Context, sticker: Sticker): Step {
  const { roll } = context;
  if (roll === null) return {};
  const { scan, code, kind } = sticker;
  const gap = isShort(roll)
    ? defect(context, roll, {
        ...shortfall(context, roll),
        reason: kind === 'newRoll' ? 'short-roll' : 'gap',
        scan,
        code,
      })
    : {};
  return chain(
    context,
    // A second reel has stopped the line already.
    roll.open.some(({ reel }) => reel) ? { ...gap, halts: [] } : gap,
    (now) => (roll.closed && isComplete(roll) ? {} : endRoll(now, sticker)),
  );
}

export function openNextRoll(context: Context, sticker: Sticker): Step {
  if (!opensNextRoll(context, sticker)) return {};
  if (returnsToRoll(context, sticker)) return returnToRoll(context);
  const { roll } = context;
  const strays = roll && !isComplete(roll) ? straysBefore(context, sticker) : [];
  // A roll that the web has left in its middle is followed by the roll of this number, however far into that it is.
  const leeway = roll && (!isAtEnd(roll) || strays.length > 0) ? Number.POSITIVE_INFINITY : undefined;
  // Unreadable stickers just before may have been this roll's first ones.
  const unread = unreadableBefore(context, sticker);
  return chain(
    context,
    strays.length > 0 ? dropStrays(context, strays) : {},
    (now) => leaveRoll(now, sticker),
    (now) => open(now, null, { hasKnownStart: true }, { sticker, leeway }),
    (now) => adoptStrays(now, strays),
    (now) =>
      changeRoll(rollOf(now).id, (one) =>
        withUnknown(one, 0, Math.min(unread, indexInRoll(one.job, sticker.number))),
      )(now),
  );
}
