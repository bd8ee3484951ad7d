/** What each sticker does to the roll. The chart decides which of these rules applies. */
import type { Context, Step } from './context.ts';
import { placeOf } from './job.ts';
import type { Cause, Reason } from './reasons.ts';
import {
  addDuplicate,
  addSlack,
  addStray,
  count,
  countAhead,
  countLate,
  expectedCode,
  isComplete,
  newRoll,
  type Roll,
  skipped,
} from './roll.ts';
import type { Sticker } from './sticker.ts';

export function rollOf(context: Context): Roll {
  if (context.roll === null) throw new Error('The statechart is in a run without a roll.');
  return context.roll;
}

/** The roll, unless its run is over. */
export function runningRoll({ roll }: Context): Roll | null {
  return roll === null || isComplete(roll) ? null : roll;
}

export function placeIn(context: Context, sticker: Sticker): number {
  return placeOf(rollOf(context).job, sticker.number);
}

export function causeOf(reason: Reason, sticker: Sticker, expected: string | null): Cause {
  return { reason, scan: sticker.scan, code: sticker.code, ...(expected !== null && { expected }) };
}

/** Stops the line for a defect, and counts it against the roll if there is one. */
export function defect(roll: Roll | null, cause: Cause): Step {
  if (roll === null) return { notices: [{ type: 'fault', cause }], halts: [cause] };
  const counted = { ...cause, roll: roll.id };
  return {
    set: { roll: { ...roll, defects: roll.defects + 1 } },
    notices: [{ type: 'fault', cause: counted }],
    halts: [counted],
  };
}

function open(context: Context, roll: Roll): Step {
  return { set: { roll, lastRollId: context.lastRollId + 1 }, notices: [{ type: 'roll-opened', roll }] };
}

export function openRoll(context: Context, sticker: Sticker): Step {
  return open(context, newRoll(context.lastRollId + 1, sticker.code, context.job));
}

export function openUnmarkedRoll(context: Context): Step {
  return open(context, newRoll(context.lastRollId + 1, null, context.job));
}

export function rejectUnmarked(context: Context, sticker: Sticker): Step {
  const roll = rollOf(context);
  const place = placeIn(context, sticker);
  const started = place < 0 ? addStray(roll, sticker.code) : count(roll, place);
  return defect(started, causeOf('no-roll', sticker, null));
}

export function rejectLoneEnd(_context: Context, sticker: Sticker): Step {
  return defect(null, causeOf('no-roll', sticker, null));
}

export function rejectGap(context: Context, sticker: Sticker): Step {
  const roll = rollOf(context);
  const place = placeIn(context, sticker);
  const cause = { ...causeOf('gap', sticker, expectedCode(roll)), range: skipped(roll, place) };
  return defect(countAhead(roll, place), cause);
}

export function rejectDuplicate(context: Context, sticker: Sticker): Step {
  const roll = rollOf(context);
  return defect(
    addDuplicate(roll, placeIn(context, sticker)),
    causeOf('duplicate', sticker, expectedCode(roll)),
  );
}

export function rejectLate(context: Context, sticker: Sticker): Step {
  const roll = rollOf(context);
  return defect(
    countLate(roll, placeIn(context, sticker)),
    causeOf('out-of-order', sticker, expectedCode(roll)),
  );
}

export function rejectForeign(context: Context, sticker: Sticker): Step {
  const roll = rollOf(context);
  const cause = causeOf('out-of-order', sticker, expectedCode(roll));
  return defect(addStray(roll, sticker.code), { ...cause, detail: "It is not one of the job's numbers." });
}

export function rejectSurplus(context: Context, sticker: Sticker): Step {
  const roll = addStray(rollOf(context), sticker.code);
  if (roll.overlong) return { set: { roll } };
  return defect({ ...roll, overlong: true }, causeOf('long-roll', sticker, null));
}

export function rejectShort(context: Context, sticker: Sticker): Step {
  const roll = rollOf(context);
  const cause = causeOf('short-roll', sticker, expectedCode(roll));
  return defect(roll, { ...cause, range: skipped(roll, roll.job.count) });
}

/** Stops for a bad sticker where `expected` was due. */
export function badSticker(roll: Roll | null, sticker: Sticker, expected: string | null): Step {
  const { reason = 'bad-code', detail } = sticker.flaw ?? {};
  return defect(roll, { ...causeOf(reason, sticker, expected), ...(detail && { detail }) });
}

export function rejectBad(context: Context, sticker: Sticker): Step {
  const roll = runningRoll(context);
  const step = badSticker(roll && addSlack(roll, 1), sticker, roll && expectedCode(roll));
  const unreadable = { lastScan: sticker.scan, count: unreadableBefore(context, sticker) + 1 };
  return { ...step, set: { ...step.set, unreadable } };
}

/** How many bad stickers came directly before this one. */
export function unreadableBefore({ unreadable }: Context, sticker: Sticker): number {
  return unreadable.lastScan === sticker.scan - 1 ? unreadable.count : 0;
}

/** Gives the verdict on the roll. Stickers that trail a complete roll can still change it. */
export function closeRoll(context: Context): Step {
  const before = rollOf(context);
  const roll = { ...before, closed: true };
  return { set: { roll }, notices: [{ type: before.closed ? 'roll-amended' : 'roll-closed', roll }] };
}

export function endRoll(context: Context): Step {
  const { notices = [] } = closeRoll({ ...context, roll: { ...rollOf(context), ended: true } });
  return { set: { roll: null }, notices };
}
