/** Notices another controller with this line's name, and settles which of the two publishes. */

import { type Clock, Timer } from '../../base/clock.ts';
import { fieldsIn } from '../../base/json.ts';
import { clip, printable } from '../../base/text.ts';

export const HEALTH_EVERY_MS = 10_000;
/** A controller that has said nothing for this long is gone. */
export const SILENCE_MS = 2.5 * HEALTH_EVERY_MS;
const MAX_HEALTH_BYTES = 16_384;

interface OtherController {
  instance: string;
  host: string;
  /** It has left the topics to another. The payload calls this `isStandingBack`. */
  hasYielded: boolean;
}

function otherControllerIn(payload: Buffer, own: string): OtherController | null {
  const { instance, host, isStandingBack } = fieldsIn(payload, MAX_HEALTH_BYTES);
  if (typeof instance !== 'string' || typeof host !== 'string' || instance === own) return null;
  return { instance, host: printable(clip(host, 64)), hasYielded: isStandingBack === true };
}

/**
 * Watches a line's own topics for another controller of the same name. The one that was there first keeps them, since
 * two would mix their events, and a subscriber would drop those whose `seq` it has seen.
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

  /** The connection is gone, and with it all that was known. */
  reset(): void {
    this.#retained = {};
    this.#other = null;
    this.#hasYielded = false;
    this.#silence.clear();
  }

  /** Once the retained messages are in, and before this controller says anything. */
  settle(): void {
    const { other, isOnline } = this.#retained;
    if (other && isOnline) this.#set(other, true);
  }

  availability(payload: Buffer, isRetained: boolean): void {
    const isOnline = payload.length < 10 && String(payload) === 'online';
    if (isRetained) this.#retained.isOnline = isOnline;
    else if (!isOnline) this.#set(null, false);
  }

  health(payload: Buffer, isRetained: boolean): void {
    const other = otherControllerIn(payload, this.#instance);
    if (isRetained) this.#retained.other = other;
    if (isRetained || other === null) return;
    // Of two that came, or yielded, at the same moment, the lower id goes on.
    const isTie = other.hasYielded === this.#hasYielded;
    this.#set(other, isTie ? other.instance < this.#instance : this.#hasYielded);
  }

  #set(other: OtherController | null, hasYielded: boolean): void {
    const isNews = other?.instance !== this.#other?.instance || hasYielded !== this.#hasYielded;
    this.#other = other;
    this.#hasYielded = hasYielded;
    if (other) this.#silence.set(SILENCE_MS, () => this.#set(null, false));
    else this.#silence.clear();
    if (isNews) this.#onChange();
  }
}
