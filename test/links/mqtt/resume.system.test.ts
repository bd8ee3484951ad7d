import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { RUN, setUpRig } from '../../support/system/rig.ts';

const resume = (rig, stop) =>
  rig.plant.send(JSON.stringify({ id: crypto.randomUUID(), action: 'resume', stop }));

it('refuses a resume that the network delayed while a new defect joined the stop', async () => {
  const rig = await setUpRig();
  await rig.run('XX1 1 3');
  await rig.plant.until({ stop: { causes: ['gap'] } });
  const deliver = rig.cable.hold();
  const answer = rig.plant.command('resume');
  await expect.poll(() => rig.cable.held.some(([, bytes]) => bytes.includes('resume'))).toBe(true);
  await rig.reader.send('3');
  await rig.says('a second time');
  await sleep(1100);
  deliver();
  expect(await answer).toMatchObject({ ok: false, error: expect.stringContaining('A new cause') });
  expect(rig.pins.level(RUN)).toBe(0);
  await rig.plant.until({ stop: { causes: ['gap', 'duplicate'] } });
  await rig.plant.resume();
  expect(rig.pins.level(RUN)).toBe(1);
});

it('takes a resume only for the stop that it names, and never uses an id twice', async () => {
  const rig = await setUpRig();
  const stopAfter = async (scans, count) => {
    await rig.reader.send(scans);
    await expect.poll(() => rig.plant.state().stop?.details.length).toBe(count);
    return rig.plant.state().stop.id;
  };
  await rig.run('XX1 1');
  const first = await stopAfter('3', 1);
  const second = await stopAfter('5', 2);
  for (const stop of [first, '', 7, null]) expect(await resume(rig, stop)).toMatchObject({ ok: false });
  expect(rig.pins.level(RUN)).toBe(0);
  expect(await resume(rig, second)).toMatchObject({ ok: true });
  expect(await resume(rig, second)).toMatchObject({ ok: false });

  const before = rig.plant.seen.state.map(({ stop }) => stop?.id);
  await rig.kill();
  await rig.start();
  await rig.plant.until({ stop: { reason: 'startup' } });
  expect(before).not.toContain(rig.plant.state().stop.id);
});
