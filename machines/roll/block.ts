import { formatCode } from '../job/codes.ts';
import type { Job } from '../job/job.ts';
import type { CodeRange } from '../job/reasons.ts';

/** A quality-control block, numbered from 1 to the job's size. */
export interface Block {
  next: number;
  /** Unreadable stickers since the last QC one. */
  allowance: number;
  /** The scan that last belonged to the block. */
  lastScan: number;
  /** The line has stopped for quality control. */
  announced: boolean;
  /** The line has stopped for a flaw in this block, which it does once. */
  broken: boolean;
  /** On a second pass, the number after the last that the first had read. Those before it may have been pulled. */
  knownUntil: number;
}

export function fitsBlock(job: Job, block: Block, number: number): boolean {
  return number >= block.next && number <= Math.min(block.next + block.allowance, job.quality.size);
}

/** Every place has had a sticker, readable or not. */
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
