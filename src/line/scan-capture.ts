/** Lends the scanner to a person who wants to read a code, and not to have it checked. */
import { refusalOf } from '../../machines/rework/action-rules.ts';
import type { Context } from '../../machines/roll/context.ts';
import { type Clock, Timer } from '../base/clock.ts';
import type { Scan } from '../codes/scan.ts';

/** Whatever becomes of the page that asked, the scanner is the line's again after this long. */
export const CAPTURE_MS = 20_000;

/** Only where no sticker can be passing, and no roll could miss one. */
export function canCapture(context: Context): boolean {
  const trial = { name: 'select-job', author: { source: 'web' }, job: context.job } as const;
  return context.isAtRest && refusalOf(context, trial) === null;
}

export class ScanCapture {
  readonly #lapse: Timer;
  #deliver: ((scan: Scan | null) => void) | null = null;
  #taken: string | null = null;

  constructor(clock: Clock) {
    this.#lapse = new Timer(clock);
  }

  get isOpen(): boolean {
    return this.#deliver !== null;
  }

  get isWaiting(): boolean {
    return this.isOpen && this.#taken === null;
  }

  /** Gives the next scan, or null if the capture ends without one. It ends any earlier capture. */
  next(): Promise<Scan | null> {
    this.end();
    this.#lapse.set(CAPTURE_MS, () => this.end());
    return new Promise((resolve) => {
      this.#deliver = resolve;
    });
  }

  /** Gives the scans that are the line's. A sticker that is held up is often read twice, so its repeats are kept back too. */
  sift(scans: readonly Scan[]): readonly Scan[] {
    const [first] = scans;
    if (this.#deliver === null || first === undefined) return scans;
    this.#taken ??= first.text;
    this.#deliver(first);
    const other = scans.findIndex(({ text }) => text !== this.#taken);
    if (other < 0) return [];
    this.end();
    return scans.slice(other);
  }

  end(): void {
    this.#deliver?.(null);
    this.#deliver = null;
    this.#taken = null;
    this.#lapse.clear();
  }
}
