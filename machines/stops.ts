/**
 * Whether a transition will halt the line: what its rules decide by, asked before they do their bookkeeping. A yes is
 * certain. After a no, the step may still find a second cause, such as a gap that shows once a QC block has been left.
 */

import type { Reason } from './job/reasons.ts';
import type { Sticker } from './job/sticker.ts';
import { type Block, fitsBlock, isFilled } from './roll/block.ts';
import { blockAt, blockOf, isBlockMisplaced, isBreak, isStopDue } from './roll/block-rules.ts';
import { type Context, currentJob } from './roll/context.ts';
import { isAwaited, stopsFor } from './roll/defects.ts';
import { failsGrade, meetsStopRule } from './roll/inspection.ts';
import { rollOf, runningRoll } from './roll/recent-rolls.ts';
import { isComplete, type Roll } from './roll/roll.ts';
import { endReasonOf, indexIn } from './roll/roll-rules.ts';

export type Question = (context: Context, sticker: Sticker) => boolean;

/** The questions hold only for new defects, and a pass may end before it has met each that it was to see again. */
export function isFirstPass({ roll }: Context): boolean {
  return roll === null || !(roll.open.some(isAwaited) || roll.closedDefects.some(isAwaited));
}

export const finds =
  (reason: Reason): Question =>
  (context, { scan }) =>
    stopsFor(context, context.roll, { reason, scan });

export const findsFlaw: Question = (context, { flaw, scan }) =>
  stopsFor(context, runningRoll(context), { reason: flaw?.reason ?? 'bad-code', scan });

export const findsSurplus: Question = (context, { scan }) =>
  !rollOf(context).overlong && stopsFor(context, context.roll, { reason: 'long-roll', scan });

/** The defect is the first of a roll that is still to be opened. */
export const findsNoMarker: Question = (context, { scan }) =>
  stopsFor({ ...context, roll: null, warning: null }, null, { reason: 'no-roll', scan });

const stopsOnClosing = (roll: Roll): boolean => endReasonOf(roll) !== null && !roll.closed;

/** A marker may show that what passed for a roll with none was only the tail of the one before. */
export const endsRoll: Question = ({ roll }) => roll?.hasKnownStart === true && stopsOnClosing(roll);

/** A number that is counted may still have too low a grade, end the run, or meet a site's rule. */
export const stopsAfter =
  (count: (roll: Roll, index: number) => Roll): Question =>
  (context, sticker) => {
    const before = rollOf(context);
    const { job } = before;
    const { scan } = sticker;
    const isInspected = context.waste === 0;
    const isLow = isInspected && failsGrade(job, sticker);
    if (isLow && stopsFor(context, before, { reason: 'low-quality', scan })) return true;
    const roll = count(before, indexIn(context, sticker));
    if (stopsOnClosing(roll) && isComplete(roll) && job.endMarker !== 'required') return true;
    const isMet = isInspected && !isLow && meetsStopRule(context, roll, sticker);
    return isMet && stopsFor(context, roll, { reason: 'rule', scan });
  };

function stopsForBreak(context: Context, block: Block, sticker: Sticker): boolean {
  const found = { reason: 'broken-quality-block', scan: sticker.scan } as const;
  return isBreak(context, block, sticker) && stopsFor(context, runningRoll(context), found);
}

function breaks(context: Context, block: Block, sticker: Sticker): boolean {
  return !fitsBlock(currentJob(context), block, sticker.number) && stopsForBreak(context, block, sticker);
}

export const stopsInNewBlock: Question = (context, sticker) => {
  const block = blockAt(context, sticker);
  return (
    isStopDue(context, block, sticker) ||
    breaks(context, block, sticker) ||
    (isBlockMisplaced(context) && finds('misplaced-quality-block')(context, sticker))
  );
};

export const breaksBlock: Question = (context, sticker) => breaks(context, blockOf(context), sticker);

export const stopsInBlock: Question = (context, sticker) =>
  isStopDue(context, blockOf(context), sticker) || breaksBlock(context, sticker);

export const stopsOnLeaving: Question = (context, sticker) => {
  const block = blockOf(context);
  return isFilled(currentJob(context), block) ? !block.announced : stopsForBreak(context, block, sticker);
};
