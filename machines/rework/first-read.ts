/** Works out from the first read after a resume where the forward pass starts. */
import type { Sticker } from '../job/sticker.ts';
import { type Context, currentJob } from '../roll/context.ts';
import { findRoll } from '../roll/recent-rolls.ts';
import { currentOf, isWoundBack, positionOf, type Stretch, split, stretchesOf } from '../roll/web-order.ts';
import { needsProof } from './proof.ts';
import {
  beginsWith,
  findOnWeb,
  isAtWebStart,
  isGoodAndInOrder,
  isPaused,
  type WebMatch,
} from './web-position.ts';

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

/** Returns null if the web has not gone back. */
export function startOf(context: Context, sticker: Sticker): Start | null {
  const position = positionOf(context.webOrder);
  const match = findOnWeb(context, sticker);
  const at = match?.at ?? position;
  const fromHere = { at, followsGoodSticker: false, isRetraced: false };
  if (isFromWebStart(context, sticker, match)) return { at: 0, followsGoodSticker: true, isRetraced: false };
  if (mayBeFirstOfPair(context, sticker, match)) return { ...fromHere, isRetraced: true };
  if (goesOn(context, at)) return { at: position, followsGoodSticker: true, isRetraced: false };
  if (match === null) return isWoundBack(context.webOrder) ? fromHere : null;
  if (match.is === 'new') return null;
  if (match.is !== 'recorded') return fromHere;

  const [, after] = split(stretchesOf(context.webOrder), at + 1);
  if (isDuplicateOfLast(context, sticker, after)) return null;
  if (!isGoodAndInOrder(context, match.stretch)) return fromHere;
  // If a sticker has a duplicate just after it, the read may be of either, unless the web was seen to be before both.
  const beside = after.slice(0, after.findIndex((one) => isGoodAndInOrder(context, one)) + 1 || undefined);
  const hasDuplicate = beside.some((one) => beginsWith(one, sticker));
  const followsGoodSticker = !hasDuplicate || (position <= at && currentJob(context).copies === 1);
  return { at: at + 1, followsGoodSticker, isRetraced: true };
}
