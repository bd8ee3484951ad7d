/** Where on the web a read belongs, when the web may have been wound. */

import { indexInRoll, stepsTo } from '../job/job.ts';
import type { Sticker } from '../job/sticker.ts';
import { clashOf } from '../roll/clashes.ts';
import type { Context } from '../roll/context.ts';
import { openDefects } from '../roll/defects.ts';
import { LACKING_AT_EDGE } from '../roll/next-roll.ts';
import { findRoll, rollsOf, runningRoll } from '../roll/recent-rolls.ts';
import type { Roll } from '../roll/roll.ts';
import { isUnbegun, repairOf } from '../roll/roll.ts';
import { otherStart } from '../roll/roll-start.ts';
import { hasRead } from '../roll/sequence.ts';
import { goodOf } from '../roll/summary.ts';
import type { Stretch } from '../roll/web-order.ts';
import { currentOf, isWoundBack, lengthOf, positionOf, slice, stretchesOf } from '../roll/web-order.ts';
import { isWithinReach } from './evidence.ts';
import { beginsWith, countedIndex, isPaused, slotOf } from './web-position.ts';

/**
 * The codes of QC stickers, end markers, misprints and strays occur again and again. Such a read is taken for a sticker
 * on record only if that is within this many stickers.
 */
const NEAR = 20;
/**
 * If a number could be on this roll or on the next, the web is believed to have been pulled back unread by up to this
 * many stickers.
 */
const FAR = 40;

/** Where on the web a read may be. `at` is how many stickers lie before it. */
export type WebMatch = { at: number } & (
  | { is: 'recorded'; stretch: Stretch }
  /** The sticker was not read when its turn came. */
  | { is: 'missing'; roll: Roll; index: number }
  | { is: 'new' }
);

function* onRecord(all: readonly Stretch[], sticker: Sticker): Generator<WebMatch> {
  let before = 0;
  for (const stretch of all) {
    const index = (sticker.number - stretch.number) / stretch.step;
    const isSame = stretch.kind === sticker.kind && (sticker.kind !== 'bad' || stretch.code === sticker.code);
    if (isSame && Number.isInteger(index) && index >= 0 && index < stretch.length)
      yield { is: 'recorded', at: before + index, stretch: slice(stretch, index, index + 1) };
    before += stretch.length;
  }
}

/**
 * Whether this is the marker of an earlier roll. A later roll must have a different one, since some jobs give every
 * roll the same marker.
 */
export function isEarlierMarker(context: Context, { code }: Sticker): boolean {
  const markers = rollsOf(context).flatMap(({ marker, job, scrapped }) =>
    job.continues && scrapped ? [] : (marker ?? []),
  );
  return markers.includes(code) && markers.at(-1) !== code;
}

/** Whether a marker or a QC sticker is to be expected after the furthest sticker read. */
function isDue(context: Context, sticker: Sticker): boolean {
  const { kind, number, code } = sticker;
  const running = runningRoll(context);
  if (kind === 'quality') return number === context.block?.next;
  if (kind !== 'newRoll') return kind === 'endRoll' && context.roll !== null && running === null;
  // If the web is wound back by hand to a marker that is on record, that is not a new roll.
  const { isWound, isLoose, wasInMiddle } = context.winding;
  const isRepaired = openDefects(context).some(({ roll, defect }) => repairOf(roll, defect));
  const latest = rollsOf(context).at(-1);
  const isOfFailedRoll = context.job.continues && latest?.marker === code && latest.open.length > 0;
  const isWoundTo =
    (isWound || isLoose || isRepaired || wasInMiddle) &&
    (running !== null || isEarlierMarker(context, sticker) || isOfFailedRoll || wasInMiddle) &&
    stretchesOf(context.webOrder).some((one) => beginsWith(one, sticker));
  // Any other marker begins a new roll, because that roll's stickers must never be taken for the open roll's.
  return running?.marker !== code && !isWoundTo;
}

/**
 * A roll that has had only its marker may begin with the numbers that the short roll before it lacks. But if the very
 * last of those come by hand, or after other numbers, they were only missed, and the web has been wound back.
 */
function goesOnFromShortRoll(context: Context, roll: Roll, { number }: Sticker): boolean {
  const before = context.earlier.at(-1)?.job;
  const isLast = before && indexInRoll(before, number) >= Math.max(0, before.count - LACKING_AT_EDGE);
  const isWoundTo = isLast && (context.isAtRest || context.winding.isWound || roll.tally.strayCount > 0);
  return !isWoundTo && otherStart(context, roll, number)?.kind === 'next';
}

/**
 * Where numbers continue, a roll whose marker was missed has been taken for stickers past the end of the roll before.
 * If the web has been wound back to the first of those, a marker that is not on record lies there.
 */
export function markerBeforeSurplus(context: Context, sticker: Sticker): WebMatch | null {
  const { webOrder, job } = context;
  if (sticker.kind !== 'newRoll' || !job.continues || !isWoundBack(webOrder)) return null;
  const all = stretchesOf(webOrder);
  if (all.some((one) => beginsWith(one, sticker))) return null;
  for (const roll of rollsOf(context).filter(({ closed }) => closed)) {
    const isSurplus = ({ roll: id, kind, number }: Stretch): boolean =>
      id === roll.id && kind === 'enumerated' && stepsTo(roll.job, number) >= roll.job.count;
    // A stray in the middle of the roll is no sticker past its end.
    const last = all.findLastIndex((one) => countedIndex(roll, one) >= 0);
    const first = all.findIndex((one, index) => index > last && isSurplus(one));
    const at = lengthOf(all.slice(0, first));
    if (first >= 0 && Math.abs(positionOf(webOrder) - at) <= LACKING_AT_EDGE + 1)
      return { is: 'missing', at, roll, index: roll.job.count };
  }
  return null;
}

