/** Which line a report names, in which zone it gives its times, and what it keeps to itself. */
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, it, onTestFinished, vi } from 'vitest';
import { audit } from '../../../src/record/audit.ts';
import { inspect } from '../../../src/record/journal/open.ts';
import { retain } from '../../../src/record/journal/retention.ts';
import { historyQueries } from '../../../src/record/reports/history.ts';
import { startLine } from '../../support/line.ts';
import { rollcall } from '../../support/program.ts';
import { printedTextsOf, reportOf } from '../../support/report.ts';
import { scratch } from '../../support/scratch.ts';

const DAY_MS = 86_400_000;
const MORNING = Date.UTC(2026, 2, 2, 7);

/** Runs one roll in each start of the line, a day apart. */
async function rollsUnder(names, more) {
  const dataDir = scratch();
  let line = null;
  for (const [day, name] of names.entries()) {
    line = await startLine({
      line: name,
      dataDir,
      epoch: MORNING + day * DAY_MS,
      job: { count: 2 },
      ...more,
    });
    await line.command('resume');
    await line.scan(`XX${day + 1} 1 2 EE${day + 1}`);
    await line.close();
  }
  return line;
}

it('keeps the name that the line had when a roll was made, even after its scans are deleted', async () => {
  const line = await rollsUnder(['west', 'west', 'east', 'north']);
  const namesOf = (requests) =>
    Promise.all(requests.map(async (request) => (await reportOf(line, request)).line));
  const ofRolls = () => namesOf([1, 2, 3, 4].map((roll) => ({ roll })));
  expect(await ofRolls()).toEqual(['west', 'west', 'east', 'north']);
  expect(await namesOf([1, 2].map((day) => ({ shift: MORNING + day * DAY_MS })))).toEqual(['west', 'east']);
  for (const text of await printedTextsOf(line, { roll: 1 })) expect(text).toContain('west');

  const db = new Database(join(line.dataDir, 'journal.db'));
  retain(db, { retainMb: 0, keepsUnsent: false });
  expect(audit(db, 0, []).problems).toEqual([]);
  db.close();
  expect(await reportOf(line, { roll: 3 })).toMatchObject({ isDeleted: true });
  expect(await ofRolls()).toEqual(['west', 'west', 'east', 'north']);
});

it('gives times and shifts in the line’s zone, whatever the zone of the shell is, and names it', async () => {
  const line = await rollsUnder(['west'], { system: { timeZone: 'Asia/Tokyo' } });
  vi.stubEnv('TZ', 'America/Lima');
  onTestFinished(() => vi.unstubAllEnvs());
  const report = (...flags) =>
    rollcall(['report', '--config', join(line.folder, 'line.json'), ...flags]).stdout;
  expect(report('--format', 'html')).toMatch(/2026-03-02 16:00:00.*Times: Asia\/Tokyo/s);
  expect(JSON.parse(report('--format', 'json', '--shift', '2026-03-02 16:00'))).toMatchObject({
    timeZone: 'Asia/Tokyo',
    from: '2026-03-02T05:00:00.000Z',
    rolls: [{ id: 1 }],
  });
});

it('hides a broker’s token that an earlier version has recorded, and does not record it again', async () => {
  const earlier = await startLine({ epoch: MORNING, mqtt: { url: 'ws://127.0.0.1/mqtt?token=s3cr3t' } });
  await earlier.close();
  const asReleased = (table, column) =>
    `UPDATE ${table} SET ${column} = replace(${column}, '?hidden', '?token=s3cr3t');`;
  new Database(join(earlier.dataDir, 'journal.db'))
    .exec(asReleased('commands', 'details') + asReleased('settings', 'value'))
    .close();
  const line = await startLine({
    dataDir: earlier.dataDir,
    epoch: MORNING,
    mqtt: { url: 'mqtt://127.0.0.1' },
  });
  await line.close();
  const count = (db) =>
    db.prepare("SELECT count(*) FROM commands WHERE details LIKE '%s3cr3t%'").pluck().get();
  expect(inspect(join(line.dataDir, 'journal.db'), count)).toBe(1);
  const shift = JSON.stringify(await reportOf(line, { shift: MORNING }));
  expect([shift.includes('/mqtt?hidden'), shift.includes('s3cr3t')]).toEqual([true, false]);
});

it('finds an order by a part of its name or of its customer’s, the latest first', async () => {
  const line = await startLine({ job: { markers: 'none', count: 2 } });
  for (const [index, [order, customer]] of [
    ['A-100', 'Müller'],
    ['B_100', undefined],
    ['C-7', 'Acme'],
  ].entries()) {
    await line.act({ action: 'start-order', order, customer, first: `NN000${2 * index + 1}`, total: 2 });
    await line.command('resume');
    await line.scan(`${2 * index + 1} ${2 * index + 2}`);
    await line.pass(2100);
  }
  await line.close();
  const found = (text) =>
    inspect(join(line.dataDir, 'journal.db'), (db) =>
      historyQueries.orders(db, text).orders.map(({ name }) => name),
    );
  expect(['100', 'MÜLL', 'c-7', '_', '%'].map(found)).toEqual([
    ['B_100', 'A-100'],
    ['A-100'],
    ['C-7'],
    ['B_100'],
    [],
  ]);
});
