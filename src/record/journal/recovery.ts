/** Turns what the journal holds into the checkpoint that the controller starts from. */

import { type CodeList, type Job, withOrder } from '../../../machines/job/job.ts';
import { withNextJob, withShared } from '../../../machines/lanes/line-context.ts';
import type { Ledger } from '../../../machines/ledger/ledger.ts';
import { type Message, message } from '../../../machines/message.ts';
import { problemOf, StorageError, UserError } from '../../base/errors.ts';
import { firstCheckpoint } from '../../line/engine.ts';
import type { Recovery } from '../../line/line-journal.ts';
import { LINE_JOB } from '../../settings/job-schema.ts';
import { bridgesAtStart } from '../../settings/jobs/bridges.ts';
import type { JobLibrary } from '../../settings/jobs/library.ts';
import { parseSaved, type Saved } from '../checkpoint/saved-checkpoint.ts';
import { recallLedger } from '../ledger/recall.ts';
import { noteAfterRestore } from '../restore/start-note.ts';
import type { Recovered } from './disk.ts';
import { unusable } from './failures.ts';

function savedIn({ checkpoint, memory }: Recovered): Saved | null {
  try {
    return checkpoint === null ? null : parseSaved(checkpoint, memory ?? '');
  } catch {
    throw unusable(message('journal.unreadableCheckpoint'));
  }
}

function ledgerIn({ ledger }: Recovered): Promise<Ledger> {
  return recallLedger(ledger).catch(() => {
    throw unusable(message('journal.unreadableLedger'));
  });
}

/**
 * Reads the stored copies of the lists that the checkpoint names. A lost list is an error only if the line cannot go on
 * without it.
 */
async function listsOf(saved: Saved, fresh: Job | null, jobs: JobLibrary): Promise<Map<string, CodeList>> {
  const lists = new Map(fresh?.codes ? [[fresh.codes.digest, fresh.codes]] : []);
  for (const [index, { digest, isNeeded }] of saved.lists.entries()) {
    try {
      if (!lists.has(digest)) lists.set(digest, await jobs.recall(digest, fresh?.codes));
    } catch (error) {
      if (isNeeded || (index === 0 && fresh === null))
        throw new StorageError(message('journal.listLost', { problem: problemOf(error) }), true);
    }
  }
  return lists;
}

/**
 * The file of the chosen job is read again. The open roll keeps its job as it was, so any change applies from the next
 * roll. `stored` is the ledger just as the journal has it.
 */
export async function recover(
  recovered: Recovered,
  jobs: JobLibrary,
): Promise<Recovery & { stored: Ledger }> {
  const saved = savedIn(recovered);
  let fresh: Job | null = null;
  let note: Message | undefined;
  try {
    fresh = await jobs.load(saved?.job ?? LINE_JOB);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    note = message('journal.jobFileUnreadable', { job: saved?.job ?? LINE_JOB, problem: error.problem });
  }
  const lists = saved ? await listsOf(saved, fresh, jobs) : null;
  if (lists) void jobs.forgetAllBut([...lists.keys(), ...recovered.ledger.lists]);
  const { context: loaded, ...checkpoint } =
    saved && lists ? saved.load(lists) : firstCheckpoint(jobs.lineJob);
  const stored = await ledgerIn(recovered);
  const context = withShared(loaded, { ledger: stored });
  const lastRollId = Math.max(context.lastRollId, recovered.rollFloor);
  const job = fresh ? withOrder(fresh, context.job.order) : context.job;
  const next = withNextJob({ ...context, lastRollId }, job);
  if (next === null) note = message('detail.lanesChanged', { job: job.name });
  const started = next ?? { ...context, lastRollId };
  const bridges = await bridgesAtStart(started, jobs.lists);
  return {
    stored,
    note: noteAfterRestore(recovered.restores, note),
    checkpoint: { ...checkpoint, context: withShared(started, { ledger: { ...started.ledger, bridges } }) },
  };
}
