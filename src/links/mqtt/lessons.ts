/** What a broker has shown of one topic without stating it. It outlasts a connection, or each would end the same way. */
import type { Clock } from '../../base/clock.ts';
import type { Refusal } from '../../line/vitals.ts';

/** So many connections in a row that end with a topic unanswered are no accident. */
const HANG_UPS = 3;
/** Each try costs the connection, and the commands that come in the gap. */
const HOLD_MS = { first: 15_000, longest: 120_000 };
/** By then the limit may have been raised. */
const SIZE_KEPT_MS = 3_600_000;
/** A broker that hangs up at less than this does not do so for the size. */
const SMALL_BYTES = 2048;

export class Lessons {
  readonly #clock: Clock;
  #hangUps = 0;
  #nextHoldMs = HOLD_MS.first;
  #heldUntil = Number.NEGATIVE_INFINITY;
  #size = { bytes: 0, until: Number.NEGATIVE_INFINITY };

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Its next message goes alone, so that a hang-up can be put down to it. */
  get isSuspect(): boolean {
    return this.#hangUps > 0;
  }

  get holdMs(): number {
    return Math.max(0, this.#heldUntil - this.#clock.now());
  }

  get maxBytes(): number {
    return this.#clock.now() < this.#size.until ? this.#size.bytes : Number.POSITIVE_INFINITY;
  }

  accepted(): void {
    this.#hangUps = 0;
    this.#nextHoldMs = HOLD_MS.first;
  }

  refused(): void {
    this.#hangUps = 0;
  }

  /** Its message has cost the connection. */
  hold(): void {
    this.#hangUps = HANG_UPS;
    this.#heldUntil = this.#clock.now() + this.#nextHoldMs;
    this.#nextHoldMs = Math.min(2 * this.#nextHoldMs, HOLD_MS.longest);
  }

  tooLarge(bytes: number): void {
    this.#size = { bytes: Math.floor((bytes * 2) / 3), until: this.#clock.now() + SIZE_KEPT_MS };
  }

  forgetSize(): void {
    this.#size.until = Number.NEGATIVE_INFINITY;
  }

  /**
   * The connection has ended with a message of `bytes` unanswered, which is how many brokers refuse one. `stated` is
   * the reason that the broker gave. Gives the reason for which the topic is now held, if it is.
   */
  hungUp(bytes: number, wasAlone: boolean, stated?: Refusal['reason']): Refusal['reason'] | null {
    this.#hangUps++;
    if (!wasAlone || (stated === undefined && this.#hangUps < HANG_UPS)) return null;
    if (stated === 'too-large' || (stated === undefined && bytes > SMALL_BYTES)) {
      this.tooLarge(bytes);
      return null;
    }
    this.hold();
    return stated ?? 'hangs-up';
  }
}
