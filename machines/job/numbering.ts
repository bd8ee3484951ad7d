/** Numbers that continue from roll to roll: where the next roll begins, and which numbers have been used. */

import { fill, has, type IndexSet, merge, type Span, seek, spans } from './index-set.ts';
import { highestOf, inAnyCase, type Job, numberAt, roomFrom, stepsTo } from './job.ts';
import { rowsApart } from './lanes.ts';

/** Above every counter's highest value. */
export const NUMBER_SPACE = 2 ** 53;
const MAX_NUMBERED_JOBS = 1000;
/** Beyond this many, a job's oldest holes count as used. */
const MAX_HOLES = 1000;

export interface Numbering {
  key: string;
  /** Where the next roll may begin; the first is where it should. */
  starts: readonly number[];
  used: IndexSet;
  /** The `first` in the settings that `starts` went on from. */
  origin: number;
}

const keys = new WeakMap<Job, string>();

/**
 * A job keeps its numbers for as long as its name and the look of its codes stay the same. Letter case is no part of
 * that look, so that a change of `case` forgets nothing. The key is stored, and so part of the journal's format.
 */
function keyOf(job: Job): string {
  let key = keys.get(job);
  if (key === undefined) {
    const { prefixes, alphabet, digits, suffix } = inAnyCase(job);
    const look = job.codes ? [job.codes.foldedDigest] : [prefixes.enumerated, alphabet, digits, suffix];
    key = JSON.stringify([
      job.name,
      ...look,
      Math.abs(job.step),
      job.wrapTo === undefined ? job.first % Math.abs(job.step) : 0,
    ]);
    // Each lane goes on from a number of its own.
    if (job.lane !== undefined) key += job.lane;
    keys.set(job, key);
  }
  return key;
}

/** Successive numbers get successive indexes, whatever the step. */
function indexOf(job: Job, number: number): number {
  return Math.floor(number / Math.abs(job.step));
}

function numberingOf(all: readonly Numbering[], job: Job): Numbering | undefined {
  if (!job.continues || all.length === 0) return undefined;
  const key = keyOf(job);
  return all.findLast((numbering) => numbering.key === key);
}

/** Where a roll that opens now may begin; the first is where it should. */
export function startsOf(all: readonly Numbering[], job: Job): number[] {
  const numbering = numberingOf(all, job);
  return numbering?.origin === job.first
    ? numbering.starts.filter((start) => startingAt(job, start).count > 0)
    : [];
}

/** The job for one roll, whose run begins at `first`. */
export function startingAt(job: Job, first: number): Job {
  const total = job.total ?? (job.lane === undefined ? undefined : rowsApart(job));
  const ordered = total === undefined ? job.count : total - stepsTo(job, first);
  return { ...job, first, count: Math.max(0, Math.min(job.count, roomFrom(job, first), ordered)) };
}

export function isUsed(all: readonly Numbering[], job: Job, number: number): boolean {
  const numbering = numberingOf(all, job);
  return (
    numbering !== undefined &&
    (job.wrapTo !== undefined || (number - job.first) % job.step === 0) &&
    has(numbering.used, NUMBER_SPACE, indexOf(job, number))
  );
}

/** How many of so many numbers, from one of the job's on, come before one that is used. */
export function unusedFrom(all: readonly Numbering[], job: Job, number: number, most: number): number {
  const used = numberingOf(all, job)?.used;
  if (!used) return most;
  const at = indexOf(job, number);
  if (job.step > 0) return Math.min(most, seek(used, NUMBER_SPACE, at, true) - at);
  const last = [...spans(used, NUMBER_SPACE, true, Math.max(0, at + 1 - most), at + 1)].at(-1);
  return last ? at + 1 - last[1] : most;
}

