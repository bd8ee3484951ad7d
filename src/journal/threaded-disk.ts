import { Worker } from 'node:worker_threads';
import { messageOf, UserError } from '../errors.ts';
import {
  type Batch,
  type Disk,
  type EventRow,
  type Recovered,
  type Retention,
  StorageError,
} from './disk.ts';
import { storageError } from './failures.ts';
import { journalPath } from './files.ts';
import { type Lock, lockDataDir } from './lock.ts';
import type { Reply, Request } from './worker.ts';

/** The store on a thread of its own, so that no sync stands between a scan and the pin. */
export class ThreadedDisk implements Disk {
  readonly #dataDir: string;
  readonly #waiting = new Map<
    number,
    { resolve: (value: unknown) => void; reject: (error: Error) => void }
  >();
  #lock: Lock | null = null;
  #worker: Worker | null = null;
  #crash: StorageError | null = null;
  #lastId = 0;

  /** Throws if another controller has the folder. Any other failure is for `open` to report. */
  constructor(dataDir: string) {
    this.#dataDir = dataDir;
    try {
      this.#lock = lockDataDir(dataDir);
    } catch (error) {
      if (error instanceof UserError) throw error;
    }
  }

  async open(): Promise<Recovered> {
    try {
      this.#lock ??= lockDataDir(this.#dataDir);
    } catch (error) {
      throw storageError(error, journalPath(this.#dataDir));
    }
    return this.#call('open');
  }

  write(batch: Batch): Promise<void> {
    return this.#call('write', batch);
  }

  eventsAfter(seq: number, limit: number): Promise<EventRow[]> {
    return this.#call('eventsAfter', seq, limit);
  }

  tidy(retention: Retention): Promise<void> {
    return this.#call('tidy', retention);
  }

  async close(): Promise<void> {
    try {
      if (this.#worker) await this.#call('close');
    } finally {
      await this.#worker?.terminate();
      this.#lock?.release();
    }
  }

  #call<M extends keyof Disk>(method: M, ...args: Parameters<Disk[M]>): ReturnType<Disk[M]> {
    const request: Request = { id: ++this.#lastId, method, args };
    return new Promise<unknown>((resolve, reject) => {
      if (this.#crash) return reject(this.#crash);
      this.#waiting.set(request.id, { resolve, reject });
      this.#worker ??= this.#start();
      this.#worker.postMessage(request);
    }) as ReturnType<Disk[M]>;
  }

  #start(): Worker {
    const worker = new Worker(new URL('./worker.js', import.meta.url), {
      workerData: this.#dataDir,
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    worker.on('message', (reply: Reply) => {
      const caller = this.#waiting.get(reply.id);
      this.#waiting.delete(reply.id);
      if ('value' in reply) caller?.resolve(reply.value);
      else caller?.reject(new StorageError(reply.message, reply.isFinal));
    });
    worker.on('error', (error) => {
      this.#crash = new StorageError(
        `The journal's writer has failed (${messageOf(error)}). Restart the controller.`,
        true,
      );
      for (const { reject } of this.#waiting.values()) reject(this.#crash);
      this.#waiting.clear();
    });
    return worker;
  }
}
