import { formatCode } from '../job/codes.ts';
import type { Job } from '../job/job.ts';
import type { CodeRange } from '../job/reasons.ts';

/**
 * A QC block that is passing the scanner, or the latest one. Its stickers are numbered from 1 to the job's block size.
 */
export interface Block {
  next: number;
  /** How many unreadable stickers have come since the last QC sticker. The next number may be that much further on. */
  allowance: number;
  /** The last scan that belonged to the block. */
  lastScan: number;
  /** The line has stopped for quality control. */
  announced: boolean;
  /** The block has been reported as broken, which happens only once for each block. */
  broken: boolean;
  /**
   * If the block is being read a second time, this is the number after the last one that was read the first time, and
   * otherwise 0. The stickers before that number may have been pulled out since.
   */
  knownUntil: number;
}

export function fitsBlock(job: Job, block: Block, number: number): boolean {
  return number >= block.next && number <= Math.min(block.next + block.allowance, job.quality.size);
}

/** Whether as many stickers have come as the block should have, readable or not. */
export function isFilled(job: Job, block: Block): boolean {
  return block.next + block.allowance > job.quality.size;
}

export function advanceBlock(job: Job, block: Block, number: number, scan: number): Block {
  const ahead = number >= block.next && number <= job.quality.size;
  return { ...block, next: ahead ? number + 1 : block.next, allowance: 0, lastScan: scan };
}

export function expectedInBlock(job: Job, block: Block): string | null {
  return block.next <= job.quality.size ? formatCode(job, 'quality', block.next) : null;
}

export function blockRange(job: Job): CodeRange {
  return [formatCode(job, 'quality', 1), formatCode(job, 'quality', job.quality.size)];
}
