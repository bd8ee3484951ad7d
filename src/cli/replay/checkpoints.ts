/** Makes the checkpoints that a replayed line starts from, after a `begin` or a `restart` line. */

import { MAX_LANES } from '../../../machines/job/constants.ts';
import { type Job, stepsTo, withOrder } from '../../../machines/job/job.ts';
import { laneJobsOf } from '../../../machines/job/lanes.ts';
import { lanesOf, lineContextOf, withNextJob } from '../../../machines/lanes/line-context.ts';
import type { Entry } from '../../../machines/ledger/entry.ts';
import { enter } from '../../../machines/ledger/holds.ts';
import { emptyLedger, withEntries } from '../../../machines/ledger/ledger.ts';
import { entryOf } from '../../../machines/roll/booking.ts';
import type { Context } from '../../../machines/roll/context.ts';
import { rollsOf } from '../../../machines/roll/recent-rolls.ts';
import { newRoll, type Roll } from '../../../machines/roll/roll.ts';
import { emptyTally } from '../../../machines/roll/tally.ts';
import { firstCheckpoint } from '../../line/engine.ts';
import type { Checkpoint } from '../../line/outcomes.ts';
import { parseSaved, saveCheckpoint, saveMemory } from '../../record/checkpoint/saved-checkpoint.ts';
import type { Beginning, StartFacts } from '../../record/incident/forms.ts';

/** An entry that stands for earlier rolls, of which the `begin` line of an older version gives only the numbers. */
function standIn(id: number, job: Job, first: number, count: number, facts: Partial<Roll>): Entry {
  const roll = newRoll({ id, uid: '' }, null, job, { ...job, first, count });
  return entryOf(emptyLedger, { ...roll, closed: true, ended: true, ...facts });
}

/** The entries that make the numbers in `used` taken, and the first of `starts` the one that is due. */
function entriesAt(
  { starts, used }: Pick<Beginning, 'starts' | 'used'>,
  job: Job,
  lastRoll: number,
): Entry[] {
  const lane = job.lane ?? 1;
  const taken = used.map(([low, high], index) => {
    const count = Math.max(1, Math.floor((high - low) / Math.abs(job.step)) + 1);
    const tally = { ...emptyTally, read: true, good: count, next: count, reach: count };
    return standIn(-(index * MAX_LANES + lane), job, job.step > 0 ? low : high, count, { tally });
  });
  const before = stepsTo(job, starts[0] ?? job.first);
  if (!job.continues || !Number.isInteger(before) || before <= 0) return taken;
  return [...taken, standIn(lastRoll + 1 - lane, job, job.first, before, { removed: true })];
}

function inEachLane(context: Context, facts: Partial<Context>): Context {
  const lanes = context.lanes?.map((lane) => ({ ...lane, context: { ...lane.context, ...facts } }));
  return lanes ? lineContextOf(context.job, lanes, { ...context, ...facts }) : { ...context, ...facts };
}

/** The checkpoint that a `begin` line describes, with the entries of the `entry` lines before it. */
export function checkpointAt(beginning: Beginning, carried: Job, entries: Entry[]): Checkpoint {
  const job = withOrder(carried, beginning.order);
  const { scan, roll, defect, block, waste } = beginning;
  const start = firstCheckpoint(job);
  const standIns = laneJobsOf(job).flatMap((lane, index) =>
    entriesAt(beginning.lanes?.[index] ?? beginning, lane, roll),
  );
  const known = {
    lastRollId: roll,
    lastDefectId: defect,
    lastBlockId: block,
    waste,
    isRestored: beginning.restored ?? false,
    ledger: entries.reduce(enter, withEntries(emptyLedger, standIns)),
  };
  return { ...start, scans: scan, context: inEachLane(start.context, known) };
}

/**
 * The checkpoint after a restart. It is saved and loaded again, so that it loses exactly what a real restart loses.
 * `job` applies from the next roll.
 */
export function restarted(checkpoint: Checkpoint, job: Job, { restored }: StartFacts): Checkpoint {
  const { context } = checkpoint;
  const jobs = [
    context.job,
    ...lanesOf(context)
      .flatMap(rollsOf)
      .map(({ source }) => source),
  ];
  const lists = new Map(jobs.flatMap(({ codes }) => (codes ? [[codes.digest, codes] as const] : [])));
  const saved = parseSaved(saveCheckpoint(checkpoint), saveMemory(context)).load(lists);
  const loaded = inEachLane(saved.context, { ledger: context.ledger, ...(restored && { isRestored: true }) });
  return { ...saved, context: withNextJob(loaded, withOrder(job, context.job.order)) ?? loaded };
}
