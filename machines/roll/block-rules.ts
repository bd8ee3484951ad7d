/** How a QC block goes into the books. `judge/in-block.ts` decides what each sticker is to the block. */

import type { Sticker } from '../job/sticker.ts';
import { advanceBlock, type Block, blockRange, expectedInBlock } from './block.ts';
import { type Context, chain, currentJob, type Step } from './context.ts';
import { causeOf, defect, listedOn } from './defects.ts';
import { changeRoll, runningRoll } from './recent-rolls.ts';
import { rejudge } from './seen.ts';
import { MAX_DISPLACED } from './sequence.ts';
import { unreadableBefore, unreadableDefect } from './sticker-defects.ts';
import type { Stretch } from './web-order.ts';
import { lengthOf, type WebOrder } from './web-order.ts';

/** At most this many QC blocks can wait for their result. */
const MAX_SAMPLES = 50;

export function blockOf(context: Context): Block {
  if (context.block === null) throw new Error('The statechart is in a QC block without one.');
  return context.block;
}

/**
 * The block that a QC sticker opens. If two bad stickers are followed by QC3, they were QC1 and QC2, so the block
 * allows for them.
 */
export function blockAt(context: Context, sticker: Sticker): Block {
  const { stopAt, size } = currentJob(context).quality;
  const allowance = Math.max(0, Math.min(unreadableBefore(context, sticker), sticker.number - 1));
  const knownUntil = knownBlockAhead(context.webOrder);
  const announced = knownUntil > (stopAt === 'first' ? 0 : size);
  return { next: 1, allowance, lastScan: 0, announced, broken: false, knownUntil };
}

/** The bad stickers that the block allows for were not the run's, so the run no longer allows for them. */
export function openBlock(context: Context, sticker: Sticker, block: Block, isMisplaced: boolean): Step {
  const isOfBlock = ({ kind, scan }: Stretch): boolean =>
    kind === 'bad' && scan >= sticker.scan - block.allowance;
  return chain(
    context,
    { set: { block } },
    block.allowance > 0 ? rejudge(isOfBlock, { judgedAs: 'apart' }) : {},
    block.knownUntil > 0 ? {} : takeSample,
    (now) => (isMisplaced ? defect(now, now.roll, causeOf('misplaced-quality-block', sticker, null)) : {}),
  );
}

/** If a block was read near here before the web was wound back, the number after its last sticker. Otherwise 0. */
function knownBlockAhead({ ahead }: WebOrder): number {
  const start = ahead.findIndex(({ kind }) => kind === 'quality');
  if (start < 0 || lengthOf(ahead.slice(0, start)) > MAX_DISPLACED) return 0;
  const end = ahead.findIndex(({ kind }, index) => index > start && kind !== 'quality' && kind !== 'bad');
  const block = ahead.slice(start, end < 0 ? undefined : end);
  return Math.max(...block.map(({ number, length }) => number + length));
}

/** Lists the block as waiting for its result. A block between two rolls is a sample of the roll before it. */
function takeSample(context: Context): Step {
  const lastBlockId = context.lastBlockId + 1;
  const sample = { block: lastBlockId, roll: (context.roll ?? context.earlier.at(-1))?.id ?? null };
  return chain(
    context,
    { set: { lastBlockId, samples: [...context.samples, sample].slice(-MAX_SAMPLES) } },
    sample.roll === null
      ? {}
      : changeRoll(sample.roll, (roll) => ({ ...roll, pendingBlocks: roll.pendingBlocks + 1 })),
    { notices: [{ type: 'block-opened', ...sample }] },
  );
}

/** The operator is told to pull out a block that the line has stopped for, so its remaining stickers need not come. */
export function allowPulledBlock({ block }: Context, { kind }: Sticker): Step {
  return block?.announced && kind !== 'quality' ? { set: { block: { ...block, broken: true } } } : {};
}

/** Stops the line for quality control, unless it has stopped for this block already. */
export function announceBlock(context: Context, sticker: Sticker): Step {
  const block = blockOf(context);
  if (block.announced) return {};
  const range = blockRange(currentJob(context));
  const cause = { ...causeOf('quality-control', sticker, null), range, block: context.lastBlockId };
  return { set: { block: { ...block, announced: true } }, halts: [cause] };
}

/**
 * Whether a sticker that does not fit the block is a new defect. A block is reported as broken only once. And when a
 * whole block is read a second time, the stickers that it lacks have been pulled out for quality control.
 */
export function isBreak(context: Context, block: Block, sticker: Sticker): boolean {
  const roll = runningRoll(context);
  const wasBroken =
    roll && listedOn(roll).some(({ reason, recheck }) => recheck && reason === 'broken-quality-block');
  const mayBePulled =
    (sticker.kind === 'quality' ? sticker.number : block.next) <= block.knownUntil && !wasBroken;
  return !block.broken && !mayBePulled;
}

/** For a sticker that does not fit the block. `after` is the block once the sticker has passed. */
export function breakBlock(context: Context, sticker: Sticker, after = blockOf(context)): Step {
  const block = blockOf(context);
  if (!isBreak(context, block, sticker)) return { set: { block: after } };
  const job = currentJob(context);
  const cause = causeOf('broken-quality-block', sticker, expectedInBlock(job, block));
  const step = defect(context, runningRoll(context), { ...cause, range: blockRange(job) });
  return { ...step, set: { ...step.set, block: { ...after, broken: true } } };
}

export function countInBlock(context: Context, sticker: Sticker, fits: boolean): Step {
  const after = advanceBlock(currentJob(context), blockOf(context), sticker.number, sticker.scan);
  return fits ? { set: { block: after } } : breakBlock(context, sticker, after);
}

export function recordBadInBlock(context: Context, sticker: Sticker): Step {
  const block = blockOf(context);
  const expected = expectedInBlock(currentJob(context), block);
  const step = unreadableDefect(context, runningRoll(context), sticker, expected);
  return {
    ...step,
    set: { ...step.set, block: { ...block, allowance: block.allowance + 1, lastScan: sticker.scan } },
  };
}
