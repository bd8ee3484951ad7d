import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { seededRandom } from '../../support/random.ts';
import { RUN, setUpRig } from '../../support/system/rig.ts';
import { expectEventsWhole } from '../../support/system/survival.ts';
import { code, DOWN, MARKERS } from './line.ts';

const KILLS = Number(process.env.KILLS ?? 3);
const rowOf = (number) => [200, 0, 100].map((offset) => code(number + offset)).join();
const rows = (...numbers) => numbers.map(rowOf).join(' ');

it("keeps a lane's repair and the position on the web over SIGKILLs in the middle of rework", async () => {
  const rig = await setUpRig({ brakeMs: 100, job: { ...DOWN, count: 6, recheck: 'required' } });
  const { plant, reader } = rig;
  async function killAt(state) {
    await plant.until(state);
    const { lanes } = plant.state();
    await rig.kill();
    await rig.start();
    expect(rig.pins.level(RUN)).toBe(0);
    await plant.until({
      ...state,
      phase: 'halted',
      web: 'standing',
      lanes: lanes.map(({ roll, good }) => ({ roll, good })),
    });
  }
  await rig.run(`${MARKERS} ${rows(1, 2)} NN0003,SMUDGE,NN0203 ${rows(4)}`);
  await plant.until({ scans: 5, web: 'standing', stop: { lane: 2, reason: 'bad-code' } });
  await plant.command('replace');
  await reader.send('NN0103');
  await killAt({ scans: 6, defects: [{ lane: 2, mend: 'replace' }] });
  expect(plant.state().stop.shortBy).toBeGreaterThan(0);

  await reader.send(rows(4, 3, 2, 1));
  await plant.until({ scans: 10, stop: { shortBy: 0 } });
  await plant.resume();
  await reader.send(rows(1, 2));
  await killAt({ scans: 12, defects: [{ lane: 2, mend: 'replace' }] });
  // The restart has ended the forward pass, as any standstill does, so the web is wound back past the repair again.
  await reader.send(rows(2, 1));
  await plant.until({ scans: 14, stop: { shortBy: 0 } });
  await plant.resume();
  await reader.send(rows(1, 2, 3, 4, 5, 6));
  await plant.until({
    scans: 20,
    stop: null,
    lanes: ['pass', 'reworked', 'pass'].map((status) => ({ verdict: { status, good: 6 } })),
  });
  expect(plant.events().filter(({ type }) => type === 'fault')).toHaveLength(1);
});

it(`loses no lane's reads in ${KILLS} SIGKILLs at random moments, with copies`, {
  timeout: (KILLS + 1) * 45_000,
}, async () => {
  const [count, copies] = [10, 2];
  const length = count * copies + 1;
  const rowAt = (scan) => {
    const at = (scan - 1) % length;
    return at === 0 ? MARKERS : rowOf(Math.ceil(at / copies));
  };
  const random = seededRandom(5);
  const rig = await setUpRig({ job: { ...DOWN, count, copies }, journal: { batchMs: 20 } });
  let scan = 0;
  for (let kill = 0; kill <= KILLS; kill++) {
    const published = kill === 0 ? 0 : rig.plant.state().scans;
    await rig.start();
    expect(rig.pins.level(RUN)).toBe(0);
    scan = rig.plant.state().scans;
    expect(scan).toBeGreaterThanOrEqual(published);
    await rig.plant.resume();
    if (kill === KILLS) break;
    const web = setInterval(() => rig.reader.send(rowAt(++scan)), 5);
    await expect.poll(() => rig.plant.state().scans).toBeGreaterThan(scan);
    await sleep(random.between(0, 200));
    await rig.kill();
    clearInterval(web);
  }
  while (scan % length !== 0) await rig.reader.send(rowAt(++scan));
  await rig.plant.until({ scans: scan, stop: null });
  await expect
    .poll(() => rig.query('SELECT status FROM rolls').map(({ status }) => status))
    .toEqual(Array((3 * scan) / length).fill('pass'));
  expect(rig.query('SELECT count(*) AS reads FROM lane_reads')).toEqual([{ reads: 3 * scan }]);
  expectEventsWhole(rig.plant);
});
