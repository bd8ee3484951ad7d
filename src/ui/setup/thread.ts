/**
 * Runs the set-up's calls on a thread of their own, so that slow work such as a backup never delays the page's live
 * view. The thread starts with the first call, and ends after five idle minutes.
 */

import { Worker } from 'node:worker_threads';
import { message } from '../../../machines/message.ts';
import { builtFile } from '../../base/built.ts';
import { Peer } from '../../base/threads.ts';
import { RequestRefused } from '../server/requests.ts';
import type { Places, SetupThreadApi } from './api.ts';

const IDLE_MS = 300_000;
const MAX_WAITING = 20;

export class SetupThread {
  readonly #places: Places;
  readonly #local: object;
  #thread: { worker: Worker; peer: Peer<SetupThreadApi> } | null = null;
  #idle: NodeJS.Timeout | undefined;

  /** `local` has the methods that the thread may call back. */
  constructor(places: Places, local: object) {
    this.#places = places;
    this.#local = local;
  }

  async call<Name extends keyof SetupThreadApi>(
    name: Name,
    ...args: Parameters<SetupThreadApi[Name]>
  ): Promise<Awaited<ReturnType<SetupThreadApi[Name]>>> {
    this.#thread ??= this.#start();
    const { worker, peer } = this.#thread;
    if (peer.waiting >= MAX_WAITING) throw new RequestRefused(503, message('setup.busy'));
    clearTimeout(this.#idle);
    try {
      return await peer.call(name, ...args);
    } finally {
      clearTimeout(this.#idle);
      if (peer.waiting === 0) this.#endWhenIdle(worker, peer);
    }
  }

  #endWhenIdle(worker: Worker, peer: Peer<SetupThreadApi>): void {
    const timer = setTimeout(async () => {
      const hasOutcome = await peer.call('hasOutcome').catch(() => false);
      if (this.#idle !== timer || peer.waiting > 0) return;
      if (hasOutcome) this.#endWhenIdle(worker, peer);
      else this.#end(worker);
    }, IDLE_MS);
    this.#idle = timer;
  }

  #start(): { worker: Worker; peer: Peer<SetupThreadApi> } {
    const worker = new Worker(builtFile('setup-thread.js'), {
      workerData: this.#places,
      resourceLimits: { maxYoungGenerationSizeMb: 4, maxOldGenerationSizeMb: 256 },
    });
    const peer = new Peer<SetupThreadApi>(worker, this.#local);
    worker.on('error', (error) => peer.abandon(error));
    worker.on('exit', () => {
      peer.abandon(new Error('The set-up has ended.'));
      this.#end(worker);
    });
    return { worker, peer };
  }

  #end(worker: Worker): void {
    if (this.#thread?.worker === worker) this.#thread = null;
    void worker.terminate();
  }
}