function* unrecorded(context: Context, all: readonly Stretch[], sticker: Sticker): Generator<WebMatch> {
  const end = lengthOf(all);
  const running = runningRoll(context);
  const position = positionOf(context.webOrder);
  const missed = markerBeforeSurplus(context, sticker);
  if (missed) yield missed;
  else if (isDue(context, sticker))
    yield { is: 'new', at: sticker.kind === 'quality' && isPaused(context) ? position : end };
  if (sticker.kind !== 'enumerated') return;
  // After a complete roll, a number may be of the next roll, whose marker was missed. That must not be mistaken for a
  // long pull back.
  const inNextRoll = running || context.job.continues ? -1 : indexInRoll(context.job, sticker.number);
  if (running?.marker && isUnbegun(running) && goesOnFromShortRoll(context, running, sticker))
    yield { is: 'new', at: end };
  if (inNextRoll >= 0) yield { is: 'new', at: end + Math.max(inNextRoll, FAR) };
  for (const roll of rollsOf(context).filter(({ id }) => all.some((stretch) => stretch.roll === id))) {
    const { job, tally } = roll;
    const index = indexInRoll(job, sticker.number);
    if (index < 0 || hasRead(job, tally, index)) continue;
    // Until a roll has begun, its numbers are only a guess, and those that an earlier roll has are that roll's.
    if (isUnbegun(roll) && clashOf(context, roll, sticker.number)) continue;
    // If the web has been wound back, a number whose turn was taken by a wrong sticker at the far end counts as missing
    // and not as new.
    const next = tally.next + (position < end ? tally.allowance : 0);
    if (roll === running && index >= next) yield { is: 'new', at: end + index - next };
    else yield { is: 'missing', at: slotOf(all, roll, index), roll, index };
  }
}

/**
 * Finds where on the web a sticker is likeliest to be. That is the place nearest to the one from which the next read is
 * expected. Returns null for a sticker that belongs nowhere.
 */
export function findOnWeb(context: Context, sticker: Sticker): WebMatch | null {
  return nearestMatch(context, sticker, (match, roll) => !roll || isWithinReach(context, roll, match));
}

/** The same for a sticker that has passed the scanner, however far back it lies. */
export function findNamed(context: Context, sticker: Sticker): WebMatch | null {
  return nearestMatch(context, sticker, ({ is }) => is !== 'new');
}

/** For a sticker that `findOnWeb` does not find: the roll that it would be on, if the web had been wound back that far. */
export function rollOutOfReach(context: Context, sticker: Sticker): Roll | undefined {
  const match = context.job.continues ? findNamed(context, sticker) : null;
  return match ? rollAt(context, match) : undefined;
}

function rollAt(context: Context, match: WebMatch): Roll | undefined {
  if (match.is === 'new') return undefined;
  return match.is === 'missing' ? match.roll : findRoll(context, match.stretch.roll);
}

/** Where numbers continue, a read is of the reprint if the roll has been scrapped, or if a later roll has its numbers. */
export function hasLeftMachine(context: Context, { id, job, scrapped }: Roll): boolean {
  const isReprint = (other: Roll): boolean =>
    other.id > id && other.job.first === job.first && !other.scrapped && goodOf(other) > 0;
  return job.continues && (scrapped || rollsOf(context).some(isReprint));
}

/** How many stickers lie between a place and the one from which the next read is expected. */
function distanceOf({ webOrder, winding, isAtRest }: Context, sticker: Sticker, { at }: WebMatch): number {
  // At rest the web is expected to go back, to the sticker before the one at the scanner. Otherwise the next one is due.
  const distanceFrom = (position: number): number => Math.abs(at - (isAtRest ? position - 2 : position));
  // One stray must not lead the search into another roll, so the position before a leap is nearly as good. But if
  // a marker is read twice, the leap was real.
  const isBorneOut = sticker.kind === 'newRoll' && beginsWith(currentOf(webOrder), sticker);
  const here = distanceFrom(positionOf(webOrder));
  return winding.leaptFrom === null || isBorneOut
    ? here
    : Math.min(here, distanceFrom(winding.leaptFrom) + 1);
}

/** Whether a sticker with this code lies at only one place of its roll. Any other is recognised only if it is near. */
function isUnique(context: Context, { kind, number }: Sticker, match: WebMatch): boolean {
  const roll = match.is === 'recorded' ? rollAt(context, match) : undefined;
  return kind === 'newRoll' || (kind === 'enumerated' && !(roll && indexInRoll(roll.job, number) < 0));
}

function nearestMatch(
  context: Context,
  sticker: Sticker,
  isWanted: (match: WebMatch, roll?: Roll) => boolean,
): WebMatch | null {
  const all = stretchesOf(context.webOrder);
  const isPossible = (match: WebMatch): boolean => {
    const roll = rollAt(context, match);
    const isCredible =
      match.is === 'new' || isUnique(context, sticker, match) || distanceOf(context, sticker, match) <= NEAR;
    return isCredible && !(roll && hasLeftMachine(context, roll)) && isWanted(match, roll);
  };
  // A sticker that has been seen is preferred to a hole where it might be. If two places are equally likely, the later one is taken.
  const cost = (match: WebMatch): number =>
    distanceOf(context, sticker, match) + Number(match.is === 'missing');
  const matches = [...onRecord(all, sticker), ...unrecorded(context, all, sticker)].filter(isPossible);
  return matches.sort((one, other) => cost(one) - cost(other) || other.at - one.at)[0] ?? null;
}
