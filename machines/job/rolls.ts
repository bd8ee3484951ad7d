/** How the numbers of a job are divided into rolls, where they continue from one roll to the next. */
import { type Job, roomFrom, stepsTo } from './job.ts';
import { rowsApart } from './lanes.ts';

/** See `leewayOf`. */
const MAX_LEEWAY = 10;

/** How many numbers there are from `first` on, until the order, the lane's share, the counter or the list ends. */
export function numbersLeft(job: Job, first: number): number {
  const total = job.total ?? (job.lane === undefined ? undefined : rowsApart(job));
  const ordered = total === undefined ? Number.POSITIVE_INFINITY : total - stepsTo(job, first);
  return Math.max(0, Math.min(roomFrom(job, first), ordered));
}

/** Whether a number is one of the order's, or of the job's if no order has been started. */
export function isOrdered(job: Job, number: number): boolean {
  const steps = stepsTo(job, number);
  return Number.isInteger(steps) && steps >= 0 && numbersLeft(job, number) > 0;
}

/** The job for one roll that begins at `first`. Its count is cut short where the numbers end. */
export function startingAt(job: Job, first: number, count = job.count): Job {
  return { ...job, first, count: Math.min(count, numbersLeft(job, first)) };
}

/**
 * How many stickers may pass the scanner unseen when somebody handles the web: 10, or a quarter of a shorter roll. A
 * web may have been wound back by that many, and a new reel may have been threaded that far.
 */
export function leewayOf({ count }: Pick<Job, 'count'>): number {
  return Math.min(MAX_LEEWAY, Math.floor(count / 4));
}
