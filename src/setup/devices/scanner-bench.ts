/** Keeps one scanner open for the set-up, for as long as a page keeps asking for its scans. */
import type { Message } from '../../../machines/message.ts';
import { type Clock, Timer } from '../../base/clock.ts';
import { RecentScans } from '../../devices/scanner/recent-scans.ts';
import { type Connect, Scanner } from '../../devices/scanner/scanner.ts';

/**
 * The scanner is closed this long after the last request, because a serial port or a reader takes only one listener.
 */
const KEEP_MS = 10_000;

export class ScannerBench {
  readonly recent = new RecentScans();
  /** Why no scan can arrive, or null while the scanner is connected. */
  problem: Message | null = null;
  readonly #clock: Clock;
  readonly #closeTimer: Timer;
  #open: { purpose: string; scanner: Scanner } | null = null;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#closeTimer = new Timer(clock);
  }

  /**
   * Opens the scanner, or keeps it open. `purpose` is any text that stands for its settings. If that has changed, the
   * scanner is closed and opened again through `connector`.
   */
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
      this.#closeTimer.set(KEEP_MS, () => void this.close());
    });
  }

  close(): Promise<void> {
    return this.#inTurn(() => this.#close());
  }

  async #close(): Promise<void> {
    this.#closeTimer.clear();
    await this.#open?.scanner.close();
    this.#open = null;
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#turn.then(work);
    this.#turn = done.catch(() => {});
    return done;
  }
}
