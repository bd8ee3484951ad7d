/**
 * Compares the numbers of an order with those on its rolls, to find which are good and which have to be printed again.
 */

import { codeAt, formatCode, numberOfCode } from '../../../machines/job/codes.ts';
import { countIn, fill, type IndexSet, merge, spans } from '../../../machines/job/index-set.ts';
import { indexInRoll, type Job, numberAt, stepsTo, withOrder } from '../../../machines/job/job.ts';
import type { CodeRange } from '../../../machines/job/reasons.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import { codesOf, type Numbers, numbersOn, type StoredJobs } from './roll-numbers.ts';

/** `total` is the sum of the other counts. A number counts once, however many rolls have it. */
export interface OrderTotals {
  total: number;
  /** The numbers that are on a roll that has not been scrapped. */
  good: number;
  /** The numbers that are missing, removed, scrapped or skipped, and are on no other roll. */
  missingCount: number;
  /** The numbers that the order has not reached yet. */
  unread: number;
  /** The numbers of rolls that retention has deleted. */
  unrecorded: number;
}

export interface OrderNumbers {
  totals: OrderTotals;
  /** One entry for each roll. */
  good: Numbers[];
  lacking: Numbers[];
}

/**
 * One start of an order. An order may be started more than once: to go on after another order has run, or with its
 * reprints as a list.
 */
interface Part {
  /** Its `count` is the quantity of this whole part, and not of one roll. */
  job: Job;
  /** The indexes that the rolls on record should cover: from `from` up to, but not including, `reach`. */
  from: number;
  reach: number;
}

/** Two jobs for which this gives the same text have the same codes in the same order. */
function codeSeriesOf(job: Job): string {
  const { prefixes, digits, alphabet, suffix, checkDigit, padded, codes, step, wrapTo } = job;
  const series = codes?.digest ?? [prefixes.enumerated, digits, alphabet, suffix, checkDigit, padded];
  return JSON.stringify([series, step, wrapTo]);
}

/** The indexes that the given numbers have in this job. Numbers that the job does not have are left out. */
function indexesIn(job: Job, all: Numbers[]): IndexSet {
  let indexes: IndexSet = false;
  const add = (start: number, length: number): void => {
    if (Number.isInteger(start)) indexes = fill(indexes, job.count, start, start + length, true);
  };
  const series = codeSeriesOf(job);
  for (const numbers of all) {
    if (codeSeriesOf(numbers.job) === series)
      for (const [start, end] of spans(numbers.indexes, numbers.job.count, true)) {
        // The stretch is placed once by its start and once by its end. It may begin before the job's first number, and
        // with a counter that wraps, such a start looks as if it came far after that number.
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
  return indexes;
}

/** If retention has deleted rolls, the order's first rolls may no longer be on record. */
export async function orderNumbersOf(
  jobs: StoredJobs,
  summaries: RollSummary[],
  hasDeletedRolls: boolean,
): Promise<OrderNumbers> {
  const parts = new Map<string, Part>();
  const good: Numbers[] = [];
  for (const summary of summaries) {
    const stored = await jobs.of(summary.id);
    const job = { ...withOrder(stored, stored.order), count: stored.order?.total ?? stored.count };
    const key = `${codeSeriesOf(job)} ${job.first} ${job.count}`;
    const from = hasDeletedRolls ? Math.max(0, indexInRoll(job, stored.first)) : 0;
    const part = parts.get(key) ?? { job, from, reach: from };
    const onRoll = numbersOn(stored, summary);
    for (const [, end] of spans(indexesIn(job, [onRoll.good, onRoll.lacking]), job.count, true))
      part.reach = Math.max(part.reach, end);
    parts.set(key, part);
    good.push(onRoll.good);
  }

  const due = [...parts.values()].map(({ job, from, reach }) => ({
    job,
    indexes: fill(false, job.count, from, reach, true),
  }));
  const totals = { total: 0, good: 0, missingCount: 0, unread: 0, unrecorded: 0 };
  const [earlier, lacking]: [Numbers[], Numbers[]] = [[], []];
  for (const { job, from } of parts.values()) {
    const size = job.count;
    const uncounted = merge(true, indexesIn(job, earlier), size, false);
    const absent = merge(uncounted, indexesIn(job, good), size, false);
    const notDue = merge(absent, indexesIn(job, due), size, false);
    const indexes = merge(absent, notDue, size, false);
    totals.total += countIn(uncounted, size);
    totals.good += countIn(uncounted, size) - countIn(absent, size);
    totals.missingCount += countIn(indexes, size);
    totals.unrecorded += countIn(notDue, size, 0, from);
    totals.unread += countIn(notDue, size, from);
    earlier.push({ job, indexes: true });
    lacking.push({ job, indexes });
  }
  return { totals, good, lacking };
}

export function* rangesOf(all: Numbers[]): Generator<CodeRange> {
  for (const { job, indexes } of all)
    for (const [start, end] of spans(indexes, job.count, true))
      yield [codeAt(job, start), codeAt(job, end - 1)];
}
