/** Starting an order, and how far it has come. */

import { codeAt, formatCode } from '../job/codes.ts';
import { type Job, roomFrom, stepsTo, withOrder } from '../job/job.ts';
import { laneJobsOf, rowsApart } from '../job/lanes.ts';
import { beginOrder, overlapOf } from '../job/numbering.ts';
import type { CodeRange } from '../job/reasons.ts';
import { type Context, chain, type Lane, type Step } from '../roll/context.ts';
import { rollsOf } from '../roll/recent-rolls.ts';
import { endsOrder, withEarlierPass } from '../roll/roll.ts';
import { putAway } from '../roll/roll-rules.ts';
import { type Action, recorded } from './action.ts';

/** Its first and last code, of whichever lanes. */
export function rangeOfOrder(job: Job): CodeRange {
  const last = laneJobsOf(job.lane === undefined ? job : { ...job, lanes: undefined }).at(-1) ?? job;
  return [codeAt(job, 0), codeAt(last, (last.total ?? last.count) - 1)];
}

/** For a line that is between rolls. */
export function startOrder(context: Context, action: Action<'start-order'>): Step | string {
  const order = { ...action.order, afterRoll: context.lastRollId };
  const job = withOrder(action.job, order);
  // An order that filled the whole round of a counter that wraps would end where it begins.
  const room = roomFrom(job, order.first) - Number(job.wrapTo !== undefined);
  if (room <= 0 || (job.step < 0 && order.first < (job.wrapTo ?? 0)))
    return `The job ${job.name} has no number ${order.first}. Check the first number.`;
  if (room < order.total)
    return `From ${codeAt(job, 0)} on, the job ${job.name} has only ${room} numbers. Check the first number and the quantity.`;
  const away = putAway(context);
  const numbering = away.set?.numbering ?? context.numbering;
  const overlap = action.overlap ? null : overlapOf(numbering, job);
  if (overlap) {
    const [first, last] = [overlap.first, overlap.last].map((number) =>
      formatCode(job, 'enumerated', number),
    );
    return `The order overlaps earlier rolls: ${overlap.count} of its numbers are on record, from ${first} to ${last}. If they are meant to be printed again, confirm that with "overlap".`;
  }
  const range = rangeOfOrder(job);
  const about = { job: job.name, order: order.name, customer: order.customer, total: order.total, range };
  return chain(context, away, {
    set: { job, numbering: beginOrder(numbering, job), waste: 0 },
    ...recorded(action, about),
  });
}

export interface OrderProgress {
  /** Null where the job has a total and no order has been started. */
  name: string | null;
  customer: string | null;
  first: string;
  last: string;
  total: number;
  /** The numbers that the run has come past. */
  done: number;
  isComplete: boolean;
  /** The code after its last, if the job has one. */
  next: string | null;
}

const isSameOrder = (one: Job, other: Job): boolean =>
  one.name === other.name &&
  one.first === other.first &&
  one.total === other.total &&
  one.order?.name === other.order?.name;

/** The lanes' shares, put together. */
function progressAcross(job: Job, lanes: readonly Lane[]): OrderProgress | null {
  const shares = lanes.flatMap(({ context }) => progressOf(context) ?? []);
  const [first, last] = [shares[0], shares.at(-1)];
  if (!first || !last) return null;
  // Numbered down the web, the next order begins after the last lane's numbers, and not after the first's.
  const isAcross = rowsApart(job) === Number.POSITIVE_INFINITY;
  return {
    ...first,
    last: last.last,
    total: first.total * shares.length,
    done: shares.reduce((sum, { done }) => sum + done, 0),
    isComplete: shares.every(({ isComplete }) => isComplete),
    next: isAcross ? first.next : last.next,
  };
}

export function progressOf(context: Context): OrderProgress | null {
  if (context.lanes) return progressAcross(context.job, context.lanes);
  const { job } = context;
  const { total, order } = job;
  if (total === undefined) return null;
  const latest = rollsOf(context).at(-1);
  const roll =
    latest && latest.id > (order?.afterRoll ?? 0) && isSameOrder(latest.source, job)
      ? withEarlierPass(latest)
      : null;
  const isPast = roll?.closed && !roll.scrapped;
  return {
    name: order?.name ?? null,
    customer: order?.customer ?? null,
    first: codeAt(job, 0),
    last: codeAt(job, total - 1),
    total,
    done: roll ? stepsTo(job, roll.job.first) + Math.min(roll.sequence.next, roll.job.count) : 0,
    isComplete: !!roll && !!isPast && endsOrder(roll),
    next: roomFrom(job, job.first) > total ? codeAt(job, total) : null,
  };
}
