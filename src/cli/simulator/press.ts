import { type Clock, Timer } from '../../base/clock.ts';

const TICK_MS = 10;
/** The slow speed, as a share of full speed. */
const SLOW_SPEED = 0.55;

export interface PressSettings {
  stickersPerSecond: number;
  /** The time from full speed to rest. Speeding up takes just as long. */
  brakeMs: number;
  mayRun(): boolean;
  isSlow?(): boolean;
  /** The next sticker has come to the scanner. */
  onSticker(): void;
}

/** A machine with inertia: it gains and loses speed at a steady rate, so stickers pass after a stop. */
export class Press {
  readonly #timer: Timer;
  /** The current speed, as a share of full speed. */
  #speed = 0;
  /** How far the web has moved towards the next sticker, from 0 to 1. */
  #travel = 0;

  constructor(settings: PressSettings, clock: Clock) {
    this.#timer = new Timer(clock);
    const tick = (): void => {
      this.#timer.set(TICK_MS, tick);
      const wanted = !settings.mayRun() ? 0 : settings.isSlow?.() ? SLOW_SPEED : 1;
      const maxChange = TICK_MS / settings.brakeMs;
      this.#speed = Math.min(this.#speed + maxChange, Math.max(this.#speed - maxChange, wanted));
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
