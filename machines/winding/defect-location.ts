/** Where on the web a defect lies, and which stickers it lacks. */

import { numberOfCode } from '../job/codes.ts';
import type { Span } from '../job/index-set.ts';
import { seek } from '../job/index-set.ts';
import { indexInRoll } from '../job/job.ts';
import { reasons } from '../job/reasons.ts';
import type { Context, Step } from '../roll/context.ts';
import type { OpenDefect } from '../roll/defects.ts';
import { type Defect, holesOf, type Roll } from '../roll/roll.ts';
import { revise } from '../roll/seen.ts';
import { webIndexOf } from '../roll/web-index.ts';
import type { Stretch } from '../roll/web-order.ts';
import { countedIndex } from './web-position.ts';

/**
 * The scan by which a defect is found in the web order. A cut has no scan, so it goes by the negative of its defect
 * number.
 */
export function keyOf({ scan, reason, defect }: Defect): number {
  return scan ?? (reason === 'unchecked' ? -defect : 0);
}

export interface DefectLocation {
  /** The sticker that showed the defect, or the placeholder for where it was. */
  stretch: Stretch;
  /** The defect is about that sticker, and not about a whole roll or QC block. */
  isOwn: boolean;
  /** That sticker is still on the web, and does not belong there. */
  isWrong: boolean;
  /** The sticker's index if the roll counts it as good, and otherwise -1. */
  index: number;
  /** The indexes next to it that have not been read. */
  lacks: Span[];
}

/** Returns null if the defect has no sticker, or if the web order has forgotten that sticker. */
export function locationOf(context: Context, roll: Roll, defect: Defect): DefectLocation | null {
  const web = webIndexOf(context.webOrder);
  const { all } = web;
  const at = web.indexOf(keyOf(defect));
  const stretch = all[at];
  if (stretch === undefined) return null;
  const isOwn = reasons[defect.reason].isAboutSticker === true && (stretch.roll ?? roll.id) === roll.id;
  const index = isOwn ? countedIndex(roll, stretch) : -1;
  const isWrong =
    isOwn && index < 0 && stretch.length > 0 && (stretch.kind === 'bad' || stretch.kind === 'enumerated');
  // The hole lies between two good stickers. Those that were put in since do not count here, because they may have been
  // put in in any order.
  const isBound = (one: Stretch): boolean => one.scan > 0 && countedIndex(roll, one) >= 0;
  const [before, after] = [all[web.lastBefore(at, isBound)], all.slice(at).find(isBound)];
  const { job, tally, ended, hasKnownStart } = roll;
  // If the roll has no marker, nothing is known to be missing before its first sticker.
  const start = before ? countedIndex(roll, before) + before.length : hasKnownStart ? 0 : job.count;
  const end = after
    ? countedIndex(roll, after)
    : Math.min(job.count, ended ? job.count : tally.next + tally.allowance);
  return {
    stretch,
    isOwn,
    isWrong,
    index,
    lacks: reasons[defect.reason].mayDisplaceNumber ? holesOf(roll, start, end) : [],
  };
}

/**
 * The indexes that a roll lacks because of a defect. They are usually found from its place in the web order. The code that
 * was expected is used instead if the web order has forgotten that place, or for a gap that was noticed only further on.
 */
export function lackedBy(context: Context, roll: Roll, defect: Defect): Span[] {
  const location = locationOf(context, roll, defect);
  const isNoticedLate = defect.reason === 'gap' && location?.lacks.length === 0;
  if ((location && !isNoticedLate) || !reasons[defect.reason].mayDisplaceNumber) return location?.lacks ?? [];
  const { job, tally } = roll;
  const expected = numberOfCode(job, defect.expected ?? '');
  if (expected === undefined) return [];
  // If the roll does not have that number, it has turned out to begin elsewhere, and the defect lies at its start.
  const start = Math.max(0, indexInRoll(job, expected));
  return holesOf(roll, start, seek(tally.read, job.count, start, true));
}

/**
 * Whether the defect's sticker is simply surplus, so that no number is missing because of it. A duplicate is taken to
 * be surplus until a later number shows that one is missing.
 */
export function isOneTooMany(context: Context, { roll, defect }: OpenDefect): boolean {
  const location = locationOf(context, roll, defect);
  const [first] = location?.lacks ?? [];
  const isSurplusDuplicate =
    first && defect.reason === 'duplicate' && first[0] >= roll.tally.reach && !roll.ended;
  return !!location?.isWrong && (isSurplusDuplicate ?? true);
}

export function isAmong(spans: readonly Span[], index: number): boolean {
  return spans.some(([start, end]) => index >= start && index < end);
}

/** The stretch once a claim says that it has been taken off the web. It keeps its place, but takes no room. */
export function takenOff(roll: Roll, stretch: Stretch, claim: number): Stretch {
  const { kind, judgedAs, length } = stretch;
  const isStray =
    kind === 'enumerated' &&
    (judgedAs === 'sound' || judgedAs === 'faulty') &&
    countedIndex(roll, stretch) < 0;
  return { ...stretch, length: 0, takenOff: { claim, length, ...(isStray && { isStray }) } };
}

/** Takes the sticker that has shown a defect off the web. */
export function peelOff(roll: Roll, { stretch }: DefectLocation, claim: number): (context: Context) => Step {
  const isIt = ({ scan, length }: Stretch): boolean => scan === stretch.scan && length > 0;
  return revise((all) => all.map((one) => (isIt(one) ? takenOff(roll, one, claim) : one)));
}

/** Takes off the web each sticker that has shown one of these defects and does not belong where it is. */
export function peelOffWrong(
  context: Context,
  roll: Roll,
  defects: readonly Defect[],
  claim: number,
): ((context: Context) => Step)[] {
  return defects
    .flatMap((defect) => locationOf(context, roll, defect) ?? [])
    .filter(({ isWrong }) => isWrong)
    .map((location) => peelOff(roll, location, claim));
}
