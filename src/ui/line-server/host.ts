/** The decision thread's side of the line page's server. */

import { Worker } from 'node:worker_threads';
import { builtFile } from '../../base/built.ts';
import { type Clock, Timer } from '../../base/clock.ts';
import { messageOf } from '../../base/errors.ts';
import type { Log } from '../../base/log.ts';
import { Peer } from '../../base/threads.ts';
import type { Source } from '../../record/reports/request.ts';
import type { WebSettings } from '../../settings/schema.ts';
import type { Places } from '../setup/api.ts';
import type { About, LineApi, NoLine, View } from './view.ts';

const BEAT_MS = 200;
/** News waits this long, so that a run of faults makes one view. */
const NEWS_MS = 10;
const RESTART_MS = 5000;

export interface PageSettings {
  web: WebSettings;
  about: About;
  /** Null where there is no line, and so no reports. */
  source: Source | null;
  /** Null in the demo, which has nothing to set up. */
  places: Places | null;
}

/** What the page's thread can call. */
export interface HostApi extends LineApi {
  mayListen(): Promise<void>;
  watch(isWatched: boolean): void;
  listening(url: string): void;
  problem(why: string): void;
  reached(address: string): void;
}

export interface PageApi {
  /** `view` is JSON, or null if it has not changed. */
  beat(at: number, view: string | null): void;
}

/**
 * Runs the page's server on a thread of its own, and starts it again if it fails. All that the decision thread does for
 * it is to make one view per beat, however many pages are open, and none if none is.
 */
export class PageHost {
  /** The machine's addresses at which somebody has reached the page. */
  readonly reachedAt = new Set<string>();
  readonly #settings: PageSettings;
  readonly #lineApi: LineApi;
  readonly #view: () => View | NoLine;
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #beat: Timer;
  readonly #restart: Timer;
  readonly #onListening: (url: string) => void;
  readonly #started: Promise<unknown> | undefined;
  #thread: { worker: Worker; peer: Peer<PageApi> } | null = null;
  #isWatched = false;
  #hasNews = false;
  #sent = '';
  #problem = '';

  constructor(
    settings: PageSettings,
    lineApi: LineApi,
    view: () => View | NoLine,
    clock: Clock,
    log: Log,
    onListening: (url: string) => void = () => {},
    started?: Promise<unknown>,
  ) {
    this.#settings = settings;
    this.#lineApi = lineApi;
    this.#view = view;
    this.#clock = clock;
    this.#log = log;
    this.#onListening = onListening;
    this.#started = started;
    this.#beat = new Timer(clock);
    this.#restart = new Timer(clock);
    this.#start();
  }

  get isWatched(): boolean {
    return this.#isWatched;
  }

  /** Something has happened that should not wait for the next beat. */
  hurry(): void {
    if (!this.#isWatched || this.#hasNews) return;
    this.#hasNews = true;
    this.#beat.set(NEWS_MS, () => this.#send());
  }

  async close(): Promise<void> {
    const worker = this.#thread?.worker;
    this.#forget();
    await worker?.terminate();
  }

  #start(): void {
    const api: HostApi = {
      ...this.#lineApi,
      mayListen: async () => void (await this.#started),
      watch: (isWatched) => {
        this.#isWatched = isWatched;
        this.hurry();
      },
      listening: (url) => {
        this.#problem = '';
        this.#log.info(`The page is at ${url}`);
        this.#onListening(url);
      },
      problem: (why) => this.#complain(why),
      reached: (address) => void this.reachedAt.add(address),
    };
    const fail = (error: unknown): void => {
      this.#complain(`its thread has failed (${messageOf(error)}).`);
      void this.close();
      this.#restart.set(RESTART_MS, () => this.#start());
    };
    try {
      const worker = new Worker(builtFile('page-thread.js'), {
        workerData: this.#settings,
        resourceLimits: { maxYoungGenerationSizeMb: 2, maxOldGenerationSizeMb: 128 },
      });
      const lose = (error: unknown): unknown => this.#thread?.worker === worker && fail(error);
      worker.on('error', lose).on('exit', (code) => lose(`it ended with code ${code}`));
      this.#thread = { worker, peer: new Peer(worker, api) };
    } catch (error) {
      fail(error);
    }
  }

  #send(): void {
    this.#hasNews = false;
    if (!this.#isWatched || this.#thread === null) return;
    this.#beat.set(BEAT_MS, () => this.#send());
    // A thread that has fallen behind gets no queue to work through.
    if (this.#thread.peer.waiting > 0) return;
    try {
      const view = JSON.stringify(this.#view());
      this.#thread.peer.call('beat', this.#clock.now(), view === this.#sent ? null : view).catch(() => {});
      this.#sent = view;
    } catch (error) {
      this.#complain(`the line cannot be shown (${messageOf(error)}).`);
    }
  }

  #forget(): void {
    this.#thread = null;
    this.#isWatched = false;
    this.#hasNews = false;
    this.#sent = '';
    this.#beat.clear();
    this.#restart.clear();
  }

  #complain(why: string): void {
    if (why !== this.#problem) this.#log.warn(`The page is not being served: ${why} The line goes on.`);
    this.#problem = why;
  }
}
