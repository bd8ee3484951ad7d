/**
 * The controller's side of the dead-man process. It starts the process, gives it signs of life, and replaces it if it
 * is lost. It also tells the line whenever the process may have dropped the run output, so that the line stops too.
 */

import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { type Message, message } from '../../../machines/message.ts';
import { type Clock, Timer } from '../../base/clock.ts';
import { english } from '../../locales/english.ts';
import { DEAD_MAN_SHELLS, type DeadManProcess, startDeadManProcess } from './dead-man-process.ts';
import type { OffSwitch } from './pins.ts';

/** With a limit of 500 ms, the controller gives a sign of life every 50 ms. */
const SIGNS_PER_LIMIT = 10;
const ASK_EVERY_MS = 1000;
/**
 * The process counts as lost after this many requests without an answer. A limit in time would also blame it when the
 * whole computer has paused.
 */
const MAX_UNANSWERED = 3;
const START_WITHIN_MS = 10_000;
const RETRY_MS = 2000;
const STARTING = message('deadMan.starting');

interface Events {
  /** The controller has given no sign of life for too long. */
  stalled: [silentMs: number];
  /** The dead-man process has ended, does not answer, or cannot be started. */
  lost: [why: Message];
}

export class DeadMan extends EventEmitter<Events> {
  readonly #off: OffSwitch;
  readonly #limitMs: number;
  readonly #clock: Clock;
  readonly #signTimer: Timer;
  readonly #startTimer: Timer;
  #process: DeadManProcess | null = null;
  #problem: Message | null = STARTING;
  /** It is null before the first sign of life, and while there is no process to give one to. */
  #lastSignAt: number | null = null;
  #isWatching = false;
  /**
   * A stall has been reported since the process last answered. When the process then says that it has dropped the run
   * output, that is the same stall, and is not reported again.
   */
  #hasReportedStall = false;
  #askedAt = 0;
  #unanswered = 0;

  /** `limitMs` is the silence after which the process drops the run output. */
  constructor(off: OffSwitch, limitMs: number, clock: Clock) {
    super();
    this.#off = off;
    this.#limitMs = limitMs;
    this.#clock = clock;
    this.#signTimer = new Timer(clock);
    this.#startTimer = new Timer(clock);
  }

  /** Why there is no dead-man process, or null if there is one. */
  get problem(): Message | null {
    return this.#problem;
  }

  get hasFailed(): boolean {
    return this.#problem !== null && this.#problem !== STARTING;
  }

  /** Resolves when the process runs, or when no shell could run it. In that case it keeps trying in the background. */
  async start(): Promise<void> {
    const failures: string[] = [];
    for (const shell of DEAD_MAN_SHELLS) {
      const failure = await this.#attempt(shell);
      if (failure === null) return;
      failures.push(`${shell[0]}: ${english.say(failure)}`);
    }
    this.#lose(message('deadMan.cannotStart', { failures: failures.join('; ') }));
  }

  /** Gives a sign of life, and keeps giving them from then on. No delay before the first call counts as a stall. */
  watch(): void {
    this.#isWatching = true;
    if (this.#problem !== null) return;
    const now = this.#clock.now();
    this.#reportIfStalled(now);
    this.#lastSignAt = now;
    const isTimeToAsk = now - this.#askedAt >= ASK_EVERY_MS;
    this.#process?.signal(this.#hasReportedStall || isTimeToAsk);
    this.#signTimer.set(this.#limitMs / SIGNS_PER_LIMIT, () => this.watch());
    if (!isTimeToAsk) return;
    this.#askedAt = now;
    if (this.#unanswered++ >= MAX_UNANSWERED) this.#lose(message('deadMan.noAnswer'));
  }

  /**
   * Reports a stall at once if there has been one, without waiting for the timer. It is cheap enough to call for every
   * scan.
   */
  check(now: number): void {
    if (this.#lastSignAt !== null && now - this.#lastSignAt >= this.#limitMs) this.watch();
  }

  /** Ends the process. Call this only when the run output is down and will not be raised again. */
  close(): void {
    this.#endProcess(message('deadMan.closed'));
  }

  /** Tries one shell. Resolves with null once the process answers, or else with the reason why it did not. */
  #attempt(shell: readonly string[]): Promise<Message | null> {
    return new Promise((resolve) => {
      const ended = (why: Message): void => {
        if (this.#problem === null) this.#lose(why);
        else this.#endProcess(this.#problem);
        resolve(why);
      };
      this.#startTimer.set(START_WITHIN_MS, () => ended(message('deadMan.noAnswer')));
      this.#process = startDeadManProcess(shell, this.#off, this.#limitMs, {
        ended,
        droppedRunOutput: () => this.#onRunOutputDropped(),
        answered: () => {
          this.#unanswered = 0;
          this.#hasReportedStall = false;
          if (this.#problem === null) return;
          this.#startTimer.clear();
          this.#problem = null;
          if (this.#isWatching) this.watch();
          resolve(null);
        },
      });
    });
  }

  /**
   * The controller measures a silence from just before it sent the sign, and the process from just after. So the
   * controller finds every silence that the process acts on, with the exception described below.
   */
  #reportIfStalled(now: number): void {
    const silentMs = now - (this.#lastSignAt ?? now);
    if (silentMs >= this.#limitMs) this.#reportStall(silentMs);
  }

  /** If a stall begins between reading the clock and sending the sign, only the process notices it. */
  #onRunOutputDropped(): void {
    this.check(this.#clock.now());
    if (!this.#hasReportedStall) this.#reportStall(this.#limitMs);
  }

  #reportStall(silentMs: number): void {
    this.#hasReportedStall = true;
    this.emit('stalled', silentMs);
  }

  #lose(why: Message): void {
    const isNew = !isDeepStrictEqual(why, this.#problem);
    const wasRunning = this.#problem === null;
    this.#endProcess(why);
    if (isNew) this.emit('lost', why);
    this.#startTimer.set(wasRunning ? 0 : RETRY_MS, () => void this.start());
  }

  #endProcess(why: Message): void {
    this.#problem = why;
    this.#lastSignAt = null;
    this.#process?.end();
    this.#process = null;
    this.#signTimer.clear();
    this.#startTimer.clear();
  }
}
