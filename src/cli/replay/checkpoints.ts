/** The positions that a replayed line starts at. */

import { type Job, withOrder } from '../../../machines/job/job.ts';
import { laneJobsOf } from '../../../machines/job/lanes.ts';
import { type Numbering, noteNumbers } from '../../../machines/job/numbering.ts';
import { lanesOf, lineContextOf, withNextJob } from '../../../machines/lanes/line-context.ts';
import { rollsOf } from '../../../machines/roll/recent-rolls.ts';
import { type Checkpoint, firstCheckpoint } from '../../line/engine.ts';
import { parseSaved, saveCheckpoint, saveMemory } from '../../record/checkpoint/saved-checkpoint.ts';
import type { Beginning } from '../../record/incident/forms.ts';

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
  // A scrapped roll begins the numbering without using a number.
  const empty = note([], job.first, job.first, true);
  return used
    .reduce((all, [first, last]) => note(all, first, last, false), empty)
    .map((one) => ({ ...one, starts }));
}

export function checkpointAt(beginning: Beginning, own: Job): Checkpoint {
  const job = withOrder(own, beginning.order);
  const { scan, roll, defect, block, waste } = beginning;
  const start = firstCheckpoint(job);
  const numbering = laneJobsOf(job).flatMap((lane, at) =>
    numberingAt(beginning.lanes?.[at] ?? beginning, lane),
  );
  const known = { lastRollId: roll, lastDefectId: defect, lastBlockId: block, waste, numbering };
  const context = { ...start.context, ...known };
  const lanes = context.lanes?.map((lane) => ({ ...lane, context: { ...lane.context, ...known } }));
  return { ...start, scans: scan, context: lanes ? lineContextOf(job, lanes, context) : context };
}

/** By way of the stored form, which keeps only what a restart does. `job` is for the next roll. */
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
  return {
    ...saved,
    context: withNextJob(saved.context, withOrder(job, context.job.order)) ?? saved.context,
  };
}
