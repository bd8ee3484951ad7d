/** Takes the rolls back to where a forward pass starts, so that everything from there on is judged anew. */

import type { Sticker } from '../job/sticker.ts';
import { allowPulledBlock } from '../roll/block-rules.ts';
import { isOpenedByStray, rollLeftFor, setRollAside } from '../roll/boundary.ts';
import { type Context, chain, readAs, type Step } from '../roll/context.ts';
import { anyCopy } from '../roll/copies.ts';
import { asCause, changeListed, listedOn, type OpenDefect } from '../roll/defects.ts';
import { rollsOf } from '../roll/recent-rolls.ts';
import { isUnbegun, type Recheck, type Roll } from '../roll/roll.ts';
import { moveToRoll, recounted, see } from '../roll/seen.ts';
import { sequenceOf } from '../roll/sequence.ts';
import {
  indexOfScan,
  lengthOf,
  placeholderFor,
  positionOf,
  type Stretch,
  split,
  stretchesOf,
  webOrderOf,
  windToEnd,
  withoutRoll,
} from '../roll/web-order.ts';
import { unwound } from '../roll/winding.ts';
import { keyOf } from './defect-location.ts';
import { type Start, startOf } from './first-read.ts';
import { awaitingProof, canPassClose, needsProof, reachOf, stopIfUnchecked } from './proof.ts';
import { countedIndex, isGoodAndInOrder, isPaused } from './web-position.ts';

/** The web order before the start of the forward pass, and after it. */
type Parts = [behind: Stretch[], ahead: Stretch[]];

/** The furthest index that the roll has counted among these stickers, or -1. */
function lastIndexIn(roll: Roll, stretches: readonly Stretch[]): number {
  const counted = stretches.filter((one) => countedIndex(roll, one) >= 0);
  return Math.max(-1, ...counted.map((one) => countedIndex(roll, one) + one.length - 1));
}

/**
 * The roll with only the stickers before the forward pass counted. What it had counted so far is kept as `earlierPass`. If it
 * had two sequences, that is the one which had come less far.
 */
function woundBack(roll: Roll, behind: readonly Stretch[]): Roll {
  const { alternative, reach } = roll.tally;
  const earlierPass = alternative && alternative.reach < reach ? alternative : sequenceOf(roll.tally);
  return recounted({ ...roll, earlierPass, ended: false }, behind);
}

/**
 * What the forward pass has to get past to prove a defect gone. Returns nothing for a defect that lies before its
 * start.
 */
function recheckOf(
  context: Context,
  { roll, defect }: OpenDefect,
  parts: Parts,
  start: Start,
): Recheck | undefined {
  const [behind, ahead] = parts;
  const index = indexOfScan(ahead, keyOf(defect));
  if (index < 0 || indexOfScan(behind, keyOf(defect)) >= 0) return undefined;
  const before = ahead.slice(0, index);
  const sound = [...behind, ...before].filter(({ judgedAs }) => judgedAs === 'sound');
  const from = lastIndexIn(roll, sound) + 1;
  const indexes = ahead
    .slice(defect.reason === 'gap' ? index : index + 1)
    .map((one) => countedIndex(roll, one));
  // A forward pass also sees all of a defect if it begins before the roll does, whether or not the roll has a marker.
  const isFromStart =
    start.followsGoodSticker ||
    before.some((one) => isGoodAndInOrder(context, one)) ||
    !behind.some((one) => one.roll === roll.id);
  const isWhole =
    canPassClose(roll, defect) && (isFromStart || (defect.reason === 'gap' && !needsProof(roll)));
  return { from, until: indexes.find((index) => index >= from) ?? from + 1, isWhole };
}

