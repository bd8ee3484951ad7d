/** When a mend counts, and how far back the web must go for a forward pass to prove it. */

import { codeAt } from '../job/codes.ts';
import { laneOf } from '../job/lanes.ts';
import { type Context, chain, type Step } from '../roll/context.ts';
import { changeListed, closeOnTrust, type OpenDefect, openDefects } from '../roll/defects.ts';
import { changeRoll, withRoll } from '../roll/recent-rolls.ts';
import type { Defect, Repair, Roll } from '../roll/roll.ts';
import { webIndexOf } from '../roll/web-index.ts';
import { currentOf } from '../roll/web-order.ts';
import { keyOf } from './defect-location.ts';
import { beginsWith, isAtWebStart, isGoodAndInOrder } from './web-position.ts';

export const needsProof = ({ job }: Roll): boolean => job.recheck === 'required';

/** Notes what is said to have been done about some defects. They stay open. */
export function claim(id: number, defects: readonly Defect[], repair: Repair): (context: Context) => Step {
  const isClaimed = (one: Defect): boolean => defects.some(({ defect }) => defect === one.defect);
  return changeRoll(id, (roll) => changeListed(roll, (one) => (isClaimed(one) ? { ...one, repair } : one)));
}

/** For a mend that is complete. Unless the job wants proof, it closes its defects. */
export function repaired(id: number, defects: readonly Defect[], repair: Repair): (context: Context) => Step {
  const { how, author } = repair;
  return withRoll(id, (context, roll) =>
    chain(
      context,
      needsProof(roll) ? claim(id, defects, repair) : closeOnTrust(id, defects, how, author, repair),
    ),
  );
}

/**
 * Whether it is gone if a pass does not show it again. A site's rule may need stickers that the pass does not reach, and
 * a roll that began at the wrong number has been counted from there since.
 */
export function canPassClose(
  { job, source, marker }: Roll,
  { reason, code, detail, repair }: Defect,
): boolean {
  // Its marker has come twice, so it is not known whose stickers a pass reads.
  if (reason === 'duplicate' && code === marker) return false;
  // A first number that merely came late has no detail.
  const beganElsewhere = reason === 'out-of-order' && !!detail && job.continues && code === codeAt(job, 0);
  // With nothing before them, no read says that the pass began before both twins.
  const isFirstTwin = reason === 'duplicate' && job.markers === 'none' && code === codeAt(source, 0);
  return repair?.author !== undefined || (reason !== 'rule' && !beganElsewhere && !isFirstTwin);
}

export interface Reach {
  /** Stickers to wind back, so that the good one before the defect is read again. */
  windBack: number;
  /** The web is known not to be far enough back. It may be, if that good sticker has just been read going back. */
  isShort: boolean;
}

/** Null if there is no good sticker before it to start from. */
export function reachOf(context: Context, { roll, defect }: OpenDefect): Reach | null {
  const { webOrder, winding } = context;
  if (defect.recheck?.isWhole) return { windBack: 0, isShort: false };
  const web = webIndexOf(webOrder);
  const { all, position } = web;
  const site = Math.max(0, web.indexOf(keyOf(defect)));
  const index = web.lastBefore(site, (one) => isGoodAndInOrder(context, one));
  const isOnWeb = roll === context.roll || all.slice(index).some((one) => one.roll === roll.id);
  if (index < 0 || !isOnWeb || !canPassClose(roll, defect)) return null;
  if (isAtWebStart(context)) return { windBack: 0, isShort: false };
  // A marker that was met by hand may be this roll's own, with nothing before it to wind back to.
  const current = currentOf(webOrder);
  if (current?.kind === 'newRoll' && current.scan === 0 && position > web.countBefore(site)) {
    const own = all[web.lastBefore(site, ({ kind }) => kind === 'newRoll')];
    if (beginsWith(own ?? current, current)) return null;
  }
  // Of a number with copies, a pass can count only those that it sees from the number before.
  const { copies } = roll.job;
  const anchor = web.countBefore(index + 1) - Number(copies > 1 && defect.reason === 'duplicate');
  // Nothing need be readable before a marker or the web's first sticker, so there it is enough to have read that.
  const isFirst = all[index]?.kind === 'newRoll' || anchor === 1;
  const left = Math.max(0, position - anchor + (isFirst ? 0 : 1));
  return { windBack: copies * left, isShort: left > (winding.isLoose && !isFirst ? 1 : 0) };
}

/**
 * The defects that the next pass must cover, if their job wants proof: those with a mend, and those that the line has
 * stood for once somebody has wound back, since a worker may mend without saying so.
 */
export function awaitingProof(context: Context, isWound = context.winding.isWound): OpenDefect[] {
  const attended = attendedIn(context);
  return openDefects(context).filter(
    ({ roll, defect }) =>
      needsProof(roll) && (defect.repair || (isWound && attended.includes(defect.defect))),
  );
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

/** Stops a pass that has begun too late for one of these. */
export function stopIfUnchecked(context: Context, due: readonly OpenDefect[]): Step {
  const covered = openDefects(context)
    .filter(({ defect }) => defect.recheck?.isWhole)
    .map(({ defect }) => defect.defect);
  const halts = due
    .filter(({ defect }) => !covered.includes(defect.defect))
    .map(({ roll, defect: { defect, scan, expected, range } }) => ({
      reason: 'unchecked' as const,
      roll: roll.id,
      ...laneOf(roll.job),
      defect,
      scan,
      expected,
      range,
    }));
  return { halts };
}
