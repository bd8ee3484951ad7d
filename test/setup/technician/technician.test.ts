import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { problemOf } from '../../../src/base/errors.ts';
import { wordsIn } from '../../../src/locales/languages.ts';
import { describeAction } from '../../../src/record/reports/formats/phrases.ts';
import { noteChange, recordChanges } from '../../../src/record/waiting-changes.ts';
import { loadSettings } from '../../../src/settings/load.ts';
import { isRightPin, readUsers } from '../../../src/settings/users.ts';
import { answererOf } from '../../../src/setup/calls.ts';
import { foldersOf } from '../../../src/setup/places.ts';
import { technicianHandlers } from '../../../src/setup/technician/handlers.ts';
import { settingsHandlers } from '../../../src/setup/technician/settings-handlers.ts';
import { startLine } from '../../support/line.ts';
import { playIncident } from '../../support/replay.ts';
import { reportOf } from '../../support/report.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';

const FILE = `# By the window.
line: line-1
scanner: { type: hid }
gpio: { driver: simulated, run: { pin: 17 } }
web: { port: 8080 }
# Measured in May.
brakeMs: 900 # with a full roll
system:
  users:
    - { name: ana, role: supervisor, pin: "739184" }
    # - { name: bo, role: operator, pin: "550127" }
`;

function setUp(text = FILE) {
  const config = scratchFile('line.yaml', text, scratch());
  const places = { ...foldersOf(config), noLine: null };
  const host = { isStopped: true, vitals: null };
  const answer = answererOf(
    { ...settingsHandlers, ...technicianHandlers },
    places,
    async (name) => host[name],
  );
  const ask = (name, input = {}) => answer({ name, input, author: { name: 'ana', role: 'supervisor' } });
  const changes = join(places.dataDir, 'changes');
  mkdirSync(changes, { recursive: true });
  return {
    config,
    places,
    host,
    ask,
    text: () => readFileSync(config, 'utf8'),
    noted: () => readdirSync(changes).map((name) => JSON.parse(readFileSync(join(changes, name), 'utf8'))),
    set: async (values) => ask('settings.set', { version: (await ask('settings.read')).version, values }),
    async write(edit) {
      const { version, text: shown } = await ask('settings.read');
      return ask('settings.write', { version, text: edit(shown) });
    },
  };
}

it('keeps comments, CRLF, PINs and the data of a renamed line, and notes who changed what', async () => {
  const { config, places, ask, set, text, noted } = setUp(FILE.replaceAll('\n', '\r\n'));
  expect(JSON.stringify(await ask('settings.read'))).not.toMatch(/739184|550127/);
  await set({ line: 'east', brakeMs: 700 });
  const expected = `${FILE.replace('line-1', 'east').replace('900', '700')}dataDir: line-1-data\n`;
  expect(text()).toBe(expected.replaceAll('\n', '\r\n'));
  expect(loadSettings(config).dataDir).toBe(places.dataDir);
  expect(noted()).toMatchObject([{ user: 'ana', action: 'setup-settings' }]);
  expect(noted()[0].details.changes).toContainEqual({ key: 'brakeMs', from: 900, to: 700 });
  await set({ brakeMs: null, shifts: ['07:00'] });
  expect(text()).toContain('# Measured in May.');
  expect(loadSettings(config)).toMatchObject({ brakeMs: 2000, shifts: ['07:00'] });
});

it.each([
  [(text) => text.replace('900', 'soon'), /:7 brakeMs: is "soon"/],
  [(text) => `${text}site: other.yaml\n`, /^site cannot/],
  [(text) => `${text}dataDir: other\n`, /^dataDir cannot/],
  [(text) => `${text}jobsDir: other\n`, /^jobsDir cannot/],
  [(text) => `${text}job: { list: { file: jobs/../users.json } }\n`, /^job.list.file cannot/],
  [
    (text) => `${text}mqtt: { url: "mqtt://127.0.0.1", username: a, passwordFile: other }\n`,
    /^mqtt.passwordFile/,
  ],
  [(text) => `${text}  sshKeys: []\n`, /^system.sshKeys cannot/],
  [(text) => text.replace('web: { port: 8080 }', ''), /no page/],
  [(text) => text.replace('line-1', '"hidden-1"'), /Leave each "hidden"/],
])('refuses a text, and writes nothing (%#)', async (edit, refusal) => {
  const { write, text, noted } = setUp();
  await expect(write(edit)).rejects.toThrow(refusal);
  expect([text(), noted()]).toEqual([FILE, []]);
});

