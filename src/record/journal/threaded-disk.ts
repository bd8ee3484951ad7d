import { Worker } from 'node:worker_threads';
import { message } from '../../../machines/message.ts';
import { builtFile } from '../../base/built.ts';
import { InUseError, messageOf, StorageError } from '../../base/errors.ts';
import { Peer } from '../../base/threads.ts';
import type { Batch, Disk, EventRow, Recovered, Retention } from './disk.ts';
import { storageError } from './failures.ts';
import { journalPath } from './files.ts';
import { type Lock, lockDataDir } from './lock.ts';

/** Runs the store on a thread of its own, so that waiting for the card never delays the run output. */
export class ThreadedDisk implements Disk {
  readonly #dataDir: string;
  #lock: Lock | null = null;
  #thread: { worker: Worker; peer: Peer<Disk> } | null = null;

  /** Throws if another controller is using the folder. Any other failure to lock it is reported later, by `open`. */
  constructor(dataDir: string) {
    this.#dataDir = dataDir;
    try {
      this.#lock = lockDataDir(dataDir);
    } catch (error) {
      if (error instanceof InUseError) throw error;
    }
  }

  /**
   * Starts the thread early, so that it loads while the rest of the controller does. It touches no file before `open`.
   */
  warmUp(): void {
    void this.#peer;
  }

  async open(): Promise<Recovered> {
    try {
      this.#lock ??= lockDataDir(this.#dataDir);
    } catch (error) {
      throw storageError(error, journalPath(this.#dataDir));
    }
    return this.#peer.call('open');
  }

  write(batch: Batch): Promise<void> {
    return this.#peer.call('write', batch);
  }

  eventsAfter(seq: number, limit: number): Promise<EventRow[]> {
    return this.#peer.call('eventsAfter', seq, limit);
  }

  tidy(retention: Retention): Promise<void> {
    return this.#peer.call('tidy', retention);
  }

  async close(): Promise<void> {
    try {
      if (this.#thread) await this.#peer.call('close');
    } finally {
      await this.#thread?.worker.terminate();
      this.#lock?.release();
    }
  }

  get #peer(): Peer<Disk> {
    if (this.#thread) return this.#thread.peer;
    const worker = new Worker(builtFile('journal-thread.js'), {
      workerData: this.#dataDir,
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    const peer = new Peer<Disk>(worker);
    worker.on('error', (error) =>
      peer.abandon(new StorageError(message('journal.writerFailed', { error: messageOf(error) }), true)),
    );
    this.#thread = { worker, peer };
    return peer;
  }
}
