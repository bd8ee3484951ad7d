/** What each new sticker does to the roll. The chart decides which of these rules applies. */

import { codeAt } from '../job/codes.ts';
import { indexInRoll } from '../job/job.ts';
import { rowsOf } from '../job/lanes.ts';
import { isUsed, startsOf } from '../job/numbering.ts';
import type { Cause } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import { type Context, chain, readAs, type Step } from './context.ts';
import { causeOf, changeListed, defect } from './defects.ts';
import { amending, retireRoll, rollOf, runningRoll } from './recent-rolls.ts';
import {
  addAllowance,
  addDuplicate,
  addRepeat,
  addStray,
  allowOneUnread,
  count,
  countAhead,
  countLate,
  endsOrder,
  expectedCode,
  isAtEnd,
  isShort,
  newRoll,
  type Roll,
  rebase,
  skipped,
  withEarlierPass,
} from './roll.ts';
import { doubtRework, returnTrailers, trailedRoll } from './roll-end.ts';

export function indexIn(context: Context, sticker: Sticker): number {
  return indexInRoll(rollOf(context).job, sticker.number);
}

/** The roll as it was before a pass that has broken off. */
export function withoutPass(roll: Roll): Roll {
  return changeListed(withEarlierPass(roll), (one) => ({ ...one, recheck: undefined }));
}

export function open(context: Context, marker: string | null, more: Partial<Roll> = {}): Step {
  return chain(context, putAway, { set: { copies: null } }, (now) => {
    const { lastRollId, job, numbering } = now;
    const [again, ...later] = now.later;
    if (again === undefined) {
      const roll = { ...newRoll(lastRollId + 1, marker, job, startsOf(numbering, job)), ...more };
      return {
        set: { roll, lastRollId: roll.id, waste: 0, warning: null },
        notices: [{ type: 'roll-opened', roll }],
      };
    }
    if (marker === null || marker === (again.marker ?? marker)) {
      const hasKnownStart = marker !== null || (again.hasKnownStart && again.marker === null);
      return { set: { roll: { ...again, marker: marker ?? again.marker, hasKnownStart }, later, waste: 0 } };
    }
    // Another roll has been threaded in the place of the one that was wound back.
    const roll = withoutPass(again);
    const abandon = (next: Context): Step =>
      isShort(roll) && !roll.closed ? defect(next, roll, shortfall(roll)) : {};
    return chain(now, { set: { roll, later } }, abandon, (next) => open(next, marker, more));
  });
}

/** A lane's marker has no code if only the others of its row were read. */
export function openRoll(context: Context, sticker: Sticker): Step {
  return chain(
    context,
    putAway(context, sticker),
    (now) => doubtRework(now, sticker),
    (now) => (sticker.code === '' ? open(now, null, { hasKnownStart: true }) : open(now, sticker.code)),
  );
}

export function openRollWithoutMarker(context: Context, sticker: Sticker): Step {
  const unended = context.roll?.job.endMarker === 'required' ? rejectUnended(context, sticker) : {};
  return chain(context, unended, (now) => open(now, null));
}

export function skipWaste(context: Context): Step {
  return { ...readAs('waste', null), set: { waste: context.waste + 1 } };
}

export function rejectWithoutMarker(context: Context, sticker: Sticker): Step {
  const roll = rollOf(context);
  const index = indexIn(context, sticker);
  const cause = causeOf('no-roll', sticker, null);
  if (isUsed(context.numbering, roll.job, sticker.number))
    return defect(context, addRepeat(roll, sticker.code), cause);
  return defect(context, index < 0 ? withForeign(roll, sticker) : count(roll, index), cause);
}

export function rejectLoneEnd(context: Context, sticker: Sticker): Step {
  return defect(context, null, causeOf('no-roll', sticker, null));
}

export function rejectGap(context: Context, sticker: Sticker): Step {
  const roll = rollOf(context);
  const index = indexIn(context, sticker);
  const cause = { ...causeOf('gap', sticker, expectedCode(roll)), range: skipped(roll, index) };
  return defect(context, countAhead(roll, index), cause);
}

export function rejectDuplicate(context: Context, sticker: Sticker): Step {
  const roll = rollOf(context);
  const cause = causeOf('duplicate', sticker, expectedCode(roll));
  return defect(context, allowOneUnread(addDuplicate(roll, indexIn(context, sticker))), cause);
}

export function rejectRepeat(context: Context, sticker: Sticker): Step {
  const roll = rollOf(context);
  const cause = { ...causeOf('duplicate', sticker, expectedCode(roll)), detail: 'An earlier roll has it.' };
  return defect(context, allowOneUnread(addRepeat(roll, sticker.code)), cause);
}

export function rejectLate(context: Context, sticker: Sticker): Step {
  const roll = rollOf(context);
  const cause = causeOf('out-of-order', sticker, expectedCode(roll));
  return defect(context, countLate(roll, indexIn(context, sticker)), cause);
}

function withForeign(roll: Roll, sticker: Sticker): Roll {
  return { ...addStray(roll, sticker.code), foreign: sticker.number };
}

export const SAID_TO_BE_GONE = 'It was said to be cut out.';

export function rejectRemoved(context: Context, sticker: Sticker): Step {
  const roll = rollOf(context);
  const cause = { ...causeOf('out-of-order', sticker, expectedCode(roll)), detail: SAID_TO_BE_GONE };
  return defect(context, addStray(roll, sticker.code), cause);
}

