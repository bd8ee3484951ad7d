import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { systemClock } from '../../../src/base/clock.ts';
import { connectorFor } from '../../../src/devices/scanner/connector.ts';
import { Scanner } from '../../../src/devices/scanner/scanner.ts';
import { english } from '../../../src/locales/english.ts';
import { scannerSchema } from '../../../src/settings/scanner-schema.ts';
import { launch } from '../../support/program.ts';
import { scratch } from '../../support/scratch.ts';
import { codes } from '../../support/stickers.ts';
import { startReader } from '../../support/system/reader.ts';
import { RUN, setUpRig } from '../../support/system/rig.ts';

it('stops when the reader is lost in the middle of a code, drops the fragment, and remembers the number that is due', async () => {
  const rig = await setUpRig();
  await rig.run('XX1 1');
  await rig.reader.write('NN00');
  rig.reader.switchOff();
  await rig.plant.until({ phase: 'halted', expected: 'NN0002', stop: { causes: ['scanner-lost'] } });
  expect(await rig.plant.command('resume')).toMatchObject({
    ok: false,
    error: expect.stringContaining('scanner-lost'),
  });

  const reader = await startReader(rig.reader.settings.port);
  await expect
    .poll(() => rig.plant.events().at(-1))
    .toMatchObject({ type: 'cleared', reason: 'scanner-lost' });
  expect(rig.pins.level(RUN)).toBe(0);
  await rig.plant.resume();
  await reader.send('2');
  await rig.plant.until({ phase: 'enumeratedRun', good: 2 });
});

it('stays up, halted, when its HID scanner is missing', async () => {
  const rig = await setUpRig({ scanner: { type: 'hid', vendorId: 0x1209, productId: 1 } });
  await rig.start();
  await rig.plant.until({
    stop: { reason: 'scanner-lost', message: expect.stringContaining('vendorId: 0x1209') },
  });
});

it.each([500, 3500])(
  'splits and merges no sticker when the loop stalls for %i ms in mid-code',
  async (stallMs) => {
    const rig = await setUpRig({ gpio: { guardMs: 60_000 } });
    await rig.run('XX1 1');
    await rig.reader.write('NN0002\rNN00');
    await rig.plant.until({ good: 2 });
    rig.program.child.kill('SIGSTOP');
    await rig.reader.write('03\r');
    for (const code of codes('4-18')) {
      await rig.reader.send(code);
      await sleep(stallMs / 15);
    }
    rig.program.child.kill('SIGCONT');
    await rig.plant.until({ phase: 'enumeratedRun', good: 18 });
  },
);

it('says that a scanner sends no suffix, and takes one when told so', async () => {
  const rig = await setUpRig();
  await rig.run('');
  await rig.reader.write('XX0001');
  await rig.plant.until({
    stop: { reason: 'bad-code', message: expect.stringContaining('sends no suffix') },
  });
  await rig.kill();
  rig.configure({ scanner: { ...rig.reader.settings, suffix: 'none' } });
  await rig.run('');
  await rig.reader.write('XX0001');
  await rig.plant.until({ phase: 'enumeratedRun' });
});

it('outlasts a code that is larger than its heap', async () => {
  const rig = await setUpRig();
  await rig.run('XX1', { NODE_OPTIONS: '--max-old-space-size=64' });
  for (let megabyte = 0; megabyte < 150; megabyte++) await rig.reader.write('7'.repeat(1e6));
  await rig.reader.send('? 1');
  await rig.plant.until({
    good: 1,
    stop: { causes: ['bad-code'], message: expect.stringContaining('longer than 4096') },
  });
});

it('reads a serial scanner, and finds it again after it was unplugged', async () => {
  const rig = await setUpRig();
  const path = join(rig.folder, 'ttyACM0');
  const plugIn = () => launch('socat', [`PTY,link=${path},rawer`, '-']);
  rig.configure({ scanner: { type: 'serial', path } });
  const first = plugIn();
  await expect.poll(() => existsSync(path)).toBe(true);
  await rig.run('');
  first.child.stdin.write('XX0001\rNN0001\rNN00');
  await rig.plant.until({ phase: 'enumeratedRun', good: 1 });
  await first.kill('SIGTERM');
  await rig.plant.until({ stop: { causes: ['scanner-lost'] } });

  const second = plugIn();
  await expect.poll(() => rig.plant.events().at(-1).type).toBe('cleared');
  await rig.plant.resume();
  second.child.stdin.write('NN0002\r');
  await rig.plant.until({ phase: 'enumeratedRun', good: 2 });
});

it('loses a serial scanner that is unplugged just after a code, and finds it again', async () => {
  const path = join(scratch(), 'ttyACM0');
  const plugIn = () => launch('socat', [`PTY,link=${path},rawer`, '-']);
  const first = plugIn();
  // This blocks the event loop until the terminal has been hung up. The scanner then finds that out in its next read,
  // and not while it waits for data.
  function unplug() {
    first.child.kill('SIGTERM');
    while (!/\) Z /.test(readFileSync(`/proc/${first.child.pid}/stat`, 'utf8')));
  }
  const heard = [];
  const settings = scannerSchema.parse({ type: 'serial', path });
  const scanner = new Scanner(connectorFor(settings, systemClock), systemClock, {
    scans([{ text }]) {
      heard.push(text);
      if (text === 'NN0001') unplug();
    },
    scannerReady: () => heard.push('ready'),
    scannerLost: (why) => heard.push(english.say(why)),
  });
  onTestFinished(() => scanner.close());
  await expect.poll(() => existsSync(path)).toBe(true);
  await scanner.open();
  first.child.stdin.write('NN0001\r');
  await expect
    .poll(() => heard.slice(0, 3), { timeout: 10_000 })
    .toEqual(['ready', 'NN0001', `The connection to the scanner on ${path} was closed.`]);

  const second = plugIn();
  await expect.poll(() => heard.at(-1)).toBe('ready');
  second.child.stdin.write('NN0002\r');
  await expect.poll(() => heard.at(-1)).toBe('NN0002');
});
