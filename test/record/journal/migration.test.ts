import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { accountOf, countsOf } from '../../../machines/ledger/account.ts';
import { entriesOf } from '../../../machines/ledger/ledger.ts';
import { audit } from '../../../src/record/audit.ts';
import { journalPath } from '../../../src/record/journal/files.ts';
import { inspect } from '../../../src/record/journal/open.ts';
import { storedLedger } from '../../../src/record/ledger/read.ts';
import { startLine } from '../../support/line.ts';
import { query } from '../../support/query.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';

/** `scripts/released-journals.mjs` makes these journals with the released versions, and shows what happened in each. */
const FIXTURES = 'test/fixtures/released';
const ORDERS = { count: 10, markers: 'none' };
const jobs = {
  continuing: { count: 10, continues: true },
  orders: { ...ORDERS, noRead: 'NOREAD' },
  lanes: { ...ORDERS, count: 3, step: 2, lanes: { count: 2, offset: 1, separator: ',' } },
  wrapping: { ...ORDERS, continues: true, count: 30, digits: 2, first: 81, wrapTo: 0 },
  'list-deleted': ORDERS,
  'rolls-deleted': { ...ORDERS, count: 30_000, digits: 6 },
};
const LIST = Array.from({ length: 30 }, (_, index) => `L${((index + 1) * 37) % 101}`);

function released(name) {
  const dataDir = scratch();
  const path = journalPath(dataDir);
  writeFileSync(path, gunzipSync(readFileSync(`${FIXTURES}/${name}.db.gz`)));
  const seal = readFileSync(`${FIXTURES}/${name}.seal`, 'utf8').trim();
  return {
    ...{ dataDir, path },
    start: (more) => startLine({ dataDir, job: jobs[name], ...more }),
    ledger: () => inspect(path, (db) => storedLedger(db).all()),
    problems: () => inspect(path, (db) => audit(db, 0, [seal]).problems),
  };
}

/** The states that some of the codes of an entry's format have, without those that none has. */
function statesOf(ledger, id, start, count) {
  const { series, format } = entriesOf(ledger, id, id)[0];
  const counts = countsOf(accountOf(ledger, { series, format, start, step: 1, count }));
  return Object.fromEntries(Object.entries(counts).filter(([, codes]) => codes > 0));
}

describe.each([
  ['continuing', 1, 70, { shippable: 47, unknown: 1, removed: 2, scrapped: 4, missing: 6, held: 3, due: 7 }],
  ['orders', 1, 30, { shippable: 16, unknown: 2, missing: 2, held: 10 }],
  ['orders', 101, 50, { shippable: 30, unknown: 1, held: 4, due: 15 }],
  ['lanes', 1, 40, { shippable: 30, held: 2, due: 8 }],
  ['wrapping', 81, 210, { shippable: 180, held: 2, due: 28 }],
  ['list-deleted', 1, 30, { shippable: 26, missing: 3, unknown: 1 }],
  ['rolls-deleted', 1, 300_000, { unknown: 60_000, shippable: 90_000, held: 5, due: 149_995 }],
])('the released journal "%s", from %i', (name, start, count, states) => {
  it('has the same account before and after its migration, and keeps its verdicts and its seal', async () => {
    const journal = released(name);
    const bytes = readFileSync(journal.path);
    const [rolls, unmigrated] = [query(journal.path, 'SELECT * FROM rolls'), journal.ledger()];
    const { id } = entriesOf(unmigrated)[0];
    expect(statesOf(unmigrated, id, start, count)).toEqual(states);
    expect(readFileSync(journal.path).equals(bytes)).toBe(true);

    const line = await journal.start();
    const uidsIn = (ledger) => entriesOf(ledger).map(({ verdict }) => verdict.uid);
    expect(line.state()).toMatchObject({ stop: { causes: expect.not.arrayContaining(['storage']) } });
    await line.close();
    expect(query(journal.path, 'PRAGMA user_version')).toEqual([{ user_version: 3 }]);
    expect(query(journal.path, 'SELECT * FROM rolls')).toEqual(rolls);
    expect(statesOf(journal.ledger(), id, start, count)).toEqual(states);
    expect(uidsIn(journal.ledger())).toEqual(uidsIn(unmigrated));
    expect(new Set(uidsIn(unmigrated)).size).toBe(uidsIn(unmigrated).length);
    expect(journal.problems()).toEqual([]);
  });
});

it.each([
  ['continuing', '64-70', 7, { status: 'pass', good: 10 }],
  ['orders', '136-140', 8, { status: 'reworked', good: 9, unknown: [['NN0133', 'NN0133']] }],
  ['lanes', 'NN0033,NN0034 NN0035,NN0036', 12, { status: 'pass', lane: 2 }],
  ['wrapping', Array.from({ length: 28 }, (_, index) => `NN${63 + index}`).join(' '), 7, { status: 'pass' }],
])('goes on with the open roll of "%s"', async (name, scans, roll, verdict) => {
  const journal = released(name);
  const { uid } = inspect(journal.path, (db) => storedLedger(db).identityOf(roll));
  const line = await journal.start();
  await line.command('resume');
  await line.scan(scans);
  expect(line.isRunning()).toBe(true);
  const [{ summary }] = query(journal.path, `SELECT summary FROM rolls WHERE id = ${roll}`);
  expect(JSON.parse(summary)).toMatchObject({ ...verdict, uid, holds: [] });
});

