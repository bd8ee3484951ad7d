/** Keeps a guard beside the controller, gives it signs of life, and tells when the permit may have been dropped. */
import { EventEmitter } from 'node:events';
import { type Clock, Timer } from '../../base/clock.ts';
import { DEAD_MAN_SHELLS, type DeadManProcess, startDeadManProcess } from './dead-man-process.ts';
import type { OffSwitch } from './pins.ts';

const SIGNS_PER_LIMIT = 10;
const ASK_EVERY_MS = 1000;
/** Counted in questions and not in time, so that a pause of the whole machine is not held against the guard. */
const MAX_UNANSWERED = 3;
const START_WITHIN_MS = 10_000;
const RETRY_MS = 2000;
const STARTING = 'it is still starting';

interface Events {
  /** The controller has given no sign of life for too long. */
  stalled: [silentMs: number];
  lost: [why: string];
}

export class DeadMan extends EventEmitter<Events> {
  readonly #off: OffSwitch;
  readonly #guardMs: number;
  readonly #clock: Clock;
  readonly #signs: Timer;
  readonly #start: Timer;
  #process: DeadManProcess | null = null;
  #problem: string | null = STARTING;
  /** Null until the first sign of life, and while there is no guard to give one to. */
  #signedAt: number | null = null;
  #isWatching = false;
  /** A stall has been told since the guard last answered, so its word that it has stopped the line is no news. */
  #hasToldStall = false;
  #askedAt = 0;
  #unanswered = 0;

  constructor(off: OffSwitch, guardMs: number, clock: Clock) {
    super();
    this.#off = off;
    this.#guardMs = guardMs;
    this.#clock = clock;
    this.#signs = new Timer(clock);
    this.#start = new Timer(clock);
  }

  /** Why there is no guard, if there is none. */
  get problem(): string | null {
    return this.#problem;
  }

  get hasFailed(): boolean {
    return this.#problem !== null && this.#problem !== STARTING;
  }

  /** Resolves when the guard is there, or when no shell could run it. Attempts go on after that. */
  async start(): Promise<void> {
    const failures: string[] = [];
    for (const shell of DEAD_MAN_SHELLS) {
      const failure = await this.#attempt(shell);
      if (failure === null) return;
      failures.push(`${shell[0]}: ${failure}`);
    }
    this.#lose(`it cannot be started (${failures.join('; ')}). It needs bash`);
  }

  /** Gives a sign of life now, and from now on. Nothing counts as a stall before the first. */
  watch(): void {
    this.#isWatching = true;
    if (this.#problem !== null) return;
    const now = this.#clock.now();
    this.#tellIfStalled(now);
    this.#signedAt = now;
    const asks = this.#hasToldStall || now - this.#askedAt >= ASK_EVERY_MS;
    this.#process?.signal(asks);
    this.#signs.set(this.#guardMs / SIGNS_PER_LIMIT, () => this.watch());
    if (now - this.#askedAt < ASK_EVERY_MS) return;
    this.#askedAt = now;
    if (this.#unanswered++ >= MAX_UNANSWERED) this.#lose('it does not answer');
  }

  /** Tells of a stall at once, if there has been one. Otherwise it costs one comparison. */
  check(now: number): void {
    if (this.#signedAt !== null && now - this.#signedAt >= this.#guardMs) this.watch();
  }

  /** For when the permit is down for good. */
  close(): void {
    this.#forget('it has been ended');
  }

  #attempt(shell: readonly string[]): Promise<string | null> {
    return new Promise((resolve) => {
      const ended = (why: string): void => {
        if (this.#problem === null) this.#lose(why);
        else this.#forget(this.#problem);
        resolve(why);
      };
      this.#start.set(START_WITHIN_MS, () => ended('it does not answer'));
      this.#process = startDeadManProcess(shell, this.#off, this.#guardMs, {
        ended,
        stopped: () => this.#stopped(),
        here: () => {
          this.#unanswered = 0;
          this.#hasToldStall = false;
          if (this.#problem === null) return;
          this.#start.clear();
          this.#problem = null;
          if (this.#isWatching) this.watch();
          resolve(null);
        },
      });
    });
  }

  /** The guard starts to count after the controller does, so it never acts on a silence that this does not find. */
  #tellIfStalled(now: number): void {
    const silentMs = now - (this.#signedAt ?? now);
    if (silentMs >= this.#guardMs) this.#tellStall(silentMs);
  }

  /** A stall that begins between reading the clock and giving the sign is seen by the guard alone. */
  #stopped(): void {
    this.check(this.#clock.now());
    if (!this.#hasToldStall) this.#tellStall(this.#guardMs);
  }

  #tellStall(silentMs: number): void {
    this.#hasToldStall = true;
    this.emit('stalled', silentMs);
  }

  #lose(why: string): void {
    const [isNews, hadGuard] = [why !== this.#problem, this.#problem === null];
    this.#forget(why);
    if (isNews) this.emit('lost', why);
    this.#start.set(hadGuard ? 0 : RETRY_MS, () => void this.start());
  }

  #forget(why: string): void {
    this.#problem = why;
    this.#signedAt = null;
    this.#process?.end();
    this.#process = null;
    this.#signs.clear();
    this.#start.clear();
  }
}
