/**
 * A roll's stored job has that roll's own first number and count. This works back to the job as it was in the settings.
 */

import type { Database } from 'better-sqlite3';
import { type Job, stepsTo } from '../../../machines/job/job.ts';
import { laneJobsOf, rowsOf, wholeJobOf } from '../../../machines/job/lanes.ts';
import { numberFrom } from './query.ts';

/**
 * For a job with lanes. Each lane's numbers are worked out from the job's original first number, so that is looked up
 * in the recorded settings. If those have since changed to other numbers, the roll's own first number is used.
 */
function acrossLanes(db: Database, { order, ...job }: Job): Job {
  if (order) return { ...job, total: undefined, count: order.ownCount ?? job.count };
  if (!job.continues) return job;
  const setting = (key: string): number | null =>
    numberFrom(db, 'SELECT value ->> ? FROM settings WHERE scope = ?', key, `job ${job.name}`);
  const first = setting('first') ?? job.first;
  const rows = stepsTo({ ...job, first }, job.first);
  const isOrigin = Number.isInteger(rows) && rows >= 0 && rows < rowsOf(laneJobsOf(job)[0] ?? job);
  return isOrigin ? { ...job, first, count: setting('count') ?? job.count } : job;
}

/**
 * The job that a roll came from, without its order. If the job has a `total`, this gives what was left of it, so that
 * the replay ends at the same number.
 */
export function sourceOf(db: Database, roll: number, stored: Job): Job {
  if (stored.lanes) return acrossLanes(db, wholeJobOf(stored));
  const { order, total, ...job } = stored;
  if (order) return { ...job, count: order.ownCount ?? job.count };
  if (total === undefined) return job;
  const isLast = "SELECT 1 FROM events WHERE roll = ? AND payload ->> 'reason' = 'order-complete'";
  if (numberFrom(db, isLast, roll)) return { ...job, total: job.count };
  const latest = "SELECT value ->> 'first' FROM settings WHERE scope = ? AND value ->> 'total' = ?";
  const first = numberFrom(db, latest, `job ${job.name}`, total) ?? job.first;
  const left = total - stepsTo({ ...job, first }, job.first);
  // If the settings have since changed to other numbers, `left` makes no sense, and the whole total is used.
  return { ...job, total: Number.isInteger(left) && left >= job.count && left <= total ? left : total };
}
