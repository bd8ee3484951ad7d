/** Limits how often the line's state is published, since it changes with every scan. */
import { type Clock, Timer } from '../../base/clock.ts';
import type { PublishedState } from '../../line/published.ts';

/** This is a little over a fifth of a second, so that there are never more than five states in one second. */
const INTERVAL_MS = 210;
const MAX_IN_FLIGHT = 8;

type Send = (payload: string, onDone: () => void, state: PublishedState) => void;

function phaseAndCauses({ phase, stop }: PublishedState): string {
  return `${phase} ${stop?.causes}`;
}

/**
 * Publishes over one connection. A change of the phase or of the causes goes out at once, and any other waits its turn.
 */
export class StateFeed {
  readonly #send: Send;
  readonly #pause: Timer;
  #latest: PublishedState | null = null;
  #sent = { phaseAndCauses: '', payload: '' };
  #inFlight = 0;

  constructor(send: Send, clock: Clock) {
    this.#send = send;
    this.#pause = new Timer(clock);
  }

  update(state: PublishedState): void {
    this.#latest = state;
    this.#publish();
  }

  /** Sends the state that is waiting for its turn, if there is one, and leaves no timer running. */
  close(): void {
    this.#pause.clear();
    this.#publish();
    this.#pause.clear();
  }

  #publish(): void {
    const state = this.#latest;
    if (state === null || this.#inFlight >= MAX_IN_FLIGHT) return;
    if (this.#pause.isSet && phaseAndCauses(state) === this.#sent.phaseAndCauses) return;
    this.#latest = null;
    const payload = JSON.stringify(state);
    if (payload === this.#sent.payload) return;
    this.#sent = { phaseAndCauses: phaseAndCauses(state), payload };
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
