/** The first read after a standstill may lie on the web that was there before, on another reel, or be uncertain. */

import { fill } from '../job/index-set.ts';
import { indexInRoll } from '../job/job.ts';
import { laneOf } from '../job/lanes.ts';
import type { Cause } from '../job/reasons.ts';
import { leewayOf } from '../job/rolls.ts';
import type { Sticker } from '../job/sticker.ts';
import { findEntry } from '../ledger/ledger.ts';
import { outlookOf } from '../roll/booking.ts';
import { returnsToRoll } from '../roll/boundary.ts';
import { naming } from '../roll/clashes.ts';
import { type Context, chain, readAs, type Step, unwound } from '../roll/context.ts';
import { causeOf } from '../roll/defects.ts';
import { LACKING_AT_EDGE, leaveRoll, leftOn } from '../roll/next-roll.ts';
import { changeRoll } from '../roll/recent-rolls.ts';
import { putAway } from '../roll/roll-rules.ts';
import { believedStart } from '../roll/roll-start.ts';
import { MAX_DISPLACED } from '../roll/sequence.ts';
import { windToEnd } from '../roll/web-order.ts';
import { awaitingProof } from './recheck.ts';
import { findOnWeb, rollOutOfReach } from './web-position.ts';

/** Whether this is one of the first numbers of a roll that does not simply follow on the web. */
function beginsOtherReel(context: Context, { kind, number }: Sticker): boolean {
  const { roll, job } = context;
  if (kind !== 'enumerated' || (roll && !roll.closed && indexInRoll(roll.job, number) >= 0)) return false;
  const isMidRoll =
    roll !== null && !roll.isOtherReel && roll.sequence.good > 0 && leftOn(roll) > MAX_DISPLACED;
  const leeway = isMidRoll ? Math.min(LACKING_AT_EDGE, leewayOf(job)) : undefined;
  const start = believedStart(context, outlookOf(context), number, leeway);
  if (start?.kind !== 'next') return start !== null;
  // After a finished roll, the next one may begin wherever the web was last seen.
  const isAfterRoll = !!(roll ?? context.earlier.at(-1))?.closed && awaitingProof(context).length === 0;
  return isMidRoll || isAfterRoll || (!!roll?.isOtherReel && !roll.closed);
}

export function placeFirstRead(context: Context, sticker: Sticker): 'thisWeb' | 'otherReel' | 'uncertain' {
  // The machine is still braking for the question.
  if (context.winding.isUncertain && context.causes.length > 0) return 'uncertain';
  if (!context.job.continues || findOnWeb(context, sticker) !== null) return 'thisWeb';
  if (returnsToRoll(context, sticker)) return 'thisWeb';
  // A roll that has had only its marker so far belongs to the new reel.
  if (beginsOtherReel(context, sticker)) return context.roll?.sequence.good === 0 ? 'thisWeb' : 'otherReel';
  return rollOutOfReach(context, sticker) ? 'uncertain' : 'thisWeb';
}

/** Ends the roll that was on the machine. The sticker then opens the next one. */
export function changeReel(context: Context, sticker: Sticker): Step {
  const { roll } = context;
  // The rest of a roll that is taken off in its middle may still be on its reel, so it is not known to be gone.
  const hasRest = roll !== null && !roll.closed && (roll.isOtherReel || leftOn(roll) > MAX_DISPLACED);
  return chain(
    context,
    {
      set: {
        webOrder: windToEnd(context.webOrder),
        winding: unwound,
        block: null,
        copies: null,
        replacing: null,
      },
    },
    hasRest
      ? changeRoll(roll.id, (one) => ({
          ...one,
          unknown: fill(one.unknown, one.job.count, one.sequence.reach, one.job.count, true),
        }))
      : {},
    (now) => leaveRoll(now, sticker),
    putAway,
  );
}

/** Stops the line to ask. Until somebody answers, no read changes any roll. */
export function askWhichReel(context: Context, sticker: Sticker): Step {
  const { winding, causes, ledger, job } = context;
  const holder = findEntry(ledger, rollOutOfReach(context, sticker)?.id ?? 0);
  const read = { ...readAs('retraced', null), set: { winding: { ...winding, isUncertain: true } } };
  if (winding.isUncertain && causes.length > 0) return read;
  const cause: Cause = {
    ...causeOf('duplicate', sticker, null),
    ...laneOf(job),
    reel: 'uncertain',
    ...(holder && naming(holder)),
  };
  return chain(context, read, { notices: [{ type: 'fault', cause }], halts: [cause] });
}
