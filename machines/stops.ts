/**
 * Whether a transition will halt the line. Each question is the one that the transition's rule decides by, asked before
 * the rule does its bookkeeping. They hold on a first pass: on a second one, a defect may be on record already.
 */

import type { Job } from './job/job.ts';
import type { Reason } from './job/reasons.ts';
import type { Sticker } from './job/sticker.ts';
import { type Block, fitsBlock, isFilled, newBlock } from './roll/block.ts';
import { blockOf } from './roll/block-rules.ts';
import { type Context, currentJob } from './roll/context.ts';
import { failsGrade, meetsStopRule } from './roll/inspection.ts';
import { markingOf } from './roll/marking.ts';
import { rollOf, runningRoll } from './roll/recent-rolls.ts';
import { type Defect, isComplete, type Roll } from './roll/roll.ts';
import { placeIn, stopsAtEnd, unreadableBefore } from './roll/roll-rules.ts';

const isAwaited = ({ recheck }: Defect): boolean => recheck !== undefined;

export type Question = (context: Context, sticker: Sticker) => boolean;

function stopsFor(reason: Reason, context: Context, roll: Roll | null, { scan }: Sticker): boolean {
  const job = roll?.job ?? currentJob(context);
  const outcome = job.faults[reason] ?? 'stop';
  if (outcome !== 'mark') return outcome === 'stop';
  return !markingOf(job, { reason, scan }, [context.warning, ...(roll?.open ?? [])]).marked;
}

/** Whether the questions hold. A pass may end before it has met every defect that it was to see again. */
export function isFirstPass({ roll }: Context): boolean {
  return roll === null || !(roll.open.some(isAwaited) || roll.settled.some(isAwaited));
}

export const finds =
  (reason: Reason): Question =>
  (context, sticker) =>
    stopsFor(reason, context, context.roll, sticker);

export const findsFlaw: Question = (context, sticker) =>
  stopsFor(sticker.flaw?.reason ?? 'bad-code', context, runningRoll(context), sticker);

export const findsSurplus: Question = (context, sticker) =>
  !rollOf(context).overlong && stopsFor('long-roll', context, context.roll, sticker);

/** The defect is the new roll's, and so it is for the next job to say. */
export const findsNoMarker: Question = ({ job }) => (job.faults['no-roll'] ?? 'stop') === 'stop';

const stopsOnClosing = (roll: Roll): boolean => stopsAtEnd(roll).length > 0 && !roll.closed;

/** A marker may show that what passed for a roll with none was only the tail of the one before. */
export const endsRoll: Question = ({ roll }) => roll?.isAnchored === true && stopsOnClosing(roll);

/** A number that is counted may still end the run, have too low a grade, or meet a site's rule. */
export const stopsAfter =
  (count: (roll: Roll, place: number) => Roll): Question =>
  (context, sticker) => {
    const roll = count(rollOf(context), placeIn(context, sticker));
    if (stopsOnClosing(roll) && isComplete(roll) && roll.job.endMarker !== 'required') return true;
    if (context.waste > 0) return false;
    return failsGrade(roll.job, sticker)
      ? stopsFor('low-quality', context, roll, sticker)
      : meetsStopRule(context, roll, sticker) && stopsFor('rule', context, roll, sticker);
  };

const isDue = ({ quality }: Job, { number }: Sticker): boolean =>
  quality.stopAt === 'first' || number === quality.size;

function breaks(context: Context, block: Block, sticker: Sticker): boolean {
  const mayBePulled = (sticker.kind === 'quality' ? sticker.number : block.next) <= block.knownUntil;
  return (
    !block.broken && !mayBePulled && stopsFor('broken-quality-block', context, runningRoll(context), sticker)
  );
}

function stopsIn(context: Context, block: Block, sticker: Sticker): boolean {
  const job = currentJob(context);
  return (
    (!block.announced && isDue(job, sticker)) ||
    (!fitsBlock(job, block, sticker.number) && breaks(context, block, sticker))
  );
}

export const stopsInNewBlock: Question = (context, sticker) => {
  const slack = Math.max(0, Math.min(unreadableBefore(context, sticker), sticker.number - 1));
  const roll = runningRoll(context);
  const isMisplaced = roll !== null && !roll.job.quality.inRun && roll.sequence.good > 0;
  return (
    stopsIn(context, newBlock(slack), sticker) ||
    (isMisplaced && stopsFor('misplaced-quality-block', context, roll, sticker))
  );
};

export const stopsInBlock: Question = (context, sticker) => stopsIn(context, blockOf(context), sticker);

export const breaksBlock: Question = (context, sticker) =>
  !fitsBlock(currentJob(context), blockOf(context), sticker.number) &&
  breaks(context, blockOf(context), sticker);

export const stopsOnLeaving: Question = (context, sticker) => {
  const block = blockOf(context);
  return isFilled(currentJob(context), block) ? !block.announced : breaks(context, block, sticker);
};
