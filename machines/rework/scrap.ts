/** The action Scrap roll. */

import { isScrapped } from '../ledger/entry.ts';
import { enter } from '../ledger/holds.ts';
import { findEntry } from '../ledger/ledger.ts';
import type { RollSummary } from '../ledger/verdict.ts';
import { type Message, message } from '../message.ts';
import { handOverDefects } from '../roll/between.ts';
import { changeLedger, withRolls } from '../roll/booking.ts';
import { type Context, chain, type Step } from '../roll/context.ts';
import { changeRoll, findRoll, rollsOf, withRoll } from '../roll/recent-rolls.ts';
import { isUnbegun, type Roll, withEarlierPass } from '../roll/roll.ts';
import { endRoll, withoutPass } from '../roll/roll-rules.ts';
import { forgetUpTo, newWeb } from '../roll/seen.ts';
import { positionOf, windToEnd, withoutRoll } from '../roll/web-order.ts';
import { unwound } from '../roll/winding.ts';
import { isLoneSticker, withdrawRoll, withdrawSpare } from '../roll/withdraw.ts';
import { type Action, recorded } from './action.ts';

/** If the action names no roll, it means the one that the line has stopped for, or else the latest. */
export function scrapRoll(context: Context, action: Action<'scrap-roll'>): Step | Message {
  const stoppedFor = context.causes.find(
    (cause) => cause.defect !== undefined && !findRoll(context, cause.roll)?.scrapped,
  )?.roll;
  if (action.roll !== undefined && action.roll === context.spare?.id)
    return chain(context, recorded(action, { roll: action.roll }), withdrawSpare);
  const roll = findRoll(context, action.roll ?? stoppedFor ?? rollsOf(context).at(-1)?.id);
  if (roll === undefined && action.roll === undefined) return message('refusal.noRoll');
  if (roll === undefined) return scrapInLedger(context, action);
  if (roll.scrapped) return message('refusal.alreadyScrapped', { roll: roll.id });
  // The roll's other stickers may well be on a reel in the rack, so they must not be reprinted.
  if (roll === context.roll && (isUnbegun(roll) || isLoneSticker(roll)))
    return chain(context, recorded(action, { roll: roll.id }), withdrawRoll, newWeb);
  return chain(
    context,
    recorded(action, { roll: roll.id }),
    handOverDefects(context, roll),
    changeRoll(roll.id, (current) => ({ ...current, scrapped: true, open: [], closedDefects: [] })),
    // Where numbers continue, a scrapped roll's codes may come again, and must not be taken for its own stickers.
    roll === context.roll
      ? (now) => chain(now, endRoll, newWeb, { set: { overrun: [] } })
      : withRoll(roll.id, forgetScrapped),
  );
}

/** The web cannot be wound back into a scrapped roll. If it was there, nothing says any more where it is. */
function forgetReel(context: Context, id: number): Step {
  const losePosition = ({ webOrder, winding }: Context): Step =>
    positionOf(webOrder) === 0 && winding.pausedAt !== null
      ? { set: { webOrder: windToEnd(webOrder), winding: unwound } }
      : {};
  const followers = rollsOf(context).filter(({ follows }) => follows === id);
  return chain(
    context,
    forgetUpTo(id),
    losePosition,
    ...followers.map((follower) => changeRoll(follower.id, (roll) => ({ ...roll, follows: null }))),
  );
}

/** A roll that has been wound back completely will not come again, so it gets its verdict now. */
function forgetScrapped(context: Context, scrapped: Roll): Step {
  const { id, job, closed } = scrapped;
  const { later, webOrder, ledger } = context;
  if (!job.continues) return {};
  if (!later.includes(scrapped)) return forgetReel(context, id);
  const roll = { ...withoutPass(withEarlierPass(scrapped), webOrder), closed: true, ended: true };
  return chain(context, changeLedger(context, withRolls(ledger, [roll])), {
    set: { later: later.filter((other) => other !== scrapped), webOrder: withoutRoll(webOrder, id) },
    notices: [{ type: closed ? 'roll-amended' : 'roll-closed', roll }],
  });
}

/** A roll that the context does not keep any more can still be scrapped, if the ledger has it. */
function scrapInLedger(context: Context, action: Action<'scrap-roll'>): Step | Message {
  const entry = findEntry(context.ledger, action.roll ?? 0);
  if (entry === undefined) return message('refusal.rollOutOfReach', { roll: action.roll });
  if (isScrapped(entry)) return message('refusal.alreadyScrapped', { roll: entry.id });
  const { unknown, unknownCount, ...rest } = entry.verdict;
  const verdict: RollSummary = { ...rest, status: 'scrapped', awaitingQuality: false, holds: [] };
  const { set, notices = [] } = changeLedger(context, enter(context.ledger, { ...entry, verdict }));
  const ofOthers = notices.filter(
    (notice) => notice.type !== 'verdict-changed' || notice.verdict.id !== entry.id,
  );
  return chain(context, recorded(action, { roll: entry.id }), {
    set,
    notices: [{ type: 'verdict-changed', verdict }, ...ofOthers],
  });
}
