/** A roll is stored with a first number and a count of its own. This is the job that it came from. */

import type { Database } from 'better-sqlite3';
import { type Job, stepsTo } from '../../../machines/job/job.ts';
import { laneJobsOf, rowsOf, wholeJobOf } from '../../../machines/job/lanes.ts';
import { numberFrom } from './query.ts';

/** Each lane's numbers are told from the job's very first, so that is looked up. It is the roll's if the settings have gone on. */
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

/** Without its order. A `total` of the job's own is given as what is left of it, so that it ends where it did. */
export function sourceOf(db: Database, roll: number, own: Job): Job {
  if (own.lanes) return acrossLanes(db, wholeJobOf(own));
  const { order, total, ...job } = own;
  if (order) return { ...job, count: order.ownCount ?? job.count };
  if (total === undefined) return job;
  const isLast = "SELECT 1 FROM events WHERE roll = ? AND payload ->> 'reason' = 'order-complete'";
  if (numberFrom(db, isLast, roll)) return { ...job, total: job.count };
  const latest = "SELECT value ->> 'first' FROM settings WHERE scope = ? AND value ->> 'total' = ?";
  const first = numberFrom(db, latest, `job ${job.name}`, total) ?? job.first;
  const left = total - stepsTo({ ...job, first }, job.first);
  // The settings may have gone on to other numbers since.
  return { ...job, total: Number.isInteger(left) && left >= job.count && left <= total ? left : total };
}
