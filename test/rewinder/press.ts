/** Prints a web: rolls with one or two misprints each. */

import { BLOCK_SIZE, numbered, ROLL_SIZE } from './worlds.ts';

const FOLLOWING_ROLL_SIZE = 12;
const garbled = (code) => `${code.slice(0, 3)}?${code.slice(4)}`;

/** A wrong code for the sticker at `index`. It is from elsewhere in the roll, or from outside the job's numbers. */
function foreign(codes, index, random) {
  if (random.chance(0.25)) return numbered(random.between(9000, 9999));
  const near = codes[index + random.pick([-1, 1]) * random.between(1, 6)];
  return (random.chance(0.5) && near) || random.pick(codes);
}

/**
 * The ways to misprint a roll. `slots` has one list for each number, of the stickers that are printed for it. An empty
 * list is a missing sticker, and null is a blank one.
 */
const misprints = {
  missing(slots, index, random) {
    slots.fill([], index, index + random.pick([1, 1, 1, 2, 3]));
  },
  doubled(slots, index, _random, codes) {
    slots[index] = [...slots[index], codes[index]];
  },
  extra(slots, index, random, codes) {
    const extra = random.chance(0.3) ? garbled(codes[index]) : foreign(codes, index, random);
    slots[index] = random.chance(0.5) ? [extra, ...slots[index]] : [...slots[index], extra];
  },
  wrong(slots, index, random, codes) {
    const code = foreign(codes, index, random);
    if (random.chance(0.3) && codes.includes(code)) slots[codes.indexOf(code)] = [];
    slots[index] = [code];
  },
  swapped(slots, index, random) {
    const apart = random.pick([1, 1, 1, 2, 3]);
    const other = index + apart < slots.length ? index + apart : index - apart;
    [slots[index], slots[other]] = [slots[other], slots[index]];
  },
  garbled(slots, index, _random, codes) {
    slots[index] = [garbled(codes[index])];
  },
  blank(slots, index) {
    slots[index] = [null];
  },
};

function misprint(codes, random) {
  const slots = codes.map((code) => [code]);
  const last = codes.length - 1;
  const anywhere = () =>
    random.chance(0.15) ? random.pick([0, 0, 1, last - 1, last, last]) : random.between(0, last);
  const misprintIndexes = [anywhere()];
  if (random.chance(0.5)) {
    const close = Math.max(0, Math.min(last, misprintIndexes[0] + random.between(-4, 4)));
    misprintIndexes.push(random.chance(0.5) ? close : anywhere());
  }
  for (const index of misprintIndexes) random.pick(Object.values(misprints))(slots, index, random, codes);
  return { slots, misprintIndexes };
}

/**
 * Returns the `stickers` that were really printed, and the `plans`, which say what each roll should have after its
 * marker, apart from QC blocks. In a plan, `gone` collects the codes that the operator removes on purpose, and
 * `removedBySlip` those for which Remove was tapped without that intention.
 */
export function print(job, random) {
  const plans = [];
  const stickers = [];
  // Most webs continue with the start of a further roll, which is not judged. The others end with the last roll.
  const rolls = job.rolls + (random.chance(0.7) ? 1 : 0);
  for (let roll = 0; roll < rolls; roll++) {
    const isJudged = roll < job.rolls;
    const codes = Array.from({ length: isJudged ? ROLL_SIZE : FOLLOWING_ROLL_SIZE }, (_, index) =>
      job.code(roll, index),
    );
    const { slots, misprintIndexes } = isJudged
      ? misprint(codes, random)
      : { slots: codes.map((code) => [code]) };
    const marker = `XX000${job.sharesMarker ? 1 : roll + 1}`;
    const end = job.hasEndMarker && isJudged ? [`EE000${roll + 1}`] : [];
    if (job.hasBlock && isJudged) {
      const wantedIndex = random.chance(0.5)
        ? misprintIndexes[0] + random.between(-4, 4)
        : random.between(1, ROLL_SIZE);
      const block = Array.from({ length: BLOCK_SIZE }, (_, index) => `QC000${index + 1}`);
      slots.splice(Math.max(1, Math.min(ROLL_SIZE - 1, wantedIndex)), 0, block);
    }
    plans.push({ marker, codes: [...codes, ...end], gone: new Set(), removedBySlip: new Set() });
    for (const text of [marker, ...slots.flat(), ...end])
      stickers.push({ text, roll, x: stickers.length, isUnprinted: job.hasNoMarkers && text === marker });
  }
  return { plans, stickers };
}
