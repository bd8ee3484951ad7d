/**
 * A roll that has its verdict changes only on evidence that the web was wound back into it. Without that, its codes may
 * just as well be those of a second reel. This applies where numbers continue, because only there is such a reel wrong.
 */

import { countIn } from '../job/index-set.ts';
import { indexInRoll } from '../job/job.ts';
import { leewayOf } from '../job/rolls.ts';
import type { Context, Step } from '../roll/context.ts';
import { findRoll } from '../roll/recent-rolls.ts';
import type { Roll } from '../roll/roll.ts';
import { unknownOf } from '../roll/summary.ts';
import { currentOf, lengthOf, positionOf, type Stretch, split, stretchesOf } from '../roll/web-order.ts';
import { noDoubt } from '../roll/winding.ts';

/** This many backward reads that lead into a roll from its end are evidence. */
const BACKWARD_READS = 3;

/** The id of the earliest roll that the web is known to have been wound back into, or null. */
function woundInto(context: Context): number | null {
  const { winding, webOrder } = context;
  const roll = findRoll(context, currentOf(webOrder)?.roll);
  // Once the line has asked, the reads may be of the second reel as it is wound back.
  const isShown =
    roll &&
    winding.backReads >= Math.min(BACKWARD_READS, Math.max(2, roll.job.count)) &&
    winding.doubted.length === 0;
  const ids = [isShown ? roll.id : null, winding.evidence].flatMap((id) => id ?? []);
  return ids.length > 0 ? Math.min(...ids) : null;
}

/** Whether there is evidence that the web was wound back as far as this roll. */
export function isWoundInto(context: Context, { id }: Roll): boolean {
  return id >= (woundInto(context) ?? Number.POSITIVE_INFINITY);
}

/** An action that names a roll, or a location on it, is evidence too. */
export function withEvidence({ winding }: Context, roll: number): Step {
  return {
    set: {
      winding: {
        ...winding,
        evidence: Math.min(roll, winding.evidence ?? roll),
        ...noDoubt,
      },
    },
  };
}

/**
 * A reel whose last few reads were missed leaves its roll open, although it has run out. So a jump from the end of an
 * open roll back to its start needs evidence too.
 */
function mayHaveRunOut({ job, tally }: Roll, next: Stretch | undefined): boolean {
  const index = next?.kind === 'enumerated' ? indexInRoll(job, next.number) : 0;
  return job.count - tally.next <= Math.max(1, leewayOf(job)) && index <= leewayOf(job);
}

/** Whether the web is believed to have moved back to the sticker of this roll that has `at` stickers before it. */
export function isBelieved(context: Context, roll: Roll, at: number): boolean {
  const known = woundInto(context) ?? Number.POSITIVE_INFINITY;
  if (!roll.job.continues || roll.id >= known) return true;
  const [seen] = split(stretchesOf(context.webOrder), context.winding.pausedAt ?? Number.POSITIVE_INFINITY);
  const [, rest] = split(seen, at);
  const next = rest.find(({ length }) => length > 0);
  if (!roll.closed && (context.winding.backReads > 1 || !mayHaveRunOut(roll, next))) return true;
  const needsEvidence = ({ roll: id, kind }: Stretch): boolean =>
    kind === 'enumerated' && id !== null && id < known && (id === roll.id || !!findRoll(context, id)?.closed);
  // Stickers that were accepted unread are not in the web order, but the web has had to move past them too.
  const index =
    next?.kind === 'enumerated' && next.roll === roll.id ? indexInRoll(roll.job, next.number) : -1;
  const unread = index < 0 ? 0 : countIn(unknownOf(roll), roll.job.count, index);
  return (
    !context.winding.isUncertain && lengthOf(rest.filter(needsEvidence)) + unread <= leewayOf(roll.job) + 1
  );
}

/** The same, but at rest a read may also be one of those that are gathering the evidence, a few stickers at a time. */
export function isWithinReach(
  context: Context,
  roll: Roll,
  { at, index }: { at: number; index?: number },
): boolean {
  // A number that the roll lacks lies nowhere on the web, so only its index says how far back it is.
  const isLacking = roll.job.continues && roll.closed && index !== undefined;
  if (isLacking && roll.job.count - index > leewayOf(roll.job) + 1) return isWoundInto(context, roll);
  const back = positionOf(context.webOrder) - 1 - at;
  return (
    isBelieved(context, roll, at) ||
    (context.isAtRest && back <= Math.max(leewayOf(roll.job), BACKWARD_READS - 1))
  );
}

/**
 * After a read at rest that is further back than is believed. If it completes the evidence, that lasts. Otherwise it may
 * have been of a second reel that is being threaded, and the line will ask.
 */
export function weighRead(before: Context, after: Context, roll: Roll, at: number, index: number): Step {
  if (isBelieved({ ...before, winding: { ...before.winding, backReads: 0 } }, roll, at)) return {};
  const isEvidence = isWoundInto(after, roll);
  const { isUncertain, wasInMiddle } = after.winding;
  const doubt = { isUncertain: true, wasInMiddle: isUncertain ? wasInMiddle : index > leewayOf(roll.job) };
  return isEvidence ? withEvidence(after, roll.id) : { set: { winding: { ...after.winding, ...doubt } } };
}
