/** Takes the next scan away from the line, for a person who wants to read a code without having it checked. */
import { jobChangeRefusal } from '../../machines/lanes/plan.ts';
import type { Context } from '../../machines/roll/context.ts';
import { type Clock, Timer } from '../base/clock.ts';
import type { Scan } from '../codes/scan.ts';

/** A capture ends after this long, even if the page that asked for it has gone away. */
export const CAPTURE_MS = 20_000;

/** A scan may be captured only at rest and between rolls, so that no roll can lose a sticker by it. */
export function canCapture(context: Context): boolean {
  return context.isAtRest && jobChangeRefusal(context) === null;
}

export class ScanCapture {
  readonly #timeout: Timer;
  #deliver: ((scan: Scan | null) => void) | null = null;
  #capturedText: string | null = null;

  constructor(clock: Clock) {
    this.#timeout = new Timer(clock);
  }

  get isOpen(): boolean {
    return this.#deliver !== null;
  }

  get isWaiting(): boolean {
    return this.isOpen && this.#capturedText === null;
  }

  /** Gives the next scan, or null if the capture ends without one. It ends any earlier capture. */
  next(): Promise<Scan | null> {
    this.end();
    this.#timeout.set(CAPTURE_MS, () => this.end());
    return new Promise((resolve) => {
      this.#deliver = resolve;
    });
  }

  /**
   * Takes the captured scan out, and returns the scans that the line should check. A sticker that is shown by hand is
   * often read several times, so its repeats are taken out too. The first different code ends the capture.
   */
  sift(scans: readonly Scan[]): readonly Scan[] {
    const [first] = scans;
    if (this.#deliver === null || first === undefined) return scans;
    this.#capturedText ??= first.text;
    this.#deliver(first);
    const other = scans.findIndex(({ text }) => text !== this.#capturedText);
    if (other < 0) return [];
    this.end();
    return scans.slice(other);
  }

  end(): void {
    this.#deliver?.(null);
    this.#deliver = null;
    this.#capturedText = null;
    this.#timeout.clear();
  }
}
