/** Time and time-outs, from the system or from a clock that a test moves by hand. */

export type Cancel = () => void;

export interface Clock {
  /** Milliseconds on a clock that never jumps. Use it to measure durations. */
  now(): number;
  /**
   * Milliseconds since 1970. Use it only for the record, because a Pi starts with an old time and then jumps to the
   * right one.
   */
  wall(): number;
  after(delayMs: number, action: () => void): Cancel;
}

export const systemClock: Clock = {
  now: () => performance.now(),
  wall: () => Date.now(),
  after(delayMs, action) {
    // After a stall, Node runs overdue timers before it reads the input that has been waiting. A time-out for missing
    // input must see that input first. One setImmediate lets Node read it, and the second lets a scanner pass on the
    // scans that it queues until the end of the turn.
    let immediate: NodeJS.Immediate | undefined;
    const timer = setTimeout(
      () => {
        immediate = setImmediate(() => {
          immediate = setImmediate(action);
        });
      },
      Math.max(0, delayMs),
    );
    return () => {
      clearTimeout(timer);
      clearImmediate(immediate);
    };
  },
};

/** A single time-out. Setting it again replaces the one that was set before. */
export class Timer {
  readonly #clock: Clock;
  #cancel: Cancel | null = null;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get isSet(): boolean {
    return this.#cancel !== null;
  }

  set(delayMs: number, action: () => void): void {
    this.clear();
    this.#cancel = this.#clock.after(delayMs, () => {
      this.#cancel = null;
      action();
    });
  }

  clear(): void {
    this.#cancel?.();
    this.#cancel = null;
  }
}

/** A clock that moves only when `advance` is called. It serves tests, simulations and the playing of recordings. */
export class ManualClock implements Clock {
  /** What the wall clock reads at monotonic time 0. */
  epoch = 0;
  #now = 0;
  #timers: { at: number; action: () => void }[] = [];

  now(): number {
    return this.#now;
  }

  wall(): number {
    return Math.round(this.epoch + this.#now);
  }

  after(delayMs: number, action: () => void): Cancel {
    const timer = { at: this.#now + Math.max(0, delayMs), action };
    this.#timers.splice(this.#timers.findLastIndex((other) => other.at <= timer.at) + 1, 0, timer);
    return () => {
      this.#timers = this.#timers.filter((other) => other !== timer);
    };
  }

  advance(ms: number): void {
    const until = this.#now + Math.max(0, ms);
    for (let timer = this.#timers[0]; timer && timer.at <= until; timer = this.#timers[0]) {
      this.#timers.shift();
      this.#now = timer.at;
      timer.action();
    }
    this.#now = until;
  }
}
