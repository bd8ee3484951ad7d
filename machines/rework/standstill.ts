/** What a read means while the machine stands. It cannot tell which way the web goes, so it proves nothing. */

import { indexInRoll } from '../job/job.ts';
import type { Sticker } from '../job/sticker.ts';
import { allowPulledBlock } from '../roll/block-rules.ts';
import { type Context, chain, readAs, type Step } from '../roll/context.ts';
import { openDefects } from '../roll/defects.ts';
import { stretchOf } from '../roll/follow.ts';
import { gradeProblem } from '../roll/inspection.ts';
import { changeRoll, putRoll, rollsOf, runningRoll } from '../roll/recent-rolls.ts';
import { type Defect, dueAgain, isRemoved, type Roll } from '../roll/roll.ts';
import { returnTrailers } from '../roll/roll-end.ts';
import { hasRead, MAX_DISPLACED } from '../roll/sequence.ts';
import {
  currentOf,
  indexOfScan,
  isWoundBack,
  lengthOf,
  positionOf,
  type Stretch,
  split,
  stretchesOf,
  webOrderOf,
  windTo,
  windToEnd,
} from '../roll/web-order.ts';
import { isAmong, keyOf, locationOf } from './defect-location.ts';
import { attendedIn, claim, needsProof, repaired } from './recheck.ts';
import { putIn } from './replace.ts';
import { beginsWith, countedIndex, findOnWeb, isEarlierMarker } from './web-position.ts';

/** A web that was seen to be wound back is past its far end again if a read is no further beyond than this. */
const JOGGED = 2;

/** It has been jogged past the furthest sticker read. */
export function isJoggedOn(context: Context, sticker: Sticker): boolean {
  const { webOrder, roll, winding } = context;
  const match = findOnWeb(context, sticker);
  if (match?.is !== 'new') return match === null && !isWoundBack(webOrder);
  // It may be in somebody's hand. A pass would tell, but near the end of a roll the verdict comes first.
  const index =
    roll && needsProof(roll) && sticker.kind === 'enumerated' ? indexInRoll(roll.job, sticker.number) : -1;
  const isNearEnd = roll !== null && index >= 0 && index >= roll.job.count - JOGGED - 1;
  if (!isWoundBack(webOrder)) return !(isNearEnd && winding.isLoose);
  return !isNearEnd && match.at - lengthOf(stretchesOf(webOrder)) <= JOGGED;
}

export function jogOn(context: Context, sticker: Sticker): Step {
  const set = {
    webOrder: windToEnd(context.webOrder),
    winding: { ...context.winding, isLoose: context.copies?.number === sticker.number, leaptFrom: null },
  };
  return chain(context, { set }, allowPulledBlock(context, sticker));
}

export function moveTo({ webOrder, winding }: Context, position: number): Step {
  const from = positionOf(webOrder);
  // Rocking reads a sticker once each way.
  const isLoose = position < from || (position === from && !winding.isLoose);
  const isWound = winding.isWound || position <= from;
  const leaptFrom = Math.abs(position - from) > 1 ? from : null;
  const moved = windTo(webOrder, position);
  return { set: { webOrder: moved, winding: { ...winding, isWound, isLoose, leaptFrom } } };
}

/** Whether a defect is all explained by what has been read by hand: what it lacked, and a sticker from before it. */
function isFound(context: Context, roll: Roll, defect: Defect): boolean {
  if (defect.reason === 'no-roll') return hasRead(roll.job, roll.sequence, 0);
  const isMiss = defect.reason === 'gap' || defect.reason === 'no-read';
  if (!isMiss || locationOf(context, roll, defect)?.lacks.length !== 0) return false;
  const all = stretchesOf(context.webOrder);
  const index = indexOfScan(all, keyOf(defect));
  const [own = -1, ...later] = all.slice(index).map((one) => countedIndex(roll, one));
  const hasLateOne = later.some((index) => index >= 0 && index < own);
  const before = all.slice(
    0,
    all.slice(0, index).findLastIndex(({ scan, kind }) => scan > 0 || kind === 'newRoll') + 1,
  );
  return !hasLateOne && positionOf(context.webOrder) <= lengthOf(before);
}

function closeFound(context: Context): Step {
  const steps = openDefects(context).map(({ roll, defect }) =>
    !needsProof(roll) && defect.repair?.how === 'found' && isFound(context, roll, defect)
      ? repaired(roll.id, [defect], defect.repair)
      : {},
  );
  return chain(context, ...steps);
}

