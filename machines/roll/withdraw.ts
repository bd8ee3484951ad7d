/** A roll that turns out to be no reel of the order is withdrawn. It stays on record as taken off, and its codes are due again. */

import { changeLedger, withRolls } from './booking.ts';
import { type Context, chain, type Step } from './context.ts';
import { rollOf } from './recent-rolls.ts';
import { isUnbegun, newRoll, type Roll, withdrawn, withEarlierPass } from './roll.ts';
import { endRoll } from './roll-rules.ts';
import { withoutRoll } from './web-order.ts';

/** On a web without markers, the roll has a single sticker, and not its first. That may have been a stray. */
export function isLoneSticker(roll: Roll): boolean {
  const { job, closed, tally } = withEarlierPass(roll);
  return job.continues && !closed && job.markers === 'none' && tally.good === 1 && tally.reach > 1;
}

/** Withdraws the open roll. */
export function withdrawRoll(context: Context): Step {
  const roll = rollOf(context);
  const webOrder = withoutRoll(context.webOrder, roll.id);
  return chain(context, { set: { roll: withdrawn(roll), webOrder } }, endRoll);
}

/** Withdraws the roll that has been set aside, so that no later roll takes its place on record. */
export function withdrawSpare(context: Context): Step {
  const { spare, job, ledger } = context;
  if (spare === null) return {};
  const roll = { ...withdrawn(newRoll(spare, null, job, job)), closed: true, ended: true };
  const notices: Step['notices'] = [{ type: 'roll-closed', roll }];
  return chain(context, changeLedger(context, withRolls(ledger, [roll])), { set: { spare: null }, notices });
}

/**
 * Withdraws a roll that has none of its numbers yet, before the job changes. It may have been opened by mistake, or by
 * the next order's marker.
 */
export function withdrawUnbegun(context: Context): Step {
  return chain(context, withdrawSpare, (now) => (now.roll && isUnbegun(now.roll) ? withdrawRoll(now) : {}));
}
