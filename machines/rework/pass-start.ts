/** Takes the record back to where a forward pass starts, so that it is made anew from there. */

import { formatCode } from '../job/codes.ts';
import { fill } from '../job/index-set.ts';
import { indexInRoll } from '../job/job.ts';
import { noteNumbers } from '../job/numbering.ts';
import type { Sticker } from '../job/sticker.ts';
import { allowPulledBlock } from '../roll/block-rules.ts';
import { type Context, chain, readAs, type Step, unwound } from '../roll/context.ts';
import { anyCopy } from '../roll/copies.ts';
import { changeListed, listedOn, type OpenDefect } from '../roll/defects.ts';
import { rollsOf } from '../roll/recent-rolls.ts';
import { pastRemoved, type Recheck, type Roll } from '../roll/roll.ts';
import { MAX_LISTED_STRAYS, uncount } from '../roll/sequence.ts';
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
} from '../roll/web-order.ts';
import { keyOf } from './defect-location.ts';
import { type Start, startOf } from './first-read.ts';
import { awaitingProof, canPassClose, needsProof, reachOf, stopIfUnchecked } from './recheck.ts';
import { countedIndex, isGoodAndInOrder, isPaused } from './web-position.ts';

/** The web order before the pass's start, and after it. */
type Parts = [behind: Stretch[], ahead: Stretch[]];

/** The furthest place that the stickers before the pass have come to, or -1. A stray has not taken the run there. */
function lastPlaceIn(roll: Roll, behind: readonly Stretch[]): number {
  const isStray = ({ number }: Stretch): boolean =>
    roll.sequence.strays.includes(formatCode(roll.job, 'enumerated', number));
  const counted = behind.filter((one) => countedIndex(roll, one) >= 0);
  const inPlace = counted.filter((one) => one === counted.at(-1) || !isStray(one));
  return Math.max(-1, ...inPlace.map((one) => countedIndex(roll, one) + one.length - 1));
}

/** Takes back what the stickers ahead have added to a roll. It is kept as the earlier pass, as far as it was sure. */
function takeBack(roll: Roll, [behind, ahead]: Parts): Roll {
  const { job, sequence, alternative } = roll;
  const last = lastPlaceIn(roll, behind);
  let kept = uncount(job, sequence, last + 1, job.count);
  let { duplicates } = roll;
  const wrong = new Set<string>();
  for (const one of ahead.filter(({ roll: id, kind }) => id === roll.id && kind === 'enumerated')) {
    const place = indexInRoll(job, one.number);
    if (countedIndex(roll, one) >= 0) kept = uncount(job, kept, place, place + one.length);
    else {
      // A wrong sticker that has been taken off has no length, and is still listed.
      const length = Math.max(one.length, 1);
      for (let index = 0; index < Math.min(length, MAX_LISTED_STRAYS); index++)
        wrong.add(formatCode(job, 'enumerated', one.number + index * one.step));
      if (place >= 0) duplicates = fill(duplicates, job.count, place, place + length, false);
    }
  }
  const strays = sequence.strays.filter((code) => !wrong.has(code));
  const strayCount = sequence.strayCount - sequence.strays.length + strays.length;
  return pastRemoved({
    ...roll,
    sequence: { ...kept, next: last + 1, reach: last + 1, allowance: 0, strays, strayCount },
    alternative: null,
    earlierPass: alternative && alternative.reach < sequence.reach ? alternative : sequence,
    last,
    duplicates,
    repeats: roll.repeats.filter((code) => !wrong.has(code)),
    starts: [],
    ended: false,
  });
}

/** What the pass has to get past, for a defect that lies ahead of its start. */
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
  const from = lastPlaceIn(roll, sound) + 1;
  const places = ahead
    .slice(defect.reason === 'gap' ? index : index + 1)
    .map((one) => countedIndex(roll, one));
  // A roll's start is as good as a sticker to begin from, with or without a marker.
  const isFromStart =
    start.followsGoodSticker ||
    before.some((one) => isGoodAndInOrder(context, one)) ||
    !behind.some((one) => one.roll === roll.id);
  const isWhole =
    canPassClose(roll, defect) && (isFromStart || (defect.reason === 'gap' && !needsProof(roll)));
  return { from, until: places.find((index) => index >= from) ?? from + 1, isWhole };
}

function turnBack(context: Context, start: Start): Step {
  const parts = split(stretchesOf(context.webOrder), start.at);
  const [behind, ahead] = parts;
  const all = rollsOf(context);
  const id = behind.findLast(({ roll, kind }) => roll !== null || kind === 'endRoll')?.roll;
  // The open roll may have no sticker in the web order yet.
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
  // What the pass sees only in part keeps its spot here, where a later pass must begin before it.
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
      numbering: passed.reduce(
        (rest, roll) => (roll.ended ? noteNumbers(rest, { ...roll, scrapped: true }, false) : rest),
        context.numbering,
      ),
      webOrder: webOrderOf([...behind, ...seenInPart], ahead),
      windows: { stickers, hits: Object.fromEntries(hits) },
      block: isPaused(context) && start.at === positionOf(context.webOrder) ? context.block : null,
      waste: 0,
    },
  };
}

export function startForwardPass(context: Context, sticker: Sticker): Step {
  const start = startOf(context, sticker);
  const { isWound, isLoose } = context.winding;
  // Where numbers come in copies, it is known which one this is only if the web goes on from where it was seen.
  const isAtNumber = start === null ? !isWound && !isLoose : start.followsGoodSticker && !start.isRetraced;
  const due = awaitingProof(context, isWound || start !== null).filter((open) => reachOf(context, open));
  return chain(
    context,
    start ? turnBack(context, start) : { set: { webOrder: windToEnd(context.webOrder) } },
    (now) => allowPulledBlock(now, sticker),
    (now) => (isAtNumber ? {} : anyCopy(now, sticker)),
    isAtNumber && isWound ? { set: { copies: null } } : {},
    { set: { winding: unwound } },
    (now) => stopIfUnchecked(now, due),
    (now) => (start?.isRetraced ? readAs('retraced', now.roll?.id ?? null) : {}),
  );
}
