import { expect, it } from 'vitest';
import { watchLine } from '../../support/system/plant.ts';
import { RUN, setUpRig } from '../../support/system/rig.ts';

const oneTo = (last) => Array.from({ length: last }, (_, index) => index + 1);

it('publishes the events of a roll, and retains the state for a subscriber that comes later', async () => {
  const rig = await setUpRig({ job: { count: 5 } });
  await rig.run('XX1 1 QC1-10 3-5 EE1');
  await expect.poll(rig.plant.events).toMatchObject([
    { seq: 1, type: 'stop', reason: 'startup', time: expect.stringMatching(/^\d{4}-.*Z$/) },
    { seq: 2, type: 'resume' },
    { seq: 3, type: 'roll-opened', roll: 1, marker: 'XX0001' },
    { seq: 4, type: 'block-opened', block: 1, position: 1 },
    { seq: 5, type: 'stop', reason: 'quality-control', code: 'QC0001' },
    { seq: 6, type: 'fault', reason: 'gap', code: 'NN0003', expected: 'NN0002', scan: 13 },
    { seq: 7, type: 'roll-closed', status: 'fail', good: 4, missing: [['NN0002', 'NN0002']] },
  ]);
  const latecomer = await watchLine(rig.broker.url);
  await latecomer.online();
  await latecomer.until({ phase: 'halted', expected: null, stop: { causes: ['quality-control', 'gap'] } });
});

it('checks stickers with no broker configured', async () => {
  const rig = await setUpRig({ mqtt: null });
  rig.launch();
  await rig.says('line-1 is ready');
  await rig.reader.send('XX1 2');
  await rig.says('Read NN0002 where NN0001 was due');
  expect(await rig.program.kill('SIGTERM')).toBe(0);
});

it('runs and stops while the broker is away, and then delivers what happened', async () => {
  const rig = await setUpRig();
  await rig.run('XX1');
  rig.cable.cut();
  await rig.plant.offline();
  expect(rig.pins.level(RUN)).toBe(1);
  await rig.reader.send('1 1');
  await rig.runOutputIs(0);
  rig.cable.isCut = false;
  await rig.plant.until({ stop: { reason: 'duplicate' } });
  await expect.poll(() => rig.plant.events().at(-1)).toMatchObject({ type: 'stop', reason: 'duplicate' });
});

it('survives a connection that falls silent with several events in flight, and delivers them', async () => {
  const rig = await setUpRig();
  await rig.run('XX1');
  rig.cable.isStalled = true;
  await rig.reader.send('? ? ?');
  await expect.poll(() => rig.program.output, { timeout: 40_000 }).toMatch(/No connection to|has failed/);
  rig.cable.isStalled = false;
  await expect.poll(() => rig.plant.events().filter(({ type }) => type === 'fault').length).toBe(3);
  expect(await rig.program.kill('SIGTERM')).toBe(0);
});

it('delivers 500 queued events in order through a restart, and a connection that drops twice during their replay', async () => {
  const rig = await setUpRig();
  rig.cable.cut();
  rig.launch();
  await rig.says('line-1 is ready');
  await rig.reader.send('? '.repeat(500));
  await expect.poll(() => rig.query('SELECT * FROM scans').length).toBe(500);
  await rig.program.kill('SIGKILL');

  Object.assign(rig.cable, { isCut: false, cutAfterBytes: [40_000, 40_000] });
  rig.launch();
  await expect.poll(() => rig.plant.events().map(({ seq }) => seq)).toEqual(oneTo(503));
  expect(rig.cable.connections).toBe(3);
});

it('connects by itself after a refusal, and still ignores a retained command', async () => {
  const rig = await setUpRig();
  rig.cable.refusals = 1;
  await rig.plant.publish('{"id":"old","action":"resume"}', { retain: true });
  await rig.start();
  await rig.plant.publish('{"id":"live","action":"resume"}', { retain: true });
  await rig.says(/Server unavailable.*retained command was ignored.*retained command was ignored/s);
  await rig.plant.command('stop', 'marker');
  expect(rig.plant.seen.response).toEqual([{ id: 'marker', ok: true }]);
  expect(rig.plant.events().map(({ type }) => type)).not.toContain('resume');
});

it('acts once on a repeated id, across a restart too', async () => {
  const rig = await setUpRig();
  await rig.start();
  const first = await rig.plant.command('resume', 7);
  await rig.plant.command('stop');
  expect(await rig.plant.command('resume', 7)).toEqual(first);
  await rig.kill();
  await rig.start();
  expect(await rig.plant.command('resume', 7)).toEqual({ id: 7, ok: true });
  expect(await rig.plant.command('stop', 7)).toMatchObject({
    ok: false,
    error: expect.stringContaining('new id'),
  });
  expect(rig.pins.level(RUN)).toBe(0);
  expect(rig.query("SELECT source, action, ok FROM commands WHERE source != 'file'")).toEqual([
    { source: 'mqtt', action: 'resume', ok: 1 },
    { source: 'mqtt', action: 'stop', ok: 1 },
  ]);
});

it('takes only stop without a command role', async () => {
  const rig = await setUpRig({ mqtt: { commandRole: undefined } });
  await rig.start();
  expect(await rig.plant.command('resume')).toMatchObject({
    ok: false,
    error: expect.stringContaining('commandRole'),
  });
  expect(await rig.plant.command('stop')).toMatchObject({ ok: true });
  await rig.plant.until({ stop: { reason: 'operator' } });
});

it('answers malformed and oversized commands with an error', async () => {
  const rig = await setUpRig();
  await rig.start();
  const padded = (bytes) => JSON.stringify({ id: 'a', action: 'resume', pad: 'x'.repeat(bytes) });
  for (const [payload, id, error] of [
    ['resume', null, 'not a JSON object'],
    ['null', null, 'not a JSON object'],
    [Buffer.from([0xff, 0, 1]), null, 'not a JSON object'],
    ['{"action":"resume"}', null, 'needs an id'],
    ['{"id":"a","action":"constructor"}', 'a', 'one of: stop, resume'],
    [padded(5000), 'a', 'over 4096 bytes'],
    [padded(3e6), null, 'over 4096 bytes'],
  ]) {
    expect(await rig.plant.send(payload)).toEqual({ id, ok: false, error: expect.stringContaining(error) });
  }
  expect(rig.pins.level(RUN)).toBe(0);
});
