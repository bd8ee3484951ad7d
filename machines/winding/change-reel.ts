/** What becomes of the open roll when the reads show that another reel has been mounted. */

import { indexInRoll } from '../job/job.ts';
import { startingAt } from '../job/rolls.ts';
import type { Sticker } from '../job/sticker.ts';
import { rollFor } from '../ledger/next.ts';
import { outlookOf } from '../roll/booking.ts';
import { type Context, chain, type Step } from '../roll/context.ts';
import { LACKING_AT_EDGE, leaveRoll, leftOn } from '../roll/next-roll.ts';
import { changeRoll } from '../roll/recent-rolls.ts';
import { isUnbegun, type Roll, withUnknown } from '../roll/roll.ts';
import { putAway } from '../roll/roll-rules.ts';
import { forgetHandling, forgetUpTo } from '../roll/seen.ts';
import { MAX_DISPLACED } from '../roll/sequence.ts';
import { goodOf } from '../roll/summary.ts';
import { windToEnd } from '../roll/web-order.ts';
import { isLoneSticker, withdrawRoll } from '../roll/withdraw.ts';
import { areLikelyStrays, recordStrays } from './strays.ts';

/**
 * Whether the open roll is no reel of its own. It was a stray that has been peeled off, a wrong reel that has been taken
 * off at once, or only a later part of the reel that now begins.
 */
function isToBeWithdrawn(context: Context, roll: Roll, { kind, number }: Sticker): boolean {
  if (roll.closed) return false;
  if (kind === 'newRoll') return isUnbegun(roll) || (roll.open.length > 0 && goodOf(roll) <= LACKING_AT_EDGE);
  const start = rollFor(outlookOf(context, roll), number);
  const isPart =
    start !== null && indexInRoll(startingAt(context.job, start.first, start.count), roll.job.first) > 0;
  return isPart || isLoneSticker(roll);
}

/** Ends the roll that was on the machine. The sticker then opens the next one. */
export function changeReel(context: Context, sticker: Sticker): Step {
  const { roll } = context;
  const moved = ({ webOrder }: Context): Step => ({
    set: { ...forgetHandling.set, webOrder: windToEnd(webOrder) },
  });
  if (roll && isToBeWithdrawn(context, roll, sticker)) return chain(context, moved, withdrawRoll);
  // The rest of a roll that is taken off in its middle may still be on its reel, so it is not known to be gone.
  const isMarker = sticker.kind === 'newRoll';
  const hasRest = roll !== null && !roll.closed && (isMarker || leftOn(roll) > MAX_DISPLACED);
  return chain(
    context,
    areLikelyStrays(context) ? recordStrays : {},
    moved,
    hasRest ? changeRoll(roll.id, (one) => withUnknown(one, one.tally.reach, one.job.count)) : {},
    (now) => leaveRoll(now, sticker),
    putAway,
    // The web cannot be wound back into a reel that has left the machine. Without a marker, that is not certain yet.
    roll && isMarker ? forgetUpTo(roll.id) : {},
  );
}
