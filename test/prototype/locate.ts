/** Says where on the web a read lies. `position` is how many of the stickers in `seen` are thought to have passed the scanner. */

/** How many reads after a resume are used to find where the forward pass began. */
export const FIRST_READS = 3;

/**
 * A read by hand is ignored if it matches only stickers that are further than this from the position. For the start of a
 * forward pass, being this far away costs as much as one read that does not agree.
 */
const FAR = 25;

const MAX_TAKEN_OFF = 12;

/** A marker that has not been seen is known only by its prefix. */
export const isSame = (sticker, text) =>
  sticker.scan ? sticker.text === text : text.startsWith(sticker.text);

/** How far apart two positions are. Codes that were never seen take no room on the web. */
const between = (seen, one, other) =>
  seen.slice(Math.min(one, other), Math.max(one, other)).filter(({ scan }) => scan).length;

/** The position after a read by hand. It stays as it is if no such sticker has been seen near it. */
export function positionAfter(seen, position, text) {
  const matches = seen.flatMap((sticker, at) => (isSame(sticker, text) ? at : []));
  const distance = (at) => Math.abs(at + 0.4 - position);
  return (
    matches
      .filter((at) => between(seen, at, position) <= FAR)
      .sort((one, other) => distance(one) - distance(other))[0] ?? position
  );
}

/**
 * How many of the stickers in `seen` lie before a forward pass that begins with `reads`. Each start is tried, and the one
 * wins from which most reads agree with what was seen before. If two
 * starts are as good, the later one wins, because it overwrites less.
 */
export function startOf(seen, position, reads) {
  function scoreOf(start) {
    let [at, score] = [start, 0];
    for (const text of reads) {
      // A repair may have taken stickers off, so a read may agree with one a little further on.
      const skipped = seen
        .slice(at, at + (score === 0 ? 1 : MAX_TAKEN_OFF))
        .findIndex((sticker) => isSame(sticker, text));
      if (skipped >= 0) [at, score] = [at + skipped + 1, score + 1];
    }
    return score - between(seen, start, position) / FAR;
  }
  const starts = Array.from({ length: seen.length + 1 }, (_, start) => ({ start, score: scoreOf(start) }));
  return starts.reduce((best, one) => (one.score >= best.score ? one : best)).start;
}
