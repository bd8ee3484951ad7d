/** No way of changing the settings from the page gives root, a file of the controller, or the broker's secrets. */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { wholeUrlOf } from '../../src/base/broker-url.ts';
import { loadJob, loadSettings } from '../../src/settings/load.ts';
import { readUsers } from '../../src/settings/users.ts';
import { scannerHandlers } from '../../src/setup/devices/scanner-handlers.ts';
import { card, DEVICES, freshCard, JOURNAL, lab, lead, write } from '../support/card.ts';

const KEY = `ssh-ed25519 AAAA${'k'.repeat(64)}`;
const BASE = `line: press\ndataDir: data\nweb: { port: 8080 }\n`;
const LINE = BASE + DEVICES;
const broker = (url, file = 'password') =>
  `mqtt: { url: "${url}", username: press, passwordFile: ${file} }\n`;
const PASSPHRASE = 'a long passphrase';

const lineWith = (text, files = {}, more = {}) =>
  card(
    {
      'line.yaml': text,
      'data/journal.db': JOURNAL,
      password: 'hunter2\n',
      'private.txt': 'TOP1\n',
      ...files,
    },
    [lead, lab],
    'asked',
    8080,
    more,
  );

/** A backup that somebody has put together by hand. */
function backupOf(texts, { named = {}, lists = {} } = {}) {
  const parts = Object.entries({ 'journal.db': JOURNAL, ...texts }).map(([name, text]) => [
    name,
    Buffer.from(text),
  ]);
  const files = parts.map(([name, bytes]) => [
    name,
    { bytes: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') },
  ]);
  const about = { kind: 'rollcall-backup', format: 1, version: '0.1.0', line: 'press', users: [] };
  const manifest = {
    ...about,
    madeAt: '2026-03-02T08:00:00Z',
    files: Object.fromEntries(files),
    named,
    lists,
  };
  return zipSync({ ...Object.fromEntries(parts), 'manifest.json': Buffer.from(JSON.stringify(manifest)) });
}

const contentOf = (backup) => Buffer.concat(Object.values(unzipSync(backup))).toString('latin1');

describe.each([
  ['a supervisor', () => lineWith(LINE)],
  ['whoever has claimed a new card', freshCard],
])('a restore by %s', (_, open) => {
  const SYSTEM = `system: { hostname: east, sshKeys: ["${KEY}"], users: [{ name: eve, role: supervisor, pin: "1234" }] }\n`;

  it.each([
    ['the settings', { 'settings.yaml': LINE + SYSTEM }, undefined],
    [
      'the site’s file',
      { 'settings.yaml': `${LINE}site: s.yaml\n`, 'files/0/s.yaml': SYSTEM },
      'files/0/s.yaml',
    ],
    [
      'a site’s file among the jobs',
      { 'settings.yaml': `${LINE}site: jobs/s.yaml\n`, 'jobs/s.yaml': SYSTEM },
      'jobs/s.yaml',
    ],
  ])('leaves out SSH keys and users that are in %s, and says so beforehand', async (_, texts, site) => {
    const line = await open();
    const upload = await line.upload(backupOf(texts, { named: { site } }));
    const lacking = { leftOut: ['system.sshKeys', 'system.users'] };
    expect(await line.ask('backup.look', { upload })).toMatchObject({ lacking });
    expect(await line.ask('backup.restore', { upload })).toMatchObject({ lacking });
    expect(loadSettings(line.config).system).toEqual({ hostname: 'east', timeZone: 'UTC' });
  });

  it('points no setting at a file that is not in the backup', async () => {
    const line = await open();
    const scanner = 'scanner: { type: serial, path: data/users.json }\n';
    const mqtt = broker('mqtts://127.0.0.1', 'data/users.json').replace(' }', ', caFile: data/users.json }');
    const text = `${LINE.replace(/scanner.*\n/, scanner)}${mqtt}site: data/users.json\n`;
    const { lacking } = await line.restore(backupOf({ 'settings.yaml': text }));
    expect(lacking).toMatchObject({
      keys: ['mqtt.passwordFile'],
      leftOut: ['site', 'mqtt.caFile', 'scanner.path'],
    });
    expect(readFileSync(line.config, 'utf8')).not.toContain('users.json');
  });

  it.each([
    ['a job', { 'jobs/nosy.yaml': 'list: { file: ../private.txt }\n' }],
    ['a retired job', { 'jobs/nosy.yaml_retired': 'list: { file: ../private.txt }\n' }],
    ['a job in JSON', { 'jobs/nosy.JSON': '{ "list": { "file": "../private.txt" } }' }],
    ['the line’s own job', { 'settings.yaml': `${LINE}job: { list: { file: private.txt } }\n` }],
  ])('is refused if the list of %s is a file outside the jobs’ folder', async (_, texts) => {
    const line = await open();
    write(line.folder, { 'private.txt': 'TOP1\n' });
    await expect(line.restore(backupOf({ 'settings.yaml': LINE, ...texts }))).rejects.toThrow(
      'outside the jobs’ folder',
    );
    expect(existsSync(join(line.folder, 'jobs'))).toBe(false);
  });
});

it('gives a restored job its own copy of a list, and none that may appear outside the jobs’ folder later', async () => {
  const line = await lineWith(LINE);
  const texts = {
    'settings.yaml': LINE,
    'jobs/same.yaml': 'list: { file: ../private.txt }\n',
    'files/0/private.txt': 'TOP1\n',
    'jobs/later.yaml': 'list: { file: ../later.txt }\n',
  };
  const { lacking } = await line.restore(
    backupOf(texts, { lists: { 'jobs/same.yaml': 'files/0/private.txt' } }),
  );
  expect(lacking.lists).toEqual(['later']);
  expect(loadJob(loadSettings(line.config), 'later').list.file).toBe(join(line.folder, 'jobs/later.txt'));
  write(line.folder, { 'private.txt': 'TOP2\n', 'later.txt': 'TOP3\n' });
  expect(contentOf(await line.make()).match(/TOP\d/g)).toEqual(['TOP1']);
});

it('keeps the keys that this controller has, and lets no job of a backup replace the site’s file', async () => {
  const text = `${LINE}site: jobs/site.yaml\nsystem: { sshKeys: ["${KEY}"] }\n`;
  const line = await lineWith(text, { 'jobs/site.yaml': 'brakeMs: 900\n' });
  const texts = {
    'settings.yaml': text,
    'files/0/site.yaml': 'brakeMs: 900\n',
    'jobs/site.yaml': 'brakeMs: 1\n',
  };
  await expect(line.restore(backupOf(texts, { named: { site: 'files/0/site.yaml' } }))).rejects.toThrow(
    'own files',
  );
  expect((await line.restore(backupOf({ 'settings.yaml': LINE }))).lacking.leftOut).toEqual([]);
  expect(loadSettings(line.config).system.sshKeys).toEqual([KEY]);
});

describe('the broker’s password', () => {
  const [here, there] = ['mqtt://127.0.0.1:1', 'mqtt://127.0.0.2:1'];

  it('goes to no other address, whichever way that is given', async () => {
    const line = await lineWith(LINE + broker(here));
    const form = { ...(await line.ask('broker.read')), password: '', address: there };
    await expect(line.editText((text) => text.replace(here, there))).rejects.toThrow(
      'type the password again',
    );
    await expect(line.ask('broker.test', form)).rejects.toThrow('password again');
    await expect(line.ask('broker.save', { broker: form })).rejects.toThrow('password again');
    // Nor in two steps, although the last settings that worked have that file.
    await line.editText((text) => text.replace(broker(here), `mqtt: { url: "${there}" }\n`));
    await expect(line.editText(() => LINE + broker(there))).rejects.toThrow('type the password again');
    await line.editText(() => LINE + broker(here));
    expect((await line.restore(backupOf({ 'settings.yaml': LINE + broker(there) }))).lacking.keys).toEqual([
      'mqtt.passwordFile',
    ]);
    expect(loadSettings(line.config).mqtt).toEqual({ url: there, username: 'press' });
  });

  it('is guarded when the site’s file names it', async () => {
    const line = await lineWith(`${LINE}site: site.yaml\n`, { 'site.yaml': broker(here) });
    await expect(line.editText((text) => `${text}mqtt: { url: "${there}" }\n`)).rejects.toThrow(
      'type the password again',
    );
  });

  it('is moved into its own file if it was typed as part of the address', async () => {
    const line = await lineWith(LINE);
    const form = {
      address: 'mqtt://press:s%40me@127.0.0.1:1',
      username: '',
      password: '',
      ca: null,
      commandRole: null,
    };
    await line.ask('broker.save', { broker: form });
    const { mqtt } = loadSettings(line.config);
    expect([mqtt.url, mqtt.username, readFileSync(mqtt.passwordFile, 'utf8')]).toEqual([
      here,
      'press',
      's@me\n',
    ]);
  });
});

describe('a token in the broker’s address', () => {
  const url = 'ws://127.0.0.1:1/mqtt?token=s3cr3t';
  const text = `${LINE}mqtt: { url: "${url}" }\n# password: 0ldpass\n`;
  const urlOf = ({ config }) => wholeUrlOf(loadSettings(config).mqtt);

  it('is kept through other changes, and goes to no other address', async () => {
    const line = await lineWith(text);
    const form = { ...(await line.ask('broker.read')), password: '' };
    expect(JSON.stringify([form, await line.ask('settings.read')])).not.toContain('s3cr3t');
    await line.ask('broker.save', { broker: { ...form, commandRole: 'operator' } });
    await line.editText((shown) => `${shown}brakeMs: 700\n`);
    const moved = (shown) => shown.replace('127.0.0.1:1', '127.0.0.2:1');
    await expect(line.editText(moved)).rejects.toThrow('type the password again');
    await expect(line.editText((shown) => shown.replace('?hidden-1', '?hidden-2'))).rejects.toThrow();
    await expect(line.ask('broker.test', { ...form, address: moved(form.address) })).rejects.toThrow(
      'with the token',
    );
    expect(urlOf(line)).toBe(url);
    await line.ask('broker.save', { broker: { ...form, address: `${url}2` } });
    expect(urlOf(line)).toBe(`${url}2`);
  });

  it('is in a backup only under the passphrase', async () => {
    const line = await lineWith(text);
    const [backup, sealed, plain] = [await line.make(PASSPHRASE), await freshCard(), await freshCard()];
    expect(contentOf(backup)).not.toMatch(/s3cr3t|0ldpass/);
    await sealed.restore(backup, PASSPHRASE);
    await line.restore(backup);
    expect([urlOf(sealed), urlOf(line)]).toEqual([url, url]);
    expect((await plain.restore(backup)).lacking.keys).toEqual(['mqtt.url']);
  });
});

describe('the scanner’s screen', () => {
  const opened = [];
  const bench = { use: async (purpose) => opened.push(JSON.parse(purpose)), close() {} };
  const lineWithScanner = (scanner) =>
    lineWith(LINE.replace('{ type: hid }', JSON.stringify(scanner)), {}, scannerHandlers(bench));

  it('opens and saves only a serial port', async () => {
    const line = await lineWithScanner({ type: 'hid' });
    symlinkSync(line.config, join(line.folder, 'link'));
    opened.length = 0;
    for (const path of [line.config, join(line.folder, 'link'), `/dev/..${line.config}`, '/dev/null']) {
      const scanner = { type: 'serial', path };
      for (const call of ['devices.tryScanner', 'devices.saveScanner'])
        await expect(line.ask(call, { scanner })).rejects.toThrow('must be a serial port');
      await expect(
        line.editText((text) => text.replace('{"type":"hid"}', JSON.stringify(scanner))),
      ).rejects.toThrow('must be a serial port');
    }
    await line.ask('devices.tryScanner', { scanner: { type: 'serial', path: '/dev/ttyUSB7' } });
    expect(opened).toEqual([{ type: 'serial', path: '/dev/ttyUSB7' }]);
  });

  it('changes no setting that it does not show', async () => {
    const unshown = { separator: ';', heartbeat: { text: 'HB', withinMs: 900 }, repeatMs: 40, inView: 3 };
    const line = await lineWithScanner({
      type: 'tcp',
      host: '127.0.0.1',
      listen: 7001,
      from: '127.0.0.2',
      ...unshown,
    });
    async function saved(scanner, isFresh) {
      await line.ask('devices.saveScanner', { scanner, isFresh });
      return loadSettings(line.config).scanner;
    }
    expect(await saved({ type: 'tcp', listen: 7002, from: '127.0.0.3' })).toMatchObject({
      ...unshown,
      host: '127.0.0.1',
    });
    expect(await saved({ type: 'tcp', host: '127.0.0.4', port: 23 })).toMatchObject(unshown);
    expect(await saved({ type: 'serial', path: '/dev/ttyUSB0', baudRate: 19_200 })).toMatchObject(unshown);
    expect(await saved({ type: 'serial', path: '/dev/ttyUSB1' })).toMatchObject({
      ...unshown,
      baudRate: 19_200,
    });
    expect((await line.ask('devices.tryScanner', { scanner: { type: 'hid' } })).carried).toEqual(
      Object.keys(unshown),
    );
    expect(await saved({ type: 'hid' }, true)).not.toHaveProperty('heartbeat');
  });
});

it('saves neither a user’s role nor their PIN if one of the two is refused', async () => {
  const line = await lineWith(LINE);
  await expect(line.ask('users.change', { name: 'lab', role: 'supervisor', pin: '12' })).rejects.toThrow(
    '4 to 12',
  );
  await expect(line.ask('users.change', { name: 'lead', role: 'quality', pin: '1234' })).rejects.toThrow(
    'last supervisor',
  );
  expect(await readUsers(line.dataDir)).toEqual([lead, lab]);
});

it('refuses a number that nobody can mean, by its label and in its unit, and leaves one that was written by hand', async () => {
  const line = await lineWith(`${LINE}brakeMs: 5\n`);
  const set = async (values) =>
    line.ask('settings.set', { version: (await line.ask('settings.read')).version, values });
  const refusal = 'Sign out after (minutes): give a number from 1 to 720.';
  await expect(set({ 'web.idleMs': 1800 })).rejects.toThrow(refusal);
  await expect(line.editText((text) => text.replace('8080', '8080, idleMs: 1800'))).rejects.toThrow(refusal);
  await set({ 'web.idleMs': 1_800_000 });
  expect(loadSettings(line.config)).toMatchObject({ brakeMs: 5, web: { idleMs: 1_800_000 } });
});
