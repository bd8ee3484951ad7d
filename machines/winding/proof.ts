/** When a repair counts, and how far back the web must be wound for a forward pass to prove it. */

import { codeAt } from '../job/codes.ts';
import { seek } from '../job/index-set.ts';
import { indexInRoll } from '../job/job.ts';
import { laneOf } from '../job/lanes.ts';
import { claimOn } from '../roll/claims.ts';
import { type Context, chain, type Step } from '../roll/context.ts';
import { changeListed, type OpenDefect, openDefects } from '../roll/defects.ts';
import { changeRoll, rollsOf } from '../roll/recent-rolls.ts';
import type { Defect, Roll } from '../roll/roll.ts';
import { repairOf } from '../roll/roll.ts';
import { webIndexOf } from '../roll/web-index.ts';
import type { Stretch } from '../roll/web-order.ts';
import { currentOf } from '../roll/web-order.ts';
import { keyOf } from './defect-location.ts';
import { isWoundInto } from './evidence.ts';
import { beginsWith, isAtWebStart, isGoodAndInOrder } from './web-position.ts';

export const needsProof = ({ job }: Roll): boolean => job.recheck === 'required';

/**
 * Whether a defect may be closed because a forward pass does not find it again. That is so for any claimed repair.
 * Without a claim it is not so for a site rule, which may depend on stickers that the forward pass does not reach.
 */
export function canPassClose(roll: Roll, defect: Defect): boolean {
  const { job, source, marker } = roll;
  const { reason, code, reel } = defect;
  // Reading a second reel again does not make it the first.
  if (reel) return false;
  // The roll's marker has come twice, so it is not known which roll's stickers a forward pass reads.
  if (reason === 'duplicate' && code === marker) return false;

  // If the very first number of a web without markers is duplicated, no read can show that the forward pass began
  // before both stickers.
  const isFirstDuplicate = reason === 'duplicate' && job.markers === 'none' && code === codeAt(source, 0);
  return claimOn(roll, defect) !== undefined || (reason !== 'rule' && !isFirstDuplicate);
}

/** The advice to wind back grows by one sticker for each forward pass that has begun too late, up to this many. */
const MAX_MARGIN = 3;

export interface Reach {
  /** How many stickers must be wound back for the last good sticker before the defect to be read again. */
  windBack: number;
  /**
   * The web is certainly not far enough back. If the last good sticker has just been read while winding back, it may
   * be.
   */
  isShort: boolean;
}

/** Returns null if there is no good sticker before the defect to start from. */
export function reachOf(context: Context, { roll, defect }: OpenDefect): Reach | null {
  const { webOrder, winding } = context;
  if (defect.recheck?.isWhole) return { windBack: 0, isShort: false };
  const web = webIndexOf(webOrder);
  const { all, position } = web;
  const defectAt = Math.max(0, web.indexOf(keyOf(defect)));
  const index = web.lastBefore(defectAt, (one) => isGoodAndInOrder(context, one));
  const isOnWeb = roll === context.roll || all.slice(index).some((one) => one.roll === roll.id);
  if (index < 0 || !isOnWeb || !canPassClose(roll, defect)) return null;
  if (isAtWebStart(context)) return { windBack: 0, isShort: false };
  // A marker that was first read by hand may be this roll's own. There is then nothing before it to wind back to.
  const current = currentOf(webOrder);
  if (current?.kind === 'newRoll' && current.scan === 0 && position > web.countBefore(defectAt)) {
    const own = all[web.lastBefore(defectAt, ({ kind }) => kind === 'newRoll')];
    if (beginsWith(own ?? current, current)) return null;
  }
  // To count the copies of a number, a forward pass must begin at the number before it.
  const { copies } = roll.job;
  const lastGoodAt = web.countBefore(index + 1) - Number(copies > 1 && defect.reason === 'duplicate');
  // There may be nothing readable before a marker or before the web's first sticker, so it is enough to have read that
  // sticker itself.
  const isFirst = all[index]?.kind === 'newRoll' || lastGoodAt === 1;
  const left = Math.max(0, position - lastGoodAt + (isFirst ? 0 : 1));
  const isShort =
    left > (winding.isLoose && !isFirst ? 1 : 0) && !mayBeFarEnough(context, roll, all[index] as Stretch);
  // If a forward pass has begun too late although the web seemed far enough back, the same advice would fail again.
  const margin = isFirst ? 0 : Math.min(defect.timesUnchecked ?? 0, MAX_MARGIN, lastGoodAt - 2);
  return { windBack: copies * Math.max(left, position - lastGoodAt + 1 + margin - Number(isFirst)), isShort };
}

