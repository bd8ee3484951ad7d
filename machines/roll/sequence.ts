/** Which numbers of a run have been read, and which is due. Numbers are given as their indexes in the roll. */

import { codeAt } from '../job/codes.ts';
import { countIn, fill, has, type IndexSet, seek, spans } from '../job/index-set.ts';
import type { Job } from '../job/job.ts';

/** A roll lists this many strays by their codes, and only counts the rest. */
export const MAX_LISTED_STRAYS = 1000;

/** Up to this many stickers in a row can be strays. A longer stretch is taken to be the run itself. */
export const MAX_DISPLACED = 10;

/** One explanation of the scans so far. A roll may have two at a time. */
export interface Sequence {
  read: IndexSet;
  /** How many indexes are in `read`. */
  good: number;
  /** The index that is due. It is the job's count when none is left. */
  next: number;
  /** The index after the furthest one that has been read. */
  reach: number;
  /**
   * How many wrong or unreadable stickers have come since the last good one. Each may have been one that was due, so
   * the next number may be that much further on.
   */
  allowance: number;
  strays: readonly string[];
  strayCount: number;
}

export const emptySequence: Sequence = {
  read: false,
  good: 0,
  next: 0,
  reach: 0,
  allowance: 0,
  strays: [],
  strayCount: 0,
};

/** Only the fields of a sequence, out of something that has more. */
export function sequenceOf({ read, good, next, reach, allowance, strays, strayCount }: Sequence): Sequence {
  return { read, good, next, reach, allowance, strays, strayCount };
}

export function hasRead(job: Job, sequence: Sequence, index: number): boolean {
  return has(sequence.read, job.count, index);
}

export function fits(job: Job, sequence: Sequence, index: number): boolean {
  if (index === sequence.next) return true;
  return (
    index > sequence.next && index <= sequence.next + sequence.allowance && !hasRead(job, sequence, index)
  );
}

export function isHole(job: Job, sequence: Sequence, index: number): boolean {
  return index < sequence.next && !hasRead(job, sequence, index);
}

/** Counts an index that has not been read before, and continues from there. */
export function advance(job: Job, sequence: Sequence, index: number): Sequence {
  return countSpan(job, sequence, index, index + 1);
}

/** Counts a sticker that came late. The index that is due stays the same. */
export function fillHole(job: Job, sequence: Sequence, index: number): Sequence {
  return {
    ...sequence,
    read: fill(sequence.read, job.count, index, index + 1, true),
    good: sequence.good + 1,
  };
}

/** Counts the indexes from `start` up to, but not including, `end`. None of them may have been read before. */
export function countSpan(job: Job, sequence: Sequence, start: number, end: number): Sequence {
  const read = fill(sequence.read, job.count, start, end, true);
  return {
    read,
    good: sequence.good + end - start,
    next: end >= sequence.reach ? end : seek(read, job.count, end, false),
    reach: Math.max(sequence.reach, end),
    allowance: 0,
    strays: sequence.strays,
    strayCount: sequence.strayCount,
  };
}

/** The sequence as if these indexes had not been read. It has still come as far. */
export function without(job: Job, sequence: Sequence, indexes: IndexSet): Sequence {
  let { read, good } = sequence;
  for (const [start, end] of spans(indexes, job.count, true, 0, sequence.reach)) {
    const count = countIn(read, job.count, start, end);
    if (count > 0) [read, good] = [fill(read, job.count, start, end, false), good - count];
  }
  return { ...sequence, read, good };
}

export function withStray(sequence: Sequence, code: string): Sequence {
  return {
    ...sequence,
    allowance: sequence.allowance + 1,
    strays: sequence.strays.length < MAX_LISTED_STRAYS ? [...sequence.strays, code] : sequence.strays,
    strayCount: sequence.strayCount + 1,
  };
}

/** Continues from an earlier index. If only a few stickers had been read beyond it, they were strays. */
export function turnBack(job: Job, sequence: Sequence, index: number): Sequence {
  const ahead: number[] = [];
  for (const [start, end] of spans(sequence.read, job.count, true, index)) {
    if (ahead.length + end - start > MAX_DISPLACED) return advance(job, sequence, index);
    for (let stray = start; stray < end; stray++) ahead.push(stray);
  }
  const read = fill(sequence.read, job.count, index, job.count, false);
  const shortened = { ...sequence, read, good: sequence.good - ahead.length, reach: index };
  return advance(
    job,
    ahead.reduce((result, stray) => withStray(result, codeAt(job, stray)), shortened),
    index,
  );
}

/** How many stickers are missing or stray if this sequence is the true one. The sequence with fewer is the likelier. */
export function damage(sequence: Sequence): number {
  return sequence.reach - sequence.good + sequence.strayCount;
}
