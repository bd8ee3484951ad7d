/** Numbers that continue from roll to roll: where the next roll begins, and which numbers have been used. */

import { fill, has, type IndexSet, merge, type Span, seek, spans } from './index-set.ts';
import { highestOf, inAnyCase, type Job, numberAt, roomFrom, stepsTo } from './job.ts';
import { rowsApart } from './lanes.ts';

/** The size of the sets of used numbers. It is larger than the highest value of any counter. */
export const NUMBER_SPACE = 2 ** 53;
/** The numbers of this many jobs are remembered. The job that was used longest ago is forgotten first. */
const MAX_NUMBERED_JOBS = 1000;
/** A hole is a span of unused numbers between used ones. Beyond this many, the oldest count as used, to bound the memory. */
const MAX_HOLES = 1000;

/** What the line remembers about the numbers of one job, or of one lane of it. */
export interface Numbering {
  /** Identifies the job. See `keyOf`. */
  key: string;
  /** The numbers with which the next roll may begin. The first of them is the one that is expected. */
  starts: readonly number[];
  used: IndexSet;
  /** The job's `first` when `starts` was worked out. If somebody changes `first`, the next roll begins there instead. */
  origin: number;
}

const keys = new WeakMap<Job, string>();

/**
 * A job keeps its used numbers for as long as its name and the format of its codes stay the same. Letter case is left
 * out, so that changing `case` forgets nothing. The key is stored, so it is part of the journal's format.
 */
function keyOf(job: Job): string {
  let key = keys.get(job);
  if (key === undefined) {
    const { prefixes, alphabet, digits, suffix } = inAnyCase(job);
    const format = job.codes ? [job.codes.foldedDigest] : [prefixes.enumerated, alphabet, digits, suffix];
    key = JSON.stringify([
      job.name,
      ...format,
      Math.abs(job.step),
      job.wrapTo === undefined ? job.first % Math.abs(job.step) : 0,
    ]);
    // Each lane has its own numbering, so the lane's number is appended.
    if (job.lane !== undefined) key += job.lane;
    keys.set(job, key);
  }
  return key;
}

/** Where a number is kept in `used`. With `step: 5`, the numbers 10 and 15 get the slots 2 and 3, so they form one span. */
function slotOf(job: Job, number: number): number {
  return Math.floor(number / Math.abs(job.step));
}

function numberingOf(all: readonly Numbering[], job: Job): Numbering | undefined {
  if (!job.continues || all.length === 0) return undefined;
  const key = keyOf(job);
  return all.findLast((numbering) => numbering.key === key);
}

/** The numbers with which a roll that opens now may begin. The first of them is the one that is expected. */
export function startsOf(all: readonly Numbering[], job: Job): number[] {
  const numbering = numberingOf(all, job);
  return numbering?.origin === job.first
    ? numbering.starts.filter((start) => startingAt(job, start).count > 0)
    : [];
}

/** The job for one roll that begins at `first`. Its count is cut short where the order, the counter or the list ends. */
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
    has(numbering.used, NUMBER_SPACE, slotOf(job, number))
  );
}

/** How many numbers in a row are unused, from `number` on in the direction of the run. It counts no further than `most`. */
export function unusedFrom(all: readonly Numbering[], job: Job, number: number, most: number): number {
  const used = numberingOf(all, job)?.used;
  if (!used) return most;
  const slot = slotOf(job, number);
  if (job.step > 0) return Math.min(most, seek(used, NUMBER_SPACE, slot, true) - slot);
  const last = [...spans(used, NUMBER_SPACE, true, Math.max(0, slot + 1 - most), slot + 1)].at(-1);
  return last ? slot + 1 - last[1] : most;
}

/** The slots of the numbers at the indexes from `start` up to `end`. That is two spans if the counter wraps among them. */
function slotsOf(job: Job, start: number, end: number): Span[] {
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
  return parts.map((ends) => [slotOf(job, Math.min(...ends)), slotOf(job, Math.max(...ends)) + 1]);
}

function withUsed(used: IndexSet, job: Job, [start, end]: Span, value: boolean): IndexSet {
  return slotsOf(job, start, end).reduce((all, span) => fill(all, NUMBER_SPACE, ...span, value), used);
}

/** Which of an order's numbers earlier rolls have used: the first, the last and how many. Null if they have used none. */
export function overlapOf(
  all: readonly Numbering[],
  job: Job,
): { first: number; last: number; count: number } | null {
  const withoutLane = (key: string): string => key.replace(/\d+$/, '');
  // The numbers count as used whichever lane has used them.
  const used = all
    .filter(({ key }) => job.continues && withoutLane(key) === withoutLane(keyOf(job)))
    .reduce<IndexSet>((sum, numbering) => merge(sum, numbering.used, NUMBER_SPACE, true), false);
  const shared = slotsOf(job, 0, job.total ?? job.count).flatMap((span) => [
    ...spans(used, NUMBER_SPACE, true, ...span),
  ]);
  const [low, high] = [shared[0], shared.at(-1)];
  if (!low || !high) return null;
  const numberOf = (slot: number): number => slot * Math.abs(job.step) + (job.first % Math.abs(job.step));
  const count = shared.reduce((sum, [start, end]) => sum + end - start, 0);
  return { first: numberOf(low[0]), last: numberOf(high[1] - 1), count };
}

/** Makes the next roll begin at the order's first number, and frees the order's numbers even if earlier rolls used them. */
export function beginOrder(all: readonly Numbering[], job: Job): readonly Numbering[] {
  const before = numberingOf(all, job);
  if (before === undefined) return all;
  const used = withUsed(before.used, job, [0, job.total ?? job.count], false);
  return all.map((numbering) => (numbering === before ? { ...numbering, starts: [], used } : numbering));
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

/** Notes the numbers of a roll that has ended, or that has been changed after its end. A scrapped roll frees them again. */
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
  for (const span of taken) used = withUsed(used, job, span, !roll.scrapped);
  // A counter that wraps will reach its old numbers again, so the half round that lies ahead is freed.
  const ahead = Math.max(job.count, Math.floor(roomFrom(job, job.first) / 2));
  if (job.wrapTo !== undefined && isLatest) used = withUsed(used, job, [job.count, job.count + ahead], false);
  // The next roll is expected after this one's last number. The printer may also go on from where a short roll broke
  // off, or print this roll again.
  const starts = [job.count, taken.at(-1)?.[1] ?? 0, 0].map((index) => numberAt(job, index));
  const onward = isLatest || !before ? { starts, origin: roll.source.first } : before;
  const numbering = { ...onward, key: keyOf(job), used: withoutOldHoles(used, job.step) };
  return [...all.filter((other) => other !== before), numbering].slice(-MAX_NUMBERED_JOBS);
}
