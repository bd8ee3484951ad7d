/**
 * How each kind of defective sticker goes into the books: what it does to the roll's sequence, and what its cause says.
 * `judge/on-roll.ts` decides which kind a sticker is.
 */

import type { Cause, Reason } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import { message } from '../message.ts';
import { clashOf, naming } from './clashes.ts';
import type { Context, Step } from './context.ts';
import { chain } from './context.ts';
import { causeOf, defect } from './defects.ts';
import { amending, findRoll, rollOf, runningRoll } from './recent-rolls.ts';
import { lostDetail, withLost } from './restored.ts';
import {
  addAllowance,
  addDuplicate,
  addRepeat,
  addStray,
  allowOneUnread,
  count,
  countAhead,
  countLate,
  expectedCode,
  isComplete,
  type Roll,
  skipped,
  withThreaded,
  withUnknown,
} from './roll.ts';
import { trailedRoll } from './roll-end.ts';
import { indexIn, isPastOrder, shortfall } from './roll-rules.ts';
import { uncount } from './sequence.ts';
import { currentOf } from './web-order.ts';

/** The cause for a sticker that came where another one was due. */
function causeInRun(context: Context, sticker: Sticker, reason: Reason): Cause {
  return causeOf(reason, sticker, expectedCode(rollOf(context)));
}

/** For a defect that changes nothing else about the roll. */
export function recordDefect(context: Context, sticker: Sticker, reason: Reason): Step {
  return defect(context, context.roll, causeOf(reason, sticker, null));
}

export function recordGap(context: Context, sticker: Sticker, reason: Reason): Step {
  const [roll, index] = [rollOf(context), indexIn(context, sticker)];
  const cause = {
    ...causeInRun(context, sticker, reason),
    range: skipped(roll, index),
    ...lostDetail(context, roll),
  };
  const ahead = countAhead(withThreaded(withLost(context, roll, index), index), index);
  const { copies } = context;
  if (!copies?.left) return defect(context, ahead, cause);
  if (!isComplete({ ...ahead, alternative: null }))
    return chain(context, defect(context, ahead, cause), {
      set: { copies: { ...copies, isCountedEarly: true } },
    });
  // No number follows the last one to show that it lacks a copy, so it stays due until they have all come.
  const sequence = { ...uncount(roll.job, ahead.sequence, index, index + 1), next: index, reach: index };
  return chain(context, defect(context, { ...ahead, sequence, alternative: null }, cause), {
    set: { copies: { ...copies, wasJudged: false } },
  });
}

export function recordDuplicate(context: Context, sticker: Sticker, reason: Reason): Step {
  const roll = allowOneUnread(addDuplicate(rollOf(context), indexIn(context, sticker)));
  return defect(context, roll, causeInRun(context, sticker, reason));
}

/** The roll that was put away when the order changed, if this is its last sticker once more. */
export function rollRepeatedBy(context: Context, { kind, number }: Sticker): Roll | undefined {
  const last = context.roll === null && context.job.continues ? currentOf(context.webOrder) : undefined;
  return kind === 'enumerated' && last?.kind === kind && last.number === number
    ? findRoll(context, last.roll)
    : undefined;
}

export function recordLastAgain(context: Context, sticker: Sticker, reason: Reason): Step {
  const roll = rollRepeatedBy(context, sticker) as Roll;
  return amending(context, defect(context, addRepeat(roll, sticker.code), causeOf(reason, sticker, null)));
}

/** For a number that an earlier roll has. */
export function recordRepeat(context: Context, sticker: Sticker, reason: Reason): Step {
  const roll = rollOf(context);
  const clash = clashOf(context, roll, sticker.number);
  const cause = { ...causeInRun(context, sticker, reason), ...(clash && naming(clash.holder)) };
  return defect(
    context,
    { ...allowOneUnread(addRepeat(roll, sticker.code)), foreign: sticker.number },
    cause,
  );
}

