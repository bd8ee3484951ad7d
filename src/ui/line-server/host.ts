/**
 * The line's page is served from a thread of its own, so that no request can delay a scan. This file is the part that
 * runs on the decision thread, which is the main thread that checks the stickers. `worker.ts` is the other side.
 */

import { Worker } from 'node:worker_threads';
import { type Message, message } from '../../../machines/message.ts';
import { builtFile } from '../../base/built.ts';
import { type Clock, Timer } from '../../base/clock.ts';
import { problemOf } from '../../base/errors.ts';
import type { Log } from '../../base/log.ts';
import { Peer } from '../../base/threads.ts';
import { english } from '../../locales/english.ts';
import type { Source } from '../../record/reports/request.ts';
import type { WebSettings } from '../../settings/schema.ts';
import type { Places } from '../setup/api.ts';
import type { About, LineApi, NoLine, View } from './view.ts';

/** Open pages get a beat at this interval, whether or not the view has changed. */
const BEAT_MS = 200;
/** After an event, the next beat is sent this soon. The short wait lets a burst of defects share one view. */
const HURRY_MS = 10;
const RESTART_MS = 5000;

export interface PageSettings {
  web: WebSettings;
  /** What `web.tokenFile` holds. */
  programToken?: string | undefined;
  about: About;
  /** Where the reports read the journal. It is null while no line runs. */
  source: Source | null;
  /** Null in the demo, which has nothing to set up. */
  places: Places | null;
}

/** The functions that the page's thread can call on the decision thread. */
export interface HostApi extends LineApi {
  /** Resolves once the line has started, so that no page sees it half started. */
  mayListen(): Promise<void>;
  /** The first page has opened, or the last one has closed. */
  watch(isWatched: boolean): void;
  listening(url: string): void;
  problem(why: Message): void;
  reached(address: string): void;
  failed(text: string): void;
}

/** The functions that the decision thread can call on the page's thread. */
export interface PageApi {
  /** `view` is JSON, or null if it has not changed. */
  beat(at: number, view: string | null): void;
}

/**
 * Starts the page's thread, and starts it again if it fails. The decision thread builds one view for each beat, however
 * many pages are open, and builds none while no page is open.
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
  #isHurried = false;
  #sentView = '';
  #problem: Message | null = null;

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

  /** Why the page is not being served, or null if nothing has gone wrong since it last began to listen. */
  get problem(): Message | null {
    return this.#problem;
  }

  get isWatched(): boolean {
    return this.#isWatched;
  }

  /** Sends the next beat early, because something has happened that the operator should see at once. */
  hurry(): void {
    if (!this.#isWatched || this.#isHurried) return;
    this.#isHurried = true;
    this.#beat.set(HURRY_MS, () => this.#send());
  }

  async close(): Promise<void> {
    const worker = this.#thread?.worker;
    this.#forgetThread();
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
        this.#problem = null;
        this.#log.info(`The page is at ${url}`);
        this.#onListening(url);
      },
      problem: (why) => this.#warn(why),
      failed: (text) => this.#log.warn(`A request of the page has failed. ${text}`),
      reached: (address) => void this.reachedAt.add(address),
    };
    const fail = (error: unknown): void => {
      this.#warn(message('server.threadFailed', { problem: problemOf(error) }));
      void this.close();
      this.#restart.set(RESTART_MS, () => this.#start());
    };
    try {
      const worker = new Worker(builtFile('page-thread.js'), {
        workerData: this.#settings,
        resourceLimits: { maxYoungGenerationSizeMb: 2, maxOldGenerationSizeMb: 128 },
      });
      const onEnd = (error: unknown): unknown => this.#thread?.worker === worker && fail(error);
      worker.on('error', onEnd).on('exit', (code) => onEnd(`it ended with code ${code}`));
      this.#thread = { worker, peer: new Peer(worker, api) };
    } catch (error) {
      fail(error);
    }
  }

  #send(): void {
    this.#isHurried = false;
    if (!this.#isWatched || this.#thread === null) return;
    this.#beat.set(BEAT_MS, () => this.#send());
    // Skip this beat if the page's thread has not taken the last one, so that old views cannot pile up.
    if (this.#thread.peer.waiting > 0) return;
    try {
      const view = JSON.stringify(this.#view());
      this.#thread.peer
        .call('beat', this.#clock.now(), view === this.#sentView ? null : view)
        .catch(() => {});
      this.#sentView = view;
    } catch (error) {
      this.#warn(message('server.viewFailed', { problem: problemOf(error) }));
    }
  }

  #forgetThread(): void {
    this.#thread = null;
    this.#isWatched = false;
    this.#isHurried = false;
    this.#sentView = '';
    this.#beat.clear();
    this.#restart.clear();
  }

  /** Logs a problem once, although the server meets it again at each attempt. */
  #warn(why: Message): void {
    const problem = message('server.notServed', { why });
    const sentence = english.say(problem);
    const isRepeat = this.#problem !== null && sentence === english.say(this.#problem);
    if (!isRepeat) this.#log.warn(`${sentence} The line goes on.`);
    this.#problem = problem;
  }
}