/** It may be in its place or in somebody's hand, so it does not move the position. */
function noteFound(context: Context, sticker: Sticker, roll: Roll, index: number): Step {
  // A number that was never read, or that comes as a replacement, is not meant to be gone after all.
  const doubted = roll.open.some(({ repair, expected, range }) =>
    repair?.how === 'remove'
      ? !repair.cut && [expected, range?.[1]].includes(sticker.code)
      : needsProof(roll) && repair?.how === 'replace',
  );
  if (doubted && isRemoved(roll, index))
    return chain(context, putRoll(context, dueAgain(roll, index)), readAs('found', roll.id));
  const lacking = roll.open.filter((defect) =>
    isAmong(locationOf(context, roll, defect)?.lacks ?? [], index),
  );
  if (lacking.length === 0 || gradeProblem(roll.job, sticker) !== null) return readAs('retraced', roll.id);
  return chain(
    context,
    ...lacking.map((one) =>
      one.repair?.author
        ? {}
        : claim(roll.id, [one], { how: 'found', stickers: 0, seen: Math.max(index, one.repair?.seen ?? 0) }),
    ),
    needsProof(roll) ? {} : putIn(roll.id, sticker),
    readAs('found', roll.id),
  );
}

/** For any read that is not new. */
export function retrace(context: Context, sticker: Sticker): Step {
  const match = findOnWeb(context, sticker);
  if (match?.is === 'missing')
    return chain(context, noteFound(context, sticker, match.roll, match.index), closeFound, {
      set: { winding: { ...context.winding, isLoose: true } },
    });
  return chain(
    context,
    match?.is === 'recorded' ? moveTo(context, match.at + 1) : {},
    (now) => readAs('retraced', currentOf(now.webOrder)?.roll ?? null),
    closeFound,
  );
}

/** The roll that began without this marker: the web is at its start, or the line has stood for the marker's lack. */
function ownerOf(context: Context, sticker: Sticker): Roll | undefined {
  const { webOrder, winding, roll } = context;
  if (sticker.kind !== 'newRoll' || isEarlierMarker(context, sticker)) return undefined;
  // One first number and then a marker, with no sign of winding, is no missed marker until a pass has shown it.
  const isLone = roll?.sequence.good === 1 && needsProof(roll) && !winding.isWound && !context.isAtRest;
  if (isLone && returnTrailers(context, sticker)) return undefined;
  const near = [currentOf(webOrder), ...split(webOrder.ahead, MAX_DISPLACED)[0]];
  const isThis = (one?: Stretch | null): boolean => beginsWith(one, sticker);
  if (near.some(isThis)) return undefined;
  // A read at the far end may have been of a sticker in somebody's hand.
  const isMidRun = runningRoll(context) !== null;
  const isBack = isWoundBack(webOrder) || (isMidRun && winding.isWound);
  // Where rolls share their numbers, an unread pull may have put the position in a later roll.
  const isAnywhere = isBack && isMidRun && !stretchesOf(webOrder).some(isThis);
  const isSought = ({ reason, defect }: Defect): boolean =>
    reason === 'no-roll' && (isBack || attendedIn(context).includes(defect));
  return rollsOf(context).findLast(
    ({ id, hasKnownStart, open }) =>
      !hasKnownStart && (isAnywhere || near.some((one) => one?.roll === id)) && open.some(isSought),
  );
}

export function isMissedMarker(context: Context, sticker: Sticker): boolean {
  return ownerOf(context, sticker) !== undefined;
}

export function findMarker(context: Context, sticker: Sticker): Step {
  const roll = ownerOf(context, sticker);
  if (roll === undefined) return {};
  const all = stretchesOf(context.webOrder);
  const first = all.findIndex((stretch) => stretch.roll === roll.id);
  const webOrder = webOrderOf(
    [...all.slice(0, first), stretchOf(context, sticker, roll.id, 'sound')],
    all.slice(first),
  );
  const lack = roll.open.filter(({ reason }) => reason === 'no-roll');
  return chain(
    context,
    { set: { webOrder, winding: { ...context.winding, isWound: true, isLoose: true, leaptFrom: null } } },
    changeRoll(roll.id, (one) => ({ ...one, marker: sticker.code || null, hasKnownStart: true })),
    claim(roll.id, lack, { how: 'found', stickers: 0, seen: roll.job.count }),
    readAs('found', roll.id),
    closeFound,
  );
}