export function recordLate(context: Context, sticker: Sticker, reason: Reason): Step {
  const roll = countLate(rollOf(context), indexIn(context, sticker));
  return defect(context, roll, causeInRun(context, sticker, reason));
}

/** For a number that a person has said was cut out. */
export function recordRemoved(context: Context, sticker: Sticker, reason: Reason): Step {
  const cause = { ...causeInRun(context, sticker, reason), detail: message('detail.saidCutOut') };
  return defect(context, addStray(rollOf(context), sticker.code), cause);
}

function withForeign(roll: Roll, sticker: Sticker): Roll {
  return { ...addStray(roll, sticker.code), foreign: sticker.number };
}

/** For a number that does not belong on this roll at all. */
export function recordForeign(context: Context, sticker: Sticker, reason: Reason): Step {
  const roll = rollOf(context);
  const detail = message(roll.job.continues ? 'detail.notOfRoll' : 'detail.notOfJob');
  // The marker that has opened this roll may have been the next order's, so the operator is reminded of that.
  return chain(
    context,
    defect(context, withForeign(roll, sticker), { ...causeInRun(context, sticker, reason), detail }),
    isPastOrder(context, roll) ? { halts: [{ reason: 'order-complete' }] } : {},
  );
}

/** For a sticker past the end of the roll. All such stickers together are one defect. */
export function recordSurplus(context: Context, sticker: Sticker, reason: Reason): Step {
  const roll = addStray(rollOf(context), sticker.code);
  if (roll.overlong) return { set: { roll } };
  return defect(context, { ...roll, overlong: true }, causeOf(reason, sticker, null));
}

export function recordShortRoll(context: Context, { scan, code }: Sticker): Step {
  const roll = rollOf(context);
  return defect(context, roll, { ...shortfall(context, roll), scan, code });
}

/** For the number that has just opened a roll, because no marker came before it. It still counts on that roll. */
export function recordFirstWithoutMarker(context: Context, sticker: Sticker, reason: Reason): Step {
  const [roll, index] = [rollOf(context), indexIn(context, sticker)];
  const cause = causeOf(reason, sticker, null);
  if (index < 0 && clashOf(context, roll, sticker.number))
    return defect(context, addRepeat(roll, sticker.code), cause);
  return defect(context, index < 0 ? withForeign(roll, sticker) : count(roll, index), cause);
}

/** The defect of a sticker that could not be read, or whose code is not the job's. `expected` was due in its stead. */
export function unreadableDefect(
  context: Context,
  roll: Roll | null,
  sticker: Sticker,
  expected: string | null,
): Step {
  const { reason = 'bad-code', detail } = sticker.flaw ?? {};
  return defect(context, roll, { ...causeOf(reason, sticker, expected), ...(detail && { detail }) });
}

/** A sticker that passed unread is probably the one that was due, so that code is not known to be gone. */
function withUnread(context: Context, roll: Roll, { flaw }: Sticker): Roll {
  if (flaw?.reason !== 'no-read' || isPastOrder(context, roll)) return roll;
  const index = roll.sequence.next + roll.sequence.allowance;
  return withUnknown(roll, index, index + 1);
}

/** Within a run, a bad sticker may have been the one that was due, so the next number may be one further on. */
export function recordBad(context: Context, sticker: Sticker): Step {
  const roll = runningRoll(context);
  const step = roll
    ? unreadableDefect(
        context,
        addAllowance(withUnread(context, roll, sticker), 1),
        sticker,
        expectedCode(roll),
      )
    : amending(context, unreadableDefect(context, trailedRoll(context), sticker, null));
  const unreadable = { lastScan: sticker.scan, count: unreadableBefore(context, sticker) + 1 };
  return { ...step, set: { ...step.set, unreadable } };
}

/** How many bad stickers came directly before this one. */
export function unreadableBefore({ unreadable }: Context, sticker: Sticker): number {
  return unreadable.lastScan === sticker.scan - 1 ? unreadable.count : 0;
}
