/** The wrong reels that the demo can mount in an order. */
export const wrongReels = ['reel-twice', 'reel-early'] as const;
export type WrongReel = (typeof wrongReels)[number];

/**
 * Decides which part of an order each reel carries. Reels are counted from 1 as they are mounted, and parts from 0.
 * Unless a wrong reel has been asked for, the next reel has the first part that no other reel has.
 */
export class ReelRack {
  readonly #partCount: number;
  /** The part of each reel so far. It is null for a reel that has been taken off or scrapped. */
  #parts: (number | null)[] = [];
  /** No part before this one is due. */
  #searchFrom = 0;

  constructor(partCount: number) {
    this.#partCount = partCount;
  }

  /** The part on a reel, or null if the order has none left for it. */
  partOn(reel: number): number | null {
    while (this.#parts.length < reel) {
      const due = this.#firstDue(this.#parts, this.#searchFrom);
      if (due === null) return null;
      this.#searchFrom = due;
      this.#parts.push(due);
    }
    return this.#parts[reel - 1] ?? null;
  }

  /** The part that a wrong reel after this one would have, or null if too little of the order is left for that. */
  wrongPartAfter(reel: number, how: WrongReel): number | null {
    const own = this.partOn(reel);
    const before = this.#parts.slice(0, reel);
    const due = this.#firstDue(before, 0);
    if (due === null) return null;
    return how === 'reel-twice' ? own : this.#firstDue(before, due + 1);
  }

  /** Forgets the reels after this one, and has the given part follow it. */
  mountAfter(reel: number, part: number): void {
    this.#parts = [...this.#parts.slice(0, reel), part];
    this.#searchFrom = 0;
  }

  /** The reel is out of the order, so its part is due again unless another reel has it. */
  withdraw(reel: number): void {
    this.#parts[reel - 1] = null;
    this.#searchFrom = 0;
  }

  #firstDue(parts: readonly (number | null)[], from: number): number | null {
    let part = from;
    while (parts.includes(part)) part++;
    return part < this.#partCount ? part : null;
  }
}
