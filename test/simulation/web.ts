import { code, codes, nn } from '../support/stickers.ts';

export const JOB = { count: 60, quality: { size: 4 } };

const good = (text) => ({ text });

/**
 * Each takes the number that is due, and gives the stickers printed for it and the next. `stop` is the truth, and
 * `mend` is what an operator can do about it. As the first read after a standstill, one that `needsMotion` cannot be
 * told from a web that was pulled back. Nor can one that `comesAgain`, if its like lies close behind. A block that
 * `endsEarly` where the machine has stood cannot be told from one that was pulled.
 */
const plantings = [
  (n) => [{ text: nn(n + 1), stop: 'gap', mend: ['replace', 'splice'] }],
  (n) => [good(nn(n)), { text: nn(n), stop: 'duplicate', mend: ['peel', 'splice'] }, good(nn(n + 1))],
  (n) => [
    { text: '#?', stop: 'bad-code', comesAgain: true, mend: ['replace', 'peel', 'splice'] },
    good(nn(n + 1)),
  ],
  (n) => [
    { text: nn(n + 1), stop: 'gap' },
    { ...good(nn(n)), needsMotion: true },
  ],
  (n) => [
    {
      text: nn(9003),
      stop: 'out-of-order',
      isForeign: true,
      comesAgain: true,
      mend: ['replace', 'peel', 'splice'],
    },
    good(nn(n + 1)),
  ],
  (n) => [
    { text: 'QC0001', stop: 'quality-control', comesAgain: true },
    ...codes('QC2-4').map(good),
    good(nn(n)),
    good(nn(n + 1)),
  ],
  (n) => [
    { text: 'QC0001', stop: 'quality-control', comesAgain: true },
    { text: nn(n), stop: 'broken-quality-block', needsMotion: true, endsEarly: true },
    good(nn(n + 1)),
  ],
];

/** Rolls with defects planted in them, each sticker marked with the stop that it must cause, if any. */
export function printWeb(random, rolls, defectChance = 0.1) {
  const web = [];
  for (let roll = 1; roll <= rolls; roll++) {
    web.push(good(code('XX', roll)));
    const isShort = random.chance(0.15);
    for (let n = 1; n <= JOB.count - (isShort ? 6 : 0); n += 6) {
      const planted = random.chance(defectChance)
        ? random.pick(plantings)(n + 2)
        : [n + 2, n + 3].map(nn).map(good);
      web.push(good(nn(n)), good(nn(n + 1)), ...planted, good(nn(n + 4)), good(nn(n + 5)));
    }
    if (isShort) web.push({ text: 'EE0001', stop: 'short-roll' });
    else if (random.chance(0.5)) web.push(good('EE0001'));
  }
  return web;
}