it('changes nothing while the line runs, or over a change by hand, and repairs a broken file', async () => {
  const { config, host, ask, write, text } = setUp();
  const { version } = await ask('settings.read');
  writeFileSync(config, FILE.replace('900', '[900'));
  const set = () => ask('settings.set', { version, values: { brakeMs: 1 } });
  await expect(set()).rejects.toThrow('has been changed since');
  host.isStopped = false;
  await expect(set()).rejects.toThrow('Stop the line first.');
  expect(JSON.stringify(await ask('settings.read'))).not.toMatch(/739184|550127/);
  writeFileSync(config, FILE.replace('900', 'soon'));
  host.isStopped = true;
  await write((shown) => shown.replace('soon', '900'));
  expect(text()).toBe(FILE);
});

it('keeps a supervisor, and has the list in the settings follow a role', async () => {
  const { config, places, ask, noted } = setUp();
  await ask('users.add', { name: 'ana', role: 'supervisor', pin: '1234' });
  await expect(ask('users.remove', { name: 'Ana' })).rejects.toThrow('last supervisor');
  await expect(ask('users.change', { name: 'ana', role: 'quality' })).rejects.toThrow('last supervisor');
  await expect(ask('users.add', { name: 'ANA ', role: 'quality', pin: '1234' })).rejects.toThrow('exists');
  await ask('users.add', { name: 'cy', role: 'supervisor', pin: '1234' });
  await ask('users.change', { name: 'cy', pin: '86420135' });
  await ask('users.change', { name: 'ana', role: 'quality' });
  expect(loadSettings(config).system.users).toEqual([{ name: 'ana', role: 'quality' }]);
  await ask('users.remove', { name: 'ana' });
  const [{ pin, slate }] = await readUsers(places.dataDir);
  expect(await isRightPin('86420135', pin)).toBe(true);
  writeFileSync(join(places.dataDir, 'wrong-pins.json'), JSON.stringify({ [slate]: 5 }));
  expect(await ask('users.list')).toEqual([
    { name: 'cy', role: 'supervisor', isLockedOut: true, lacksPin: false },
  ]);
  await ask('users.unlock', { name: 'cy' });
  expect(await ask('users.list')).toMatchObject([{ isLockedOut: false }]);
  expect(JSON.stringify(noted())).not.toContain('86420135');
}, 60_000);

it('does not set a clock that the record calls synchronised', async () => {
  const { ask, host, noted } = setUp();
  host.vitals = { clock: { status: 'ok' } };
  await expect(ask('clock.set', { time: Date.UTC(2030, 0) })).rejects.toThrow('time server');
  expect(noted()).toEqual([]);
});

it('names an action of the set-up that has no words of its own', () => {
  const logged = { action: 'setup-polish', about: { what: 'lens\n' }, ok: true };
  expect(describeAction(wordsIn('de'), logged)).toBe('Einrichtung: polish · what: lens\\n');
});

