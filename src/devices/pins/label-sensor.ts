/** Finds stickers that pass the label sensor without being read by the scanner. */

import { type Cancel, type Clock, Timer } from '../../base/clock.ts';
import { LoopDelays } from './loop-delays.ts';
import type { Input } from './pins.ts';

/** A shorter pulse is electrical interference. Even at 300 m/min, 2 ms would be a sticker only 10 mm long. */
const SHORTEST_STICKER_MS = 2;
/**
 * A decision is put off at most this often, so that an event loop that is late again and again cannot prevent a stop.
 */
const MOST_POSTPONEMENTS = 4;

export interface SensorListener {
  unread(): void;
  /** The input changed while the event loop was delayed, so more stickers may have passed than were counted. */
  unwatched(forMs: number): void;
  /** A pulse or a gap was too short for a sticker's, and was not counted. */
  interference(): void;
}

/**
 * Pairs each sticker that the sensor sees with a read. The input is on while a sticker is in front of the scanner. A
 * sticker is reported as unread if it leaves without a read and gets none within `readWithinMs`.
 *
 * While the event loop is delayed, the kernel merges all edges of a pin into one report. That report may arrive before
 * or after the reads that waited with it. It is counted as the fewest stickers that could explain it, so that a sticker
 * that was read is never blamed.
 */
export class LabelSensor {
  readonly #readWithinMs: number;
  readonly #clock: Clock;
  readonly #listener: SensorListener;
  readonly #delays: LoopDelays;
  readonly #bounce: Timer;
  /** One entry for each sticker that has left and still waits for its read, oldest first. Calling it ends the wait. */
  readonly #waiting: Cancel[] = [];
  /**
   * The reads whose stickers have not been seen to leave yet. There is more than one only while the loop catches up.
   */
  #reads = 0;
  /** Whether the scanner reads a sticker before the sensor sees it. */
  #readsAhead = false;
  /** When a read last came while the sticker of an earlier read had not left yet. */
  #secondReadAt = Number.NEGATIVE_INFINITY;
  #isPresent: boolean;
  /**
   * When the sticker at the sensor arrived. It is null for one that was there at the start, which may have been read
   * before.
   */
  #arrival: { seenAt: number; wasLate: boolean } | null = null;
  #reportedAt = Number.NEGATIVE_INFINITY;
  #isSettling = false;

  constructor(input: Input, readWithinMs: number, clock: Clock, listener: SensorListener) {
    this.#readWithinMs = readWithinMs;
    this.#clock = clock;
    this.#listener = listener;
    this.#delays = new LoopDelays(clock);
    this.#bounce = new Timer(clock);
    this.#isPresent = input.read();
    input.watch((present) => this.#report(present));
  }

  read(): void {
    const cancel = this.#waiting.shift();
    if (cancel) {
      cancel();
      return;
    }
    if (this.#reads > 0) this.#secondReadAt = this.#clock.now();
    this.#reads = this.#delays.catchUpMs() > 0 ? this.#reads + 1 : 1;
  }

  #report(present: boolean): void {
    const delayedAt = this.#delays.justEnded();
    const now = this.#clock.now();
    // Only the first report after a delay can have been kept waiting by it.
    const isLate = delayedAt !== null && delayedAt >= this.#reportedAt;
    const hasChanged = present !== this.#isPresent;
    this.#reportedAt = now;
    this.#isPresent = present;

    // A report without a change of level stands for an even number of edges. Without a delay, that was a spike. After a
    // delay, it was a whole gap or a whole sticker.
    if (hasChanged) {
      if (present) this.#arrive(now, isLate);
      else this.#leave(now);
    } else if (!isLate) this.#listener.interference();
    else if (present) {
      this.#leave(now);
      this.#arrive(now, true);
    } else this.#count();

    if (isLate) this.#listener.unwatched(now - delayedAt);
    if (this.#delays.catchUpMs() > 0) this.#settle();
  }

  #arrive(now: number, wasLate: boolean): void {
    this.#bounce.clear();
    this.#arrival = { seenAt: now, wasLate };
    if (this.#delays.catchUpMs() === 0) this.#readsAhead = this.#reads > 0;
  }

  #leave(now: number): void {
    if (this.#arrival === null) return;
    const { seenAt, wasLate } = this.#arrival;
    if (now - seenAt >= SHORTEST_STICKER_MS) this.#count();
    // A sticker that arrived during a delay seems short because its arrival was reported late. But the pulse may also
    // be the bounce of a sticker that is only just arriving, so it counts only if the input stays off.
    else if (wasLate) this.#bounce.set(SHORTEST_STICKER_MS, () => this.#count());
    else this.#listener.interference();
  }

  /** A sticker has left. It uses up a read if there is one, and otherwise waits for one. */
  #count(): void {
    if (this.#reads > 0) {
      // If the scanner reads ahead, even an unnoticed delay can bring the next sticker's read before this edge. That
      // read is kept for the next sticker.
      const isOvertaken = this.#readsAhead && this.#clock.now() - this.#secondReadAt < SHORTEST_STICKER_MS;
      this.#reads = this.#delays.catchUpMs() > 0 ? this.#reads - 1 : Number(isOvertaken);
      return;
    }
    const cancel = this.#onceCaughtUp(this.#readWithinMs, () => {
      this.#waiting.splice(this.#waiting.indexOf(cancel), 1);
      this.#listener.unread();
    });
    this.#waiting.push(cancel);
  }

  /**
   * Once the loop has caught up, this discards the reads of stickers that passed unseen. They must not be credited to
   * later stickers.
   */
  #settle(): void {
    if (this.#isSettling) return;
    this.#isSettling = true;
    this.#onceCaughtUp(0, () => {
      this.#isSettling = false;
      this.#reads = Math.min(this.#reads, this.#isPresent || this.#bounce.isSet || this.#readsAhead ? 1 : 0);
    });
  }

  /**
   * Runs the action after `delayMs`, or later if input that was kept waiting by a delay of the loop may still arrive.
   */
  #onceCaughtUp(delayMs: number, action: () => void): Cancel {
    const timer = new Timer(this.#clock);
    const wait = (ms: number, postponed: number): void =>
      timer.set(ms, () => {
        const moreMs = this.#delays.catchUpMs();
        if (moreMs > 0 && postponed < MOST_POSTPONEMENTS) wait(moreMs, postponed + 1);
        else action();
      });
    wait(delayMs, 0);
    return () => timer.clear();
  }
}
