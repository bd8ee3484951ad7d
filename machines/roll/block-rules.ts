/** What each sticker does to a QC block. The chart decides which of these rules applies. */

import type { Sticker } from '../job/sticker.ts';
import { advanceBlock, type Block, blockRange, expectedInBlock, fitsBlock, isFilled } from './block.ts';
import { type Context, chain, currentJob, type Step } from './context.ts';
import { causeOf, defect, listedOn } from './defects.ts';
import { changeRoll, runningRoll } from './recent-rolls.ts';
import { addAllowance } from './roll.ts';
import { badSticker, unreadableBefore } from './roll-rules.ts';
import { MAX_DISPLACED } from './sequence.ts';
import { lengthOf, type WebOrder } from './web-order.ts';

/** So many QC blocks can wait for their result. */
const MAX_SAMPLES = 50;

export function blockOf(context: Context): Block {
  if (context.block === null) throw new Error('The statechart is in a QC block without one.');
  return context.block;
}

/** The block that a sticker opens. Bad stickers just before one that begins late were its first ones, and not the run's. */
export function blockAt(context: Context, sticker: Sticker): Block {
  const { stopAt, size } = currentJob(context).quality;
  const allowance = Math.max(0, Math.min(unreadableBefore(context, sticker), sticker.number - 1));
  const knownUntil = knownBlockAhead(context.webOrder);
  const announced = knownUntil > (stopAt === 'first' ? 0 : size);
  return { next: 1, allowance, lastScan: 0, announced, broken: false, knownUntil };
}

export function isBlockMisplaced(context: Context): boolean {
  const roll = runningRoll(context);
  return roll !== null && !roll.job.quality.inRun && roll.sequence.good > 0;
}

export function openBlock(context: Context, sticker: Sticker): Step {
  const block = blockAt(context, sticker);
  const roll = runningRoll(context);
  const isMisplaced = isBlockMisplaced(context);
  return chain(
    context,
    { set: { block, ...(roll && { roll: addAllowance(roll, -block.allowance) }) } },
    block.knownUntil > 0 ? {} : takeSample,
    (now) => (isMisplaced ? defect(now, now.roll, causeOf('misplaced-quality-block', sticker, null)) : {}),
  );
}

/** If an earlier pass has read a block about here, the number after its last sticker. Else 0. */
function knownBlockAhead({ ahead }: WebOrder): number {
  const at = ahead.findIndex(({ kind }) => kind === 'quality');
  if (at < 0 || lengthOf(ahead.slice(0, at)) > MAX_DISPLACED) return 0;
  const end = ahead.findIndex(({ kind }, index) => index > at && kind !== 'quality' && kind !== 'bad');
  return Math.max(...ahead.slice(at, end < 0 ? undefined : end).map(({ number, length }) => number + length));
}

/** Between rolls, a block is a sample of the roll before it. */
function takeSample(context: Context): Step {
  const lastBlockId = context.lastBlockId + 1;
  const sample = { block: lastBlockId, roll: (context.roll ?? context.earlier.at(-1))?.id ?? null };
  return chain(
    context,
    { set: { lastBlockId, samples: [...context.samples, sample].slice(-MAX_SAMPLES) } },
    sample.roll === null
      ? {}
      : changeRoll(sample.roll, (one) => ({ ...one, pendingBlocks: one.pendingBlocks + 1 })),
    { notices: [{ type: 'block-opened', ...sample }] },
  );
}

/** After a standstill, the rest of a block that the line has stopped for may be gone: the worker is told to pull it. */
export function allowPulledBlock({ block }: Context, { kind }: Sticker): Step {
  return block?.announced && kind !== 'quality' ? { set: { block: { ...block, broken: true } } } : {};
}

/** The one stop that a block makes, at its first or its last sticker. */
export function isStopDue(context: Context, block: Block, { number }: Sticker): boolean {
  const { stopAt, size } = currentJob(context).quality;
  return !block.announced && (stopAt === 'first' || number === size);
}

export function announceBlock(context: Context, sticker: Sticker): Step {
  return isStopDue(context, blockOf(context), sticker) ? announce(context, sticker) : {};
}

function announce(context: Context, sticker: Sticker): Step {
  const block = blockOf(context);
  if (block.announced) return {};
  const range = blockRange(currentJob(context));
  const cause = { ...causeOf('quality-control', sticker, null), range, block: context.lastBlockId };
  return { set: { block: { ...block, announced: true } }, halts: [cause] };
}

/** Whether a sticker that does not fit the block is a defect. */
export function isBreak(context: Context, block: Block, sticker: Sticker): boolean {
  const roll = runningRoll(context);
  const wasBroken =
    roll && listedOn(roll).some(({ reason, recheck }) => recheck && reason === 'broken-quality-block');
  const mayBePulled =
    (sticker.kind === 'quality' ? sticker.number : block.next) <= block.knownUntil && !wasBroken;
  return !block.broken && !mayBePulled;
}

function breakBlock(context: Context, sticker: Sticker, after: Block): Step {
  const block = blockOf(context);
  if (!isBreak(context, block, sticker)) return { set: { block: after } };
  const roll = runningRoll(context);
  const job = currentJob(context);
  const cause = causeOf('broken-quality-block', sticker, expectedInBlock(job, block));
  const step = defect(context, roll, { ...cause, range: blockRange(job) });
  return { ...step, set: { ...step.set, block: { ...after, broken: true } } };
}

export function checkInBlock(context: Context, sticker: Sticker): Step {
  const job = currentJob(context);
  const block = blockOf(context);
  const after = advanceBlock(job, block, sticker.number, sticker.scan);
  return fitsBlock(job, block, sticker.number)
    ? { set: { block: after } }
    : breakBlock(context, sticker, after);
}

export function rejectBadInBlock(context: Context, sticker: Sticker): Step {
  const block = blockOf(context);
  const step = badSticker(
    context,
    runningRoll(context),
    sticker,
    expectedInBlock(currentJob(context), block),
  );
  return {
    ...step,
    set: { ...step.set, block: { ...block, allowance: block.allowance + 1, lastScan: sticker.scan } },
  };
}

/** A sticker that is not the block's has come before the block's last one was read. */
export function leaveBlock(context: Context, sticker: Sticker): Step {
  const block = blockOf(context);
  if (!isFilled(currentJob(context), block)) return breakBlock(context, sticker, block);
  return announce(context, sticker);
}
