/** A marker that was missed at speed, and is read once the web has been wound back to it. */

import { indexInRoll } from '../job/job.ts';
import type { Sticker } from '../job/sticker.ts';
import { type Context, chain, readAs, type Step } from '../roll/context.ts';
import { LACKING_AT_EDGE, leftOn } from '../roll/next-roll.ts';
import { changeRoll, rollsOf, runningRoll } from '../roll/recent-rolls.ts';
import type { Defect, Roll } from '../roll/roll.ts';
import { returnTrailers } from '../roll/roll-end.ts';
import { recount, stretchOf } from '../roll/seen.ts';
import { MAX_DISPLACED } from '../roll/sequence.ts';
import { currentOf, isWoundBack, type Stretch, split, stretchesOf, webOrderOf } from '../roll/web-order.ts';
import { isBelieved } from './evidence.ts';
import { isEarlierMarker, markerBeforeSurplus } from './find-on-web.ts';
import { takeOnTrust } from './on-trust.ts';
import { attendedIn } from './proof.ts';
import { isGoingBack } from './standstill.ts';
import { beginsWith, slotOf } from './web-position.ts';

/**
 * Where numbers continue, a marker belongs to the roll whose first numbers have just been read backwards. But a roll that
 * has its verdict and a marker never gets another marker, because that may be the marker of its reprint.
 */
function rollLedTo(context: Context, sticker: Sticker): Roll | undefined {
  const { lastNumber, lastMarker } = context.winding;
  if (lastNumber === null || lastMarker !== null || !isGoingBack(context, sticker)) return undefined;
  const roll = rollsOf(context).findLast(({ job, scrapped }) => {
    const index = indexInRoll(job, lastNumber);
    return !scrapped && index >= 0 && index <= LACKING_AT_EDGE;
  });
  const isOnRecord = stretchesOf(context.webOrder).some(
    (one) => one.roll === roll?.id && beginsWith(one, sticker),
  );
  return roll && !isOnRecord && (!roll.closed || (roll.marker ?? sticker.code) === sticker.code)
    ? roll
    : undefined;
}

/**
 * The roll that began without a marker, if this is its own. That is believed if the web is at the roll's start, or if
 * the machine has been at rest because the marker was missing.
 */
function rollWithoutMarker(context: Context, sticker: Sticker): Roll | undefined {
  const { webOrder, winding, roll } = context;
  if (isEarlierMarker(context, sticker)) return undefined;
  // A single first number followed by a marker may be a surplus sticker of the roll before. Without a sign of winding,
  // only a forward pass can tell.
  const isLone = roll?.tally.good === 1 && !winding.isWound && !context.isAtRest;
  if (isLone && returnTrailers(context, sticker)) return undefined;
  const near = [currentOf(webOrder), ...split(webOrder.ahead, MAX_DISPLACED)[0]];
  const isThis = (one?: Stretch | null): boolean => beginsWith(one, sticker);
  if (near.some(isThis)) return undefined;
  // Once the web has been wound in the middle of a run it counts as wound back, because a later read at the far end may
  // have been of a sticker in somebody's hand.
  const isMidRun = runningRoll(context) !== null;
  const isBack = isWoundBack(webOrder) || (isMidRun && winding.isWound);
  // Where all rolls have the same numbers, a pull that was not read may have left the position in a later roll by
  // mistake.
  const isAnywhere = isBack && isMidRun && !stretchesOf(webOrder).some(isThis);
  const isSought = ({ reason, defect }: Defect): boolean =>
    reason === 'no-roll' && (isBack || attendedIn(context).includes(defect));
  const isAtStartOf = (one: Roll): boolean =>
    (isAnywhere || near.some((stretch) => stretch?.roll === one.id)) &&
    (!one.closed || isBelieved(context, one, slotOf(stretchesOf(webOrder), one, 0)));
  return rollsOf(context).findLast(
    (one) => !one.hasKnownStart && one.open.some(isSought) && isAtStartOf(one),
  );
}

/** Where numbers continue, an end marker at the very start of a roll is that of the roll before, if that has had none. */
function rollWithoutEnd({ roll, earlier, webOrder }: Context): Roll | undefined {
  const before = earlier.at(-1);
  if (!roll?.job.continues || roll.tally.good > LACKING_AT_EDGE || roll.closed) return undefined;
  if (roll.tally.good > 0 && leftOn(roll) <= LACKING_AT_EDGE) return undefined;
  const last = stretchesOf(webOrder).findLast((one) => one.roll !== roll.id && one.length > 0);
  return last?.kind !== 'endRoll' && last?.roll === before?.id ? before : undefined;
}

function ownerOf(context: Context, sticker: Sticker): Roll | undefined {
  if (sticker.kind === 'endRoll') return rollWithoutEnd(context);
  if (sticker.kind !== 'newRoll' || markerBeforeSurplus(context, sticker)) return undefined;
  return rollLedTo(context, sticker) ?? rollWithoutMarker(context, sticker);
}

export function isMissedMarker(context: Context, sticker: Sticker): boolean {
  return ownerOf(context, sticker) !== undefined;
}

/** Puts the marker into the web order, at the scanner. */
export function findMarker(context: Context, sticker: Sticker): Step {
  const roll = ownerOf(context, sticker);
  if (roll === undefined) return {};
  const isEnd = sticker.kind === 'endRoll';
  const isOwn = (stretch: Stretch): boolean => stretch.roll === roll.id;
  const all = stretchesOf(context.webOrder).filter((one) => !isOwn(one) || one.kind !== sticker.kind);
  const first = all.findIndex(isOwn);
  const at = isEnd ? all.findLastIndex(isOwn) + 1 : first < 0 ? all.length : first;
  const webOrder = webOrderOf(
    [...all.slice(0, at), stretchOf(context, sticker, roll.id, 'sound')],
    all.slice(at),
  );
  const moved = {
    set: { webOrder, winding: { ...context.winding, isWound: true, isLoose: true, leaptFrom: null } },
  };
  if (isEnd) return chain(context, moved, readAs('found', roll.id));
  const found = (one: Defect): Defect => (one.reason === 'no-roll' ? { ...one, found: roll.job.count } : one);
  const marker = sticker.code || null;
  return chain(
    context,
    moved,
    changeRoll(roll.id, (one) => ({ ...one, marker, hasKnownStart: true, open: one.open.map(found) })),
    recount(roll.id),
    readAs('found', roll.id),
    takeOnTrust,
  );
}
