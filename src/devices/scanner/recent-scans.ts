/** Keeps scans for a page that asks for them from time to time. */

import type { Scan } from '../../codes/scan.ts';

const KEPT = 200;

/** The page sends `next` back with its next request, to get only the scans that came after these. */
export interface FreshScans {
  scans: Scan[];
  next: number;
}

export class RecentScans {
  #scans: Scan[] = [];
  #count = 0;

  add(scans: readonly Scan[]): void {
    this.#scans = [...this.#scans, ...scans].slice(-KEPT);
    this.#count += scans.length;
  }

  /** The scans after the first `seen`. On its first request a page gives null, and gets none of the earlier scans. */
  after(seen: number | null): FreshScans {
    const fresh = this.#count - (seen ?? this.#count);
    return { scans: fresh > 0 ? this.#scans.slice(-fresh) : [], next: this.#count };
  }
}
