/** An order's numbers, set against those that its rolls carry. */
import { codeAt, formatCode } from '../../../machines/job/codes.ts';
import { countIn, fill, type IndexSet, merge, spans } from '../../../machines/job/index-set.ts';
import { indexInRoll, type Job, numberAt, stepsTo, withOrder } from '../../../machines/job/job.ts';
import type { CodeRange } from '../../../machines/job/reasons.ts';
import type { RollSummary } from '../../../machines/roll/summary.ts';
import { numberOfCode } from './code-places.ts';
import { codesOf, type Numbers, numbersOn, type StoredJobs } from './roll-numbers.ts';

/** `total` is the sum of the other counts. A number counts once, however many rolls have it. */
export interface OrderTotals {
  total: number;
  /** On a roll that is not scrapped. */
  good: number;
  /** Missing, removed, scrapped or passed over, and on no other roll. */
  missingCount: number;
  /** Not yet reached. */
  unread: number;
  /** On rolls that retention has deleted. */
  unrecorded: number;
}

export interface OrderNumbers {
  totals: OrderTotals;
  /** Roll by roll. */
  good: Numbers[];
  lacking: Numbers[];
}

/** An order may be started again: to go on after another one, or with its reprints as a list. Each start is a part. */
interface Part {
  /** Its `count` is the part's total. */
  job: Job;
  /** The places from where its record begins to the furthest that any of its rolls should have had. */
  from: number;
  reach: number;
}

/** Jobs that are alike in this have the same codes in the same order. */
function lookOf(job: Job): string {
  const { prefixes, digits, alphabet, suffix, checkDigit, padded, codes, step, wrapTo } = job;
  const look = codes?.digest ?? [prefixes.enumerated, digits, alphabet, suffix, checkDigit, padded];
  return JSON.stringify([look, step, wrapTo]);
}

/** Where some numbers lie among those of a job. */
function placesIn(job: Job, all: Numbers[]): IndexSet {
  let places: IndexSet = false;
  const add = (start: number, length: number): void => {
    if (Number.isInteger(start)) places = fill(places, job.count, start, start + length, true);
  };
  const look = lookOf(job);
  for (const numbers of all) {
    if (lookOf(numbers.job) === look)
      for (const [start, end] of spans(numbers.places, numbers.job.count, true)) {
        // By both ends, since a stretch may begin before the job's first number, which counts as far behind it if it wraps.
        add(stepsTo(job, numberAt(numbers.job, start)), end - start);
        add(stepsTo(job, numberAt(numbers.job, end - 1)) + 1 - (end - start), end - start);
      }
    else
      for (const code of codesOf([numbers])) {
        const number = numberOfCode(job, code);
        if (number !== undefined && formatCode(job, 'enumerated', number) === code)
          add(indexInRoll(job, number), 1);
      }
  }
  return places;
}

export async function orderNumbersOf(
  jobs: StoredJobs,
  summaries: RollSummary[],
  mayBeCut: boolean,
): Promise<OrderNumbers> {
  const parts = new Map<string, Part>();
  const good: Numbers[] = [];
  for (const summary of summaries) {
    const stored = await jobs.of(summary.id);
    const job = { ...withOrder(stored, stored.order), count: stored.order?.total ?? stored.count };
    const key = `${lookOf(job)} ${job.first} ${job.count}`;
    const from = mayBeCut ? Math.max(0, indexInRoll(job, stored.first)) : 0;
    const part = parts.get(key) ?? { job, from, reach: from };
    const own = numbersOn(stored, summary);
    for (const [, end] of spans(placesIn(job, [own.good, own.lacking]), job.count, true))
      part.reach = Math.max(part.reach, end);
    parts.set(key, part);
    good.push(own.good);
  }

  const due = [...parts.values()].map(({ job, from, reach }) => ({
    job,
    places: fill(false, job.count, from, reach, true),
  }));
  const totals = { total: 0, good: 0, missingCount: 0, unread: 0, unrecorded: 0 };
  const [earlier, lacking]: [Numbers[], Numbers[]] = [[], []];
  for (const { job, from } of parts.values()) {
    const size = job.count;
    const own = merge(true, placesIn(job, earlier), size, false);
    const absent = merge(own, placesIn(job, good), size, false);
    const undue = merge(absent, placesIn(job, due), size, false);
    const places = merge(absent, undue, size, false);
    totals.total += countIn(own, size);
    totals.good += countIn(own, size) - countIn(absent, size);
    totals.missingCount += countIn(places, size);
    totals.unrecorded += countIn(undue, size, 0, from);
    totals.unread += countIn(undue, size, from);
    earlier.push({ job, places: true });
    lacking.push({ job, places });
  }
  return { totals, good, lacking };
}

export function* rangesOf(all: Numbers[]): Generator<CodeRange> {
  for (const { job, places } of all)
    for (const [start, end] of spans(places, job.count, true))
      yield [codeAt(job, start), codeAt(job, end - 1)];
}
