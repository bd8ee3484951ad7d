import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { freePort } from '../support/port.ts';
import { launch, MAIN } from '../support/program.ts';
import { scratch, scratchFile } from '../support/scratch.ts';
import { openPage } from '../support/system/browser.ts';
import { RUN, setUpRig, slowSync } from '../support/system/rig.ts';

const start = (rig, words, env) =>
  launch(process.execPath, [MAIN, ...words.split(' '), '--config', rig.config], {
    env: { ...process.env, ...env },
  });

async function doctor(rig, env) {
  const program = start(rig, 'doctor --json', env);
  const [status] = await once(program.child, 'close');
  const { findings } = JSON.parse(program.output);
  return {
    status,
    said: findings.map(({ check, status, message }) => `${check} ${status}: ${message}`).join('\n'),
  };
}

it('finds nothing wrong with a good line, also while it runs, and leaves it running', async () => {
  const rig = await setUpRig({ gpio: { run: { pin: RUN }, heartbeat: { pin: 27 } } });
  const sound = {
    status: 0,
    said: expect.stringMatching(/gpio ok.*\nscanner ok.*\nbroker ok.*\nclock .*\ndisk .*\nsync ok/),
  };
  expect(await doctor(rig)).toEqual(sound);
  await rig.run('XX1');
  expect(await doctor(rig)).toEqual(sound);
  await rig.runOutputIs(1);
  expect(rig.plant.seen.availability).toEqual(['online']);
});

it('names each thing that is wrong, with its remedy', async () => {
  const rig = await setUpRig({
    gpio: { run: { pin: RUN, activeLow: true } },
    journal: { maxLagMs: 100, retainMb: 1_000_000 },
  });
  rig.reader.switchOff();
  rig.cable.cut();
  const { status, said } = await doctor(rig, slowSync({ SYNC_DELAY_MS: '120' }));
  expect(status).toBe(1);
  for (const finding of [
    /settings warning: There are no users/,
    /gpio warning: From power-on, pin 17 is pulled to "run". Move/,
    /gpio warning: There is no heartbeat/,
    /scanner failed: .*Check its power/,
    /broker failed: .*Check the address/,
    /disk (warning|failed): .* Set /,
    /sync failed: .*Use a faster card/,
  ])
    expect(said).toMatch(finding);
  rig.pins.removeChip();
  expect((await doctor(rig)).said).toMatch(/gpio failed: No GPIO chip/);
  rig.configure({ brakeMs: -1 });
  expect(await doctor(rig)).toEqual({
    status: 1,
    said: expect.stringMatching(/^settings failed: .*line.yaml:\d+ brakeMs/),
  });
});

it('warns at start-up and in doctor of a run output on the serial port, and not of one that is safe', async () => {
  const warning =
    'the serial port can drive pin 14 to "run". Move the permit to a pin from 9 to 13 or 16 to 27.';
  const rig = await setUpRig({ gpio: { run: { pin: 14 } } });
  expect((await doctor(rig)).said).toContain(`gpio warning: While the Pi boots, ${warning}`);
  await rig.start();
  await rig.says('is ready');
  expect(rig.program.output).toMatch(/While the Pi boots, the serial port can drive pin 14/);
  await rig.kill();

  rig.configure({ gpio: { driver: 'onoff', run: { pin: RUN } } });
  expect((await doctor(rig)).said).not.toContain('Move the permit');
  await rig.start();
  await rig.says('is ready');
  expect(rig.program.output).not.toContain('Move the permit');
});

it('switches each output only when told to, and leaves all off however it ends', async () => {
  const rig = await setUpRig({ gpio: { green: { pin: 23 }, red: { pin: 24 } } });
  const program = start(rig, 'test-outputs');
  async function answer(question, text) {
    await expect.poll(() => program.output).toMatch(question);
    expect([RUN, 23, 24].map(rig.pins.level)).toEqual([0, 0, 0]);
    program.output = '';
    program.child.stdin.write(`${text}\n`);
  }
  await answer('all lamps dark', 'y');
  await answer('Switch on the red lamp', '');
  await answer(/Skipped.\nSwitch on the green lamp/, 'y');
  await expect.poll(() => rig.pins.level(23)).toBe(1);
  await answer('come on and go off', 'y');
  await answer('THE MACHINE MAY START', 'run');
  await rig.runOutputIs(1);
  expect(await program.kill('SIGINT')).toBe(1);
  expect(rig.pins.level(RUN)).toBe(0);

  const careless = start(rig, 'test-outputs');
  careless.child.stdin.end('y\nn\ny\nn\ny\n');
  expect(await careless.exited).toBe(1);
  expect(careless.output).toMatch(/pin 17\): Skipped.\nCheck the green lamp/);
  await rig.run('XX1');
  expect(await start(rig, 'test-outputs').exited).toBe(2);
  await rig.runOutputIs(1);
});

it("drops a killed controller's run output from its note, whatever has become of the settings", async () => {
  const rig = await setUpRig({ gpio: { run: { pin: RUN, activeLow: true } } });
  const env = { RUNTIME_DIRECTORY: scratch() };
  await rig.run('XX1', env);
  await rig.runOutputIs(0);
  await rig.kill();
  scratchFile('line.yaml', '{', rig.folder);
  execFileSync('deploy/deb/drop-permit', { env });
  expect(rig.pins.level(RUN)).toBe(1);
});

it('keeps the line stopped on bad settings and says why on the page, until they change', async () => {
  const rig = await setUpRig({ brakeMs: '<b>soon</b>' });
  const [port, notes] = [await freePort(), scratch()];
  rig.pins.force(RUN, 1);
  const program = start(rig, `run --hold 127.0.0.1:${port}`, { RUNTIME_DIRECTORY: notes });
  await expect.poll(() => program.output).toContain('The page is at');
  expect(rig.pins.level(RUN)).toBe(0);
  const reason = 'brakeMs: is "<b>soon</b>"';
  expect(readFileSync(join(notes, 'status'), 'utf8')).toContain(reason);
  const screen = await openPage(`http://127.0.0.1:${port}/`);
  await screen.shows('STOPPED Settings The controller cannot start.');
  await screen.shows('Braking time (ms): is "<b>soon</b>"');
  await screen.inspect('held');
  rig.configure({ brakeMs: 100 });
  expect(await program.exited).toBe(2);
});
