import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { posDescriptor, posReports } from '../../src/cli/simulator/scanner-reports.ts';
import { scratch } from '../support/scratch.ts';
import { startMosquitto } from '../support/system/mosquitto.ts';
import { watchLine } from '../support/system/plant.ts';
import { boot } from './guest.ts';
import { inputEvents, plugIn } from './uhid.ts';

const [SCANS, PER_SECOND] = [Number(process.env.POS_SCANS), 200];

function compileSender() {
  const path = join(scratch(), 'paced');
  const flags = '-O2 -s -Wall -Wextra -Werror -Wl,-z,max-page-size=4096'.split(' ');
  execFileSync('aarch64-linux-gnu-gcc', [...flags, 'test/pi/paced.c', '-o', path]);
  return readFileSync(path);
}

// The result depends on the host's speed, so this test runs only if POS_SCANS is set.
it.runIf(SCANS)('loses no report of a POS scanner at 200 scans a second', async () => {
  const broker = await startMosquitto();
  const plant = await watchLine(broker.url);
  const guest = await boot('pi3', broker, { cores: 4 });
  const scanner = await plugIn(guest, posDescriptor);
  await guest.put('/tmp/paced', compileSender());
  await guest.put('/tmp/first', inputEvents(posReports('NN0000')));
  // Keep the controller on cores 2 and 3. The emulated USB host's interrupts take half of core 0, and the sender gets
  // core 1.
  await guest.sh('taskset -p c $$');
  await guest.run({ scanner: { type: 'hid' }, gpio: { driver: 'onoff', run: { pin: 17 } } });
  await plant.online();
  await plant.resume();
  await scanner.send(posReports('XX0001'));

  await guest.sh('chmod +x /tmp/paced');
  console.log(await guest.sh(`taskset 2 /tmp/paced ${SCANS} ${PER_SECOND} </tmp/first`));
  await plant.until({ phase: 'enumeratedRun', good: SCANS, scans: SCANS + 1 });
  expect(plant.events().filter(({ type }) => type === 'fault')).toEqual([]);
  expect(await guest.level(17)).toBe(1);
});
