/** A stored verdict names stickers by their codes. These functions get the numbers back from the codes. */

import { type Job, stepsTo } from '../../../machines/job/job.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';

export type Lookup = (code: string) => number | undefined;

/**
 * The number that a roll begins with, judged by the codes in its verdict. If the counter wraps, that need not be the
 * lowest: of 9998 and 2, it is 9998. So this takes the number from which the others are the fewest steps away.
 */
export function earliestOf(job: Job, { firstCode, missing, removed }: RollSummary, numberOf: Lookup): number {
  const numbers = [firstCode, missing[0]?.[0], removed[0]?.[0]].flatMap((code) =>
    code ? (numberOf(code) ?? []) : [],
  );
  const spreadFrom = (first: number): number => {
    const steps = numbers.map((number) => stepsTo({ ...job, first }, number));
    return steps.every((step) => Number.isInteger(step) && step >= 0)
      ? Math.max(...steps)
      : Number.MAX_SAFE_INTEGER;
  };
  if (numbers.includes(job.first) && spreadFrom(job.first) < job.count) return job.first;
  return numbers.toSorted((a, b) => spreadFrom(a) - spreadFrom(b))[0] ?? job.first;
}
