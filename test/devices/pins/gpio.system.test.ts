import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { launch, rollcall } from '../../support/program.ts';
import { scratchFile } from '../../support/scratch.ts';
import { RUN, setUpRig } from '../../support/system/rig.ts';

it.each([
  ['pinctrl-bcm2835', 512],
  ['pinctrl-bcm2711', 0],
  ['pinctrl-rp1', 571],
])('drives BCM 17 on %s with base %i', async (label, base) => {
  const rig = await setUpRig({}, { chip: { label, base } });
  await rig.run('XX1 1 2');
  await rig.plant.until({ phase: 'enumeratedRun', expected: 'NN0003', good: 2, stop: null });
  expect(rig.pins.level(RUN)).toBe(1);
  await rig.reader.send('4');
  await rig.plant.until({ phase: 'halted', stop: { reason: 'gap', causes: ['gap'] } });
  expect(rig.pins.level(RUN)).toBe(0);
});

it('refuses to start with no chip', async () => {
  const rig = await setUpRig();
  rig.pins.removeChip();
  expect(rollcall(['run', '--config', rig.config])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('No GPIO chip'),
  });
});

it('shows green, amber and red, and sounds the buzzer until the line is resumed', async () => {
  const rig = await setUpRig({
    gpio: { green: { pin: 1 }, amber: { pin: 2 }, red: { pin: 3 }, buzzer: { pin: 4 } },
  });
  const shows = (levels) => expect.poll(() => [1, 2, 3, 4].map(rig.pins.level).join('')).toBe(levels);
  await rig.run('XX1 1');
  await shows('1000');
  await rig.reader.send('QC1-10');
  await shows('0101');
  await rig.reader.send('3');
  await shows('0011');
  await rig.plant.resume();
  await shows('1000');
});

it('never shows "run" on an active-low relay when restarted during a fault', async () => {
  const rig = await setUpRig({ gpio: { run: { pin: RUN, activeLow: true } } });
  await rig.run('XX1 1');
  await rig.runOutputIs(0);
  await rig.reader.send('3');
  await rig.plant.until({ phase: 'halted' });
  await rig.kill();

  const trace = join(rig.folder, 'trace');
  const watched = ['value', 'direction', 'active_low'].flatMap((file) => ['-P', rig.pins.path(RUN, file)]);
  rig.launch({}, ['strace', '-D', '-y', '-o', trace, '-e', 'trace=write,pwrite64', ...watched]);
  await rig.plant.online();
  await rig.kill('SIGTERM');
  const writes = [...readFileSync(trace, 'utf8').matchAll(/\/(\w+)>, "(\w+)"/g)].map(
    ([, file, text]) => `${file}=${text}`,
  );
  expect(new Set(writes)).toEqual(new Set(['active_low=0', 'direction=high', 'value=1']));
});

it.each(['SIGTERM', 'SIGINT', 'SIGHUP'])(
  'drops the run output on %s, and says that it is halted and offline',
  async (signal) => {
    const rig = await setUpRig();
    await rig.run('XX1 1');
    expect(await rig.kill(signal)).toBe(0);
    expect(rig.pins.level(RUN)).toBe(0);
    expect(rig.plant.state()).toMatchObject({ phase: 'halted' });
  },
);

it('drops the run output on SIGTERM before it has finished with the stickers of a braking machine', async () => {
  const rig = await setUpRig({ brakeMs: 60_000 });
  await rig.run('XX1');
  let sent = 0;
  const web = setInterval(() => rig.reader.send(String(++sent)), 10);
  await expect.poll(() => rig.plant.state().good).toBeGreaterThan(0);
  rig.program.child.kill('SIGTERM');
  await rig.runOutputIs(0);
  await sleep(100);
  clearInterval(web);
  expect(await rig.program.exited).toBe(0);
  expect(rig.query('SELECT count(*) AS scans FROM scans')).toEqual([{ scans: sent + 1 }]);
});

it.each([
  ['an exception', 'throw new Error("planted")'],
  ['a rejection', 'Promise.reject(new Error("planted"))'],
])('drops the run output on %s that nothing catches', async (_, statement) => {
  const rig = await setUpRig();
  const saboteur = scratchFile('saboteur.cjs', `process.on('SIGUSR2', () => { ${statement}; });`);
  await rig.run('XX1 1', { NODE_OPTIONS: `--require ${saboteur}` });
  expect(await rig.kill('SIGUSR2')).toBe(1);
  expect(rig.pins.level(RUN)).toBe(0);
  expect(rig.program.output).toContain('planted');
});

it('gives up when something else raises the run pin', async () => {
  const rig = await setUpRig();
  await rig.start();
  rig.pins.force(RUN, 1);
  expect(await rig.program.exited).toBe(1);
  expect(rig.pins.level(RUN)).toBe(0);
});

it('has safe-outputs to drop a run output that was left up, also when the settings are broken', async () => {
  const rig = await setUpRig();
  rig.pins.force(RUN, 1);
  rig.configure({ job: { count: 'many' } });
  expect(rollcall(['safe-outputs', '--config', rig.config]).status).toBe(0);
  expect(rig.pins.level(RUN)).toBe(0);
});

it("gives the heartbeat and systemd's watchdog signal only while its event loop runs", async () => {
  const rig = await setUpRig({ gpio: { heartbeat: { pin: 27, intervalMs: 20 } } });
  const socket = join(rig.folder, 'notify');
  const systemd = launch('socat', ['-d', '-d', '-u', `UNIX-RECVFROM:${socket},fork`, '-']);
  await expect.poll(() => systemd.output).toContain('receiving on');
  await rig.start({ NOTIFY_SOCKET: socket, WATCHDOG_USEC: '200000' });
  const pings = () => systemd.output.split('WATCHDOG=1').length - 1;
  for (const level of [1, 0, 1]) await expect.poll(() => rig.pins.level(27), { interval: 7 }).toBe(level);
  await expect.poll(pings).toBeGreaterThan(1);
  expect(systemd.output).toMatch(/READY=1.*WATCHDOG=1/s);

  rig.program.child.kill('SIGSTOP');
  const isStill = async () => {
    const before = [pings(), rig.pins.level(27)];
    await sleep(500);
    return String(before) === String([pings(), rig.pins.level(27)]);
  };
  await expect.poll(isStill).toBe(true);
  const frozenAt = pings();
  rig.program.child.kill('SIGCONT');
  await expect.poll(pings).toBeGreaterThan(frozenAt);
});
