import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { launch, MAIN } from '../../support/program.ts';
import { RUN, setUpRig } from '../../support/system/rig.ts';

/** This command makes even root obey the modes of files, as the service's user has to. */
const UNPRIVILEGED = ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'];
const GREEN = 23;

it('waits without a busy loop for udev to grant each file of a new pin', async () => {
  const rig = await setUpRig();
  const trace = join(rig.folder, 'trace');
  rig.pins.unexport(RUN);
  rig.launch({}, ['strace', '-D', '-o', trace, '-P', rig.pins.path(RUN), ...UNPRIVILEGED]);
  await expect.poll(rig.pins.asked).toBe(RUN);
  rig.pins.create(RUN, 1);
  await sleep(1000);
  rig.pins.grant(RUN, ['value']);
  await sleep(200);
  rig.pins.grant(RUN);
  await rig.runOutputIs(0);
  // One attempt every 10 ms makes at most 500 in the 5 s that are allowed. A busy loop would make 10,000.
  expect(readFileSync(trace, 'utf8').match(/EACCES/g).length).toBeLessThan(600);
  await rig.plant.online();
  await rig.plant.resume();
  await rig.runOutputIs(1);
});

it('drops the run output before it waits for another pin, and names udev when that never comes', async () => {
  const rig = await setUpRig({ gpio: { green: { pin: GREEN } } });
  rig.pins.force(RUN, 1);
  rig.pins.unexport(GREEN);
  const program = rig.launch({}, UNPRIVILEGED);
  await expect.poll(rig.pins.asked).toBe(GREEN);
  expect(rig.pins.level(RUN)).toBe(0);
  rig.pins.create(GREEN);
  expect(await program.exited).toBe(2);
  await rig.says(/Pin 23 .* no access after 5 s. udev has not opened .*gpio535\/value/);
  expect(program.output).not.toContain('Add ');

  const [command, ...args] = [...UNPRIVILEGED, process.execPath, MAIN, 'doctor', '--config', rig.config];
  const doctor = launch(command, args);
  await expect.poll(() => doctor.output).toContain('udev has not opened');
});

it('names the group when udev has done its part', async () => {
  const rig = await setUpRig();
  // The file is writable for the group but not for its owner, the test. That is how it looks to a user outside the
  // group.
  rig.pins.grant(RUN, ['value'], 0o464);
  expect(await rig.launch({}, UNPRIVILEGED).exited).toBe(2);
  await rig.says(/Pin 17 .* Add it to the gpio group/);
});
