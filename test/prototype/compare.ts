/** Compares the stickers that were seen with those that the job says should be there. Nothing here is remembered. */
import { isMarker, isQuality } from '../rewinder/web.ts';
import { ROLL_SIZE } from '../rewinder/worlds.ts';

/** Each roll has a place for its marker, one for each number, and one for its end marker. */
const PLACES = ROLL_SIZE + 2;
const END = PLACES - 1;

export const rollAt = (place) => Math.floor(place / PLACES);

/** What the job says should be on the web. A place counts stickers from the first roll's marker. */
export class Plan {
  #places = new Map();

  constructor(job) {
    this.job = job;
    this.continues = job.code(0, 0) !== job.code(1, 0);
    for (let roll = 0; roll <= (this.continues ? job.rolls : 0); roll++)
      for (let index = 0; index < ROLL_SIZE; index++)
        this.#places.set(job.code(roll, index), roll * PLACES + index + 1);
  }

  /** The place of a code that was read after the marker of `roll`, or -1 if it has none. */
  placeOf(text, roll) {
    if (isMarker({ text })) return roll * PLACES;
    if (text.startsWith('EE') && !text.includes('?')) return roll * PLACES + END;
    const place = this.#places.get(text);
    return place === undefined ? -1 : place + (this.continues ? 0 : roll * PLACES);
  }

  codeAt(place) {
    const index = (place % PLACES) - 1;
    return index < 0 ? 'XX' : index === ROLL_SIZE ? 'EE' : this.job.code(rollAt(place), index);
  }

  isNumber = (place) => place % PLACES > 0 && place % PLACES < END;

  isPrinted(place) {
    return this.isNumber(place) || (place % PLACES === 0 ? !this.job.hasNoMarkers : !!this.job.hasEndMarker);
  }
}

/** Gives each sticker its place. A marker begins the next roll, unless only markers lie before it on this one. */
export function placed(seen, plan) {
  let roll = 0;
  return seen.map((sticker, at) => {
    if (isMarker(sticker) && at > 0 && !isMarker(seen[at - 1])) roll++;
    const place = plan.placeOf(sticker.text, roll);
    // Where numbers continue, two in a row show which roll this is, even if its marker was missed.
    if (plan.continues && place > 0 && plan.placeOf(seen[at - 1]?.text ?? '', roll) === place - 1)
      roll = rollAt(place);
    return { ...sticker, at, place };
  });
}

/** As many stickers as possible that lie in the order of their places. Of 1 2 7 3 4, those are 1 2 3 4. */
function inOrder(stickers) {
  const ends = [];
  for (const sticker of stickers) {
    const length = ends.findLastIndex((end) => end.sticker.place < sticker.place) + 1;
    if (ends[length]?.sticker.place !== sticker.place) ends[length] = { sticker, before: ends[length - 1] };
  }
  const good = new Set();
  for (let link = ends.at(-1); link; link = link.before) good.add(link.sticker);
  return good;
}

/**
 * The good stickers, and the defects between them. A defect has the good stickers `before` and `after` it, the `wrong`
 * stickers between those two, and the places that are `missing` there. `isCut` and `mayLack` tell what people have
 * said about a place.
 */
export function compare(seen, plan, { isCut, mayLack }) {
  const stickers = placed(seen, plan).filter((sticker) => !isQuality(sticker));
  const good = inOrder(stickers.filter(({ place }) => place >= 0 && !isCut(place)));
  const defects = [];
  let [before, wrong] = [{ place: -1, at: -1 }, []];
  for (const sticker of [...stickers, null]) {
    if (sticker && !good.has(sticker)) {
      wrong.push(sticker);
      continue;
    }
    const missing = [];
    for (let place = before.place + 1; place < sticker?.place; place++)
      if (plan.isPrinted(place) && !isCut(place) && !mayLack(place)) missing.push(place);
    if (missing.length + wrong.length > 0) defects.push({ before, after: sticker, wrong, missing });
    [before, wrong] = [sticker, []];
  }
  return { good: [...good].reverse(), defects, last: stickers.at(-1) };
}
