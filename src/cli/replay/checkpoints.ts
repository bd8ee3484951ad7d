/** Makes the checkpoints that a replayed line starts from, after a `begin` or a `restart` line. */

import { type Job, withOrder } from '../../../machines/job/job.ts';
import { laneJobsOf } from '../../../machines/job/lanes.ts';
import { type Numbering, noteNumbers } from '../../../machines/job/numbering.ts';
import { lanesOf, lineContextOf, withNextJob, withShared } from '../../../machines/lanes/line-context.ts';
import { rollsOf } from '../../../machines/roll/recent-rolls.ts';
import { firstCheckpoint } from '../../line/engine.ts';
import type { Checkpoint } from '../../line/outcomes.ts';
import { parseSaved, saveCheckpoint, saveMemory } from '../../record/checkpoint/saved-checkpoint.ts';
import type { Beginning } from '../../record/incident/forms.ts';

/** Rebuilds which numbers are used, by noting each range in `used` as if it had been a roll. */
function numberingAt({ starts, used }: Pick<Beginning, 'starts' | 'used'>, job: Job): readonly Numbering[] {
  const step = Math.abs(job.step);
  const note = (
    all: readonly Numbering[],
    first: number,
    last: number,
    scrapped: boolean,
  ): readonly Numbering[] => {
    const count = Math.max(1, Math.floor((last - first) / step) + 1);
    const sequence = { read: true, good: count };
    return noteNumbers(
      all,
      { job: { ...job, first, count, step }, source: job, sequence, removed: false, scrapped },
      false,
    );
  };
  if (starts.length === 0) return [];
  // Noting a scrapped roll creates the numbering without using up any number.
  const empty = note([], job.first, job.first, true);
  return used
    .reduce((all, [first, last]) => note(all, first, last, false), empty)
    .map((numbering) => ({ ...numbering, starts }));
}

/** The checkpoint that a `begin` line describes. */
export function checkpointAt(beginning: Beginning, carried: Job): Checkpoint {
  const job = withOrder(carried, beginning.order);
  const { scan, roll, defect, block, waste } = beginning;
  const start = firstCheckpoint(job);
  const numbering = laneJobsOf(job).flatMap((lane, index) =>
    numberingAt(beginning.lanes?.[index] ?? beginning, lane),
  );
  const known = { lastRollId: roll, lastDefectId: defect, lastBlockId: block, waste, numbering };
  const context = { ...start.context, ...known };
  const lanes = context.lanes?.map((lane) => ({ ...lane, context: { ...lane.context, ...known } }));
  return { ...start, scans: scan, context: lanes ? lineContextOf(job, lanes, context) : context };
}

/**
 * The checkpoint after a restart. It is saved and loaded again, so that it loses exactly what a real restart loses.
 * `job` applies from the next roll.
 */
export function restarted(checkpoint: Checkpoint, job: Job): Checkpoint {
  const { context } = checkpoint;
  const jobs = [
    context.job,
    ...lanesOf(context)
      .flatMap(rollsOf)
      .map(({ source }) => source),
  ];
  const lists = new Map(jobs.flatMap(({ codes }) => (codes ? [[codes.digest, codes] as const] : [])));
  const saved = parseSaved(saveCheckpoint(checkpoint), saveMemory(context)).load(lists);
  const loaded = withShared(saved.context, { ledger: context.ledger });
  return { ...saved, context: withNextJob(loaded, withOrder(job, context.job.order)) ?? loaded };
}