export function rejectForeign(context: Context, sticker: Sticker): Step {
  const roll = rollOf(context);
  const detail = `It is not one of the ${roll.job.continues ? 'roll' : 'job'}'s numbers.`;
  return defect(context, withForeign(roll, sticker), {
    ...causeOf('out-of-order', sticker, expectedCode(roll)),
    detail,
  });
}

/**
 * Where numbering continues, a run may begin at another number than the one that was due: at one that the last roll
 * left open, or wherever two stickers in a row say, the first of which has stopped the line.
 */
export function otherStart({ job, source, sequence, starts, foreign }: Roll, number: number): number | null {
  if (!job.continues || sequence.good > 0) return null;
  const isOrdered =
    (source.total ?? source.lane) === undefined ||
    [foreign ?? -1, number].every((one) => indexInRoll({ ...source, count: rowsOf(source) }, one) >= 0);
  if (foreign !== null && number === foreign + job.step && isOrdered) return foreign;
  return number !== job.first && starts.includes(number) ? number : null;
}

export function beginElsewhere(context: Context, sticker: Sticker): Step {
  const first = otherStart(rollOf(context), sticker.number) ?? sticker.number;
  const begun = count(rebase(rollOf(context), first), 0);
  const index = indexInRoll(begun.job, sticker.number);
  return { set: { roll: index > 0 ? count(begun, index) : begun } };
}

export function rejectSurplus(context: Context, sticker: Sticker): Step {
  const roll = addStray(rollOf(context), sticker.code);
  if (roll.overlong) return { set: { roll } };
  return defect(context, { ...roll, overlong: true }, causeOf('long-roll', sticker, null));
}

/** What is wrong with a roll that ends here. */
export function shortfall(roll: Roll): Cause {
  return {
    reason: 'short-roll',
    expected: codeAt(roll.job, roll.sequence.next),
    range: skipped(roll, roll.job.count),
  };
}

export function rejectShort(context: Context, { scan, code }: Sticker): Step {
  const roll = rollOf(context);
  return defect(context, roll, { ...shortfall(roll), scan, code });
}

export function rejectUnended(context: Context, sticker: Sticker): Step {
  return defect(context, rollOf(context), causeOf('no-end-marker', sticker, null));
}

/** Stops for a bad sticker where `expected` was due. */
export function badSticker(
  context: Context,
  roll: Roll | null,
  sticker: Sticker,
  expected: string | null,
): Step {
  const { reason = 'bad-code', detail } = sticker.flaw ?? {};
  return defect(context, roll, { ...causeOf(reason, sticker, expected), ...(detail && { detail }) });
}

export function rejectBad(context: Context, sticker: Sticker): Step {
  const roll = runningRoll(context);
  const step = roll
    ? badSticker(context, addAllowance(roll, 1), sticker, expectedCode(roll))
    : amending(context, badSticker(context, trailedRoll(context), sticker, null));
  const unreadable = { lastScan: sticker.scan, count: unreadableBefore(context, sticker) + 1 };
  return { ...step, set: { ...step.set, unreadable } };
}

/** How many bad stickers came directly before this one. */
export function unreadableBefore({ unreadable }: Context, sticker: Sticker): number {
  return unreadable.lastScan === sticker.scan - 1 ? unreadable.count : 0;
}

/** Why the end of a roll stops the line, if it does. */
export function endReasonOf(roll: Roll): 'order-complete' | 'end-of-roll' | null {
  if (roll.scrapped) return null;
  return endsOrder(roll) && isAtEnd(roll) ? 'order-complete' : roll.job.stopAtEnd ? 'end-of-roll' : null;
}

export function stopsAtEnd(roll: Roll, scan?: number): Cause[] {
  const reason = endReasonOf(roll);
  return reason ? [{ reason, roll: roll.id, ...(scan && { scan }) }] : [];
}

/** Gives the verdict on the roll, unless it must wait for the end marker. Stickers that trail it can still change that. */
export function closeRoll(context: Context, { scan }: { scan?: number } = {}): Step {
  const before = rollOf(context);
  if (before.job.endMarker === 'required' && !before.ended) return {};
  const roll = { ...before, closed: true };
  if (before.closed) return { set: { roll }, notices: [{ type: 'roll-amended', roll }] };
  return { set: { roll }, notices: [{ type: 'roll-closed', roll }], halts: stopsAtEnd(roll, scan) };
}

export function endRoll(context: Context, sticker?: Sticker): Step {
  const returned = sticker && returnTrailers(context, sticker);
  // The roll has not begun after all, and this marker opens it.
  if (returned && sticker.kind === 'newRoll')
    return chain(context, returned, (now) => ({ set: { roll: null, later: [rollOf(now), ...now.later] } }));
  const end = (now: Context): Step => ({ set: { roll: { ...rollOf(now), ended: true, earlierPass: null } } });
  return chain(context, returned ?? {}, end, (now) => closeRoll(now, sticker), retireRoll);
}

/** Ends a roll whose run is over, if there is one. A verdict that it has stands. */
export function putAway(context: Context, sticker?: Sticker): Step {
  const { roll } = context;
  const hasVerdict = roll === null || (roll.closed && roll.job.endMarker !== 'required');
  return hasVerdict ? retireRoll(context) : endRoll(context, sticker);
}