it("gives the open roll of a plain job the uid that its unmigrated journal's readers gave it", async () => {
  const journal = released('gap-accepted');
  const { uid } = inspect(journal.path, (db) => storedLedger(db).identityOf(2));
  expect(uid).toMatch(/^[0-9A-F]{12}-2$/);
  expect(inspect(released('replaced').path, (db) => storedLedger(db).identityOf(2)).uid).not.toBe(uid);
  expect((await journal.start({ job: { count: 10 } })).state().roll.uid).toBe(uid);
});

it('holds two old rolls that share their codes, until one of them is scrapped', async () => {
  const journal = released('orders');
  const line = await journal.start();
  expect(line.state().onHold).toMatchObject([{ roll: 3 }, { roll: 4 }]);
  expect(await line.act({ action: 'scrap-roll', roll: 3, reason: 'twice' })).toEqual({ ok: true });
  expect(statesOf(journal.ledger(), 1, 21, 10)).toEqual({ shippable: 10 });
  expect(journal.problems()).toEqual([]);
});

it('takes the rows of an old order from its list, if that is still there', () => {
  const journal = released('list-deleted');
  const text = `${LIST.join('\n')}\n`;
  mkdirSync(join(journal.dataDir, 'lists'));
  writeFileSync(join(journal.dataDir, 'lists', createHash('sha256').update(text).digest('hex')), text);
  expect(statesOf(journal.ledger(), 1, 1, 30)).toEqual({ shippable: 26, missing: 4 });
});

it('rebuilds a deleted list from the scans, so that its codes stay used', async () => {
  const [journal, folder] = [released('list-deleted'), scratch()];
  const jobsDir = mkdirSync(join(folder, 'jobs'), { recursive: true });
  scratchFile('tickets.yaml', 'count: 10\nmarkers: none\nlist: { file: tickets.csv, column: code }', jobsDir);
  scratchFile('tickets.csv', ['code', ...LIST].join('\n'), jobsDir);
  const line = await journal.start({ folder });
  const [rebuilt] = readdirSync(join(journal.dataDir, 'lists'));
  const lines = readFileSync(join(journal.dataDir, 'lists', rebuilt), 'utf8').split('\n');
  expect(lines).toEqual([...LIST.with(23, expect.stringMatching(/^\?/)), '']);
  expect(
    await line.act({ action: 'start-order', job: 'tickets', order: 'C', first: 1, total: 10 }),
  ).toMatchObject({
    ok: false,
    error: expect.stringContaining(LIST[0]),
  });
});

it('refuses an order for the numbers of rolls that a released version has deleted', async () => {
  const line = await released('rolls-deleted').start();
  expect(line.state().toCheck).toMatchObject([
    { roll: null, order: 'A', first: 'NN000001', last: 'NN060000' },
  ]);
  expect(await line.act({ action: 'scrap-roll', reason: 'torn' })).toEqual({ ok: true });
  expect(
    await line.act({ action: 'start-order', job: 'default', order: 'B', first: 11, total: 10 }),
  ).toMatchObject({
    ok: false,
    error: expect.stringContaining('NN000011'),
  });
});

it.each(['CREATE TABLE main.ledger', 'INSERT OR REPLACE INTO digests', 'UPDATE memory', 'COMMIT'])(
  'leaves the old format whole when it is killed at "%s", and migrates at the next start',
  async (statement) => {
    const journal = released('orders');
    const [entries, script] = [entriesOf(journal.ledger()), join(scratch(), 'killed.cjs')];
    // With so small a cache, SQLite writes pages to the log before it commits.
    const contents = `
      import Database from 'better-sqlite3';
      import { migrate } from './src/record/journal/migrate.ts';
      let isArmed = false;
      const verbose = (sql) => isArmed && sql.includes(process.argv[3]) && process.kill(process.pid, 'SIGKILL');
      const db = new Database(process.argv[2], { verbose });
      db.pragma('journal_mode = WAL');
      db.pragma('cache_size = 1');
      isArmed = true;
      migrate(db);`;
    const stdin = { contents, resolveDir: '.' };
    buildSync({
      stdin,
      bundle: true,
      platform: 'node',
      external: ['better-sqlite3'],
      outfile: script,
      logLevel: 'error',
    });
    const env = { ...process.env, NODE_PATH: resolve('node_modules') };
    expect(spawnSync(process.execPath, [script, journal.path, statement], { env }).signal).toBe('SIGKILL');
    if (statement === 'COMMIT') expect(statSync(`${journal.path}-wal`).size).toBeGreaterThan(0);
    expect(query(journal.path, 'PRAGMA user_version')).toEqual([{ user_version: 2 }]);
    expect(journal.problems()).toEqual([]);

    await (await journal.start()).close();
    expect(entriesOf(journal.ledger())).toEqual(entries);
    expect(journal.problems()).toEqual([]);
  },
);
