import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { unzipSync, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { english } from '../../../src/locales/english.ts';
import { audit } from '../../../src/record/audit.ts';
import { readWatermark, writeWatermark } from '../../../src/record/journal/files.ts';
import { lockDataDir } from '../../../src/record/journal/lock.ts';
import { inspect } from '../../../src/record/journal/open.ts';
import { beginChange, giveUpBegunChanges, recordChanges } from '../../../src/record/waiting-changes.ts';
import { FallBack } from '../../../src/service/fall-back.ts';
import { finishInterruptedRestore } from '../../../src/service/interrupted-restore.ts';
import { loadJob, loadSettings } from '../../../src/settings/load.ts';
import { isRightPin, readUsers } from '../../../src/settings/users.ts';
import { swap } from '../../../src/setup/backup/swap.ts';
import { machineOf } from '../../../src/setup/machine.ts';
import { foldersOf } from '../../../src/setup/places.ts';
import { card, DEVICES, fitter, freshCard, JOURNAL, lab, lead, write } from '../../support/card.ts';
import { scratch } from '../../support/scratch.ts';

const SEAL = readFileSync('test/fixtures/released/replaced.seal', 'utf8').trim();
/** An event number that is far above what the clock gives. */
const AHEAD = 3e15;
const PASSPHRASE = 'grüne Rolle 17';
const NOTHING_LACKING = { pins: [], keys: [], leftOut: [], lists: [] };

/** The content of every file of a line, except temporary files and those that a restore sets aside. */
const filesOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter(
        (name) =>
          !/transfers|changes|set-aside|\.lock|-shm|-wal/.test(name) && statSync(join(folder, name)).isFile(),
      )
      .map((name) => [name, readFileSync(join(folder, name), 'latin1')]),
  );

const oldCard = (noLine = null) =>
  card(
    {
      'line.yaml': `# By the window.\nline: press-2\nsite: shared/site.yaml\ndataDir: data\nweb: { port: 8080 }\nsystem: { users: [{ name: lab, role: quality, pin: "81508150" }] }\n`,
      'shared/site.yaml': `${DEVICES}mqtt: { url: "mqtt://127.0.0.1", username: press, passwordFile: ../jobs/password }\n`,
      'jobs/._tickets.yaml': 'a trace of macOS',
      'jobs/password': 'hunter2-hunter2\n',
      'jobs/tickets.yaml': '# For the fair.\nlist: { file: ../orders/fair.txt }\n',
      'jobs/nosy.yaml': 'list: { file: password }\n',
      'jobs/retired/größe.yaml': 'count: 5\n',
      'orders/fair.txt': 'A1\nA2\n',
      'data/lists/abc': 'A1\n',
      'data/journal.db': JOURNAL,
    },
    [lead, lab],
    noLine,
  );

const isSealed = ({ dataDir }) => inspect(join(dataDir, 'journal.db'), (db) => audit(db, 0, [SEAL]).ok);

it('gives a fresh card the same line, with its secrets only under the passphrase', async () => {
  const [old, fresh] = [await oldCard(), await freshCard()];
  await expect(old.make('short')).rejects.toThrow('at least 10');
  const file = await old.make(PASSPHRASE);
  const inside = Buffer.concat(Object.values(unzipSync(file))).toString('latin1');
  for (const secret of ['trace of macOS', 'hunter2', '81508150', lab.pin.hash])
    expect(inside).not.toContain(secret);

  const upload = await fresh.upload(file);
  expect(await fresh.ask('backup.look', { upload })).toMatchObject({
    line: { name: 'press-2', jobs: 2, users: 2, hasSecrets: true },
    rolls: 2,
  });
  await expect(fresh.ask('backup.restore', { upload, passphrase: 'another one' })).rejects.toThrow(
    'not the passphrase',
  );
  expect(existsSync(fresh.config)).toBe(false);
  const { lacking } = await fresh.ask('backup.restore', { upload, passphrase: PASSPHRASE.normalize('NFD') });
  expect(lacking).toEqual({ ...NOTHING_LACKING, leftOut: ['system.users'] });

  const settings = loadSettings(fresh.config);
  expect(settings).toMatchObject({ line: 'press-2', dataDir: fresh.dataDir, web: { port: 9090 } });
  expect(readFileSync(settings.mqtt.passwordFile, 'utf8')).toBe('hunter2-hunter2\n');
  expect(readFileSync(loadJob(settings, 'tickets').list.file, 'utf8')).toBe('A1\nA2\n');
  expect(filesOf(fresh.folder)).toMatchObject({
    'line.yaml': expect.stringContaining('# By the window.'),
    'jobs/tickets.yaml': expect.stringContaining('# For the fair.'),
    'jobs/retired/größe.yaml': 'count: 5\n',
    'data/lists/abc': 'A1\n',
  });
  expect(await readUsers(fresh.dataDir)).toEqual([lead, lab, fitter]);
  expect(isSealed(fresh)).toBe(true);
});

