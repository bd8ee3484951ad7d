/**
 * A reader that scans continuously sends a sticker again and again while it is in view. This recognises those repeats.
 */

import { type Framing, IN_VIEW_REPEAT_MS } from '../../settings/scanner-modes.ts';

export class RepeatFilter {
  readonly #repeatMs: number;
  readonly #inView: number;
  /** The last few different codes, oldest first, each with the time at which it was last read. */
  readonly #seen: { text: string; at: number }[] = [];

  constructor({ repeatMs, inView }: Framing) {
    this.#repeatMs = repeatMs || IN_VIEW_REPEAT_MS;
    this.#inView = inView;
  }

  isRepeat(text: string, now: number): boolean {
    const seen = this.#seen;
    const index = seen.findIndex((earlier) => earlier.text === text);
    const before = index < 0 ? undefined : seen.splice(index, 1)[0];
    if (seen.push({ text, at: now }) > this.#inView) seen.shift();
    return before !== undefined && now - before.at <= this.#repeatMs;
  }
}
