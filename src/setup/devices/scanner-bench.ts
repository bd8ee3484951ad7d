/** Keeps one scanner open while a page asks after it. */
import type { Wording } from '../../../machines/message.ts';
import { type Clock, Timer } from '../../base/clock.ts';
import { RecentScans } from '../../devices/scanner/recent-scans.ts';
import { type Connect, Scanner } from '../../devices/scanner/scanner.ts';

/** A serial port or a reader takes only one listener, so a page that has gone must not keep it. */
const KEEP_MS = 10_000;

export class ScannerBench {
  readonly recent = new RecentScans();
  /** Why no scan can come. */
  problem: Wording | null = null;
  readonly #clock: Clock;
  readonly #lapse: Timer;
  #open: { purpose: string; scanner: Scanner } | null = null;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#lapse = new Timer(clock);
  }

  /** `connector` is called only if the scanner is not yet open for this purpose. */
  use(purpose: string, connector: () => Connect): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#open?.purpose !== purpose) {
        await this.#close();
        const scanner = new Scanner(connector(), this.#clock, {
          scans: (scans) => this.recent.add(scans),
          scannerReady: () => (this.problem = null),
          scannerLost: (why) => (this.problem = why),
        });
        this.#open = { purpose, scanner };
        await scanner.open();
      }
      this.#lapse.set(KEEP_MS, () => void this.close());
    });
  }

  close(): Promise<void> {
    return this.#inTurn(() => this.#close());
  }

  async #close(): Promise<void> {
    this.#lapse.clear();
    await this.#open?.scanner.close();
    this.#open = null;
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#turn.then(work);
    this.#turn = done.catch(() => {});
    return done;
  }
}
