/**
 * How each kind of defective sticker goes on record, and what its cause says. `judge/on-roll.ts` decides which kind a
 * sticker is. The roll counts the sticker afterwards.
 */

import type { Cause, Reason } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import { message } from '../message.ts';
import { clashOf, naming } from './clashes.ts';
import type { Context, Step } from './context.ts';
import { chain } from './context.ts';
import { copiesAfter } from './copies.ts';
import { causeOf, defect, faultOf } from './defects.ts';
import { amending, findRoll, rollOf, runningRoll } from './recent-rolls.ts';
import { lostDetail, withLost } from './restored.ts';
import {
  expectedCode,
  isOverlong,
  type Roll,
  skipped,
  withCounted,
  withThreaded,
  withUnknown,
} from './roll.ts';
import { trailedRoll } from './roll-end.ts';
import { indexIn, isPastOrder, shortfall } from './roll-rules.ts';
import { see, stretchOf } from './seen.ts';
import type { JudgedAs } from './web-order.ts';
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
  const step = defect(context, withThreaded(withLost(context, roll, index), index), cause);
  const { copies } = context;
  if (!copies?.left) return step;
  const rest = awaitsCopies(context, sticker) ? { wasJudged: false } : { isCountedEarly: true };
  return chain(context, step, { set: { copies: { ...copies, ...rest } } });
}

/**
 * Whether a gap is shown by the first copy of the roll's last number. No number follows to show that it lacks a copy, so
 * it stays due until they have all come.
 */
export function awaitsCopies(context: Context, sticker: Sticker): boolean {
  const roll = rollOf(context);
  if (!copiesAfter(context, sticker)?.left) return false;
  return withCounted(roll, indexIn(context, sticker)).tally.next >= roll.job.count;
}

/** For a duplicate, or a number that comes after a higher one. */
export function recordMisplaced(context: Context, sticker: Sticker, reason: Reason): Step {
  return defect(context, context.roll, causeInRun(context, sticker, reason));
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
  return amending(context, defect(context, roll, causeOf(reason, sticker, null)));
}

/** For a number that an earlier roll has. */
export function recordRepeat(context: Context, sticker: Sticker, reason: Reason): Step {
  const roll = rollOf(context);
  const clash = clashOf(context, roll, sticker.number);
  const cause = { ...causeInRun(context, sticker, reason), ...(clash && naming(clash.holder)) };
  return defect(context, roll, cause);
}

/** For a number that a person has said was cut out. */
export function recordRemoved(context: Context, sticker: Sticker, reason: Reason): Step {
  const cause = { ...causeInRun(context, sticker, reason), detail: message('detail.saidCutOut') };
  return defect(context, context.roll, cause);
}

/** For a number that does not belong on this roll at all. */
export function recordForeign(context: Context, sticker: Sticker, reason: Reason): Step {
  const roll = rollOf(context);
  const detail = message(roll.job.continues ? 'detail.notOfRoll' : 'detail.notOfJob');
  // The marker that has opened this roll may have been the next order's, so the operator is reminded of that.
  return chain(
    context,
    defect(context, roll, { ...causeInRun(context, sticker, reason), detail }),
    isPastOrder(context, roll) ? { halts: [{ reason: 'order-complete' }] } : {},
  );
}

/** For a sticker past the end of the roll. All such stickers together are one defect. */
export function recordSurplus(context: Context, sticker: Sticker, reason: Reason): Step {
  return isOverlong(rollOf(context)) ? {} : recordDefect(context, sticker, reason);
}

export function recordShortRoll(context: Context, { scan, code }: Sticker): Step {
  const roll = rollOf(context);
  return defect(context, roll, { ...shortfall(context, roll), scan, code });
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
  const index = roll.tally.next + roll.tally.allowance;
  return withUnknown(roll, index, index + 1);
}

export function recordBad(context: Context, sticker: Sticker): Step {
  const roll = runningRoll(context);
  const step = roll
    ? unreadableDefect(context, withUnread(context, roll, sticker), sticker, expectedCode(roll))
    : amending(context, unreadableDefect(context, trailedRoll(context), sticker, null));
  const unreadable = { lastScan: sticker.scan, count: unreadableBefore(context, sticker) + 1 };
  return { ...step, set: { ...step.set, unreadable } };
}

/** How many bad stickers came directly before this one. */
export function unreadableBefore({ unreadable }: Context, sticker: Sticker): number {
  return unreadable.lastScan === sticker.scan - 1 ? unreadable.count : 0;
}

/**
 * Adds a sticker that has been judged to the web order. Without `judgedAs` it counts by its number, and is faulty if it
 * has shown a defect.
 */
export function seeSticker(context: Context, sticker: Sticker, judgedAs?: JudgedAs): Step {
  const roll = context.roll ?? (judgedAs === 'repeat' ? rollRepeatedBy(context, sticker) : undefined);
  const byItself = sticker.kind === 'bad' ? 'unreadable' : faultOf(context, sticker) ? 'faulty' : 'sound';
  const step = see(context, stretchOf(context, sticker, roll?.id ?? null, judgedAs ?? byItself));
  return roll && roll !== context.roll ? amending(context, step) : step;
}