/**
 * Whether the line may be resumed although the web does not seem to be far enough back. Where numbers continue, any roll
 * may have begun a new reel, and nobody can wind back into the reel before. `good` is the last stretch of good stickers
 * before the defect.
 */
function mayBeFarEnough(context: Context, roll: Roll, good: Stretch): boolean {
  if (!roll.job.continues) return false;
  const { isUncertain, lastNumber, lastMarker } = context.winding;
  const mayHaveLeft = roll.closed && !isWoundInto(context, roll);
  if (mayHaveLeft || isUncertain || roll.isOtherReel || lastMarker !== null) return true;
  // Reads of stickers that are not on record do not move the position, so the number that was read last says more.
  const number = lastNumber ?? currentOf(context.webOrder)?.number ?? -1;
  const own = rollsOf(context).findLast(({ job }) => indexInRoll(job, number) >= 0);
  const isAtRollStart = own && indexInRoll(own.job, number) <= seek(own.tally.read, own.job.count, 0, true);
  return (isAtRollStart ?? lastNumber !== null) || (number - good.number) / good.step < 0;
}

/**
 * The defects that the next forward pass must cover, if their job requires proof. Those are the defects with a claimed
 * repair. Once the web has been wound back, they also include those that the machine was at rest for, since an operator
 * may repair one without saying so.
 */
export function awaitingProof(context: Context, isWound = context.winding.isWound): OpenDefect[] {
  const attended = attendedIn(context);
  return openDefects(context).filter(
    ({ roll, defect }) =>
      needsProof(roll) &&
      !isOutOfReach(roll, defect, isWound) &&
      (repairOf(roll, defect) || (isWound && attended.includes(defect.defect))),
  );
}

/** The line stops this often for forward passes that begin too late: while somebody still winds back, and otherwise. */
const MAX_UNCHECKED = { wound: 5, notWound: 2 };

/**
 * The line gives up asking for a forward pass after a few tries, so that no stop comes back for ever. The defect then stays
 * open and fails its roll. Where numbers continue, the last good sticker may be on a reel that has left the machine, so the line
 * also gives up if nobody winds back at all.
 */
function isOutOfReach({ job }: Roll, { timesUnchecked = 0 }: Defect, isWound: boolean): boolean {
  return timesUnchecked >= (isWound || !job.continues ? MAX_UNCHECKED.wound : MAX_UNCHECKED.notWound);
}

export function attendedIn({ winding, causes }: Context): number[] {
  return [...new Set([...winding.attended, ...causes.flatMap(({ defect }) => defect ?? [])])];
}

/** How many more stickers must be wound back before the line may be resumed. */
export function shortBy(context: Context): number {
  if (context.lanes) return Math.max(...context.lanes.map((lane) => shortBy(lane.context)));
  const reaches = awaitingProof(context).map((open) => reachOf(context, open));
  return Math.max(0, ...reaches.map((reach) => (reach?.isShort ? reach.windBack : 0)));
}

/** Stops the line if the forward pass has begun too late to see one of the `due` defects. */
export function stopIfUnchecked(context: Context, due: readonly OpenDefect[]): Step {
  const uncovered = openDefects(context)
    .filter(({ defect }) => !defect.recheck?.isWhole)
    .map(({ defect }) => defect.defect);
  const halts = due
    .filter(({ defect }) => uncovered.includes(defect.defect))
    .map(({ roll, defect: { defect, scan, expected, range } }) => ({
      reason: 'unchecked' as const,
      roll: roll.id,
      ...laneOf(roll.job),
      defect,
      scan,
      expected,
      range,
    }));
  const noted = (roll: Roll): Roll =>
    changeListed(roll, (one) =>
      halts.some(({ defect }) => defect === one.defect)
        ? { ...one, timesUnchecked: (one.timesUnchecked ?? 0) + 1 }
        : one,
    );
  return chain(
    context,
    { halts },
    ...[...new Set(halts.map(({ roll }) => roll))].map((id) => changeRoll(id, noted)),
  );
}
