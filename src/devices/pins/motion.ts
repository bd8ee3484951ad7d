/** Watches for a machine that runs while the scanner reads nothing. */

import { type Clock, Timer } from '../../base/clock.ts';
import type { Input } from './pins.ts';

/** Reports a machine that has been running for `silenceMs` with no scan. */
export class MotionWatch {
  readonly #input: Input;
  readonly #silenceMs: number;
  readonly #clock: Clock;
  readonly #onSilence: () => void;
  readonly #timer: Timer;
  #since = 0;

  constructor(input: Input, silenceMs: number, clock: Clock, onSilence: () => void) {
    this.#input = input;
    this.#silenceMs = silenceMs;
    this.#clock = clock;
    this.#onSilence = onSilence;
    this.#timer = new Timer(clock);
    input.watch(() => this.restart());
    this.restart();
  }

  /** Starts counting the silence again. It is called after a scan, a resume, or a change of the input. */
  restart(): void {
    this.#since = this.#clock.now();
    if (!this.#timer.isSet) this.#wait();
  }

  #wait(): void {
    const due = (): number => this.#since + this.#silenceMs - this.#clock.now();
    this.#timer.set(due(), () => {
      if (due() > 0) this.#wait();
      else if (this.#input.read()) this.#onSilence();
    });
  }
}
