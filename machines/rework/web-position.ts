/** Where on the web a read belongs, when the web may have been wound. */

import { codeAt, formatCode } from '../job/codes.ts';
import { indexInRoll } from '../job/job.ts';
import type { Sticker } from '../job/sticker.ts';
import { type Context, currentJob } from '../roll/context.ts';
import { openDefects } from '../roll/defects.ts';
import { findRoll, rollsOf, runningRoll } from '../roll/recent-rolls.ts';
import type { Roll } from '../roll/roll.ts';
import { hasRead } from '../roll/sequence.ts';
import {
  behindOf,
  currentOf,
  edit,
  isWoundBack,
  lengthOf,
  positionOf,
  type Stretch,
  slice,
  split,
  stretchesOf,
  type WebOrder,
} from '../roll/web-order.ts';

/** QC stickers, end markers, misprints and strays come again and again, so only one this near is the same sticker. */
const NEAR = 20;
/** An unread pull back is believed up to here, also where the next roll would have the same number. */
const FAR = 40;

/** The place of a stretch's first sticker if its roll counts it as good, else -1. */
export function countedIndex(roll: Roll | undefined, stretch: Stretch): number {
  if (!roll || stretch.roll !== roll.id || stretch.kind !== 'enumerated') return -1;
  const index = indexInRoll(roll.job, stretch.number);
  if (
    index < 0 ||
    stretch.judgedAs === 'extra' ||
    stretch.length === 0 ||
    !hasRead(roll.job, roll.sequence, index)
  )
    return -1;
  return stretch.judgedAs === 'faulty' && roll.sequence.strays.includes(codeAt(roll.job, index)) ? -1 : index;
}

export function beginsWith(
  stretch: Stretch | null | undefined,
  { kind, number }: Sticker | Stretch,
): boolean {
  return stretch?.kind === kind && stretch.number === number;
}

/** A good sticker that is known to be in its place, so that a pass can start from it. */
export function isGoodAndInOrder(context: Context, stretch: Stretch): boolean {
  if (stretch.length === 0 || stretch.judgedAs !== 'sound') return false;
  return stretch.kind === 'newRoll' || countedIndex(findRoll(context, stretch.roll), stretch) >= 0;
}

/** A pass has broken off, and nothing says that the web has gone back since, so the next one goes on from there. */
export function isPaused({ webOrder, winding }: Context): boolean {
  return isWoundBack(webOrder) && !winding.isWound;
}

/** With no markers nothing lies before the first good sticker, so that is as far back as anybody can be asked to wind. */
export function isAtWebStart(context: Context): boolean {
  const { markers, copies } = currentJob(context);
  if (markers !== 'none' || copies > 1 || !context.winding.isWound) return false;
  return lengthOf(behindOf(context.webOrder).filter((one) => isGoodAndInOrder(context, one))) <= 1;
}

/** The code of the next good sticker, if the web has been wound back. */
export function expectedAhead(context: Context): string | null {
  for (const stretch of context.webOrder.ahead) {
    const roll = findRoll(context, stretch.roll);
    if (roll && countedIndex(roll, stretch) >= 0) return formatCode(roll.job, 'enumerated', stretch.number);
  }
  return null;
}

