import { EventEmitter } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ManualClock } from '../../../src/base/clock.ts';
import {
  keyboardDescriptor,
  keyboardReports,
  posDescriptor,
  posReports,
} from '../../../src/cli/simulator/scanner-reports.ts';
import { readUsers } from '../../../src/settings/users.ts';
import { answererOf } from '../../../src/setup/calls.ts';
import { openOwnership } from '../../../src/setup/first-run/ownership.ts';
import { ownershipInvitation } from '../../../src/setup/first-run/setup-code.ts';
import { scratch } from '../../support/scratch.ts';

const [mine, theirs] = ['a', 'b'].map((digit) => digit.repeat(32));
const ana = { name: 'Ana', pin: '4711' };

/** A new line with one fake USB device, whose reports go through the real decoder. */
async function setUp({ descriptor = posDescriptor, folder = scratch(), noLine = 'first-run' } = {}) {
  const places = { config: join(folder, 'line.yaml'), stateDir: folder, dataDir: folder, noLine };
  const device = Object.assign(new EventEmitter(), {
    close: async () => void device.removeAllListeners(),
    isOpen: () => device.listenerCount('data') > 0,
  });
  const usb = {
    list: async () => [{ path: '/dev/hidraw0' }],
    descriptorOf: () => descriptor,
    openDevice: async () => device,
  };
  const clock = new ManualClock();
  const { handlers } = await openOwnership(places, { info() {} }, async () => usb, clock);
  const answer = answererOf(handlers, places, async () => {});
  const ask = (name, input, sender = 'owner') =>
    answer({ name: `claim.${name}`, input, sender, author: null });
  const code = () => readFileSync(join(folder, 'claim-code'), 'utf8').trim();
  return { ...places, device, clock, ask, code };
}

it.each([
  ['HID POS', posDescriptor, posReports],
  ['a keyboard with a prefix', keyboardDescriptor, (text) => keyboardReports(`]C0${text}\r`)],
  ['a keyboard with no suffix', keyboardDescriptor, (text) => keyboardReports(text)],
  ['a French keyboard', keyboardDescriptor, (text) => keyboardReports(`${text}\r`, 'fr')],
])('gives the line to the browser whose barcode is scanned, as %s', async (_, descriptor, reportsOf) => {
  const { ask, device, clock, dataDir } = await setUp({ descriptor });
  const { barcode } = await ask('watch', { ticket: mine });
  await expect.poll(device.isOpen).toBe(true);
  expect(await ask('watch', { ticket: mine })).toMatchObject({ isProven: false });
  for (const report of reportsOf(barcode)) device.emit('data', report);
  clock.advance(500);
  expect(await ask('watch', { ticket: theirs })).toMatchObject({ isProven: false });
  expect(await ask('watch', { ticket: mine })).toMatchObject({ isProven: true });
  await expect(ask('supervisor', { ticket: theirs, ...ana })).rejects.toThrow('Scan the barcode');
  await ask('supervisor', { ticket: mine, ...ana });
  expect(await readUsers(dataDir)).toMatchObject([{ name: 'Ana', role: 'supervisor' }]);
  expect(device.isOpen()).toBe(false);
});

it('lets go of the scanners once no page asks', async () => {
  const { ask, device, clock } = await setUp();
  await ask('watch', { ticket: mine });
  await expect.poll(device.isOpen).toBe(true);
  clock.advance(5000);
  await expect.poll(device.isOpen).toBe(false);
});

it('makes an address wait after ten wrong codes, and no other', async () => {
  const { ask, code } = await setUp();
  const wrong = code().replace(/^./, (digit) => (Number(digit) + 1) % 10);
  for (let tries = 0; tries < 10; tries++)
    await expect(ask('code', { ticket: theirs, code: wrong }, 'other')).rejects.toThrow('not the code');
  await expect(ask('code', { ticket: theirs, code: code() }, 'other')).rejects.toThrow('Wait a minute');
  await ask('code', { ticket: mine, code: code() });
  expect(await ask('watch', { ticket: mine })).toMatchObject({ isProven: true });
});

it('makes one first supervisor, with a proper name and PIN, though two have the code', async () => {
  const { ask, code, dataDir } = await setUp();
  for (const ticket of [mine, theirs]) await ask('code', { ticket, code: code() });
  await expect(ask('supervisor', { ticket: mine, ...ana, pin: '' })).rejects.toThrow('4 to 12 digits');
  await expect(ask('supervisor', { ticket: mine, ...ana, name: '<b>' })).rejects.toThrow('A name has');
  const both = await Promise.allSettled([
    ask('supervisor', { ticket: mine, ...ana }),
    ask('supervisor', { ticket: theirs, name: 'Ben', pin: '1234' }),
  ]);
  expect(both.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
  expect(await readUsers(dataDir)).toMatchObject([{ name: 'Ana' }]);
});

it('stays closed once there have been settings, even ones that never started', async () => {
  const { ask, config, dataDir: folder } = await setUp();
  writeFileSync(config, 'line: [');
  expect(await ask('watch', { ticket: mine })).toMatchObject({ isOpen: false });
  await setUp({ folder, noLine: 'failed' });
  rmSync(config);
  expect(await (await setUp({ folder })).ask('watch', { ticket: mine })).toMatchObject({ isOpen: false });
});

it('invites to a line whose first start had failed, and never again once it has started with users', async () => {
  const { dataDir } = await setUp({ noLine: 'failed' });
  const invitation = await ownershipInvitation(dataDir);
  expect([invitation, await ownershipInvitation(dataDir)]).toEqual([
    expect.stringMatching('set-up code'),
    invitation,
  ]);
  writeFileSync(join(dataDir, 'users.json'), '');
  expect(await ownershipInvitation(dataDir)).toBeNull();
  rmSync(join(dataDir, 'users.json'));
  expect(await ownershipInvitation(dataDir)).toBeNull();
});
