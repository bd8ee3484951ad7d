import type { Scan } from '../../../codes/scan.ts';

/**
 * Groups the scans that arrive in one turn of the event loop. The first is passed on at once, and all the others
 * together at the end of the turn. node-hid can deliver a thousand waiting reports in one turn. A step of the
 * statechart for each would keep the heartbeat, the journal and the broker waiting while still more reports piled up.
 */
export class ScanQueue {
  readonly #onScans: (scans: Scan[]) => void;
  #behind: Scan[] | null = null;

  constructor(onScans: (scans: Scan[]) => void) {
    this.#onScans = onScans;
  }

  add(scan: Scan): void {
    if (this.#behind) {
      this.#behind.push(scan);
      return;
    }
    this.#onScans([scan]);
    const behind: Scan[] = [];
    this.#behind = behind;
    setImmediate(() => {
      this.#behind = null;
      if (behind.length > 0) this.#onScans(behind);
    });
  }
}
