/** Inputs for `rollcall replay` from an operator who does anything at all, on a web with every kind of fault. */
import { formatCode } from '../../machines/job/codes.ts';
import { codesAt, scanOf } from '../support/job-kinds.ts';

const ACTIONS = [
  'replace',
  'replace',
  'remove',
  'remove',
  'accept',
  'start-roll',
  'close-roll',
  'acknowledge',
];
const STRAYS = ['NN7777', 'NR', '#?', '', 'EE0001', 'QC0001', 'QC0002', 'QC0003'];

/** Each entry is what the scanner would send for one row. */
function printWeb(job, random) {
  const web = [];
  const perRoll = job.count * job.copies;
  for (let roll = 0; roll < 3; roll++) {
    if (job.markers !== 'none' && random.chance(0.85))
      web.push(scanOf(job, formatCode(job, 'newRoll', roll + 1)));
    const length = perRoll + (random.chance(0.2) ? random.between(-4, 2) : 0);
    for (let position = 0; position < length; position++) {
      const at = position + (job.continues ? roll * perRoll : 0);
      const codes = codesAt(job, at);
      const lane = random.between(0, codes.length - 1);
      if (random.chance(0.015)) continue;
      if (random.chance(0.015)) codes[lane] = random.pick(STRAYS);
      if (random.chance(0.015))
        codes[lane] = random.pick(codesAt(job, Math.abs(at + random.between(-15, 15))));
      web.push(scanOf(job, codes, random.chance(0.04)));
      if (random.chance(0.015)) web.push(web.at(-1));
      if (random.chance(0.015))
        for (let number = 1; number <= job.quality.size; number++)
          if (random.chance(0.9))
            web.push(scanOf(job, random.chance(0.9) ? formatCode(job, 'quality', number) : '#?'));
    }
    if (random.chance(0.4)) web.push(scanOf(job, formatCode(job, 'endRoll', roll + 1)));
  }
  return web;
}

function* workAtRest(job, web, from, random) {
  let position = from;
  yield { action: 'stop' };
  yield { standstill: true };
  for (let back = random.between(0, 14); back > 0 && position > 0; back--) {
    position--;
    if (random.chance(0.85)) yield { scan: web[position] };
  }
  for (let deeds = random.between(0, 3); deeds > 0; deeds--) {
    const code = random.pick(codesAt(job, random.between(0, job.count * job.copies)));
    yield random.pick([
      { action: random.pick(ACTIONS), reason: 'Agreed.' },
      { action: random.pick(ACTIONS), reason: 'Agreed.' },
      { action: 'remove', from: code },
      { action: 'wound-to', code },
      { action: 'quality-result', result: random.pick(['pass', 'fail']), reason: 'Tested.' },
      random.chance(0.2) ? { action: 'scrap-roll', reason: 'Torn.' } : { restart: true },
      { scan: scanOf(job, codesAt(job, random.between(0, job.count * job.copies))) },
    ]);
  }
  if (random.chance(0.3)) web.splice(position + random.between(0, 6), 1);
  return position;
}

export function* randomShift(job, random) {
  const web = printWeb(job, random);
  yield { reset: true };
  yield { action: 'resume' };
  for (let position = 0, rests = 0; position < web.length; ) {
    yield { scan: web[position++] };
    if (rests < 8 && random.chance(0.05)) {
      rests++;
      position = yield* workAtRest(job, web, position, random);
      yield { action: 'resume' };
    } else if (random.chance(0.25)) yield { action: 'resume' };
  }
}
