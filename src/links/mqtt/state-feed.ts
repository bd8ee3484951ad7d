import { type Clock, Timer } from '../../base/clock.ts';
import type { PublishedState } from '../../line/published.ts';

/** A little over a fifth of a second, so that no second holds six. */
const INTERVAL_MS = 210;
const MAX_IN_FLIGHT = 8;

type Send = (payload: string, onDone: () => void, state: PublishedState) => void;

function headline({ phase, stop }: PublishedState): string {
  return `${phase} ${stop?.causes}`;
}

/** Publishes the state over one connection: at once when the phase or the causes change, else five times a second. */
export class StateFeed {
  readonly #send: Send;
  readonly #pause: Timer;
  #latest: PublishedState | null = null;
  #sent = { headline: '', payload: '' };
  #inFlight = 0;

  constructor(send: Send, clock: Clock) {
    this.#send = send;
    this.#pause = new Timer(clock);
  }

  update(state: PublishedState): void {
    this.#latest = state;
    this.#publish();
  }

  /** Sends what is being held back, and stops. */
  close(): void {
    this.#pause.clear();
    this.#publish();
    this.#pause.clear();
  }

  #publish(): void {
    const state = this.#latest;
    if (state === null || this.#inFlight >= MAX_IN_FLIGHT) return;
    if (this.#pause.isSet && headline(state) === this.#sent.headline) return;
    this.#latest = null;
    const payload = JSON.stringify(state);
    if (payload === this.#sent.payload) return;
    this.#sent = { headline: headline(state), payload };
    this.#inFlight++;
    this.#pause.set(INTERVAL_MS, () => this.#publish());
    this.#send(
      payload,
      () => {
        this.#inFlight--;
        this.#publish();
      },
      state,
    );
  }
}
