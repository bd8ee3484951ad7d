/** Takes the rolls back to where a forward pass starts, so that everything from there on is judged anew. */

import { formatCode } from '../job/codes.ts';
import { fill } from '../job/index-set.ts';
import { indexInRoll } from '../job/job.ts';
import type { Sticker } from '../job/sticker.ts';
import { allowPulledBlock } from '../roll/block-rules.ts';
import { isOpenedByStray, rollLeftFor, setRollAside } from '../roll/boundary.ts';
import { type Context, chain, readAs, type Step, unwound } from '../roll/context.ts';
import { anyCopy } from '../roll/copies.ts';
import { changeListed, listedOn, type OpenDefect } from '../roll/defects.ts';
import { rollsOf } from '../roll/recent-rolls.ts';
import { isUnbegun, pastRemoved, type Recheck, type Roll } from '../roll/roll.ts';
import { MAX_LISTED_STRAYS, uncount } from '../roll/sequence.ts';
import {
  edit,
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
import { keyOf } from './defect-location.ts';
import { type Start, startOf } from './first-read.ts';
import { awaitingProof, canPassClose, needsProof, reachOf, stopIfUnchecked } from './recheck.ts';
import { countedIndex, isGoodAndInOrder, isPaused } from './web-position.ts';

/** The web order before the start of the forward pass, and after it. */
type Parts = [behind: Stretch[], ahead: Stretch[]];

/**
 * The furthest index among the stickers before the forward pass, or -1. Strays do not count, since the run has not
 * really got to them.
 */
function lastIndexIn(roll: Roll, behind: readonly Stretch[]): number {
  const isStray = ({ number }: Stretch): boolean =>
    roll.sequence.strays.includes(formatCode(roll.job, 'enumerated', number));
  const counted = behind.filter((one) => countedIndex(roll, one) >= 0);
  const inOrder = counted.filter((one) => one === counted.at(-1) || !isStray(one));
  return Math.max(-1, ...inOrder.map((one) => countedIndex(roll, one) + one.length - 1));
}

const numberedOn = (roll: Roll, stretches: readonly Stretch[]): Stretch[] =>
  stretches.filter((one) => one.roll === roll.id && one.kind === 'enumerated');

/**
 * The code of each numbered sticker that the roll has not counted. One that has been taken off has the length 0, but
 * the roll still lists its code.
 */
function wrongCodesIn(roll: Roll, stretches: readonly Stretch[]): string[] {
  return numberedOn(roll, stretches)
    .filter((one) => countedIndex(roll, one) < 0)
    .flatMap(({ number, step, length }) =>
      Array.from({ length: Math.min(Math.max(length, 1), MAX_LISTED_STRAYS) }, (_, offset) =>
        formatCode(roll.job, 'enumerated', number + offset * step),
      ),
    );
}

/** The codes of a roll's wrong stickers that have been wound back, and those of them that also lie before the forward pass. */
interface WrongCodes {
  woundBack: Set<string>;
  alsoBefore: string[];
}

function wrongCodesAround(roll: Roll, [behind, ahead]: Parts): WrongCodes {
  const woundBack = new Set(wrongCodesIn(roll, ahead));
  return { woundBack, alsoBefore: wrongCodesIn(roll, behind).filter((code) => woundBack.has(code)) };
}

/** Takes the wound-back codes off a list. A code stays on it once for each sticker that has it before the forward pass. */
function withoutWoundBack(codes: readonly string[], { woundBack, alsoBefore }: WrongCodes): string[] {
  const staying = [...alsoBefore];
  return codes.filter((code) => {
    const at = staying.indexOf(code);
    if (at >= 0) staying.splice(at, 1);
    return at >= 0 || !woundBack.has(code);
  });
}

/**
 * Takes back what the wound-back stickers had added to a roll. The more cautious of its two sequences is kept as
 * `earlierPass`.
 */
function takeBack(roll: Roll, parts: Parts): Roll {
  const [behind, ahead] = parts;
  const { job, sequence, alternative } = roll;
  const last = lastIndexIn(roll, behind);
  let kept = uncount(job, sequence, last + 1, job.count);
  let { duplicates } = roll;
  for (const one of numberedOn(roll, ahead)) {
    const index = indexInRoll(job, one.number);
    if (countedIndex(roll, one) >= 0) kept = uncount(job, kept, index, index + one.length);
    else if (index >= 0)
      duplicates = fill(duplicates, job.count, index, index + Math.max(one.length, 1), false);
  }
  const wrong = wrongCodesAround(roll, parts);
  const strays = withoutWoundBack(sequence.strays, wrong);
  const strayCount = sequence.strayCount - sequence.strays.length + strays.length;
  return pastRemoved({
    ...roll,
    sequence: { ...kept, next: last + 1, reach: last + 1, allowance: 0, strays, strayCount },
    alternative: null,
    earlierPass: alternative && alternative.reach < sequence.reach ? alternative : sequence,
    last,
    duplicates,
    repeats: withoutWoundBack(roll.repeats, wrong),
    ended: false,
  });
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
    const isSurplusAhead = listedOn(listed).some(({ reason, recheck }) => recheck && reason === 'long-roll');
    return { ...takeBack(listed, parts), overlong: roll.overlong && !isSurplusAhead };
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
  const rest = edit(webOrder, (all) =>
    all.map((one) => (one.roll === roll.id ? { ...one, roll: roll.follows, judgedAs: 'extra' } : one)),
  );
  return chain(context, setRollAside, {
    set: { webOrder: hasOldMarker ? withoutRoll(webOrder, roll.id) : rest },
  });
}

/** If a second reel is run once more, it may have been swapped for yet another print, so the line stops for it again. */
function stopForSecondReel({ roll }: Context): Step {
  const defects = roll?.open.filter(({ reel }) => reel === 'duplicate') ?? [];
  return { halts: defects.map(({ repair, recheck, timesUnchecked, ...cause }) => cause) };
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
      ? chain(context, forgetUnconfirmed(context, start), (now) => turnBack(now, start))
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
