/**
 * What a read means while the machine is at rest. Nothing says which way the web is being moved, so such a read proves
 * no repair.
 */

import { indexInRoll } from '../job/job.ts';
import type { Sticker } from '../job/sticker.ts';
import { allowPulledBlock } from '../roll/block-rules.ts';
import { setRollAside } from '../roll/boundary.ts';
import { claimOn } from '../roll/claims.ts';
import { type Context, chain, currentJob, readAs, type Step } from '../roll/context.ts';
import { findRoll, putRoll } from '../roll/recent-rolls.ts';
import { type Defect, isRemoved, type Roll } from '../roll/roll.ts';
import { MAX_DISPLACED } from '../roll/sequence.ts';
import { gradeProblem } from '../roll/sticker-checks.ts';
import {
  currentOf,
  isExtra,
  isWoundBack,
  lengthOf,
  positionOf,
  stretchesOf,
  windTo,
  windToEnd,
  withoutRoll,
} from '../roll/web-order.ts';
import { noDoubt } from '../roll/winding.ts';
import { changeReel } from './change-reel.ts';
import { dueAgain } from './claim.ts';
import { isAmong, locationOf } from './defect-location.ts';
import { weighRead } from './evidence.ts';
import { findNamed, findOnWeb } from './find-on-web.ts';
import { takeOnTrust } from './on-trust.ts';
import { isMarkerOfOtherReel, isOfUnknownReel } from './other-reel.ts';
import { followsSuspect, noteSuspect, recordStrays } from './strays.ts';

/**
 * After the web has been wound back, a new sticker counts as jogged on only if it is at most this many beyond the
 * furthest one read.
 */
const JOGGED = 2;

/**
 * The machine has stopped at a number that still lacks copies, and that is read again. Nothing says whether that was
 * another copy or the same one.
 */
function mayBeSameCopy({ copies }: Context, { kind, number }: Sticker): boolean {
  return kind === 'enumerated' && copies?.number === number && !copies.wasJudged && !copies.isByHand;
}

/** After such a read, a forward pass must show all the copies of that number. */
function recountCopies(context: Context, sticker: Sticker): Step {
  const { copies } = context;
  return copies && mayBeSameCopy(context, sticker)
    ? { set: { copies: { ...copies, left: currentJob(context).copies } } }
    : {};
}

/**
 * Stickers may have passed unread, as when the controller was off. When they are wound back, they are new to the line, and
 * come in reverse order. Only a forward pass can judge them, or their markers would end and open rolls.
 */
export function isGoingBack({ winding, job }: Context, { kind, number }: Sticker): boolean {
  const { lastNumber, lastMarker } = winding;
  if (!job.continues || lastNumber === null) return false;
  // A marker is read twice in a row when the web turns round.
  if (kind !== 'enumerated') return winding.isGoingBack && !(kind === 'newRoll' && number === lastMarker);
  const back = (lastNumber - number) / job.step;
  return back === 0 ? winding.isGoingBack : back > 0 && back <= MAX_DISPLACED;
}

function noteDirection(context: Context, sticker: Sticker): Step {
  const { winding, job } = context;
  const { kind, number } = sticker;
  if (!job.continues) return {};
  const lastNumber = kind === 'enumerated' ? number : winding.lastNumber;
  const lastMarker = kind === 'newRoll' ? number : null;
  return {
    set: { winding: { ...winding, lastNumber, lastMarker, isGoingBack: isGoingBack(context, sticker) } },
  };
}

/** Whether the web has been moved forward by hand, beyond the furthest sticker that was read. */
export function isJoggedOn(context: Context, sticker: Sticker): boolean {
  const { webOrder, roll, winding } = context;
  if (followsSuspect(context, sticker)) return true;
  if (mayBeSameCopy(context, sticker) || isGoingBack(context, sticker)) return false;
  const match = findOnWeb(context, sticker);
  // A marker that follows reads from far back in its own roll is not the next roll's.
  if (winding.isUncertain && roll?.marker === sticker.code) return false;
  if (match?.is !== 'new')
    return match === null && !isWoundBack(webOrder) && !isOfUnknownReel(context, sticker);
  // The sticker may be in somebody's hand. A forward pass would show that, but near the end of a roll the verdict would
  // be given first, so there it is not believed.
  const index = roll && sticker.kind === 'enumerated' ? indexInRoll(roll.job, sticker.number) : -1;
  const isNearEnd = roll !== null && index >= 0 && index >= roll.job.count - JOGGED - 1;
  if (!isWoundBack(webOrder)) return !(isNearEnd && winding.isLoose);
  return !isNearEnd && match.at - lengthOf(stretchesOf(webOrder)) <= JOGGED;
}

function moveToEnd(context: Context, sticker: Sticker): Step {
  if (followsSuspect(context, sticker)) return recordStrays(context);
  if (isMarkerOfOtherReel(context, sticker)) return changeReel(context, sticker);
  const set = {
    webOrder: windToEnd(context.webOrder),
    winding: {
      ...context.winding,
      isLoose: false,
      leaptFrom: null,
      ...noDoubt,
      suspects: [],
      pausedAt: null,
      backReads: 0,
    },
  };
  return { set };
}

