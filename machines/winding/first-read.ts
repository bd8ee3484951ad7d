/**
 * Works out from the first read after a resume where the forward pass starts. Usually the read is of a good sticker that is
 * on record. The pass then starts directly after that sticker, and sees everything that follows.
 */

import type { Sticker } from '../job/sticker.ts';
import { type Context, currentJob } from '../roll/context.ts';
import { findRoll } from '../roll/recent-rolls.ts';
import { currentOf, isWoundBack, positionOf, type Stretch, split, stretchesOf } from '../roll/web-order.ts';
import type { WebMatch } from './find-on-web.ts';
import { findOnWeb } from './find-on-web.ts';
import { needsProof } from './proof.ts';
import { beginsWith, isAtWebStart, isGoodAndInOrder, isPaused } from './web-position.ts';

export interface Start {
  /** How many stickers lie on the web before the forward pass. */
  at: number;
  /** The last of those is a good sticker, and the forward pass sees everything after it. */
  followsGoodSticker: boolean;
  /** The read is of that last sticker, so it is not judged again. */
  isRetraced: boolean;
}

/** Whether the web simply moves on from where it was last seen, and the forward pass may start from there. */
function goesOn(context: Context, at: number): boolean {
  const { webOrder, winding } = context;
  const [skipped] = split(webOrder.ahead, at - positionOf(webOrder));
  if (at < positionOf(webOrder) || skipped.some((one) => isGoodAndInOrder(context, one))) return false;
  if (!winding.isWound) return isPaused(context);
  // A forward pass may start from a marker that was read by hand. If the job needs no proof, it may start from any good
  // sticker.
  const current = currentOf(webOrder);
  const roll = findRoll(context, current?.roll);
  return (
    !!current &&
    !!roll &&
    isGoodAndInOrder(context, current) &&
    (current.kind === 'newRoll' || !needsProof(roll))
  );
}

/** If nothing shows that the web has gone back, a second read of the furthest sticker is a duplicate of it. */
function isDuplicateOfLast(
  { webOrder, winding }: Context,
  { kind }: Sticker,
  after: readonly Stretch[],
): boolean {
  const isLast = after.every((one) => one.length === 0 || one.kind === 'quality');
  return isLast && kind !== 'quality' && kind !== 'newRoll' && !isWoundBack(webOrder) && !winding.isLoose;
}

/**
 * The web was last seen at the first of two equal stickers. The read may be of that one again, and the second must then
 * not be taken for a third.
 */
function mayBeFirstOfPair(context: Context, sticker: Sticker, match: WebMatch | null): boolean {
  const { webOrder, winding } = context;
  const current = currentOf(webOrder);
  if (!winding.isWound || sticker.kind !== 'enumerated' || currentJob(context).copies > 1) return false;
  const isNext = match?.is === 'recorded' && match.at === positionOf(webOrder);
  return isNext && !!current && beginsWith(current, sticker) && isGoodAndInOrder(context, current);
}

/**
 * On a web without markers that has been wound back to its start, the read may be of the very first sticker. Anything
 * before it would have been read first.
 */
function isFromWebStart(context: Context, sticker: Sticker, match: WebMatch | null): boolean {
  if (!isAtWebStart(context)) return false;
  const first = stretchesOf(context.webOrder).find((one) => isGoodAndInOrder(context, one));
  return match === null || match.at === 0 || beginsWith(first, sticker);
}

/** The start, if the reads by hand before the resume say more about it than this read does. */
function startFromWinding(context: Context, sticker: Sticker, match: WebMatch | null): Start | null {
  const position = positionOf(context.webOrder);
  if (isFromWebStart(context, sticker, match)) return { at: 0, followsGoodSticker: true, isRetraced: false };
  if (mayBeFirstOfPair(context, sticker, match))
    return { at: position, followsGoodSticker: false, isRetraced: true };
  return goesOn(context, match?.at ?? position)
    ? { at: position, followsGoodSticker: true, isRetraced: false }
    : null;
}

/** Whether the read is of a sticker beyond all those on record. */
function isBeyondRecord(context: Context, sticker: Sticker, match: WebMatch | null): boolean {
  if (match === null) return !isWoundBack(context.webOrder);
  return (
    match.is === 'new' ||
    (match.is === 'recorded' && isDuplicateOfLast(context, sticker, after(context, match)))
  );
}

/** If a sticker has a duplicate just after it, the read may be of either, unless the web was seen to be before both. */
function mayBeItsDuplicate(context: Context, sticker: Sticker, match: WebMatch): boolean {
  const rest = after(context, match);
  const beside = rest.slice(0, rest.findIndex((one) => isGoodAndInOrder(context, one)) + 1 || undefined);
  const wasBeforeBoth = positionOf(context.webOrder) <= match.at && currentJob(context).copies === 1;
  return beside.some((one) => beginsWith(one, sticker)) && !wasBeforeBoth;
}

function after({ webOrder }: Context, { at }: WebMatch): Stretch[] {
  return split(stretchesOf(webOrder), at + 1)[1];
}

/** Returns null if the web has not gone back. */
export function startOf(context: Context, sticker: Sticker): Start | null {
  const match = findOnWeb(context, sticker);
  const known = startFromWinding(context, sticker, match);
  if (known || isBeyondRecord(context, sticker, match)) return known;
  if (match?.is === 'recorded' && isGoodAndInOrder(context, match.stretch))
    return {
      at: match.at + 1,
      followsGoodSticker: !mayBeItsDuplicate(context, sticker, match),
      isRetraced: true,
    };
  // The read is of a wrong sticker or a missing one, so there may be more wrong just before it that the pass cannot see.
  return { at: match?.at ?? positionOf(context.webOrder), followsGoodSticker: false, isRetraced: false };
}
