import { codeAt } from '../job/codes.ts';
import { countIn, fill, has, type IndexSet, seek, spans } from '../job/index-set.ts';
import type { Job } from '../job/job.ts';

/** A roll lists this many strays by code, and counts the rest. */
export const MAX_LISTED_STRAYS = 1000;

/** A stretch longer than this is part of the run, and no longer a few stickers out of place. */
export const MAX_DISPLACED = 10;

/** One account of what the scans so far say about a run. */
export interface Sequence {
  read: IndexSet;
  /** How many places are in `read`. */
  good: number;
  /** The place that should come next; the job's count when none is left. */
  next: number;
  /** One past the furthest place read. */
  reach: number;
  /** Wrong stickers since the last right one. Each may have stood in the place of one that is due. */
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

/** Counts an unread place and goes on from there. */
export function advance(job: Job, sequence: Sequence, index: number): Sequence {
  const read = fill(sequence.read, job.count, index, index + 1, true);
  return {
    read,
    good: sequence.good + 1,
    next: index + 1 >= sequence.reach ? index + 1 : seek(read, job.count, index + 1, false),
    reach: Math.max(sequence.reach, index + 1),
    allowance: 0,
    strays: sequence.strays,
    strayCount: sequence.strayCount,
  };
}

/** Counts a sticker that came late, and stays where it is. */
export function fillHole(job: Job, sequence: Sequence, index: number): Sequence {
  return {
    ...sequence,
    read: fill(sequence.read, job.count, index, index + 1, true),
    good: sequence.good + 1,
  };
}

/** Counts places without a scan in sequence. They must begin no later than the one that is due. */
export function countSpan(job: Job, sequence: Sequence, start: number, end: number): Sequence {
  const read = fill(sequence.read, job.count, start, end, true);
  const next = seek(read, job.count, sequence.next, false);
  return {
    ...sequence,
    read,
    good: sequence.good + end - start - countIn(sequence.read, job.count, start, end),
    next,
    reach: Math.max(sequence.reach, end),
    allowance: Math.max(0, sequence.allowance - (next - sequence.next)),
  };
}

/** Takes back places that were counted. */
export function uncount(job: Job, sequence: Sequence, start: number, end: number): Sequence {
  const good = sequence.good - countIn(sequence.read, job.count, start, end);
  return { ...sequence, read: fill(sequence.read, job.count, start, end, false), good };
}

export function withStray(sequence: Sequence, code: string): Sequence {
  return {
    ...sequence,
    allowance: sequence.allowance + 1,
    strays: sequence.strays.length < MAX_LISTED_STRAYS ? [...sequence.strays, code] : sequence.strays,
    strayCount: sequence.strayCount + 1,
  };
}

/** Goes on from an earlier place. If only a few stickers were read beyond it, they were strays. */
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

/** How many stickers this account says are missing or astray. */
export function damage(sequence: Sequence): number {
  return sequence.reach - sequence.good + sequence.strayCount;
}
