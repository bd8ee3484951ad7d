/** What a sticker is to a QC block. */
import type { Reason } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import { type Block, fitsBlock, isFilled } from '../roll/block.ts';
import { blockAt, blockOf, isBreak, recordBadInBlock } from '../roll/block-rules.ts';
import { type Context, currentJob } from '../roll/context.ts';
import { runningRoll } from '../roll/recent-rolls.ts';
import type { InBlock } from './findings.ts';
import { defective, type Judgement } from './judgement.ts';

/** For a QC sticker that comes while no block is passing. */
export function findQualitySticker(context: Context, sticker: Sticker): Judgement {
  const { block } = context;
  // A QC sticker directly after a complete block is one too many of that block, unless it is a first one.
  if (block?.lastScan !== sticker.scan - 1 || sticker.number === 1)
    return findNewBlock(context, sticker, false);
  const inBlock = { ...compareWithBlock(context, block, sticker), isStopDue: false };
  return {
    finding: { type: 'sticker.inBlock', ...inBlock },
    shows: reasonsInBlock(context, block, sticker, inBlock),
  };
}

/** For any sticker that comes while a block is passing. */
export function findInBlock(context: Context, sticker: Sticker): Judgement {
  const block = blockOf(context);
  const { kind, number, flaw } = sticker;
  const hasRoom = !isFilled(currentJob(context), block);
  if (kind === 'bad' && hasRoom)
    return defective({ reason: flaw?.reason ?? 'bad-code', judgedAs: 'apart', record: recordBadInBlock });
  if (kind !== 'quality')
    return {
      finding: { type: 'read.leavesBlock', isBlockCutShort: hasRoom },
      shows: reasonsOnLeaving(context, sticker, hasRoom),
    };
  // A first sticker begins another block, unless it may only be this block's first one twice.
  if (number === 1 && (block.next > 2 || !hasRoom)) {
    const { finding, shows } = findNewBlock(context, sticker, hasRoom);
    return { finding, shows: [...reasonsOnLeaving(context, sticker, hasRoom), ...shows] };
  }
  const inBlock = compareWithBlock(context, block, sticker);
  return {
    finding: { type: 'sticker.inBlock', ...inBlock },
    shows: reasonsInBlock(context, block, sticker, inBlock),
  };
}

/** `isBlockCutShort` is about the block before, if one was still passing. */
function findNewBlock(context: Context, sticker: Sticker, isBlockCutShort: boolean): Judgement {
  const block = blockAt(context, sticker);
  const roll = runningRoll(context);
  const isMisplaced = roll !== null && !roll.job.quality.inRun && roll.tally.good > 0;
  const inBlock = compareWithBlock(context, block, sticker);
  const shows = reasonsInBlock(context, block, sticker, inBlock);
  if (isMisplaced) shows.push('misplaced-quality-block');
  return { finding: { type: 'sticker.opensBlock', block, isMisplaced, isBlockCutShort, ...inBlock }, shows };
}

function compareWithBlock(context: Context, block: Block, { number }: Sticker): InBlock {
  const job = currentJob(context);
  const { stopAt, size } = job.quality;
  // A block stops the line once: at its first sticker or at its last, as the job says.
  const isStopDue = !block.announced && (stopAt === 'first' || number === size);
  return { fits: fitsBlock(job, block, number), isStopDue };
}

function reasonsInBlock(
  context: Context,
  block: Block,
  sticker: Sticker,
  { fits, isStopDue }: InBlock,
): Reason[] {
  const shows: Reason[] = isStopDue ? ['quality-control'] : [];
  if (!fits && isBreak(context, block, sticker)) shows.push('broken-quality-block');
  return shows;
}

/** A block whose last sticker could not be read has not had its stop for quality control yet. */
function reasonsOnLeaving(context: Context, sticker: Sticker, isCutShort: boolean): Reason[] {
  const block = blockOf(context);
  if (isCutShort) return isBreak(context, block, sticker) ? ['broken-quality-block'] : [];
  return block.announced ? [] : ['quality-control'];
}
