// Compares the time from scan to pin for each kind of stop with that for a gap. The lines take turns at every stop.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rollcall } from './controllers.mjs';
import { judge, median, quantile, shown, sized } from './figures.mjs';
import { SCRATCH, webOf } from './rig.mjs';
import { inTurns } from './turns.mjs';

const [ROUNDS, STOPS] = [sized('ROUNDS', 5), sized('STOPS', 60)];
const GTIN = '04012345678901';
const LIST = join(SCRATCH, 'list.txt');

const listed = (code) => (code.startsWith('NN') ? `S${(Number(code.slice(2)) * 7919) % 10_007}-LOT` : code);
const inGs1 = (code) => (code.startsWith('NN') ? `01${GTIN}21${code}` : code);
const graded = (code) => `${code},A`;

/**
 * Makes a web's `next` function for one kind of stop. `stopAt` takes the sticker that is due, and returns the scans to
 * send instead. The first of those must stop the line.
 */
const instead =
  (stopAt, printed = (code) => code) =>
  (web, stickers) => {
    const good = web.take(stickers).map(printed);
    const [after, ...rest] = stopAt(web.take(1)[0]);
    return { good, after, rest };
  };

const kinds = {
  gap: { next: (web, stickers) => web.upToGap(stickers) },
  'QC block': { job: { quality: { size: 2 } }, next: instead((code) => ['QC0001', 'QC0002', code]) },
  'roll end': { job: { count: 4, stopAtEnd: true }, next: instead((code) => [code]) },
  rule: {
    job: {
      grade: { scale: 'A-F' },
      rules: [
        {
          code: 'R',
          when: { field: 'quality', operator: 'below', value: 'C' },
          outcome: 'stop',
          reason: 'Weak.',
        },
      ],
    },
    next: instead((code) => [`${code},F`], graded),
  },
  grade: { job: { grade: { scale: 'A-F', min: 'C' } }, next: instead((code) => [`${code},F`], graded) },
  'not on the list': { job: { list: { file: LIST } }, next: instead(() => ['S1-OTHER'], listed) },
  'wrong GTIN': {
    job: { gs1: { gtin: GTIN } },
    next: instead((code) => [`010401234567891821${code}`], inGs1),
  },
};

function contenderFor({ job = {}, next }) {
  const web = webOf(job);
  return { make: (rig) => rollcall(rig, { job }), web: { upToGap: (stickers) => next(web, stickers) } };
}

export async function reasons() {
  writeFileSync(LIST, webOf().take(10_000).slice(1).map(listed).join('\n'));
  const times = Object.fromEntries(Object.keys(kinds).map((name) => [name, []]));
  for (let turn = 0; turn < ROUNDS; turn++) {
    const contenders = Object.entries(kinds).map(([name, kind]) => [name, contenderFor(kind)]);
    const lines = await inTurns(Object.fromEntries(contenders), STOPS);
    for (const name in times) times[name].push(...lines[name].times);
  }
  for (const [name, own] of Object.entries(times)) {
    const figures = `median ${shown(median(own))} µs, p99 ${shown(quantile(own, 0.99))} µs`;
    if (name === 'gap') console.log(`${ROUNDS} rounds of ${STOPS} stops. A gap: ${figures}`);
    else judge(`${name}, ${figures}; to a gap`, median(own) / median(times.gap), { atMost: 1.2 });
  }
}
