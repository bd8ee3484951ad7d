import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { seededRandom } from '../../support/random.ts';
import { RUN, setUpRig } from '../../support/system/rig.ts';
import { cleanSticker, expectEventsWhole, expectRecovered } from '../../support/system/survival.ts';

const KILLS = Number(process.env.KILLS ?? 20);

async function killedAfter(scans, state, settings) {
  const rig = await setUpRig(settings);
  await rig.run(scans);
  await rig.plant.until(state);
  await rig.kill();
  return rig;
}

it('starts halted at the last durable sticker, names it, and remembers what it has read', async () => {
  const rig = await killedAfter('XX1 1-420', { good: 420 });
  await rig.start();
  expect(rig.pins.level(RUN)).toBe(0);
  await rig.plant.until({
    expected: 'NN0421',
    stop: { reason: 'startup', remedy: expect.stringContaining('wind back to NN0420') },
  });
  await rig.reader.send('421 7');
  await rig.plant.until({ good: 421, stop: { reason: 'duplicate' } });
});

it('shows stickers that passed while it was dead as a gap', async () => {
  const rig = await killedAfter('XX1 1-3', { good: 3 });
  await rig.run('9 10');
  await rig.plant.until({ good: 5, stop: { reason: 'gap', details: [{ range: ['NN0004', 'NN0008'] }] } });
});

it('goes on in the middle of a QC block, with its open faults', async () => {
  const rig = await killedAfter('XX1 1 3 QC1-4', { expected: 'QC0005' });
  await rig.start();
  await rig.plant.until({ expected: 'QC0005', stop: { causes: ['gap', 'quality-control', 'startup'] } });
  await rig.plant.resume();
  await rig.reader.send('QC5-10 4');
  await rig.plant.until({ phase: 'enumeratedRun', good: 3 });
});

it('applies a changed job from the next roll', async () => {
  const rig = await killedAfter('XX1 1 2', { good: 2 }, { job: { count: 3 } });
  rig.configure({ job: { count: 2, digits: 2, prefixes: { newRoll: 'R', enumerated: 'S' } } });
  await rig.run('3 EE1 R07 S01 S02');
  await rig.plant.until({ phase: 'awaitingNewRoll', roll: { marker: 'R07', status: 'pass' } });
  expect(rig.query('SELECT status FROM rolls')).toEqual([{ status: 'pass' }, { status: 'pass' }]);
});

it(`loses nothing that it published in ${KILLS} SIGKILLs at random moments under load`, {
  timeout: KILLS * 15_000,
}, async () => {
  const count = 150;
  const random = seededRandom(3);
  const rig = await setUpRig({ job: { count }, journal: { batchMs: 20 } });
  let published = 0;
  for (let kill = 1; kill <= KILLS; kill++) {
    // Every fourth kill, beginning with the first, comes while the journal is being made or recovered.
    if (kill % 4 === 1) {
      rig.launch();
      await sleep(random.between(150, 900));
      await rig.program.kill('SIGKILL');
      await expect.poll(() => rig.plant.seen.availability.at(-1)).not.toBe('online');
      continue;
    }
    await rig.start();
    expect(rig.pins.level(RUN)).toBe(0);
    let scan = expectRecovered(rig.plant, published, count);
    await rig.plant.resume();
    const web = setInterval(
      () => rig.reader.send(Array.from({ length: 10 }, () => cleanSticker(++scan, count)).join(' ')),
      2,
    );
    await sleep(random.between(0, 400));
    await rig.kill();
    clearInterval(web);
    published = rig.plant.state().scans;
  }
  await rig.start();
  const scans = expectRecovered(rig.plant, published, count);
  const stored = () => rig.query('SELECT payload FROM events').map(({ payload }) => JSON.parse(payload));
  await expect.poll(() => rig.plant.events().length).toBe(stored().length);
  expect(rig.plant.events()).toEqual(stored());
  expectEventsWhole(rig.plant);
  const texts = rig.query('SELECT text FROM scans ORDER BY seq').map(({ text }) => text);
  expect(texts).toEqual(Array.from({ length: scans }, (_, index) => cleanSticker(index + 1, count)));
  expect(rig.query('PRAGMA integrity_check')).toEqual([{ integrity_check: 'ok' }]);
  console.log(`${KILLS} kills: ${scans} scans and ${stored().length} events, none lost.`);
});
