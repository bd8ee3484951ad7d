import { expect, it } from 'vitest';
import {
  keyboardDescriptor,
  keyboardReports,
  posDescriptor,
  posReports,
} from '../../src/cli/simulator/scanner-reports.ts';
import { ibmDescriptor, ibmReport, vendorDescriptor } from '../support/hid.ts';
import { rollcall } from '../support/program.ts';
import { codes } from '../support/stickers.ts';
import { startMosquitto } from '../support/system/mosquitto.ts';
import { watchLine } from '../support/system/plant.ts';
import { boot } from './guest.ts';
import { plugIn, UHID_IDS } from './uhid.ts';

const QEMU_KEYBOARD = { vendorId: 0x0627, productId: 0x0001 };
const gpio = { driver: 'onoff', run: { pin: 17 } };

async function start(machine) {
  const broker = await startMosquitto();
  const plant = await watchLine(broker.url);
  const guest = await boot(machine, broker);
  const cleared = (times) =>
    expect.poll(() => plant.events().filter(({ type }) => type === 'cleared').length).toBe(times);
  return { plant, guest, cleared };
}

/** Good stickers keep the run output on. A gap and a QC block each drop it, and the published state says why. */
async function followRoll({ plant, guest }, send) {
  expect(await guest.level(17)).toBe(0);
  await plant.resume();
  await send('XX1 1-3');
  await plant.until({ phase: 'enumeratedRun', good: 3 });
  expect(await guest.level(17)).toBe(1);

  await send('5');
  await plant.until({ phase: 'halted', stop: { causes: ['gap'] } });
  expect(await guest.level(17)).toBe(0);
  await plant.resume();
  expect(await guest.level(17)).toBe(1);

  await send('6 QC1');
  await plant.until({ phase: 'halted', stop: { causes: ['quality-control'] } });
  expect(await guest.level(17)).toBe(0);
}

it('follows a roll typed by a USB keyboard, and leaves the pin safe however it ends', async () => {
  const rig = await start('pi3');
  const { plant, guest } = rig;
  await guest.run({
    scanner: { type: 'hid', ...QEMU_KEYBOARD },
    gpio: { ...gpio, amber: { pin: 22, activeLow: true } },
  });
  await plant.online();
  await followRoll(rig, async (scans) => {
    for (const code of codes(scans)) {
      const before = plant.state().scans;
      await guest.type(`${code}\r`);
      await plant.until({ scans: before + 1 });
    }
  });
  expect(await guest.sh('ls /sys/class/gpio')).toContain('gpio529');
  expect(await guest.level(22)).toBe(0);

  await plant.resume();
  expect(await guest.level(22)).toBe(1);
  const runOutputFalls = () => expect.poll(() => guest.level(17)).toBe(0);
  expect(await guest.sh('ps | grep [d]ead-man.sh')).toContain('bash');
  await guest.sh('kill -STOP $controller');
  await runOutputFalls();
  await guest.sh('kill -CONT $controller');
  await plant.until({ phase: 'halted', stop: { causes: ['stalled'] } });
  expect(await guest.level(17)).toBe(0);

  await plant.resume();
  expect(await guest.level(17)).toBe(1);
  await guest.sh('kill -KILL $controller; wait; true');
  await runOutputFalls();
  await guest.sh('until ! ps | grep [d]ead-man.sh; do sleep 1; done; echo 1 >/sys/class/gpio/gpio529/value');
  expect(await guest.level(17)).toBe(1);
  await guest.sh('rollcall safe-outputs --config /line.json');
  expect(await guest.level(17)).toBe(0);
});

it('follows a roll from a POS scanner that it finds by itself', async () => {
  const rig = await start('pi3');
  const { plant, guest } = rig;
  const scanner = await plugIn(guest, posDescriptor);
  await guest.run({ scanner: { type: 'hid' }, gpio });
  await plant.online();
  await guest.sh('rollcall record --config /line.json >/tmp/scans.hid 2>/tmp/said 3>&- & recorder=$!');
  await guest.sh('until grep Recording /tmp/said; do sleep 1; done');
  await followRoll(rig, (scans) => scanner.send(codes(scans).flatMap(posReports)));
  await guest.sh('kill -TERM $recorder; wait $recorder');
  expect(rollcall(['decode', '-'], await guest.sh('cat /tmp/scans.hid')).stdout.split('\n')).toEqual([
    ...codes('XX1 1-3 5 6 QC1'),
    '',
  ]);
  expect(await guest.sh('rollcall scanners')).toMatch(
    /in pos mode\s+scanner: { type: hid, vendorId: 0x1209, productId: 0x0001 }/,
  );
  await plant.resume();
  await guest.sh('kill -TERM $controller; wait $controller');
  expect(await guest.level(17)).toBe(0);
});

it('resumes on a real interrupt, and remembers which code is due while the scanner is swapped', async () => {
  const { plant, guest, cleared } = await start('virt');
  const first = await plugIn(guest, keyboardDescriptor);
  await guest.run({
    scanner: { type: 'hid', ...UHID_IDS },
    gpio: { driver: 'onoff', chip: '9030000.pl061', run: { pin: 0 }, resume: { pin: 3, debounceMs: 5 } },
  });
  await plant.online();
  // The pulse lasts 100 ms, which a busy emulator can miss. An operator would press again.
  const press = () =>
    expect
      .poll(() => guest.monitor('system_powerdown').then(() => plant.state().phase), { interval: 1500 })
      .not.toBe('halted');
  await press();
  expect(await guest.sh('cat /sys/class/gpio/gpio512/value')).toBe('1');

  await first.send(keyboardReports('XX0001\rNN0001\rNN00'));
  await first.unplug();
  await plant.until({ stop: { reason: 'scanner-lost' } });
  const unknown = await plugIn(guest, vendorDescriptor);
  await plant.until({ stop: { message: expect.stringContaining('Switch the scanner') } });
  // The unknown device is still plugged in, so the scanner comes back with a different hidraw path.
  const second = await plugIn(guest, ibmDescriptor, 4);
  await cleared(1);
  await unknown.unplug();
  await plant.until({ phase: 'halted', expected: 'NN0002', stop: { causes: ['scanner-lost'] } });
  await press();
  await second.send([ibmReport('NN0002')]);
  await plant.until({ phase: 'enumeratedRun', good: 2 });
  // Only the main thread and the thread that reads the new scanner have real-time priority.
  await expect
    .poll(() => guest.sh("cut -d' ' -f40 /proc/$controller/task/*/stat | grep -v ^0 | sort | xargs"))
    .toBe('1 2');
});
