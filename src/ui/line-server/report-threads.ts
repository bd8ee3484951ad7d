/**
 * Reads the journal on worker threads, so that a slow query never delays the live updates of the page. The History
 * tab's queries share one thread, which ends when it is idle. Each report gets a thread of its own.
 */

import { Worker } from 'node:worker_threads';
import { message } from '../../../machines/message.ts';
import { builtFile } from '../../base/built.ts';
import { Peer } from '../../base/threads.ts';
import type { HistoryQueries } from '../../record/reports/history.ts';
import type { ReportRequest, Source } from '../../record/reports/request.ts';
import { RequestRefused } from '../server/requests.ts';

const IDLE_MS = 20_000;
const MAX_QUERIES = 20;
const MAX_REPORTS = 2;
/** A report is given up after this time, so that a stalled download cannot keep others from being made. */
const REPORT_WITHIN_MS = 600_000;

export interface ReportThreadApi extends HistoryQueries {
  /** Calls `begin` with the report's file name, and then writes the report to the thread's standard output. */
  report(request: ReportRequest): void;
}

export interface ReportListener {
  begin(fileName: string): void;
}

function startThread(
  source: Source,
  local?: ReportListener,
): { worker: Worker; peer: Peer<ReportThreadApi> } {
  const worker = new Worker(builtFile('report-thread.js'), {
    workerData: source,
    stdout: local !== undefined,
    resourceLimits: { maxYoungGenerationSizeMb: 2, maxOldGenerationSizeMb: 256 },
  });
  const peer = new Peer<ReportThreadApi>(worker, local);
  worker
    .on('error', (error) => peer.abandon(error))
    .on('exit', () => peer.abandon(new Error('The reader has ended.')));
  return { worker, peer };
}

export function limitQueries(waiting: number): void {
  if (waiting >= MAX_QUERIES) throw new RequestRefused(503, message('report.journalBusy'));
}

export class ReportThreads {
  readonly #source: Source;
  #thread: ReturnType<typeof startThread> | null = null;
  #idle: NodeJS.Timeout | undefined;
  #reports = 0;

  constructor(source: Source) {
    this.#source = source;
  }

  async ask<Name extends keyof HistoryQueries>(
    name: Name,
    ...args: Parameters<ReportThreadApi[Name]>
  ): Promise<object> {
    if (this.#thread === null) {
      this.#thread = startThread(this.#source);
      const { worker } = this.#thread;
      worker.on('exit', () => this.#end(worker));
    }
    const { worker, peer } = this.#thread;
    limitQueries(peer.waiting);
    clearTimeout(this.#idle);
    try {
      return await peer.call(name, ...args);
    } finally {
      clearTimeout(this.#idle);
      if (peer.waiting === 0) this.#idle = setTimeout(() => this.#end(worker), IDLE_MS);
    }
  }

  /**
   * Makes a report and hands it to `deliver` as a stream. It rejects if the content is cut short, even if `deliver` has
   * not noticed.
   */
  async report(
    request: ReportRequest,
    signal: AbortSignal,
    deliver: (fileName: string, content: NodeJS.ReadableStream) => Promise<void>,
  ): Promise<void> {
    if (this.#reports >= MAX_REPORTS) throw new RequestRefused(503, message('report.tooManyAtOnce'));
    let delivered: Promise<void> | undefined;
    const { worker, peer } = startThread(this.#source, {
      begin(fileName) {
        delivered = deliver(fileName, worker.stdout);
        delivered.catch(end);
      },
    });
    const end = (): void => void worker.terminate();
    const deadline = setTimeout(end, REPORT_WITHIN_MS);
    signal.addEventListener('abort', end);
    this.#reports++;
    try {
      await peer.call('report', request);
      await delivered;
    } finally {
      this.#reports--;
      clearTimeout(deadline);
      end();
    }
  }

  #end(worker: Worker): void {
    if (this.#thread?.worker === worker) this.#thread = null;
    void worker.terminate();
  }
}