/** The indexes of the numbers at some places: two spans where the counter wraps among them. */
function indexesOf(job: Job, start: number, end: number): Span[] {
  const [from, to] = [numberAt(job, start), numberAt(job, end - 1)];
  const [top, bottom] = [highestOf(job), job.wrapTo ?? 0];
  const parts =
    (to - from) * job.step >= 0
      ? [[from, to]]
      : job.step > 0
        ? [
            [from, top],
            [bottom, to],
          ]
        : [
            [from, bottom],
            [top, to],
          ];
  return parts.map((ends) => [indexOf(job, Math.min(...ends)), indexOf(job, Math.max(...ends)) + 1]);
}

function marked(used: IndexSet, job: Job, [start, end]: Span, value: boolean): IndexSet {
  return indexesOf(job, start, end).reduce((all, span) => fill(all, NUMBER_SPACE, ...span, value), used);
}

/** The first and the last number that earlier rolls have used of an order's, and how many. Null if they have none. */
export function overlapOf(
  all: readonly Numbering[],
  job: Job,
): { first: number; last: number; count: number } | null {
  const look = (key: string): string => key.replace(/\d+$/, '');
  // Any lane may have had them.
  const used = all
    .filter(({ key }) => job.continues && look(key) === look(keyOf(job)))
    .reduce<IndexSet>((sum, one) => merge(sum, one.used, NUMBER_SPACE, true), false);
  const shared = indexesOf(job, 0, job.total ?? job.count).flatMap((span) => [
    ...spans(used, NUMBER_SPACE, true, ...span),
  ]);
  const [low, high] = [shared[0], shared.at(-1)];
  if (!low || !high) return null;
  const numberOf = (index: number): number => index * Math.abs(job.step) + (job.first % Math.abs(job.step));
  const count = shared.reduce((sum, [start, end]) => sum + end - start, 0);
  return { first: numberOf(low[0]), last: numberOf(high[1] - 1), count };
}

/** An order begins at its own first number, and its numbers are its own, whoever had them before. */
export function beginOrder(all: readonly Numbering[], job: Job): readonly Numbering[] {
  const before = numberingOf(all, job);
  if (before === undefined) return all;
  const used = marked(before.used, job, [0, job.total ?? job.count], false);
  return all.map((one) => (one === before ? { ...one, starts: [], used } : one));
}

function withoutOldHoles(used: IndexSet, step: number): IndexSet {
  const list = [...spans(used, NUMBER_SPACE, true)];
  const excess = list.length - MAX_HOLES;
  if (excess <= 1) return used;
  const old = step > 0 ? list.slice(0, excess) : list.slice(-excess);
  return fill(used, NUMBER_SPACE, old[0]?.[0] ?? 0, old.at(-1)?.[1] ?? 0, true);
}

/** What the numbering needs to know of a roll. */
interface NumberedRoll {
  job: Job;
  source: Job;
  sequence: { read: IndexSet; good: number };
  removed: IndexSet;
  scrapped: boolean;
}

/** Takes in a roll that has ended or changed since. A scrapped one gives its numbers back. */
export function noteNumbers(
  all: readonly Numbering[],
  roll: NumberedRoll,
  isLatest: boolean,
): readonly Numbering[] {
  const { job, sequence, removed } = roll;
  if (!job.continues || (sequence.good === 0 && removed === false)) return all;
  const before = numberingOf(all, job);
  let used = before?.used ?? false;
  const taken = [...spans(merge(sequence.read, removed, job.count, true), job.count, true)];
  for (const span of taken) used = marked(used, job, span, !roll.scrapped);
  // A counter that wraps comes round to its numbers again, so those that lie ahead are free.
  const ahead = Math.max(job.count, Math.floor(roomFrom(job, job.first) / 2));
  if (job.wrapTo !== undefined && isLatest) used = marked(used, job, [job.count, job.count + ahead], false);
  // After a short roll the printer may go on from where it broke off, and it may print a scrapped one again.
  const own = [job.count, taken.at(-1)?.[1] ?? 0, 0].map((index) => numberAt(job, index));
  const onward = isLatest || !before ? { starts: own, origin: roll.source.first } : before;
  const numbering = { ...onward, key: keyOf(job), used: withoutOldHoles(used, job.step) };
  return [...all.filter((other) => other !== before), numbering].slice(-MAX_NUMBERED_JOBS);
}
