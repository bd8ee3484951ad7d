/** The rolls that the context keeps: the open one, and those before it that may still be wound back to or reworked. */

import { MAX_LISTED } from '../ledger/entry.ts';
import { emptyLedger } from '../ledger/ledger.ts';
import { type Context, chain, isAboutRoll, type Step } from './context.ts';
import { isComplete, type Roll } from './roll.ts';
import { statusOf, summarise } from './summary.ts';

/**
 * The latest three rolls are always kept. Older ones are kept while a defect or a QC result is open, up to
 * `MAX_EARLIER_ROLLS`.
 */
const LATEST_ROLLS = 3;
export const MAX_EARLIER_ROLLS = 20;

export function rollOf(context: Context): Roll {
  if (context.roll === null) throw new Error('The statechart is in a run without a roll.');
  return context.roll;
}

/** The latest roll, or null if its last number has been read. */
export function runningRoll({ roll }: Context): Roll | null {
  return roll === null || isComplete(roll) ? null : roll;
}

/** All the rolls that the context keeps, oldest first. */
export function rollsOf({ earlier, roll, later }: Context): readonly Roll[] {
  return [...earlier, ...(roll ? [roll] : []), ...later];
}

export function findRoll(context: Context, id: number | null | undefined): Roll | undefined {
  return context.roll && context.roll.id === id
    ? context.roll
    : rollsOf(context).find((roll) => roll.id === id);
}

export function putRoll(context: Context, roll: Roll): Step {
  if (context.roll?.id === roll.id) return { set: { roll } };
  const list = context.later.some(({ id }) => id === roll.id) ? 'later' : 'earlier';
  return { set: { [list]: context[list].map((other) => (other.id === roll.id ? roll : other)) } };
}

/** Makes a step for `chain` out of a rule for one roll. The rule gets the roll as the earlier steps have left it. */
export function withRoll(
  id: number,
  rule: (context: Context, roll: Roll) => Step,
): (context: Context) => Step {
  return (context) => {
    const roll = findRoll(context, id);
    return roll ? rule(context, roll) : {};
  };
}

export function changeRoll(id: number, change: (roll: Roll) => Roll): (context: Context) => Step {
  return withRoll(id, (context, roll) => putRoll(context, change(roll)));
}

/** Those of the earlier rolls that still need to be kept. */
export function rollsToKeep({ samples }: Context, earlier: readonly Roll[]): Roll[] {
  const isWanted = ({ id, open, sharedDefects }: Roll): boolean =>
    open.length > 0 || sharedDefects > 0 || samples.some(({ roll }) => roll === id);
  return earlier
    .filter((roll, index) => index >= earlier.length - LATEST_ROLLS || isWanted(roll))
    .slice(-MAX_EARLIER_ROLLS);
}

/** Long lists are cut off. A change further down still shows in their counts. */
const verdictOf = (roll: Roll): string => JSON.stringify(summarise(roll, emptyLedger, MAX_LISTED));

/**
 * Adds an amended verdict to a step, for each closed roll that the step has changed. A roll that is being read again
 * gets none here, because the forward pass gives it one at its end.
 */
export function amending(before: Context, step: Step): Step {
  return chain(before, step, (context) => {
    const changed = rollsOf(context).filter((roll) => {
      const old = findRoll(before, roll.id);
      if (!old?.closed || old === roll || old.earlierPass || roll.earlierPass) return false;
      const isTold = step.notices?.some((notice) => isAboutRoll(notice) && notice.roll === roll);
      return !isTold && statusOf(roll) !== 'open' && verdictOf(old) !== verdictOf(roll);
    });
    return { notices: changed.map((roll) => ({ type: 'roll-amended', roll })) };
  });
}