it('reports a change at the time it was made, and keeps it out of an incident', async () => {
  const line = await startLine({ job: { count: 20 } });
  for (const code of ['XX0001', 'NN0001', 'NN0003']) line.read(code);
  vi.setSystemTime(new Date(2031, 4, 6, 7, 8, 9));
  const change = { action: 'setup-user-pin', user: 'ana', role: 'supervisor', error: null };
  await noteChange(line.dataDir, { ...change, details: { name: 'bo' } }).finally(() => vi.useRealTimers());
  // The test's clock does not advance, so the journal is never flushed by a timer. Closing the line flushes it.
  const recordCommand = (command) => line.whole.journal.recordCommand(command);
  await recordChanges(line.dataDir, { recordCommand, flush: async () => true });
  line.read('NN0004');
  await line.close();
  expect(await reportOf(line, { format: 'html', roll: 1, language: 'es' })).toMatch(
    /2031-05-06 07:08:09.*PIN nuevo · bo/s,
  );
  const incident = await reportOf(line, { format: 'replay', roll: 1 });
  expect(incident).not.toContain('setup-');
  expect(await playIncident(incident)).toContainEqual(expect.objectContaining({ reason: 'gap' }));
});

it('refuses wrong settings with complaints that the page can show in German', async () => {
  const { ask } = setUp('line: line-1\n');
  const { version } = await ask('settings.read');
  const devices = 'scanner: { type: hid }\ngpio: { driver: simulated, run: { pin: 17 } }\n';
  const texts = [
    `line: "a b"\ntable: { distance: 0, brakes: 70000 }\nlanguage: fr\nshifts: [noon]\nwbe: 1
web: { port: 80, host: "http://a", idleMs: soon }
journal: { batchMs: }
mqtt: { url: "mqtt://127.0.0.1", username: "", clientId: ${'a'.repeat(256)} }
system: { hostname: a_b, address: 192.0.2.1, gateway: x, dns: [${Array(5).fill('192.0.2.1')}] }`,
    'web: {}\njob: { prefixes: { enumerated: "a b" }, gs1: { gtin: "1" } }',
  ];
  const refusals = texts.map((text) =>
    ask('settings.write', { version, text: devices + text }).catch((error) =>
      wordsIn('de').say(problemOf(error)),
    ),
  );
  const said = (await Promise.all(refusals)).join('\n');
  // Each "…" stands for a value.
  const complaints = [
    '… ist zu klein. Mindestens … angeben.',
    '… ist zu groß. Höchstens … angeben.',
    'ist zu lang. Höchstens … Zeichen angeben.',
    'hat … Einträge. Höchstens … angeben.',
    'ist leer. Einen Wert angeben.',
    'fehlt. Einen Text angeben.',
    'fehlt. Eine ganze Zahl angeben.',
    'ist leer. Eine ganze Zahl angeben.',
    'ist …. Eine ganze Zahl angeben.',
    'darf nicht … sein. Zur Wahl stehen: ….',
    'unbekannter Schlüssel. Ist … gemeint?',
    'muss aus 1 bis 64 Buchstaben, Ziffern, „-“, „_“ oder „.“ bestehen, etwa linie-1.',
    'muss aus Buchstaben, Ziffern und „-“ bestehen, etwa linie-1.',
    'muss eine Uhrzeit sein, etwa 06:00.',
    'muss eine Adresse wie 192.0.2.1 sein.',
    'muss eine Adresse mit Präfixlänge sein, etwa 192.0.2.10/24.',
    'muss ein Rechnername oder eine IP-Adresse sein, ohne Port und ohne „http://“.',
    'darf höchstens 64 ASCII-Buchstaben, Ziffern oder Zeichen haben, ohne Leerzeichen und ohne ….',
    'muss 8, 12, 13 oder 14 Ziffern haben.',
  ];
  for (const part of complaints.flatMap((german) => german.split('…'))) expect(said).toContain(part);
  expect(said).toMatch(/^[^:.]+: 70000 ist zu groß. Höchstens 2000 angeben.$/m);
});

it('flushes once for each waiting change, and keeps those that a failed journal has not taken', async () => {
  const [dataDir, steps] = [scratch(), []];
  for (const action of 'abcd')
    await noteChange(dataDir, { action, user: null, role: null, details: {}, error: null });
  await recordChanges(dataDir, {
    recordCommand: (command) => () => steps.push(command.action),
    flush: async () => steps.push('flush') < 7,
  });
  expect(steps.join(' ')).toBe('flush a flush b flush c flush');
  expect(readdirSync(join(dataDir, 'changes'))).toHaveLength(2);
});
