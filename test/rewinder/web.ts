/** The stickers that are really on the web, and the flaws that a person would see among them. */

export const isMarker = ({ text }) => text?.startsWith('XX') === true;
export const isQuality = ({ text }) => text?.startsWith('QC') === true;
export const isSpoiled = ({ text }) => text === null || text.includes('?');

/**
 * Picks as many of `stickers` as possible that are in the order of `codes`, and maps each to its index there. Of 1 2 7
 * 3 4, it picks 1 2 3 4, so 7 is the wrong sticker.
 */
function inOrder(stickers, codes) {
  const chains = [];
  let best = null;
  for (const sticker of stickers) {
    const index = codes.indexOf(sticker.text);
    if (index < 0) continue;
    let previous = null;
    for (const chain of chains) {
      if (chain.index < index && chain.length > (previous?.length ?? 0)) previous = chain;
    }
    const chain = { sticker, index, previous, length: (previous?.length ?? 0) + 1 };
    chains.push(chain);
    if (chain.length > (best?.length ?? 0)) best = chain;
  }
  const kept = new Map();
  for (let chain = best; chain; chain = chain.previous) kept.set(chain.sticker, chain.index);
  return kept;
}

export class Web {
  /** How many stickers have passed the scanner. */
  passed = 0;

  /** A sticker's `x` gives its order along the web. Unlike its index in `stickers`, it is not changed by a splice. */
  constructor({ plans, stickers }) {
    this.plans = plans;
    this.stickers = stickers;
  }

  /** The index of the first sticker that lies at `x` or after it. */
  indexAt(x) {
    const index = this.stickers.findIndex((sticker) => sticker.x >= x);
    return index < 0 ? this.stickers.length : index;
  }

  due(roll) {
    const { codes, gone } = this.plans[roll];
    return codes.filter((code) => !gone.has(code));
  }

  /**
   * Each part of the web that differs from the plan. A flaw has the good stickers `before` and `after` it, the
   * `wrongStickers` between those two, and the codes that are `missing` there.
   */
  flaws() {
    return this.plans.flatMap((_, roll) => {
      const codes = this.due(roll);
      const [marker, ...stickers] = this.stickers.filter(
        (sticker) => sticker.roll === roll && !isQuality(sticker),
      );
      const kept = inOrder(stickers, codes);
      const flaws = [];
      let [before, next, wrongStickers] = [marker, 0, []];
      const endStretchAt = (after, index) => {
        const missing = codes.slice(next, index);
        if (missing.length + wrongStickers.length > 0)
          flaws.push({ roll, before, after, wrongStickers, missing });
        [before, next, wrongStickers] = [after, index + 1, []];
      };
      for (const sticker of stickers) {
        if (kept.has(sticker)) endStretchAt(sticker, kept.get(sticker));
        else wrongStickers.push(sticker);
      }
      endStretchAt(undefined, codes.length);
      return flaws;
    });
  }

  peel(sticker) {
    const index = this.stickers.indexOf(sticker);
    if (index < 0) return;
    this.stickers.splice(index, 1);
    if (index < this.passed) this.passed--;
    if (!isQuality(sticker) && this.stickers[index]) this.stickers[index].isInDoubt = true;
  }

  /**
   * On a web without markers, a sticker that is stuck on at the border of two rolls goes to the roll that has its
   * number.
   */
  #sideOfBorder(index, text) {
    const [before, after] = [this.stickers[index - 1], this.stickers[index]];
    if (before.isUnprinted && this.plans[before.roll - 1]?.codes.includes(text)) return index - 1;
    return after?.isUnprinted && this.plans[after.roll].codes.includes(text) ? index + 1 : index;
  }

  stickOn(wantedIndex, text) {
    const index = this.#sideOfBorder(wantedIndex, text);
    const [before, after] = [this.stickers[index - 1], this.stickers[index]];
    const x = before.x + ((after?.x ?? before.x + 1) - before.x) * 0.49;
    this.stickers.splice(index, 0, { text, roll: before.roll, x, isInDoubt: true });
    if (index < this.passed) this.passed++;
    if (after) after.isInDoubt = true;
  }
}