/** `at` is how many stickers lie before it. */
export type WebMatch = { at: number } & (
  | { is: 'recorded'; stretch: Stretch }
  /** It was not read where it belongs. */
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

/** How many stickers lie before where a place belongs: after the last lower one, or else after the marker. */
export function slotOf(all: readonly Stretch[], roll: Roll, index: number): number {
  let [before, slot] = [0, -1];
  for (const stretch of all) {
    const first = countedIndex(roll, stretch);
    if (first >= index) break;
    if (first >= 0) slot = before + Math.min(stretch.length, index - first);
    else if (slot < 0 && stretch.roll === roll.id) slot = before + Number(stretch.kind === 'newRoll');
    before += stretch.length;
  }
  return slot < 0 ? before : slot;
}

/** Puts a stretch into the web order where a place belongs. */
export function withStretchAt(webOrder: WebOrder, roll: Roll, index: number, stretch: Stretch): WebOrder {
  return edit(webOrder, (all) => {
    const [before, after] = split(all, slotOf(all, roll, index));
    return [...before, stretch, ...after];
  });
}

/** It is on record, and a later roll has another, so it is not one that all rolls share. */
export function isEarlierMarker(context: Context, { code }: Sticker): boolean {
  const markers = rollsOf(context).flatMap(({ marker }) => marker ?? []);
  return markers.includes(code) && markers.at(-1) !== code;
}

/** Whether a marker or a QC sticker is to be expected after the furthest sticker read. */
function isDue(context: Context, sticker: Sticker): boolean {
  const { kind, number, code } = sticker;
  const running = runningRoll(context);
  if (kind === 'quality') return number === context.block?.next;
  if (kind !== 'newRoll') return kind === 'endRoll' && context.roll !== null && running === null;
  // An earlier roll's marker that is wound to by hand is that roll's.
  const { isWound, isLoose } = context.winding;
  const isMended = openDefects(context).some(({ defect }) => defect.repair);
  const isWoundTo =
    (isWound || isLoose || isMended) &&
    (running !== null || isEarlierMarker(context, sticker)) &&
    stretchesOf(context.webOrder).some((one) => beginsWith(one, sticker));
  // Another roll's stickers must never pass for those of the open one.
  return running?.marker !== code && !isWoundTo;
}

function* unrecorded(context: Context, all: readonly Stretch[], sticker: Sticker): Generator<WebMatch> {
  const end = lengthOf(all);
  const running = runningRoll(context);
  const position = positionOf(context.webOrder);
  if (isDue(context, sticker))
    yield { is: 'new', at: sticker.kind === 'quality' && isPaused(context) ? position : end };
  if (sticker.kind !== 'enumerated') return;
  // After a roll, a number may be the next one's, whose marker was missed. That must not pass for a long pull back.
  const inNextRoll = running || context.job.continues ? -1 : indexInRoll(context.job, sticker.number);
  if (inNextRoll >= 0) yield { is: 'new', at: end + Math.max(inNextRoll, FAR) };
  for (const roll of rollsOf(context).filter(({ id }) => all.some((stretch) => stretch.roll === id))) {
    const { job, sequence } = roll;
    const index = indexInRoll(job, sticker.number);
    if (index < 0 || hasRead(job, sequence, index)) continue;
    // Seen from further back, the place of a wrong sticker at the far end is one that lacks its own.
    const next = sequence.next + (position < end ? sequence.allowance : 0);
    if (roll === running && index >= next) yield { is: 'new', at: end + index - next };
    else yield { is: 'missing', at: slotOf(all, roll, index), roll, index };
  }
}

/**
 * Of all the spots where a sticker could be, the nearest, and of two as near the one that the web is likely to go to:
 * back at a standstill, where of twins side by side the earlier is meant. Null for a sticker that belongs nowhere.
 */
export function findOnWeb(context: Context, sticker: Sticker): WebMatch | null {
  const { webOrder, winding, isAtRest } = context;
  const all = stretchesOf(webOrder);
  const lean = isAtRest ? -1.75 : 0.25;
  // One stray must not lead the search into another roll, so the position before a leap still counts.
  // A marker that is read a second time bears the leap out.
  const isBorneOut = sticker.kind === 'newRoll' && beginsWith(currentOf(webOrder), sticker);
  const from = [positionOf(webOrder), (isBorneOut ? null : winding.leaptFrom) ?? positionOf(webOrder)];
  const distance = ({ at }: WebMatch): number =>
    Math.min(...from.map((position) => Math.abs(at - position - lean)));
  const isUnique = sticker.kind === 'enumerated' || sticker.kind === 'newRoll';
  const isStray = (match: WebMatch): boolean => {
    const roll =
      match.is === 'recorded' && sticker.kind === 'enumerated' && findRoll(context, match.stretch.roll);
    return !!roll && indexInRoll(roll.job, sticker.number) < 0;
  };
  const isCredible = (match: WebMatch): boolean =>
    (isUnique && !isStray(match)) || match.is === 'new' || distance(match) <= NEAR;
  // A sticker that was seen comes before a place where it might be.
  const cost = (match: WebMatch): number =>
    distance(match) + (match.is === 'missing' ? 1 + Math.max(0, match.index - match.roll.sequence.reach) : 0);
  const spots = [...onRecord(all, sticker), ...unrecorded(context, all, sticker)].filter(isCredible);
  return spots.reduce<WebMatch | null>(
    (best, match) => (best && cost(best) <= cost(match) ? best : match),
    null,
  );
}
