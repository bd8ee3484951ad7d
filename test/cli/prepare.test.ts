import { existsSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { findUser, isRightPin, readUsers } from '../../src/settings/users.ts';
import { rollcall } from '../support/program.ts';
import { scratch, scratchFile } from '../support/scratch.ts';

const KEY = `ssh-ed25519 AAAA${'C'.repeat(64)} office`;
const LINE = `line: line-1
dataDir: data
scanner: { type: hid, vendorId: 0x05f9, productId: 0x2214, serialNumber: 'A1", RUN+="x' }
gpio: { driver: onoff, run: { pin: 4, activeLow: true } }
`;

function card() {
  const [boot, into] = [scratch(), scratch()];
  scratchFile('config.txt', 'arm_64bit=1\r\ngpio=17=op,dl\r\ngpio=5=op,dl\r\n', boot);
  const config = join(boot, 'rollcall.yaml');
  return {
    config,
    into,
    made: (name) => readFileSync(join(into, name), 'utf8'),
    users: () => readUsers(join(boot, 'data')),
    prepare(content) {
      scratchFile('rollcall.yaml', content, boot);
      expect(rollcall(['prepare', '--image', '--config', config, '--into', into]).status).toBe(0);
    },
  };
}

it('takes settings that Notepad saved as UTF-16, and wipes the PINs', async () => {
  const { prepare, made, users, config, into } = card();
  const settings = `${LINE}system:
  hostname: press-7
  address: 192.0.2.10/24
  gateway: 192.0.2.1
  timeServer: ntp.example
  timeZone: Europe/Madrid
  sshKeys: [${KEY}]
  users:
    - { name: Jefa de turno ñ, role: supervisor, pin: 01234 } # the first
    - name: shift-a
      role: operator
      pin: "4711"
`;
  prepare(Buffer.from(`\ufeff${settings.replaceAll('\n', '\r\n')}`, 'utf16le'));
  expect([made('hostname'), made('authorized_keys'), made('time.conf')]).toEqual([
    'press-7\n',
    `${KEY}\n`,
    '[Time]\nNTP=ntp.example\n',
  ]);
  expect(made('wired.network')).toContain('Address=192.0.2.10/24\nGateway=192.0.2.1\n');
  expect(readlinkSync(join(into, 'localtime'))).toBe('/usr/share/zoneinfo/Europe/Madrid');
  expect(made('boot/config.txt')).toBe('arm_64bit=1\r\ngpio=4=op,dh\r\ngpio=5=op,dl\r\n');
  expect(made('scanner.rules')).toContain('=="2214", ATTR{uniq}=="A1???RUN???x", ATTR{inhibited}="1"\n');
  expect(await isRightPin('01234', findUser(await users(), 'jefa de turno ñ').pin)).toBe(true);
  expect(rollcall(['config', '--config', config]).stdout).toContain('"name":"shift-a","role":"operator"}]');

  const wiped = made('boot/rollcall.yaml');
  expect(wiped).toBe(settings.replace('01234', 'taken').replace('"4711"', 'taken').replaceAll('\n', '\r\n'));
  const [lead] = await users();
  prepare(wiped.replace('role: operator', 'role: removed'));
  expect(await users()).toEqual([lead]);
});

it('keeps the Pi on the network whatever is wrong with the settings', () => {
  const { prepare, made, into } = card();
  prepare('line: [');
  expect([made('hostname'), made('authorized_keys')]).toEqual(['rollcall\n', '']);
  expect(made('wired.network')).toContain('DHCP=yes');
  expect(existsSync(join(into, 'boot/config.txt'))).toBe(false);
  prepare('system: { address: 192.0.2.10/24, hostname: "a\\nb", timeZone: ../../etc/shadow, sshKeys: [x] }');
  prepare('\tline: x\n\t\t- {');
  expect([made('hostname'), made('authorized_keys')]).toEqual(['rollcall\n', '']);
  expect(made('wired.network')).toContain('Address=192.0.2.10/24');
  expect(readlinkSync(join(into, 'localtime'))).toBe('/usr/share/zoneinfo/UTC');
});

it('gives a card with no settings its name and a network, and leaves its pins alone', () => {
  const { made, config, into } = card();
  expect(rollcall(['prepare', '--image', '--config', config, '--into', into]).status).toBe(0);
  expect([made('hostname'), made('authorized_keys')]).toEqual(['rollcall\n', '']);
  expect(made('wired.network')).toContain('DHCP=yes');
  expect(existsSync(join(into, 'boot/config.txt'))).toBe(false);
});

it("gives the package's service a time zone only if the settings name one", () => {
  const { made, config, into } = card();
  const environmentFor = (settings) => {
    if (settings) writeFileSync(config, settings);
    expect(rollcall(['prepare', '--config', config, '--into', into]).status).toBe(0);
    return made('environment');
  };
  expect([null, `${LINE}system: { timeZone: Europe/Madrid }`, LINE].map(environmentFor)).toEqual([
    '',
    'TZ=Europe/Madrid\n',
    '',
  ]);
});