function turnBack(context: Context, start: Start): Step {
  const parts = split(stretchesOf(context.webOrder), start.at);
  const [behind, ahead] = parts;
  const all = rollsOf(context);
  const id = behind.findLast(({ roll, kind }) => roll !== null || kind === 'endRoll')?.roll;
  // The open roll is always included, because it may have no sticker in the web order yet.
  const passed = all.filter(
    (roll) => roll.id === id || roll === context.roll || ahead.some((one) => one.roll === roll.id),
  );
  const again = passed.map((roll) => {
    const listed = changeListed(roll, (defect) => ({
      ...defect,
      recheck: recheckOf(context, { roll, defect }, parts, start),
    }));
    return woundBack(listed, behind);
  });
  // A defect that this forward pass sees only in part keeps a placeholder here, so that a later one must begin before
  // it.
  const seenInPart = again.flatMap((roll) =>
    listedOn(roll).flatMap((one) =>
      one.recheck?.isWhole === false && canPassClose(roll, one) ? placeholderFor(keyOf(one), roll.id) : [],
    ),
  );
  const stickers = Math.max(0, context.windows.stickers - lengthOf(ahead));
  const hits = Object.entries(context.windows.hits).map(([key, list]) => [
    key,
    list.filter((hit) => hit <= stickers),
  ]);
  return {
    set: {
      earlier: all.filter((roll) => !passed.includes(roll)),
      roll: again.find((roll) => roll.id === id) ?? null,
      later: again.filter((roll) => roll.id !== id),
      webOrder: webOrderOf([...behind, ...seenInPart], ahead),
      windows: { stickers, hits: Object.fromEntries(hits) },
      block: isPaused(context) && start.at === positionOf(context.webOrder) ? context.block : null,
      waste: 0,
    },
  };
}

/** If the stickers before the forward pass leave the roll with two sequences, the web order notes where the pass began. */
function endDoubt(context: Context): Step {
  const { roll } = context;
  return roll?.tally.alternative
    ? see(context, { ...placeholderFor(0, roll.id), judgedAs: 'passStart' })
    : {};
}

/**
 * The open roll may have been opened by a single stray, or by the marker of an earlier roll as that was wound back. If
 * the forward pass begins before that, the roll is set aside, and opens again if its sticker is really there.
 */
function forgetUnconfirmed(context: Context, { at }: Start): Step {
  const { roll, webOrder } = context;
  if (roll === null) return {};
  const hasOldMarker =
    isUnbegun(roll) && roll.marker !== null && context.earlier.some(({ marker }) => marker === roll.marker);
  if (!(hasOldMarker || rollLeftFor(context, roll) || isOpenedByStray(roll))) return {};
  const [behind] = split(stretchesOf(webOrder), at);
  if (behind.some((one) => one.roll === roll.id)) return {};
  const stickers = hasOldMarker
    ? { set: { webOrder: withoutRoll(webOrder, roll.id) } }
    : moveToRoll((one) => one.roll === roll.id, roll.follows, 'apart');
  return chain(context, setRollAside, stickers);
}

/** If a second reel is run once more, it may have been swapped for yet another print, so the line stops for it again. */
function stopForSecondReel({ roll }: Context): Step {
  const defects = roll?.open.filter(({ reel }) => reel === 'duplicate') ?? [];
  return { halts: defects.map(asCause) };
}

export function startForwardPass(context: Context, sticker: Sticker): Step {
  const start = startOf(context, sticker);
  const { isWound, isLoose } = context.winding;
  // Where numbers come in copies, it is only known which copy this is if the web moves on from where it was last seen.
  // Otherwise a number that has been counted stays so, and any other must show all its copies from here.
  const isAtNumber = start === null ? !isWound && !isLoose : start.followsGoodSticker && !start.isRetraced;
  const due = awaitingProof(context, isWound || start !== null).filter((open) => reachOf(context, open));
  return chain(
    context,
    start
      ? chain(context, forgetUnconfirmed(context, start), (now) => turnBack(now, start), endDoubt)
      : { set: { webOrder: windToEnd(context.webOrder) } },
    (now) => allowPulledBlock(now, sticker),
    (now) =>
      start?.isRetraced ? anyCopy(now, sticker) : isAtNumber && !isWound ? {} : { set: { copies: null } },
    { set: { winding: unwound } },
    (now) => stopIfUnchecked(now, due),
    (now) => (isWound || (start && start.at < positionOf(context.webOrder)) ? stopForSecondReel(now) : {}),
    (now) => (start?.isRetraced ? readAs('retraced', now.roll?.id ?? null) : {}),
  );
}
