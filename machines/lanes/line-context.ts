/**
 * Each lane has a statechart and a context of its own. The facts that belong to the whole line, such as the causes of
 * its stop and its counters, are handed from lane to lane. The line's context is put together from the lanes'.
 */

import type { Job } from '../job/job.ts';
import { laneJobsOf, totalProblem } from '../job/lanes.ts';
import { type Context, initialContext, type Lane } from '../roll/context.ts';
import { findRoll, rollsOf, runningRoll } from '../roll/recent-rolls.ts';
import type { Roll } from '../roll/roll.ts';
import { forgetAll, retireRoll } from '../roll/seen.ts';

const SHARED = [
  'lastRollId',
  'lastDefectId',
  'ledger',
  'overrun',
  'undoable',
  'causes',
  'unlisted',
  'causeCount',
  'startId',
  'lasting',
] as const;

export type Shared = Pick<Context, (typeof SHARED)[number]>;

/** The fields are written out, because this runs for every lane at every scan. */
export function sharedOf(context: Shared): Shared {
  return {
    lastRollId: context.lastRollId,
    lastDefectId: context.lastDefectId,
    ledger: context.ledger,
    overrun: context.overrun,
    undoable: context.undoable,
    causes: context.causes,
    unlisted: context.unlisted,
    causeCount: context.causeCount,
    startId: context.startId,
    lasting: context.lasting,
  };
}

export function sharesAll(one: Shared, other: Shared): boolean {
  return one === other || SHARED.every((key) => one[key] === other[key]);
}

/** The context of each lane, beginning with lane 1. A line without lanes counts as one lane. */
export function lanesOf(context: Context): Context[] {
  return context.lanes?.map((lane) => lane.context) ?? [context];
}

/**
 * The context of the lane that a cause, a notice or an action is about. If it is about no lane, this is the line's
 * context.
 */
export function laneFor(
  context: Context,
  { lane, roll }: { lane?: number | undefined; roll?: number | null | undefined },
): Context {
  const { lanes } = context;
  if (lanes === undefined) return context;
  return (lanes[(lane ?? 0) - 1] ?? lanes.find((one) => findRoll(one.context, roll)))?.context ?? context;
}

/**
 * The lane that leads the display. It is the first with an open defect in this stop, or else the first that a cause
 * names, or else lane 1.
 */
export function leadOf(lanes: readonly Lane[], { causes }: Shared): Lane {
  const isOpen = ({ lane = 0, roll, defect }: Shared['causes'][number]): boolean => {
    const own = lanes[lane - 1];
    return !!own && !!findRoll(own.context, roll)?.open.some((one) => one.defect === defect);
  };
  const lead = lanes[((causes.find(isOpen) ?? causes.find(({ lane }) => lane))?.lane ?? 1) - 1] ?? lanes[0];
  if (lead === undefined) throw new Error('The line has no lanes.');
  return lead;
}

export function lineContextOf(job: Job, given: readonly Lane[], shared: Shared): Context {
  const lanes = given.map((lane) =>
    sharesAll(lane.context, shared) ? lane : { ...lane, context: { ...lane.context, ...sharedOf(shared) } },
  );
  return { ...leadOf(lanes, shared).context, job, lanes };
}

/** The line with other values for some of the facts that its lanes share. */
export function withShared(context: Context, shared: Partial<Shared>): Context {
  const changed = { ...context, ...shared };
  return context.lanes ? lineContextOf(context.job, context.lanes, changed) : changed;
}

/**
 * Sets the line up for a job with different lanes, on a new web. No lane may have a roll open. The earlier rolls can
 * still be reworked, and those of a lane that no longer exists move to lane 1.
 */
export function regrouped(context: Context, job: Job): Context {
  const before = lanesOf(context).map((lane) => ({ ...lane, ...forgetAll(lane).set }));
  const jobs = laneJobsOf(job);
  const rolls = before.flatMap(rollsOf).sort((one, other) => one.id - other.id);
  const lanes = jobs.map((own, at): Lane => {
    const earlier = rolls.filter(({ job: { lane = 1 } }) => (lane > jobs.length ? 0 : lane - 1) === at);
    const isOwn = ({ roll }: { roll: number | null }): boolean => earlier.some(({ id }) => id === roll);
    return {
      phase: 'awaitingNewRoll',
      context: {
        ...initialContext(own),
        ...sharedOf(context),
        lastBlockId: Math.max(...before.map(({ lastBlockId }) => lastBlockId)),
        isAtRest: context.isAtRest,
        isRestored: context.isRestored,
        earlier,
        samples: [
          ...(before[at]?.samples.filter(({ roll }) => roll === null) ?? []),
          ...before.flatMap(({ samples }) => samples).filter(isOwn),
        ],
        acknowledged: before.flatMap(({ acknowledged }) => acknowledged).filter(isOwn),
      },
    };
  });
  return job.lanes ? lineContextOf(job, lanes, context) : leadOf(lanes, context).context;
}

/**
 * The roll of this lane that lies beside a roll of another. One row of markers opens rolls with consecutive ids, so the
 * ids tell.
 */
export function rollBeside(lane: Context, { id, job }: Roll): Roll | undefined {
  const likely = id + (lane.job.lane ?? 1) - (job.lane ?? 1);
  return rollsOf(lane)
    .filter((roll) => roll.job.name === job.name && Math.abs(roll.id - id) < (job.lanes?.count ?? 1))
    .sort((one, other) => Math.abs(one.id - likely) - Math.abs(other.id - likely))[0];
}

/**
 * The line with another job for its next rolls. Returns null if the job does not fit: its total does not fill its
 * lanes, or it has different lanes while a roll is still being checked.
 */
export function withNextJob(context: Context, job: Job): Context | null {
  if (totalProblem(job) !== null) return null;
  if (JSON.stringify(job.lanes) === JSON.stringify(context.job.lanes)) {
    const jobs = laneJobsOf(job);
    const lanes = context.lanes?.map((lane, at) => ({
      ...lane,
      context: { ...lane.context, job: jobs[at] ?? job },
    }));
    return lanes ? lineContextOf(job, lanes, context) : { ...context, job };
  }
  const lanes: Lane[] = [];
  for (const lane of lanesOf(context)) {
    if (runningRoll(lane) || lane.roll?.closed === false || lane.later.length > 0) return null;
    lanes.push({ phase: 'awaitingNewRoll', context: { ...lane, ...retireRoll(lane).set } });
  }
  return regrouped({ ...context, lanes }, job);
}
