/** The action Accept. A person lets a defect stand as it is. */

import { fromSpans, type IndexSet, merge } from '../job/index-set.ts';
import { reasons } from '../job/reasons.ts';
import { isMessage, type Message, message } from '../message.ts';
import { defectsSharedWith } from '../roll/between.ts';
import { type Context, chain, type Step } from '../roll/context.ts';
import { letStand, listedOn, pickDefect } from '../roll/defects.ts';
import { changeRoll, rollsOf, withRoll } from '../roll/recent-rolls.ts';
import { type Defect, holesOf, type Roll, withEarlierPass } from '../roll/roll.ts';
import { lackedBy } from '../winding/defect-location.ts';
import { type Action, recorded } from './action.ts';

export function accept(context: Context, action: Action<'accept'>): (() => Step) | Message {
  // A roll may have failed for wrong stickers that are on its neighbour's record.
  const shared = action.roll === undefined ? [] : defectsSharedWith(context, action.roll);
  const named = shared.filter(({ defect }) => defect.defect === (action.defect ?? defect.defect));
  const own = acceptOwn(context, action);
  const alsoShared = action.all ? named : isMessage(own) ? named.slice(0, 1) : [];
  if (alsoShared.length === 0) return own;
  return () =>
    chain(
      context,
      isMessage(own) ? {} : own(),
      ...alsoShared.map(({ roll, defect }) =>
        withRoll(roll.id, (now, current) => acceptOnRoll(now, action, current, defect)),
      ),
    );
}

function acceptOwn(context: Context, action: Action<'accept'>): (() => Step) | Message {
  const picked = pickDefect(context, action);
  if (isMessage(picked) && !action.all) return picked;
  // A roll lists only its first open defects. With `all`, those that it has merely counted are accepted too.
  const hasOpenDefects = (roll: Roll): boolean =>
    roll.defects > roll.resolved && roll.id === (action.roll ?? roll.id);
  const roll = isMessage(picked) ? rollsOf(context).findLast(hasOpenDefects) : picked.roll;
  if (roll === undefined || roll.scrapped) return message('defect.noneOpen');
  const only = isMessage(picked) || action.all ? null : picked.defect;
  return () => acceptOnRoll(context, action, roll, only);
}

/** Closes one defect, or all of the roll's if `only` is null. The numbers that it lacks so far are accepted as missing. */
function acceptOnRoll(context: Context, action: Action<'accept'>, roll: Roll, only: Defect | null): Step {
  const whole = withEarlierPass(roll);
  const { job, tally, ended } = whole;
  const end = ended ? job.count : Math.min(job.count, tally.next + tally.allowance);
  const acceptedMissing = fromSpans(holesOf(whole, 0, end), job.count);
  const { present } = action;
  const accepted = only ? [only] : roll.open;
  const lacksOf = (defects: readonly Defect[]): IndexSet =>
    fromSpans(
      defects.flatMap((one) => lackedBy(context, whole, one)),
      job.count,
    );
  // A sticker that could not be read is still there, unless the person says otherwise. Of a gap the opposite is assumed.
  const there = lacksOf(accepted.filter(({ reason }) => present ?? reasons[reason].isUnreadable));
  // The defects of several bad stickers in a row all lack the same numbers. So if the person says that one of those
  // stickers is not there, the numbers still stay unknown. So do those that an earlier Accept has spoken for.
  const ofOthers = lacksOf(listedOn(roll).filter((one) => !accepted.includes(one)));
  const spokenFor = merge(ofOthers, roll.acceptedMissing, job.count, true);
  const gone = present === false && merge(lacksOf(accepted), spokenFor, job.count, false);
  const unknown = merge(merge(roll.unknown, there, job.count, true), gone, job.count, false);
  return chain(
    context,
    recorded(action, {
      roll: roll.id,
      ...(only && { defect: only.defect }),
      ...(present !== undefined && { present }),
    }),
    letStand(roll.id, accepted, 'accept', action.author),
    changeRoll(roll.id, (current) => ({
      ...current,
      acceptedMissing,
      unknown,
      lost: present === false ? merge(current.lost, acceptedMissing, job.count, false) : current.lost,
      resolved: only ? current.resolved : current.defects,
    })),
  );
}
