/** The action Take reel off. The wrong reel was mounted, and the operator has taken it off the machine again. */

import { codeAt } from '../job/codes.ts';
import { leewayOf } from '../job/rolls.ts';
import { type Message, message } from '../message.ts';
import type { Author } from '../roll/action-record.ts';
import { type Context, chain, type Step } from '../roll/context.ts';
import { closeOnTrust, idsOf } from '../roll/defects.ts';
import { LACKING_AT_EDGE } from '../roll/next-roll.ts';
import { changeRoll, rollsOf, withRoll } from '../roll/recent-rolls.ts';
import { addClaim, type Defect, isUnbegun, nextClaimId, type Roll } from '../roll/roll.ts';
import { forgetHandling, revise } from '../roll/seen.ts';
import { lastScanOf, type Stretch, stretchesOf, windToEnd } from '../roll/web-order.ts';
import { withdrawRoll } from '../roll/withdraw.ts';
import { takenOff } from '../winding/defect-location.ts';
import { checkHoles } from '../winding/forward-pass.ts';
import { type Action, recorded } from './action.ts';

/** The latest roll, if it is not the reel that was expected, or if it has had nothing but wrong stickers. */
function wrongRollOf({ roll, causes }: Context): Roll | null {
  if (roll === null) return null;
  // A short reel may have run out while the machine was braking for it.
  const isAskedAbout = causes.some(({ reel, answer }) => reel === 'early' && !answer);
  // A reel may begin like the reprint of a few codes, and then go on with the rest of their roll. It is then a second reel.
  const runsOn = roll.tally.repeats.includes(codeAt(roll.job, roll.job.count));
  if (roll.open.some(({ reel }) => reel) || (roll.isOtherReel && (isAskedAbout || runsOn))) return roll;
  const hasBarelyBegun = roll.open.length > 0 && roll.tally.good <= LACKING_AT_EDGE;
  return !roll.closed &&
    (roll.isOtherReel || isUnbegun(roll) || hasBarelyBegun || roll.tally.repeats.length > 0)
    ? roll
    : null;
}

/** The defects that another job's reel has caused on the roll that had just run out. */
function trailingDefects(roll: Roll, web: readonly Stretch[]): Defect[] {
  const { job, tally } = roll;
  const own = web.findLast((one) => one.roll === roll.id && one.length > 0 && one.judgedAs === 'sound');
  const isFollowed = web.some(
    (one) => one.scan > (own?.scan ?? 0) && one.kind === 'enumerated' && one.judgedAs === 'sound',
  );
  if (own === undefined || isFollowed || job.count - tally.next > leewayOf(job)) return [];
  const trailing = roll.open.filter(({ scan = 0 }) => scan > lastScanOf(own));
  const wrong = trailing.filter(
    ({ reason, onRoll }) => onRoll || ['bad-code', 'no-read', 'long-roll'].includes(reason),
  );
  return wrong.some(({ reason }) => reason !== 'no-read') ? wrong : [];
}

/** The wrong stickers after a roll's last good one were on the reel that has been taken off, so none stood for a number. */
function removeTrailing(roll: Roll, defects: readonly Defect[], author: Author): (context: Context) => Step {
  const [claim, firstScan] = [nextClaimId(roll), defects[0]?.scan ?? 0];
  const isTrailing = (one: Stretch): boolean =>
    one.scan >= firstScan && one.length > 0 && one.judgedAs !== 'sound';
  return (context) =>
    chain(
      context,
      changeRoll(roll.id, (current) => addClaim(current, { how: 'remove', author, defects: idsOf(defects) })),
      revise((all) => all.map((one) => (isTrailing(one) ? takenOff(roll, one, claim) : one))),
      closeOnTrust(roll.id, defects, 'remove', author),
      withRoll(roll.id, checkHoles),
    );
}

export function takeOff(context: Context, action: Action<'take-off'>): (() => Step) | Message {
  const { job, winding, webOrder, causes } = context;
  if (!job.continues) return message('refusal.noWrongReel');
  const wrongRoll = wrongRollOf(context);
  const web = stretchesOf(webOrder).filter(({ roll }) => roll !== wrongRoll?.id);
  const before = rollsOf(context).findLast((roll) => roll !== wrongRoll && !roll.scrapped);
  const isOnlyWrongStickers = wrongRoll === null || (wrongRoll.marker === null && isUnbegun(wrongRoll));
  const defects = before && isOnlyWrongStickers ? trailingDefects(before, web) : [];
  // The operator may have answered that the web was wound back, and then found that it is another reel after all.
  const isAsked = winding.isUncertain || (winding.evidence !== null && causes.some(({ reel }) => reel));
  if (wrongRoll === null && defects.length === 0 && !isAsked) return message('refusal.noWrongReel');

  const named = wrongRoll ?? (defects.length > 0 ? before : undefined);
  return () =>
    chain(
      context,
      recorded(action, named ? { roll: named.id } : {}),
      wrongRoll ? withdrawRoll : {},
      before && defects.length > 0 ? removeTrailing(before, defects, action.author) : {},
      (now) => ({ set: { ...forgetHandling.set, webOrder: windToEnd(now.webOrder) } }),
    );
}
