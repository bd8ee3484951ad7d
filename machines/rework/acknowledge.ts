/** A failed roll stays on the screens until somebody acknowledges that they have seen it. */

import { type Message, message } from '../message.ts';
import type { Context, Step } from '../roll/context.ts';
import { findRoll, rollsOf } from '../roll/recent-rolls.ts';
import type { Roll } from '../roll/roll.ts';
import { statusOf } from '../roll/summary.ts';
import { type Action, recorded } from './action.ts';

/** Oldest first. A roll that gets a further defect, such as a failed QC block, must be acknowledged again. */
export function unacknowledgedRolls(context: Context): Roll[] {
  const isSeen = ({ id, defects }: Roll): boolean =>
    context.acknowledged.some((seen) => seen.roll === id && seen.defects === defects);
  return rollsOf(context).filter((roll) => roll.closed && statusOf(roll) === 'fail' && !isSeen(roll));
}

export function acknowledge(context: Context, action: Action<'acknowledge'>): Step | Message {
  const roll = unacknowledgedRolls(context).find(({ id }) => id === (action.roll ?? id));
  if (roll === undefined)
    return action.roll === undefined
      ? message('refusal.nothingToAcknowledge')
      : message('refusal.rollNotToAcknowledge', { roll: action.roll });
  const others = context.acknowledged.filter((seen) => seen.roll !== roll.id && findRoll(context, seen.roll));
  const acknowledged = [...others, { roll: roll.id, defects: roll.defects }];
  return { set: { acknowledged }, ...recorded(action, { roll: roll.id }) };
}
