/** Changes what people have claimed about a roll. */

import { seek } from '../job/index-set.ts';
import type { Claim } from '../roll/claims.ts';
import type { Context, Step } from '../roll/context.ts';
import { chain } from '../roll/context.ts';
import { changeRoll } from '../roll/recent-rolls.ts';
import type { Roll } from '../roll/roll.ts';
import { withClaims } from '../roll/roll.ts';
import { recount } from '../roll/seen.ts';

/** Changes a roll's claims, and counts its stickers again, because other numbers may be due now. */
export function changeClaims(id: number, change: (roll: Roll) => Roll): (context: Context) => Step {
  return (context) => chain(context, changeRoll(id, change), recount(id));
}

/**
 * A number that was said to be removed has been read, which overrules the claim. It is due again, and so are the removed
 * numbers directly after it. Where numbers continue and the removed numbers begin the roll, all of them are due again,
 * because they may be on the next reel.
 */
export function dueAgain({ id, job, removed }: Roll, index: number): (context: Context) => Step {
  const from = job.continues && index < seek(removed, job.count, 0, false) ? 0 : index;
  const until = seek(removed, job.count, index, false);
  const shortened = (claim: Claim): Claim => {
    const [start, end] = claim.removed ?? [0, 0];
    return end > from && start < until
      ? { ...claim, removed: start < from ? [start, from] : undefined }
      : claim;
  };
  return changeClaims(id, (roll) => withClaims(roll, roll.claims.map(shortened)));
}
