/** Notices another controller with this line's name, and decides which of the two publishes. */

import { type Clock, Timer } from '../../base/clock.ts';
import { fieldsIn } from '../../base/json.ts';
import { clip, printable } from '../../base/text.ts';

export const HEALTH_EVERY_MS = 10_000;
/** A controller that has published no health for this long is taken to be gone. */
export const SILENCE_MS = 2.5 * HEALTH_EVERY_MS;
const MAX_HEALTH_BYTES = 16_384;

interface OtherController {
  instance: string;
  host: string;
  /** It has left the topics to another. The payload calls this `isStandingBack`. */
  hasYielded: boolean;
}

function otherControllerIn(payload: Buffer, ownInstance: string): OtherController | null {
  const { instance, host, isStandingBack } = fieldsIn(payload, MAX_HEALTH_BYTES);
  if (typeof instance !== 'string' || typeof host !== 'string' || instance === ownInstance) return null;
  return { instance, host: printable(clip(host, 64)), hasYielded: isStandingBack === true };
}

/**
 * Watches the line's own topics for another controller with the same name. The one that was there first keeps the
 * topics, and the other yields. If both published, their events would be mixed, and a subscriber would drop every event
 * whose `seq` it had already seen from the other controller.
 */
export class NameClash {
  readonly #instance: string;
  readonly #onChange: () => void;
  readonly #silence: Timer;
  #retained: { other?: OtherController | null; isOnline?: boolean } = {};
  #other: OtherController | null = null;
  #hasYielded = false;

  constructor(instance: string, clock: Clock, onChange: () => void) {
    this.#instance = instance;
    this.#onChange = onChange;
    this.#silence = new Timer(clock);
  }

  /** The other controller's host. */
  get host(): string | null {
    return this.#other?.host ?? null;
  }

  get hasYielded(): boolean {
    return this.#hasYielded;
  }

  /** Forgets everything when the connection is lost, since it may all have changed by the next one. */
  reset(): void {
    this.#retained = {};
    this.#other = null;
    this.#hasYielded = false;
    this.#silence.clear();
  }

  /**
   * Yields if the retained messages show another controller online. Call it before this controller publishes anything.
   */
  judgeRetained(): void {
    const { other, isOnline } = this.#retained;
    if (other && isOnline) this.#set(other, true);
  }

  onAvailability(payload: Buffer, isRetained: boolean): void {
    const isOnline = payload.length < 10 && String(payload) === 'online';
    if (isRetained) this.#retained.isOnline = isOnline;
    else if (!isOnline) this.#set(null, false);
  }

  onHealth(payload: Buffer, isRetained: boolean): void {
    const other = otherControllerIn(payload, this.#instance);
    if (isRetained) this.#retained.other = other;
    if (isRetained || other === null) return;
    // If both controllers publish, or both have yielded, the one with the lower instance id gets the topics.
    const isTie = other.hasYielded === this.#hasYielded;
    this.#set(other, isTie ? other.instance < this.#instance : this.#hasYielded);
  }

  #set(other: OtherController | null, hasYielded: boolean): void {
    const hasChanged = other?.instance !== this.#other?.instance || hasYielded !== this.#hasYielded;
    this.#other = other;
    this.#hasYielded = hasYielded;
    if (other) this.#silence.set(SILENCE_MS, () => this.#set(null, false));
    else this.#silence.clear();
    if (hasChanged) this.#onChange();
  }
}
