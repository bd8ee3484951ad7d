/** A stored verdict names stickers by their codes. These functions get the numbers back from the codes. */
import { counterValue } from '../../../machines/job/codes.ts';
import { type Job, stepsTo } from '../../../machines/job/job.ts';
import type { RollSummary } from '../../../machines/roll/summary.ts';

export type Lookup = (code: string) => number | undefined;

/**
 * The number in a code that was written by this job. It checks only the prefix and the counter, so do not use it on a
 * scan.
 */
export function numberOfCode(job: Job, code: string): number | undefined {
  if (job.codes) return job.codes.rowOf(code) || undefined;
  const { prefixes, suffix, checkDigit, alphabet } = job;
  if (!code.startsWith(prefixes.enumerated)) return undefined;
  const end = code.length - suffix.length - (checkDigit === 'none' ? 0 : 1);
  const number = counterValue(code.slice(prefixes.enumerated.length, end), alphabet);
  return number < 0 ? undefined : number;
}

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
