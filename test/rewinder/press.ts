/** Prints a web: rolls with one or two misprints each. */

import { BLOCK_SIZE, numbered, ROLL_SIZE } from './worlds.ts';

const FOLLOWING = 12;
const garbled = (code) => `${code.slice(0, 3)}?${code.slice(4)}`;

/** A number from elsewhere in the roll, near or far, or one that is not of the job. */
function foreign(codes, at, random) {
  if (random.chance(0.25)) return numbered(random.between(9000, 9999));
  const near = codes[at + random.pick([-1, 1]) * random.between(1, 6)];
  return (random.chance(0.5) && near) || random.pick(codes);
}

/** Each place on the web is a list of what was printed there. A blank sticker is null. */
const misprints = {
  missing(places, at, random) {
    places.fill([], at, at + random.pick([1, 1, 1, 2, 3]));
  },
  doubled(places, at, _random, codes) {
    places[at] = [...places[at], codes[at]];
  },
  extra(places, at, random, codes) {
    const extra = random.chance(0.3) ? garbled(codes[at]) : foreign(codes, at, random);
    places[at] = random.chance(0.5) ? [extra, ...places[at]] : [...places[at], extra];
  },
  wrong(places, at, random, codes) {
    const code = foreign(codes, at, random);
    if (random.chance(0.3) && codes.includes(code)) places[codes.indexOf(code)] = [];
    places[at] = [code];
  },
  swapped(places, at, random) {
    const apart = random.pick([1, 1, 1, 2, 3]);
    const other = at + apart < places.length ? at + apart : at - apart;
    [places[at], places[other]] = [places[other], places[at]];
  },
  garbled(places, at, _random, codes) {
    places[at] = [garbled(codes[at])];
  },
  blank(places, at) {
    places[at] = [null];
  },
};

function misprint(codes, random) {
  const places = codes.map((code) => [code]);
  const last = codes.length - 1;
  const anywhere = () =>
    random.chance(0.15) ? random.pick([0, 0, 1, last - 1, last, last]) : random.between(0, last);
  const spots = [anywhere()];
  if (random.chance(0.5)) {
    const close = Math.max(0, Math.min(last, spots[0] + random.between(-4, 4)));
    spots.push(random.chance(0.5) ? close : anywhere());
  }
  for (const at of spots) random.pick(Object.values(misprints))(places, at, random, codes);
  return { places, spots };
}

/** `plans` is what each roll should hold between its marker and the next, QC blocks aside. */
export function print(job, random) {
  const plans = [];
  const stickers = [];
  // Most webs go on into a roll that is not judged. The others just run out.
  const rolls = job.rolls + (random.chance(0.7) ? 1 : 0);
  for (let roll = 0; roll < rolls; roll++) {
    const isJudged = roll < job.rolls;
    const codes = Array.from({ length: isJudged ? ROLL_SIZE : FOLLOWING }, (_, at) => job.code(roll, at));
    const { places, spots } = isJudged ? misprint(codes, random) : { places: codes.map((code) => [code]) };
    const marker = `XX000${job.sharesMarker ? 1 : roll + 1}`;
    const end = job.hasEndMarker && isJudged ? [`EE000${roll + 1}`] : [];
    if (job.hasBlock && isJudged) {
      const wish = random.chance(0.5) ? spots[0] + random.between(-4, 4) : random.between(1, ROLL_SIZE);
      const block = Array.from({ length: BLOCK_SIZE }, (_, at) => `QC000${at + 1}`);
      places.splice(Math.max(1, Math.min(ROLL_SIZE - 1, wish)), 0, block);
    }
    plans.push({ marker, codes: [...codes, ...end], gone: new Set(), slipped: new Set() });
    for (const text of [marker, ...places.flat(), ...end])
      stickers.push({ text, roll, x: stickers.length, isBare: job.isUnmarked && text === marker });
  }
  return { plans, stickers };
}