it('says what to enter again without the passphrase, and keeps the supervisor who restores', async () => {
  const fresh = await freshCard();
  const upload = await fresh.upload(await (await oldCard()).make());
  const lacking = { pins: ['lead', 'lab'], keys: ['mqtt.passwordFile'] };
  expect(await fresh.ask('backup.look', { upload })).toMatchObject({ lacking });
  expect(await fresh.ask('backup.restore', { upload })).toMatchObject({ lacking });
  expect(loadSettings(fresh.config).mqtt).toEqual({ url: 'mqtt://127.0.0.1', username: 'press' });
  const users = await readUsers(fresh.dataDir);
  expect(users).toMatchObject([{ name: 'lead' }, { name: 'lab', role: 'quality' }, fitter]);
  expect(await isRightPin('8150', users[1].pin)).toBe(false);

  const lackingPins = async () =>
    (await fresh.ask('users.list')).filter(({ lacksPin }) => lacksPin).map(({ name }) => name);
  expect(await lackingPins()).toEqual(['lead', 'lab']);
  // A supervisor who cannot sign in does not count as one who is left.
  await expect(fresh.ask('users.remove', { name: 'fitter' })).rejects.toThrow('last supervisor');
  await fresh.ask('users.change', { name: 'lab', pin: '2468' });
  expect(await lackingPins()).toEqual(['lead']);
});

it('goes back on its own card, sets aside what came since, and numbers events above any used', async () => {
  const line = await oldCard('asked');
  const upload = await line.upload(await line.make());
  write(line.folder, { 'jobs/later.yaml': 'count: 7\n' });
  writeWatermark(line.dataDir, { reached: 1, ceiling: AHEAD });
  const lock = lockDataDir(line.dataDir);
  await expect(line.ask('backup.restore', { upload })).rejects.toThrow('A controller is running');
  lock.release();
  expect((await line.ask('backup.restore', { upload })).lacking).toMatchObject({ pins: [], keys: [] });
  expect(readWatermark(line.dataDir).reached).toBeGreaterThan(AHEAD);
  expect(readdirSync(join(line.folder, 'jobs'))).toEqual([
    '._tickets.yaml',
    'nosy.yaml',
    'password',
    'retired',
    'tickets.yaml',
  ]);
  expect(readFileSync(line.config, 'utf8')).toContain('site: shared/site.yaml\ndataDir: data\n');
  const aside = readdirSync(line.dataDir).find((name) => name.startsWith('set-aside-'));
  expect(readdirSync(join(line.dataDir, aside), { recursive: true })).toEqual(
    expect.arrayContaining(['journal.db', 'users.json', 'settings.yaml', 'jobs/later.yaml', 'lists/abc']),
  );
});

it('takes a backup that a Mac has unpacked and packed again', async () => {
  const parts = Object.entries(unzipSync(await (await oldCard()).make()));
  const file = zipSync({
    '__MACOSX/copy/._manifest.json': Buffer.from('x'),
    ...Object.fromEntries(parts.map(([name, bytes]) => [`copy/${name.normalize('NFD')}`, bytes])),
  });
  const fresh = await freshCard();
  await fresh.ask('backup.restore', { upload: await fresh.upload(file) });
  expect(filesOf(fresh.folder)).toHaveProperty(['jobs/retired/größe.yaml']);
});

