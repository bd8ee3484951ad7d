import type { Clock } from '../clock.ts';
import type { Input } from './pins.ts';

/** A shorter pulse is interference: at 300 m/min it would be a sticker 10 mm long. */
const SHORTEST_STICKER_MS = 2;

/**
 * Pairs the stickers that a sensor sees with reads. The input is on while a sticker is in front of the
 * scanner. A sticker that leaves with no read, and gets none within `readWithinMs`, is reported.
 */
export class LabelSensor {
  /** Cancels the wait of each sticker that has left unread, oldest first. */
  readonly #waiting: (() => void)[] = [];
  #hasRead = false;

  constructor(input: Input, readWithinMs: number, clock: Clock, onUnread: () => void) {
    // A sticker that stands at the sensor from the start may have been read before the start.
    let arrivedAt: number | null = null;
    input.watch((present) => {
      const passed = !present && arrivedAt !== null && clock.now() - arrivedAt >= SHORTEST_STICKER_MS;
      arrivedAt = present ? (arrivedAt ?? clock.now()) : null;
      if (!passed) return;
      if (!this.#hasRead) {
        this.#waiting.push(
          clock.after(readWithinMs, () => {
            this.#waiting.shift();
            onUnread();
          }),
        );
      }
      this.#hasRead = false;
    });
  }

  read(): void {
    const cancel = this.#waiting.shift();
    if (cancel) cancel();
    else this.#hasRead = true;
  }
}