export function jogOn(context: Context, sticker: Sticker): Step {
  return chain(context, moveToEnd(context, sticker), allowPulledBlock(context, sticker), (now) =>
    noteDirection(now, sticker),
  );
}

export function moveTo(context: Context, position: number): Step {
  const { webOrder, winding } = context;
  const from = positionOf(webOrder);
  // When the web is rocked, the same sticker is read once in each direction. With copies, nothing says which way that was.
  const isLoose =
    position < from || (position === from && (!winding.isLoose || currentJob(context).copies > 1));
  const isWound = winding.isWound || position <= from;
  const leaptFrom = Math.abs(position - from) > 1 ? from : null;
  const moved = windTo(webOrder, position);
  const current = currentOf(moved);
  // Wrong stickers may be those of another reel, so they are no evidence of a way into the roll.
  const isBack = position < from || (position === from && winding.backReads === 0);
  const counts = !current || !isExtra(current);
  const backReads = Math.max(0, winding.backReads + Number(isBack && counts) - Number(position > from));
  const copies = context.copies && { ...context.copies, isByHand: false };
  return {
    set: { webOrder: moved, copies, winding: { ...winding, isWound, isLoose, leaptFrom, backReads } },
  };
}

/**
 * For a read of a sticker that was missing. It may be on the web or in somebody's hand, so the position stays as it is.
 */
function noteFound(context: Context, sticker: Sticker, roll: Roll, index: number): Step {
  // If the number was only assumed to be removed with its defect, it is due again.
  const doubted = roll.open.some((defect) => {
    const claim = claimOn(roll, defect);
    return (
      claim?.how === 'remove' && !claim.cut && [defect.expected, defect.range?.[1]].includes(sticker.code)
    );
  });
  if (doubted && isRemoved(roll, index))
    return chain(context, dueAgain(roll, index), readAs('found', roll.id));
  const lacking = roll.open.filter((defect) =>
    isAmong(locationOf(context, roll, defect)?.lacks ?? [], index),
  );
  // One read by hand cannot show that a number has all its copies.
  if (lacking.length === 0 || roll.job.copies > 1 || gradeProblem(roll.job, sticker) !== null)
    return readAs('retraced', roll.id);
  const found = (one: Defect): Defect =>
    lacking.includes(one) ? { ...one, found: Math.max(index, one.found ?? 0) } : one;
  return chain(
    context,
    putRoll(context, { ...roll, open: roll.open.map(found) }),
    (now) => takeOnTrust(now, { roll: roll.id, sticker }),
    readAs('found', roll.id),
  );
}

/**
 * The first read of a web that is wound back by hand looks like a new sticker, and may have opened a roll with a defect.
 * The next read shows the direction, and the roll is then set aside.
 */
function forgetFirstRead(context: Context, sticker: Sticker): Step {
  const { roll, webOrder, winding } = context;
  if (
    !roll?.open.length ||
    roll.closed ||
    roll.claims.length > 0 ||
    winding.isLoose ||
    !isGoingBack(context, sticker)
  )
    return {};
  const own = stretchesOf(webOrder).filter((one) => one.roll === roll.id);
  if (lengthOf(own) !== 1 || !own.some(({ number }) => number === winding.lastNumber)) return {};
  return chain(context, setRollAside, { set: { webOrder: withoutRoll(webOrder, roll.id), copies: null } });
}

/** A sticker from far back in a finished roll may be of a second reel. */
function weighRetraced(before: Context, after: Context, sticker: Sticker): Step {
  const match = before.job.continues ? (findOnWeb(before, sticker) ?? findNamed(before, sticker)) : null;
  const roll = match?.is === 'recorded' ? findRoll(before, match.stretch.roll) : undefined;
  return match && roll
    ? weighRead(
        before,
        after,
        roll,
        match.at,
        sticker.kind === 'enumerated' ? indexInRoll(roll.job, sticker.number) : 0,
      )
    : {};
}

/**
 * For a read at rest that is not of a new sticker. It tells where the web is, or that a missing sticker is there after
 * all.
 */
export function retrace(context: Context, sticker: Sticker): Step {
  return chain(context, forgetFirstRead(context, sticker), (now) => locate(now, sticker));
}

function locate(context: Context, sticker: Sticker): Step {
  const match = findOnWeb(context, sticker);
  if (match?.is === 'missing')
    return chain(
      context,
      noteFound(context, sticker, match.roll, match.index),
      {
        set: { winding: { ...context.winding, isLoose: true } },
      },
      (now) => noteSuspect(context, now, sticker),
      (now) => noteDirection(now, sticker),
    );
  return chain(
    context,
    match?.is === 'recorded' ? moveTo(context, match.at + 1) : {},
    (now) => weighRetraced(context, now, sticker),
    (now) => recountCopies(now, sticker),
    (now) => noteSuspect(context, now, sticker),
    (now) => noteDirection(now, sticker),
    (now) => readAs('retraced', currentOf(now.webOrder)?.roll ?? null),
    takeOnTrust,
  );
}
