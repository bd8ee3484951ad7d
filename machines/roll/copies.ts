/**
 * Some jobs print each number several times in a row. The roll's sequence then sees only one of the copies. For the
 * number that is due that is the last copy, so that one copy too few leaves a gap. For any other number it is the
 * first, so that the line stops at once. The remaining copies are called spare.
 */

import { codeAt } from '../job/codes.ts';
import { indexInRoll } from '../job/job.ts';
import type { Sticker } from '../job/sticker.ts';
import { type Context, type Copies, chain, currentJob, type Step } from './context.ts';
import { defect, faultOf } from './defects.ts';
import { examine, type Inspection, recordInspection } from './inspection.ts';
import { runningRoll } from './recent-rolls.ts';
import { isDue, withUnknown } from './roll.ts';
import { rejudge, see, stretchOf } from './seen.ts';
import { behindOf, isExtra } from './web-order.ts';

function isNumberDue(context: Context, { number }: Sticker): boolean {
  const roll = runningRoll(context);
  return roll !== null && isDue(roll, indexInRoll(roll.job, number));
}

/** The count of copies after one more numbered sticker, in a job that prints each number `each` times. */
export function nextCopy(
  before: Copies | null,
  each: number,
  { number, scan }: Sticker,
  due: boolean,
): Copies {
  if (before?.number !== number) {
    const unfinished = before?.wasJudged === false && {
      unfinished: { number: before.number, scan: before.scan },
    };
    return { number, scan, left: each - 1, isJudged: !due, wasJudged: !due, ...unfinished };
  }
  const left = Math.max(0, before.left - 1);
  // A copy too many is judged as well, and then shows as a duplicate.
  const isJudged = before.left === 0 || (!before.wasJudged && left === 0);
  const early = before.isCountedEarly && left > 0 && { isCountedEarly: true };
  return { number, scan, left, isJudged, wasJudged: isJudged || before.wasJudged, ...early };
}

/** The count of copies once this sticker is included. A sticker that is included already changes nothing. */
export function copiesAfter(context: Context, sticker: Sticker): Copies | null {
  const { copies } = context;
  const each = currentJob(context).copies;
  if (each === 1 || sticker.kind !== 'enumerated' || copies?.scan === sticker.scan) return copies;
  const next = nextCopy(copies, each, sticker, isNumberDue(context, sticker));
  return context.isAtRest ? { ...next, isByHand: true } : next;
}

export function isSpareCopy(copies: Copies | null, { scan }: Sticker): boolean {
  return copies?.scan === scan && !copies.isJudged;
}

/** The next number has come, although the one that was counted early still lacks a copy. So that is missing after all. */
function checkCountedEarly(context: Context, { number, scan, code }: Sticker): Step {
  const { copies, roll } = context;
  if (!copies?.isCountedEarly || roll === null || number !== copies.number + roll.job.step) return {};
  const index = indexInRoll(roll.job, copies.number);
  if (index < 0 || roll.tally.allowance > 0) return {};
  const expected = codeAt(roll.job, index);
  const counted = behindOf(context.webOrder).findLast((one) => one.number === copies.number && !isExtra(one));
  return chain(
    context,
    defect(context, roll, { reason: 'gap', scan, code, expected, range: [expected, expected] }),
    rejudge((one) => one === counted, { judgedAs: 'incomplete' }),
  );
}

/** A number that has come in too few copies is not counted. Its code is still on the roll, so it must not be reprinted. */
function noteIncomplete({ copies, roll }: Context, { number }: Sticker): Step {
  if (!roll?.job.continues || !copies?.left || copies.number === number) return {};
  const index = indexInRoll(roll.job, copies.number);
  const mayBeStray = roll.tally.good === 0 && indexInRoll(roll.job, number) < 0;
  if (index < 0 || mayBeStray || (copies.wasJudged && !copies.isCountedEarly)) return {};
  return { set: { roll: withUnknown(roll, index, index + 1) } };
}

/** A spare copy is inspected like any sticker. If it fails, it enters the web order, so that the operator can be led to it. */
export function countCopy(context: Context, sticker: Sticker, inspection?: Inspection): Step {
  const copies = copiesAfter(context, sticker);
  if (copies === context.copies) return {};
  const counted = chain(context, checkCountedEarly(context, sticker), (now) => noteIncomplete(now, sticker), {
    set: { copies },
  });
  if (!isSpareCopy(copies, sticker)) return counted;
  return chain(
    context,
    counted,
    (now) => recordInspection(now, sticker, inspection ?? examine(now, sticker)),
    (now) => (faultOf(now, sticker) ? see(now, stretchOf(now, sticker, now.roll?.id ?? null, 'apart')) : {}),
  );
}

/**
 * After the web has been wound, nothing says which copy of its number a read is. It then counts for all of them, and
 * further copies may or may not follow.
 */
export function anyCopy(context: Context, { kind, number, scan }: Sticker): Step {
  const left = currentJob(context).copies - 1;
  const hasCopies = left > 0 && kind === 'enumerated';
  return { set: { copies: hasCopies ? { number, scan, left, isJudged: true, wasJudged: true } : null } };
}