it('takes a journal alone, as the release wrote it, but not while a line runs', async () => {
  const [running, fresh] = [await oldCard(), await freshCard()];
  await expect(running.ask('backup.restore', { upload: await running.upload(JOURNAL) })).rejects.toThrow(
    'first restart',
  );
  const upload = await fresh.upload(JOURNAL);
  expect(await fresh.ask('backup.look', { upload })).toMatchObject({ line: null, rolls: 2 });
  expect(await fresh.ask('backup.restore', { upload })).toMatchObject({ isStarting: false });
  expect(isSealed(fresh)).toBe(true);
});

it('refuses a damaged, foreign, newer or hostile file before anything changes', async () => {
  const line = await oldCard('asked');
  const file = await line.make();
  const parts = unzipSync(file);
  const manifest = JSON.parse(Buffer.from(parts['manifest.json']));
  /** Packs the backup again with some files or manifest fields changed, and with checksums that match. */
  const remade = (changed, fields) => {
    const files = { ...manifest.files };
    for (const [name, bytes] of Object.entries(changed))
      files[name] = { bytes: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') };
    return zipSync({
      ...parts,
      ...changed,
      'manifest.json': Buffer.from(JSON.stringify({ ...manifest, files, ...fields })),
    });
  };
  const afterSql = (sql) => {
    const path = join(write(scratch(), { db: parts['journal.db'] }), 'db');
    new Database(path).exec(sql).close();
    return remade({ 'journal.db': readFileSync(path) });
  };
  const before = filesOf(line.folder);
  for (const [bytes, refusal] of [
    [Buffer.alloc(0), 'no backup'],
    [readFileSync('test/fixtures/lists/openpyxl.xlsx'), 'no backup'],
    [new Database().exec('CREATE TABLE t (a)').serialize(), 'no backup'],
    [file.subarray(0, -100), 'damaged'],
    [JOURNAL.subarray(0, 9000), 'damaged'],
    [zipSync({ ...parts, 'data/x': Buffer.from('x'), 'lists/abc': Buffer.from('A2\n') }), 'another checksum'],
    [remade({}, { format: 2 }), 'newer'],
    [afterSql('PRAGMA user_version = 99'), 'newer'],
    [afterSql('DELETE FROM scans WHERE seq = 2'), 'has been changed'],
    [remade({ 'jobs/../../out': Buffer.from('x') }), 'damaged'],
    [remade({}, { named: { site: '../../users.json' } }), 'damaged'],
    [
      remade(
        { 'jobs/zeros': Buffer.from('x') },
        { files: { ...manifest.files, 'journal.db': { ...manifest.files['journal.db'], bytes: 2 ** 33 } } },
      ),
      'far larger',
    ],
    [remade({ 'settings.yaml': Buffer.from('line: a\nwarp: 9\n') }, { named: {} }), 'do not work here'],
  ]) {
    await expect(line.ask('backup.restore', { upload: await line.upload(bytes) })).rejects.toThrow(refusal);
    expect(filesOf(line.folder)).toEqual(before);
  }
});

it('leaves the old line or the new, wherever a write fails or the process ends', async () => {
  const old = {
    'line.yaml': 'old',
    'jobs/a': 'old',
    'jobs/b': 'old',
    'data/journal.db': 'old',
    'data/lists/x': 'old',
  };
  const next = {
    'line.yaml': 'new',
    'jobs/a': 'new',
    'jobs/c': 'new',
    'data/journal.db': 'new',
    'data/users.json': 'new',
  };
  for (const how of ['fails', 'ends'])
    for (let cut = 0; cut < 8; cut++) {
      const [folder, from] = [write(scratch(), old), write(scratch(), next)];
      const places = {
        config: join(folder, 'line.yaml'),
        dataDir: join(folder, 'data'),
        stateDir: scratch(),
      };
      let steps = 0;
      let end = null;
      const isEnded = new Promise((resolve) => (end = resolve));
      const step = () => {
        if (steps++ !== cut) return undefined;
        if (how === 'fails') throw new Error('The card is full.');
        return new Promise(() => end());
      };
      const machine = Object.fromEntries(
        ['writeFile', 'copyFile', 'removeFile'].map((name) => [
          name,
          async (...args) => {
            await step();
            await machineOf()[name](...args);
            await step();
          },
        ]),
      );
      const newJobs = new Map(['a', 'c'].map((name) => [name, join(from, 'jobs', name)]));
      const line = { settings: 'new', jobsDir: join(folder, 'jobs'), oldJobs: ['a', 'b'], newJobs };
      const plan = {
        folder: join(from, 'data'),
        names: ['journal.db', 'users.json', 'lists'],
        aside: join(folder, 'data/set-aside'),
        line,
      };
      await Promise.race([swap(plan, places, machine).catch(() => {}), isEnded]);
      if (how === 'ends') await finishInterruptedRestore(places);
      expect(filesOf(folder), `${how} at ${cut}`).toEqual(cut === 7 ? next : old);
    }
});

it('leaves a fresh card fresh if the power goes just before the settings are written', async () => {
  const places = { ...foldersOf(join(scratch(), 'line.yaml')), noLine: 'first-run' };
  mkdirSync(places.dataDir);
  const plan = {
    folder: write(scratch(), { 'journal.db': 'new' }),
    names: ['journal.db'],
    aside: join(places.dataDir, 'set-aside'),
    line: { settings: 'new', oldJobs: [] },
  };
  await new Promise((cut, fail) =>
    swap(plan, places, { writeFile: () => new Promise(() => cut()) }).catch(fail),
  );
  await finishInterruptedRestore(places);
  await new FallBack(places.config, machineOf().writeFile).recover();
  expect(filesOf(places.stateDir)).toEqual({});
});

it.each([
  ['before it has replaced anything', 'nothing', null, null],
  ['half-way', 'old', 0, 'It was cut short, and has been undone.'],
  ['after it has written the settings', 'new', 1, null],
])('puts a restore that the power cuts %s on record as what it came to', async (_, left, ok, error) => {
  const folder = write(scratch(), { 'line.yaml': 'old', 'data/journal.db': 'old' });
  const places = { config: join(folder, 'line.yaml'), dataDir: join(folder, 'data'), stateDir: scratch() };
  await beginChange(places.dataDir, {
    action: 'setup-restore',
    user: 'lead',
    role: 'supervisor',
    details: {},
  });
  const plan = {
    folder: write(scratch(), { 'journal.db': 'new' }),
    names: ['journal.db'],
    aside: join(places.dataDir, 'set-aside'),
    line: { settings: 'new', oldJobs: [] },
  };
  if (left !== 'nothing')
    await new Promise((cut) => {
      const writeFile = (path) => new Promise(() => cut(writeFileSync(path, left)));
      void swap(plan, places, { writeFile });
    });
  await finishInterruptedRestore(places);

  const recorded = [];
  function recordCommand({ user }) {
    const row = { user, ok: null, error: null };
    recorded.push(row);
    return (problem) => Object.assign(row, { ok: Number(!problem), error: problem && english.say(problem) });
  }
  await giveUpBegunChanges(places.dataDir);
  await recordChanges(places.dataDir, { recordCommand, flush: async () => true });
  expect(recorded).toEqual([{ user: 'lead', ok, error }]);
});

it('takes changes while it makes a backup, says how far it has come, and keeps the outcome until it is seen', async () => {
  const line = await oldCard();
  const making = line.ask('backup.make');
  await expect(line.ask('audit.run')).rejects.toThrow('is running');
  await line.ask('users.unlock', { name: 'lab' });
  expect(await line.ask('work.progress')).toEqual({ call: 'backup.make', step: 'copying', share: 0 });
  const answer = await making;
  expect(await line.ask('work.progress')).toMatchObject({ step: 'packing', share: 1, outcome: { answer } });
  await line.ask('work.seen');
  expect(await line.ask('work.progress')).toBeNull();
});

it('checks the record, and gives its seal or what has been changed', async () => {
  const line = await oldCard();
  expect(await line.ask('audit.run')).toEqual({ isSound: true, seal: SEAL, problems: [] });
  new Database(join(line.dataDir, 'journal.db')).exec('DELETE FROM scans WHERE seq = 2').close();
  expect(await line.ask('audit.run')).toMatchObject({
    isSound: false,
    problems: [expect.stringContaining('removed')],
  });
});
