/**
 * Looks up stickers in a web order. The state and the page do so for every open defect, on the thread that judges the
 * scans, so each web order is indexed only once.
 */
import { lastScanOf, type Stretch, stretchesOf, type WebOrder } from './web-order.ts';

export class WebIndex {
  /** All stretches, oldest first, including those that have been wound back. */
  readonly all: readonly Stretch[];
  /** How many stickers have passed the scanner. */
  readonly position: number;
  readonly #before: number[] = [0];
  readonly #firstScans: number[] = [];
  readonly #lastScans: number[] = [];

  constructor(webOrder: WebOrder) {
    this.all = stretchesOf(webOrder);
    let count = 0;
    for (const stretch of this.all) {
      count += stretch.length;
      this.#before.push(count);
      this.#firstScans.push(stretch.scan);
      this.#lastScans.push(lastScanOf(stretch));
    }
    this.position = this.countBefore(this.all.length - webOrder.ahead.length);
  }

  /** The index in `all` of the stretch that holds a scan, or -1. */
  indexOf(scan: number): number {
    const lastScans = this.#lastScans;
    return this.#firstScans.findIndex(
      (first, at) => scan <= (lastScans[at] as number) && scan >= first && first !== 0,
    );
  }

  /** The index of the last stretch before `end` that passes the test, or -1. */
  lastBefore(end: number, test: (stretch: Stretch) => boolean): number {
    let at = end - 1;
    while (at >= 0 && !test(this.all[at] as Stretch)) at--;
    return at;
  }

  /** How many stickers lie before the stretch with this index. */
  countBefore(index: number): number {
    return this.#before[index] ?? 0;
  }

  /**
   * For the sticker that a scan read: how many stickers lie after it on the web, and how many must be wound back to
   * bring it to the scanner.
   */
  locate(scan: number): { passed: number; distance: number } | null {
    const index = this.indexOf(scan);
    const stretch = this.all[index];
    if (stretch === undefined) return null;
    const within = Math.min(Math.floor((scan - stretch.scan) / (stretch.stride ?? 1)) + 1, stretch.length);
    const upTo = this.countBefore(index) + within;
    return { passed: this.countBefore(this.all.length) - upTo, distance: this.position - upTo };
  }
}

const indexes = new WeakMap<WebOrder, WebIndex>();

export function webIndexOf(webOrder: WebOrder): WebIndex {
  const index = indexes.get(webOrder) ?? new WebIndex(webOrder);
  indexes.set(webOrder, index);
  return index;
}
