import { type Clock, Timer } from '../../base/clock.ts';

const TICK_MS = 10;
/** As a share of full speed. */
const SLOW_SPEED = 0.55;

export interface PressSettings {
  stickersPerSecond: number;
  /** From full speed to rest, and back. */
  brakeMs: number;
  mayRun(): boolean;
  isSlow?(): boolean;
  /** The next sticker has come to the scanner. */
  onSticker(): void;
}

/** A machine with inertia: it gains and loses speed at a steady rate, so stickers pass after a stop. */
export class Press {
  readonly #timer: Timer;
  /** As a share of full speed. */
  #speed = 0;
  /** The way to the next sticker that has been covered, as a share of the pitch. */
  #travel = 0;

  constructor(settings: PressSettings, clock: Clock) {
    this.#timer = new Timer(clock);
    const tick = (): void => {
      this.#timer.set(TICK_MS, tick);
      const wanted = !settings.mayRun() ? 0 : settings.isSlow?.() ? SLOW_SPEED : 1;
      const most = TICK_MS / settings.brakeMs;
      this.#speed = Math.min(this.#speed + most, Math.max(this.#speed - most, wanted));
      this.#travel += (this.#speed * settings.stickersPerSecond * TICK_MS) / 1000;
      for (; this.#travel >= 1; this.#travel--) settings.onSticker();
    };
    this.#timer.set(TICK_MS, tick);
  }

  get isMoving(): boolean {
    return this.#speed > 0;
  }

  switchOff(): void {
    this.#timer.clear();
  }
}
