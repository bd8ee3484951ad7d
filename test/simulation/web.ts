import { code, codes, nn } from '../support/stickers.ts';

export const JOB = { count: 60, quality: { size: 4 } };

const good = (text) => ({ text });

/**
 * The defects and QC blocks that can be planted. Each function takes the number that is due, and returns the stickers
 * that are printed for it and for the next number. A sticker may have these properties:
 *
 * - `stop`: the reason for which the line must stop at it.
 * - `repairs`: the ways in which the operator can repair it.
 * - `needsMotion`: as the first read after a standstill, it looks the same as a web that was pulled back.
 * - `comesAgain`: the same is true, but only if an equal sticker lies shortly before it.
 * - `endsEarly`: it ends a QC block too soon. After a standstill, that looks the same as a block that was taken out.
 */
const plantings = [
  (n) => [{ text: nn(n + 1), stop: 'gap', repairs: ['replace', 'splice'] }],
  (n) => [good(nn(n)), { text: nn(n), stop: 'duplicate', repairs: ['peel', 'splice'] }, good(nn(n + 1))],
  (n) => [
    { text: '#?', stop: 'bad-code', comesAgain: true, repairs: ['replace', 'peel', 'splice'] },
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
      repairs: ['replace', 'peel', 'splice'],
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

/** Prints rolls with planted defects. Each sticker that must stop the line has the reason in `stop`. */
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
