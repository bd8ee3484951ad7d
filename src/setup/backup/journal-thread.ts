/** Runs one piece of slow work on a journal, on a thread that ends with it. */
import { Worker } from 'node:worker_threads';
import { builtFile } from '../../base/built.ts';
import { Peer } from '../../base/threads.ts';
import type { JournalWork } from './journal-worker.ts';

/** The thread inherits the low priority of the set-up's. `progress` is told which share of an audit is done. */
export async function onJournalThread<T>(
  work: (thread: Peer<JournalWork>) => Promise<T>,
  progress: (share: number) => void = () => {},
): Promise<T> {
  const worker = new Worker(builtFile('backup-thread.js'), {
    resourceLimits: { maxYoungGenerationSizeMb: 4, maxOldGenerationSizeMb: 256 },
  });
  const thread = new Peer<JournalWork>(worker, { progress });
  worker
    .on('error', (error) => thread.abandon(error))
    .on('exit', () => thread.abandon(new Error('The work on the journal has ended.')));
  try {
    return await work(thread);
  } finally {
    await worker.terminate();
  }
}
