import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { posDescriptor, posReports } from '../../src/simulator/reports.ts';
import { startMosquitto } from '../support/mosquitto.ts';
import { watchLine } from '../support/plant.ts';
import { boot } from './guest.ts';
import { inputEvents, plugIn } from './uhid.ts';

const [SCANS, PER_SECOND] = [Number(process.env.POS_SCANS), 200];

// It depends on the machine's speed, so it runs only when asked for.
it.runIf(SCANS)('loses no report of a POS scanner at 200 scans a second', async () => {
  const broker = await startMosquitto();
  const plant = await watchLine(broker.url);
  const guest = await boot('pi3', broker);
  const scanner = await plugIn(guest, posDescriptor);
  await guest.put('/tmp/paced.mjs', readFileSync('test/pi/paced.mjs'));
  await guest.put('/tmp/first', inputEvents(posReports('NN0000')));
  await guest.run({ scanner: { type: 'hid' }, gpio: { driver: 'onoff', run: { pin: 17 } } });
  await plant.online();
  await plant.resume();
  await scanner.send(posReports('XX0001'));

  const said = await guest.sh(`/usr/lib/rollcall/node /tmp/paced.mjs /tmp/first ${SCANS} ${PER_SECOND}`);
  console.log(said);
  await plant.until({ phase: 'enumeratedRun', good: SCANS, scans: SCANS + 1 });
  expect(plant.events().filter(({ type }) => type === 'fault')).toEqual([]);
  expect(await guest.level(17)).toBe(1);
});
