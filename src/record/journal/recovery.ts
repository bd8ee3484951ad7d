/** From what the journal holds to the position that the controller starts at. */

import { type CodeList, type Job, withOrder } from '../../../machines/job/job.ts';
import { withNextJob } from '../../../machines/lanes/line-context.ts';
import { messageOf, StorageError, UserError } from '../../base/errors.ts';
import { firstCheckpoint } from '../../line/engine.ts';
import type { Recovery } from '../../line/line-journal.ts';
import { LINE_JOB } from '../../settings/job-schema.ts';
import type { JobLibrary } from '../../settings/jobs/library.ts';
import { parseSaved, type Saved } from '../checkpoint/saved-checkpoint.ts';
import type { Recovered } from './disk.ts';
import { damaged } from './failures.ts';

function savedIn({ position, memory }: Recovered): Saved | null {
  try {
    return position === null ? null : parseSaved(position, memory ?? '');
  } catch {
    throw damaged('in dataDir', 'holds a position that cannot be read');
  }
}

async function listsOf(saved: Saved, fresh: Job | null, jobs: JobLibrary): Promise<Map<string, CodeList>> {
  const lists = new Map(fresh?.codes ? [[fresh.codes.digest, fresh.codes]] : []);
  for (const [index, { digest, isNeeded }] of saved.lists.entries()) {
    try {
      if (!lists.has(digest)) lists.set(digest, await jobs.recall(digest, fresh?.codes));
    } catch (error) {
      if (isNeeded || (index === 0 && fresh === null))
        throw new StorageError(
          `The list of the roll's job is lost: ${messageOf(error)} Put the job's list back as it was, and restart.`,
          true,
        );
    }
  }
  return lists;
}

/** The chosen job is read afresh, and applies from the next roll. */
export async function recover(recovered: Recovered, jobs: JobLibrary): Promise<Recovery> {
  const saved = savedIn(recovered);
  let fresh: Job | null = null;
  let note: string | undefined;
  try {
    fresh = await jobs.load(saved?.job ?? LINE_JOB);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    note = `The job ${saved?.job} goes on as it was last read, since its file cannot be: ${error.message}`;
  }
  const lists = saved ? await listsOf(saved, fresh, jobs) : null;
  if (lists) void jobs.forgetAllBut([...lists.keys()]);
  const { context, ...position } = saved && lists ? saved.load(lists) : firstCheckpoint(jobs.lineJob);
  const lastRollId = Math.max(context.lastRollId, recovered.rollFloor);
  const job = fresh ? withOrder(fresh, context.job.order) : context.job;
  const next = withNextJob({ ...context, lastRollId }, job);
  if (next === null)
    note = `The lanes of the job ${job.name} have changed. It goes on as it was, until it is chosen again.`;
  return { checkpoint: { ...position, context: next ?? { ...context, lastRollId } }, note };
}
