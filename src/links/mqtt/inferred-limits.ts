/**
 * Many brokers refuse a message by hanging up, and do not say why. This works out from such hang-ups what the broker
 * will not take on one topic. It outlasts the connection, since otherwise every new connection would end on the same
 * message.
 */
import type { Clock } from '../../base/clock.ts';
import type { Refusal } from '../../line/vitals.ts';

/**
 * If this many connections in a row end while the topic has an unanswered message, the topic is taken to be the cause.
 */
const HANG_UPS_TO_BLAME = 3;
/**
 * How long such a topic is suspended. Each new try costs the connection, and any command that is sent while it is down.
 */
const SUSPENSION_MS = { first: 15_000, longest: 120_000 };
/** An inferred size limit is forgotten after an hour, in case the broker's owner has raised it. */
const SIZE_LIMIT_KEPT_MS = 3_600_000;
/** If the broker hangs up on a message of at most this size, the size is not the reason. */
const SMALL_BYTES = 2048;

export class InferredLimits {
  readonly #clock: Clock;
  #hangUps = 0;
  #nextSuspensionMs = SUSPENSION_MS.first;
  #suspendedUntil = Number.NEGATIVE_INFINITY;
  #sizeLimit = { bytes: 0, until: Number.NEGATIVE_INFINITY };

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** The next message of a suspect topic is sent with no other under way, so that a hang-up can be traced to it. */
  get isSuspect(): boolean {
    return this.#hangUps > 0;
  }

  /** For how much longer nothing should be sent on the topic. */
  get suspendedForMs(): number {
    return Math.max(0, this.#suspendedUntil - this.#clock.now());
  }

  get maxBytes(): number {
    return this.#clock.now() < this.#sizeLimit.until ? this.#sizeLimit.bytes : Number.POSITIVE_INFINITY;
  }

  noteAccepted(): void {
    this.#hangUps = 0;
    this.#nextSuspensionMs = SUSPENSION_MS.first;
  }

  /** The broker has refused a message in its acknowledgement, so it does not hang up on this topic. */
  noteRefused(): void {
    this.#hangUps = 0;
  }

  /** A message of this topic has cost the connection. Each suspension is twice as long as the one before. */
  suspend(): void {
    this.#hangUps = HANG_UPS_TO_BLAME;
    this.#suspendedUntil = this.#clock.now() + this.#nextSuspensionMs;
    this.#nextSuspensionMs = Math.min(2 * this.#nextSuspensionMs, SUSPENSION_MS.longest);
  }

  /** The real limit is unknown, so the next try is a third smaller: after 9000 bytes come 6000, and then 4000. */
  noteTooLarge(bytes: number): void {
    this.#sizeLimit = { bytes: Math.floor((bytes * 2) / 3), until: this.#clock.now() + SIZE_LIMIT_KEPT_MS };
  }

  forgetSizeLimit(): void {
    this.#sizeLimit.until = Number.NEGATIVE_INFINITY;
  }

  /**
   * The broker has ended the connection while a message of `bytes` was unanswered. `wasAlone` says that no other
   * message was under way, and `stated` is the reason that the broker gave. If this suspends the topic, the reason is
   * returned.
   */
  noteHangUp(bytes: number, wasAlone: boolean, stated?: Refusal['reason']): Refusal['reason'] | null {
    this.#hangUps++;
    if (!wasAlone || (stated === undefined && this.#hangUps < HANG_UPS_TO_BLAME)) return null;
    if (stated === 'too-large' || (stated === undefined && bytes > SMALL_BYTES)) {
      this.noteTooLarge(bytes);
      return null;
    }
    this.suspend();
    return stated ?? 'hangs-up';
  }
}
