import { execFileSync } from 'node:child_process';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { codes } from '../support/stickers.ts';
import { openPage } from '../support/system/browser.ts';
import { startMosquitto } from '../support/system/mosquitto.ts';
import { watchLine } from '../support/system/plant.ts';
import {
  BROKER,
  FIXED_ADDRESS,
  flash,
  GUARD_MS,
  pageOf,
  powerOn,
  RELEASE,
  SCANNER,
  slowly,
  step,
} from './card.ts';

/** The settings on the card, edited as a technician would, and saved as Notepad does. */
function commission(card, change = (settings) => settings) {
  const settings = card
    .read('rollcall-example.yaml')
    .replace(/^scanner: .*/m, 'scanner: { type: hid, vendorId: 0x0627, productId: 0x0001, serialNumber: S1 }')
    .replace(/^# mqtt:/m, `mqtt: { url: "mqtt://${BROKER}", commandRole: supervisor }`)
    .replace('run: { pin: 17 }', `run: { pin: 18 }\r\n  guardMs: ${GUARD_MS}`)
    .replace('timeZone: UTC', 'timeZone: Europe/Berlin')
    .replace(/# (users:\r\n {2})# (.*)YOUR-NAME(.*)"YOUR-PIN"/, '$1$2lead$301234')
    .replace(/# (sshKeys:\r\n {2})# ( *- ).*/, `$1$2${card.publicKey}`);
  return `\ufeff${change(settings)}`;
}

async function signIn({ url }, name, pin) {
  const headers = { 'Content-Type': 'application/json' };
  return (
    await fetch(`${url}page/sign-in`, { method: 'POST', headers, body: JSON.stringify({ name, pin }) })
  ).json();
}

it('makes a working line of a flashed card, whatever happens to it', { timeout: 3_600_000 }, async () => {
  const card = flash();
  const broker = await startMosquitto();
  const plant = await watchLine(broker.url);
  card.write('rollcall.yaml', commission(card));
  let pi = await powerOn(card, { broker });
  const runOutputIs = (level) => expect.poll(() => pi.level(18)).toBe(level);
  async function scan(scans) {
    for (const code of codes(scans)) {
      const before = plant.state().scans;
      await pi.type(`${code}\r`);
      await plant.until({ scans: before + 1 });
    }
  }
  /** On the slow emulator a condition may still apply at the first try, so this tries again, as an operator would. */
  async function resume() {
    await expect.poll(() => plant.command('resume'), slowly).toMatchObject({ ok: true });
    await runOutputIs(1);
  }
  const priorities =
    'cut -d" " -f40 /proc/$(systemctl show -P MainPID rollcall)/task/*/stat | grep -v ^0 | sort | xargs';
  const loopAndReaderGoFirst = () => expect.poll(() => pi.sh(priorities), slowly).toBe('1 2');

  await plant.online();
  step('it starts halted');
  expect(plant.state()).toMatchObject({ phase: 'halted', scans: 0 });
  expect(await pi.level(18)).toBe(0);
  await pageOf(pi);
  await expect.poll(() => pi.sh('true').catch(String), slowly).toBe('');
  expect(await pi.sh('systemctl is-system-running --wait || systemctl --failed')).toBe('running');
  expect(
    await pi.sh('hostname; date +%Z; stat -c %U /proc/$(systemctl show -P MainPID rollcall)/status'),
  ).toMatch(/^line-1\nCES?T\nrollcall$/);
  await loopAndReaderGoFirst();
  expect(await pi.sh('findmnt -no FSTYPE,OPTIONS /; findmnt -no OPTIONS /boot/firmware')).toMatch(
    /^squashfs +ro,.*\nro,/,
  );
  expect(Number(await pi.sh('df -m --output=size /var | tail -1'))).toBeGreaterThan(3000);
  expect(await pi.sh('cut -d: -f2 /etc/shadow | grep -c "^[^*!]"; ls /etc/ssh | grep -c host_; true')).toBe(
    '0\n0',
  );
  expect(await pi.sh('systemctl show -P RuntimeWatchdogUSec')).toBe('14s');
  expect(await signIn(pi, 'lead', '01234')).toMatchObject({ role: 'supervisor' });
  expect(card.read('rollcall.yaml')).toContain('role: supervisor, pin: taken }\r\n');
  expect(card.read('config.txt')).toMatch(/^gpio=18=op,dl$/m);
  await expect.poll(() => card.read('rollcall-status.txt'), slowly).toContain('The settings are in order.');

  step('a roll runs, and a gap drops the pin');
  await resume();
  await scan('XX1 1-3');
  expect(await pi.level(18)).toBe(1);
  await scan('5');
  expect(await pi.level(18)).toBe(0);
  expect(plant.state().stop.causes).toEqual(['gap']);

  for (const [signal, next] of [
    ['KILL', 6],
    ['STOP', 7],
  ]) {
    step(`SIG${signal}`);
    await resume();
    await scan(String(next));
    await pi.sh(`systemctl kill --kill-whom=main --signal=${signal} rollcall`);
    await runOutputIs(0);
    await plant.until({ phase: 'halted', stop: { reason: 'startup' }, expected: `NN000${next + 1}` });
    await plant.online();
  }

  step('the scanner is replugged, and only a real keyboard reaches the console');
  await resume();
  await pi.monitor('device_del scanner');
  await plant.until({ stop: { reason: 'scanner-lost' } });
  expect(await pi.level(18)).toBe(0);
  await pi.monitor('device_add usb-kbd,id=keyboard,serial=K1');
  await expect.poll(() => pi.type('typed\r').then(() => pi.sh('cat /dev/vcs1')), slowly).toContain('typed');
  await pi.monitor('device_del keyboard');
  await pi.monitor(`device_add ${SCANNER}`);
  await resume();
  await scan('8 9');
  await loopAndReaderGoFirst();
  expect(await pi.sh('cat /dev/vcs1')).not.toMatch(/(NN|XX)\d/i);
  expect(pi.console()).toContain('The settings are in order.');
  expect(pi.console()).not.toMatch(/(NN|XX)\d/);

  step('commissioning');
  const config = '--config /etc/rollcall/rollcall.yaml';
  await plant.command('stop');
  expect(await pi.sh('rollcall scanners')).toContain(
    'scanner: { type: hid, vendorId: 0x0627, productId: 0x0001, serialNumber: "S1" }',
  );
  expect(await pi.sh(`rollcall doctor ${config}; true`)).toMatch(
    /^ok +settings.*\nok +gpio.*\nok +scanner.*\nWARNING +scanner.*\nok +broker.*\nWARNING +clock.*\nok +disk/,
  );

  step('the power is cut, the system is updated from a PC, and the roll goes on');
  await resume();
  await scan('10');
  await pi.pullPlug();
  await plant.offline();
  execFileSync('unzip', ['-q', `${RELEASE}-update.zip`, '-d', card.folder]);
  card.mtools('mren', ['::system', '::system-old']);
  card.mtools('mcopy', ['-s', join(card.folder, 'system'), '::']);
  card.write(
    'rollcall.yaml',
    card.read('rollcall.yaml').replace('# address: 192.0.2.10/24', `address: ${FIXED_ADDRESS}/24`),
  );
  pi = await powerOn(card, { broker, address: FIXED_ADDRESS });
  await plant.online();
  await plant.until({ phase: 'halted', expected: 'NN0011' });
  expect(await pi.level(18)).toBe(0);
  await resume();
  await scan('11');
  await plant.until({ phase: 'enumeratedRun', good: 10 });
  await plant.command('stop');
  await pageOf(pi);
  expect(await (await fetch(`${pi.url}reports/roll/1.json`)).json()).toMatchObject({
    good: 10,
    missing: [['NN0004', 'NN0004']],
  });
  expect(String(Buffer.from(await (await fetch(`${pi.url}reports/roll/1.pdf`)).arrayBuffer()))).toMatch(
    /^%PDF/,
  );
  // SSH would refuse to connect if the update had changed the host key.
  await expect
    .poll(() => pi.sh(`rollcall audit ${config}`).catch(String), slowly)
    .toContain('agrees with its chain');
  step('done');
});

it('keeps the machine stopped on bad settings, says why in three places, and offers no SSH without a key', async () => {
  const card = flash();
  card.write(
    'rollcall.yaml.txt',
    card.read('rollcall-example.yaml').replace('heartbeat: { pin: 27 }', 'heartbeat: { pin: 17 }'),
  );
  const pi = await powerOn(card);
  const reason = 'gpio.heartbeat.pin: pin 17 is already the run output.';
  await expect.poll(pi.console).toContain(reason);
  await pageOf(pi);
  await expect.poll(() => card.read('rollcall-status.txt'), slowly).toContain(reason);
  const { page, shows } = await openPage(pi.url);
  await shows(/pin 17 is already the run output/i);
  await page.close();
  expect(await pi.level(17)).toBe(0);
  expect(await text(connect(pi.sshPort, '127.0.0.1')).catch(() => '')).toBe('');
});
