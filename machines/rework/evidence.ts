/**
 * A roll that has its verdict changes only on evidence that the web was wound back into it. Without that, its codes may
 * just as well be those of a second reel. This applies where numbers continue, because only there is such a reel wrong.
 */
import { indexInRoll } from '../job/job.ts';
import { leewayOf } from '../job/rolls.ts';
import type { Context, Step } from '../roll/context.ts';
import { findRoll } from '../roll/recent-rolls.ts';
import type { Roll } from '../roll/roll.ts';
import { currentOf, lengthOf, positionOf, type Stretch, split, stretchesOf } from '../roll/web-order.ts';

/** This many backward reads that lead into a roll from its end are evidence. */
const BACKWARD_READS = 3;

/** The id of the earliest roll that the web is known to have been wound back into, or null. */
export function woundInto({ winding, webOrder }: Context): number | null {
  const seen = winding.backReads >= BACKWARD_READS ? currentOf(webOrder)?.roll : null;
  const ids = [seen, winding.evidence].flatMap((id) => id ?? []);
  return ids.length > 0 ? Math.min(...ids) : null;
}

/** An action that names a roll, or a location on it, is evidence too. */
export function withEvidence({ winding }: Context, roll: number): Step {
  return {
    set: { winding: { ...winding, evidence: Math.min(roll, winding.evidence ?? roll), isUncertain: false } },
  };
}

/**
 * A reel whose last few reads were missed leaves its roll open, although it has run out. So a jump from the end of an
 * open roll back to its start needs evidence too.
 */
function mayHaveRunOut({ job, sequence }: Roll, next: Stretch | undefined): boolean {
  const index = next?.kind === 'enumerated' ? indexInRoll(job, next.number) : 0;
  return job.count - sequence.next <= Math.max(1, leewayOf(job)) && index <= leewayOf(job);
}

/** Whether a read may be of the sticker of this roll that has `at` stickers before it on the web. */
export function isWithinReach(context: Context, roll: Roll, at: number): boolean {
  const { webOrder, winding, isAtRest } = context;
  if (!roll.job.continues) return true;
  const known = woundInto(context) ?? Number.POSITIVE_INFINITY;
  if (roll.id >= known) return true;
  const [, rest] = split(stretchesOf(webOrder), at);
  if (
    !roll.closed &&
    !mayHaveRunOut(
      roll,
      rest.find(({ length }) => length > 0),
    )
  )
    return true;
  if (winding.isUncertain && !isAtRest) return false;

  const needsEvidence = ({ roll: id, kind }: Stretch): boolean =>
    kind === 'enumerated' && id !== null && id < known && (id === roll.id || !!findRoll(context, id)?.closed);
  const leeway = leewayOf(roll.job);
  if (lengthOf(rest.filter(needsEvidence)) <= leeway + 1) return true;
  // The first backward reads are not yet evidence, but each of them shows where the web has come to.
  const stride = isAtRest ? Math.max(leeway, BACKWARD_READS) : 0;
  return winding.backReads > 0 && at >= positionOf(webOrder) - 1 - stride;
}
