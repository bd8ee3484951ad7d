import type { Sticker } from '../job/sticker.ts';
import { type Context, currentJob } from '../roll/context.ts';
import { findRoll } from '../roll/recent-rolls.ts';
import { currentOf, isWoundBack, positionOf, type Stretch, split, stretchesOf } from '../roll/web-order.ts';
import { needsProof } from './recheck.ts';
import {
  beginsWith,
  findOnWeb,
  isAtWebStart,
  isGoodAndInOrder,
  isPaused,
  type WebMatch,
} from './web-position.ts';

export interface Start {
  /** How many stickers lie before the pass. */
  at: number;
  /** The last of them is a good one, and the pass sees all that follows it. */
  followsGoodSticker: boolean;
  /** The read is of that last sticker, and so is not judged again. */
  isRetraced: boolean;
}

/** The web goes on from where it was last seen, and that will do to start from. */
function goesOn(context: Context, at: number): boolean {
  const { webOrder, winding } = context;
  const [skipped] = split(webOrder.ahead, at - positionOf(webOrder));
  if (at < positionOf(webOrder) || skipped.some((one) => isGoodAndInOrder(context, one))) return false;
  if (!winding.isWound) return isPaused(context);
  // Of the stickers read by hand a marker will do, and any good one where no proof is wanted.
  const current = currentOf(webOrder);
  const roll = findRoll(context, current?.roll);
  return (
    !!current &&
    !!roll &&
    isGoodAndInOrder(context, current) &&
    (current.kind === 'newRoll' || !needsProof(roll))
  );
}

/** With no sign that the web has gone back, the furthest sticker read again is its twin. */
function isTwinOfLast({ webOrder, winding }: Context, { kind }: Sticker, after: readonly Stretch[]): boolean {
  const isLast = after.every((one) => one.length === 0 || one.kind === 'quality');
  return isLast && kind !== 'quality' && kind !== 'newRoll' && !isWoundBack(webOrder) && !winding.isLoose;
}

/** The web was last seen at the first of twins. If the read is of that one again, the second must not pass for a third. */
function mayBeFirstTwin(context: Context, sticker: Sticker, match: WebMatch | null): boolean {
  const { webOrder, winding } = context;
  const current = currentOf(webOrder);
  if (!winding.isWound || sticker.kind !== 'enumerated' || currentJob(context).copies > 1) return false;
  const isNext = match?.is === 'recorded' && match.at === positionOf(webOrder);
  return isNext && !!current && beginsWith(current, sticker) && isGoodAndInOrder(context, current);
}

/** The read may be the first of a web with no markers. Whatever lay before it would have come first. */
function isFromWebStart(context: Context, sticker: Sticker, match: WebMatch | null): boolean {
  if (!isAtWebStart(context)) return false;
  const first = stretchesOf(context.webOrder).find((one) => isGoodAndInOrder(context, one));
  return match === null || match.at === 0 || beginsWith(first, sticker);
}

/** Null if the web has not gone back. */
export function startOf(context: Context, sticker: Sticker): Start | null {
  const position = positionOf(context.webOrder);
  const match = findOnWeb(context, sticker);
  const at = match?.at ?? position;
  const unanchored = { at, followsGoodSticker: false, isRetraced: false };
  if (isFromWebStart(context, sticker, match)) return { at: 0, followsGoodSticker: true, isRetraced: false };
  if (mayBeFirstTwin(context, sticker, match)) return { ...unanchored, isRetraced: true };
  if (goesOn(context, at)) return { at: position, followsGoodSticker: true, isRetraced: false };
  if (match === null) return isWoundBack(context.webOrder) ? unanchored : null;
  if (match.is === 'new') return null;
  if (match.is !== 'recorded') return unanchored;

  const [, after] = split(stretchesOf(context.webOrder), at + 1);
  if (isTwinOfLast(context, sticker, after)) return null;
  if (!isGoodAndInOrder(context, match.stretch)) return unanchored;
  // Unless the web was seen to be before both, a read of a sticker with a twin behind it may be of the twin.
  const beside = after.slice(0, after.findIndex((one) => isGoodAndInOrder(context, one)) + 1 || undefined);
  const hasTwin = beside.some((one) => beginsWith(one, sticker));
  const hasKnownStart = !hasTwin || (position <= at && currentJob(context).copies === 1);
  return { at: at + 1, followsGoodSticker: hasKnownStart, isRetraced: true };
}
