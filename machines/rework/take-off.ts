/** The action Take reel off. The wrong reel was mounted, and the operator has taken it off the machine again. */
import { type Message, message } from '../message.ts';
import { type Context, chain, type Step } from '../roll/context.ts';
import { changeRoll } from '../roll/recent-rolls.ts';
import { endRoll } from '../roll/roll-rules.ts';
import { type Action, recorded } from './action.ts';

export function takeOff(context: Context, action: Action<'take-off'>): Step | Message {
  const { roll } = context;
  if (roll === null || roll.closed) return message('refusal.noWrongReel');
  return chain(
    context,
    recorded(action, { roll: roll.id }),
    changeRoll(roll.id, (current) => ({
      ...current,
      scrapped: true,
      isTakenOff: true,
      open: [],
      closedDefects: [],
    })),
    endRoll,
  );
}
