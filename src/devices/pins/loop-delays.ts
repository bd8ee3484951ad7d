/**
 * Notices when the event loop has been delayed. A pin's report carries no time, so this is the only way to know that it
 * is stale.
 */

import type { Clock } from '../../base/clock.ts';

const LOOK_EVERY_MS = 5;
/** If two looks at the clock are further apart than this, the loop was delayed between them. */
const DELAY_MS = 10;
/** For this long after a delay, scans that were kept waiting may still arrive from other threads. */
const CATCH_UP_MS = 50;

export class LoopDelays {
  readonly #clock: Clock;
  #lookedAt: number;
  #latest = { from: Number.NEGATIVE_INFINITY, until: Number.NEGATIVE_INFINITY };

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#lookedAt = clock.now();
    const keepLooking = (): void => {
      this.#look();
      clock.after(LOOK_EVERY_MS, keepLooking);
    };
    keepLooking();
  }

  /** If a delay has only just ended, the time at which it began. Otherwise null. */
  justEnded(): number | null {
    return this.#look() - this.#latest.until < LOOK_EVERY_MS ? this.#latest.from : null;
  }

  /** For how much longer input may still arrive late. It is 0 once the loop has caught up. */
  catchUpMs(): number {
    const now = this.#look();
    return Math.max(0, this.#latest.until + CATCH_UP_MS - now);
  }

  #look(): number {
    const now = this.#clock.now();
    if (now - this.#lookedAt > DELAY_MS) this.#latest = { from: this.#lookedAt, until: now };
    this.#lookedAt = now;
    return now;
  }
}
