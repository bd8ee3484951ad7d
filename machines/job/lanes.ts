/** Splits a job that has lanes into one job for each lane. */
import { type Message, message } from '../message.ts';
import { type Job, roomFrom } from './job.ts';

/** The job with its numbers moved on by `by`, and with its total multiplied by `share`. */
function shifted(job: Job, by: number, share: number): Job {
  const { first, total, order } = job;
  return {
    ...job,
    first: first + by,
    ...(total !== undefined && { total: Math.round(total * share) }),
    ...(order && { order: { ...order, first: order.first + by, total: Math.round(order.total * share) } }),
  };
}

/** Jobs are compared by identity elsewhere, so a job must always give the same objects for its lanes. */
const laneJobs = new WeakMap<Job, readonly Job[]>();

/** The job of each lane, with its own first number and its share of the order. A job without lanes gives just itself. */
export function laneJobsOf(job: Job): readonly Job[] {
  const { lanes } = job;
  if (lanes === undefined) return [job];
  const jobs =
    laneJobs.get(job) ??
    Array.from({ length: lanes.count }, (_, index) => ({
      ...shifted(job, index * lanes.offset, 1 / lanes.count),
      lane: index + 1,
    }));
  laneJobs.set(job, jobs);
  return jobs;
}

/** The job that a lane's job was split from. */
export function wholeJobOf(laneJob: Job): Job {
  const { lane, ...job } = laneJob;
  return lane && job.lanes ? shifted(job, (1 - lane) * job.lanes.offset, job.lanes.count) : laneJob;
}

/**
 * After how many rows a lane would reach the first number of another lane. With `offset: 1000` and `step: 1` that is
 * 1000. Lanes that are numbered across the web never meet, which gives infinity.
 */
export function rowsApart({ lanes, step }: Pick<Job, 'lanes' | 'step'>): number {
  for (let apart = 1; lanes && apart < lanes.count; apart++)
    if ((apart * lanes.offset) % step === 0) return Math.abs((apart * lanes.offset) / step);
  return Number.POSITIVE_INFINITY;
}

/** How many numbers a lane's job can use over all its rolls. */
export function rowsOf(job: Job): number {
  return job.continues ? (job.total ?? rowsApart(job)) : job.count;
}

/** Why a total cannot be shared among the job's lanes, if it cannot. */
export function totalProblem(job: Job): Message | null {
  const { lanes, total } = job;
  if (lanes === undefined || total === undefined) return null;
  const rows = total / lanes.count;
  if (!Number.isInteger(rows))
    return message('order.partRow', { total, lanes: lanes.count, whole: Math.ceil(rows) * lanes.count });
  if (rows > rowsApart(job)) return message('order.lanesOverlap', { each: rows });
  const short = laneJobsOf(job).find((laneJob) => roomFrom(laneJob, laneJob.first) < rows);
  return short ? message('order.laneRunsOut', { lane: short.lane }) : null;
}

/** The `lane` field for an event or a cause. A job without lanes adds no such field. */
export function laneOf({ lane }: Job): { lane?: number } {
  return lane === undefined ? {} : { lane };
}
