import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { entriesOf } from '../../../machines/ledger/ledger.ts';
import { currentLedger } from '../../../machines/roll/booking.ts';
import { audit } from '../../../src/record/audit.ts';
import { journalPath } from '../../../src/record/journal/files.ts';
import { inspect } from '../../../src/record/journal/open.ts';
import { storedLedger } from '../../../src/record/ledger/read.ts';
import { startLine } from '../../support/line.ts';
import { query } from '../../support/query.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';

const job = { count: 10, markers: 'none' };
const look = ({ dataDir }, work) => inspect(journalPath(dataDir), (db) => work(storedLedger(db), db));
const rows = ({ dataDir }, sql) => query(journalPath(dataDir), sql);
const problemsOf = (line) => look(line, (_, db) => audit(db, 0, []).problems);
const idsIn = (ledger) => entriesOf(ledger).map(({ id }) => id);
const summaryOf = (line, id) =>
  look(line, (_, db) => JSON.parse(db.prepare('SELECT summary FROM all_rolls WHERE id = ?').pluck().get(id)));

async function act(line, request) {
  expect(await line.act({ reason: 'agreed', ...request })).toEqual({ ok: true });
}

async function startOrder(line, order, first, total, more = {}) {
  expect(await line.act({ action: 'start-order', job: 'default', order, first, total, ...more })).toEqual({
    ok: true,
  });
  await line.command('resume');
}

/** Order A has five rolls, of which the first lacks a sticker. Order B is in its second roll. */
async function twoOrders(settings = {}) {
  const line = await startLine({ job, ...settings });
  await startOrder(line, 'A', 1, 50);
  await line.scan('1-3 SMUDGE 5');
  await act(line, { action: 'accept' });
  await line.command('resume');
  await line.scan('6-50');
  await startOrder(line, 'B', 1001, 50);
  await line.scan('1001-1012');
  await line.scan('1013-1015');
  return line;
}

it('stores the ledger that the line has, and gives it back after a restart', async () => {
  const line = await twoOrders();
  const entries = entriesOf(currentLedger(line.controller.checkpoint.context));
  expect(entries.map(({ verdict }) => verdict.good)).toEqual([9, 10, 10, 10, 10, 10, 5]);
  expect(look(line, (stored) => entriesOf(stored.all()))).toEqual(entries);
  expect(rows(line, 'SELECT order_name FROM jobs')).toEqual([{ order_name: 'A' }, { order_name: 'B' }]);
  await line.close();

  const again = await startLine({ job, dataDir: line.dataDir });
  const recovered = entriesOf(currentLedger(again.controller.checkpoint.context));
  expect(recovered).toEqual(entries);
  expect(recovered[0].job).toBe(recovered[1].job);
  expect(problemsOf(again)).toEqual([]);
});

it('loads only the entries that are asked for', async () => {
  const line = await twoOrders();
  look(line, (stored) => {
    const { series, format, verdict } = stored.entry(1);
    const from = (start, count) => idsIn(stored.overlapping({ series, format, start, step: 1, count }));
    expect([from(10, 1), from(10, 2), from(51, 950), from(1020, 1)]).toEqual([[1], [1, 2], [], [7]]);
    expect(idsIn(stored.overlapping({ series: 'other', format, start: 1, step: 1, count: 50 }))).toEqual([]);
    expect(idsIn(stored.ofOrder('B'))).toEqual([6, 7]);
    expect(idsIn(stored.flagged())).toEqual([1]);
    expect(stored.books()).toMatchObject([{ series: 'default', format }]);
    expect(stored.identityOf(1)).toEqual({ uid: verdict.uid, holds: [] });
  });
});

it('finds the roll on which a stray lies', async () => {
  const line = await startLine({ job: { count: 10, continues: true } });
  await line.command('resume');
  await line.scan('XX1 1-3 7000 4-10');
  look(line, (stored) =>
    expect(idsIn(stored.overlapping({ ...stored.entry(1), start: 7000, count: 1 }))).toEqual([1]),
  );
});

it("adds no link for an open roll's good stickers", async () => {
  const line = await twoOrders();
  const links = rows(line, 'SELECT count(*) FROM audit');
  for (const scan of ['1016', '1017', '1018']) await line.scan(scan);
  expect(rows(line, 'SELECT count(*) FROM audit')).toEqual(links);
  expect(look(line, (stored) => stored.entry(7).verdict.good)).toBe(8);
});

it('writes nothing to the ledger for a plain job, whose rolls have a uid all the same', async () => {
  const line = await startLine({ job: { count: 3 } });
  await line.scan('XX1 1-3 XX2 1');
  expect(rows(line, "SELECT 1 FROM digests UNION ALL SELECT 1 FROM audit WHERE kind = 'ledger'")).toEqual([]);
  expect(look(line, (stored) => stored.identityOf(2))).toEqual({ uid: line.state().roll.uid, holds: [] });
});

it("amends an old roll's stored verdict, and keeps the lists that the ledger has cut off", async () => {
  const line = await startLine({ job: { count: 301, continues: true, faults: { gap: 'warn' } } });
  await line.command('resume');
  const odd = Array.from({ length: 151 }, (_, index) => 2 * index + 1).join(' ');
  await line.scan(`XX1 ${odd} XX2 302-602`);
  await act(line, { action: 'accept', roll: 1, all: true });
  await line.scan('XX3 603-903 XX4 904-1204 XX5 1205-1505 XX6 1506');
  const before = summaryOf(line, 1);
  expect(before.missing).toHaveLength(150);
  await line.command('stop');
  await act(line, { action: 'scrap-roll', roll: 1 });
  expect(summaryOf(line, 1)).toEqual({ ...before, status: 'scrapped' });
  expect(rows(line, 'SELECT status FROM rolls WHERE id = 1')).toEqual([{ status: 'scrapped' }]);
  expect(problemsOf(line)).toEqual([]);
});

it('keeps the list of a finished order after a restart', async () => {
  const folder = scratch();
  scratchFile('list.csv', 'code\nA1\nA2\n', folder);
  const line = await startLine({
    folder,
    job: { ...job, count: 2, list: { file: 'list.csv', column: 'code' } },
  });
  await startOrder(line, 'A', 1, 2);
  await line.scan('A1 A2');
  await line.close();
  const other = await startLine({ dataDir: line.dataDir, job: { ...job, continues: true } });
  await startOrder(other, 'B', 1, 60);
  await other.scan('1-60');
  await other.close();
  const [{ job: listed }] = look(line, (stored) => stored.books());
  const stale = scratchFile('0'.repeat(64), 'B1\n', join(line.dataDir, 'lists'));
  await startLine({ dataDir: line.dataDir, job });
  await expect.poll(() => existsSync(stale)).toBe(false);
  expect(existsSync(join(line.dataDir, 'lists', listed.codes))).toBe(true);
});

describe('retention', () => {
  /** Rolls 1 and 2 have failed, and only the first was acknowledged. The plain roll 8 has pushed all others out. */
  async function afterDeletion() {
    const folder = scratch();
    scratchFile(
      'long.yaml',
      'count: 9999\ncopies: 4\n',
      mkdirSync(join(folder, 'jobs'), { recursive: true }),
    );
    const line = await startLine({
      folder,
      job: { ...job, faults: { gap: 'warn' } },
      journal: { retainMb: 1 },
    });
    await startOrder(line, 'A', 1, 60, { customer: 'Acme' });
    await line.scan('1-3 5-13 15-60');
    expect(await line.act({ action: 'acknowledge', roll: 1 })).toEqual({ ok: true });
    expect(await line.act({ action: 'select-job', job: 'long' })).toEqual({ ok: true });
    await line.command('resume');
    await line.scan('XX7');
    await line.command('stop');
    await act(line, { action: 'scrap-roll', roll: 7 });
    await line.command('resume');
    await line.scan('XX8');
    const before = rows(
      line,
      'SELECT id, marker, job, opened_at, closed_at, summary FROM rolls WHERE id < 8',
    );
    await line.scan(Array.from({ length: 9000 }, (_, index) => `${index + 1} `.repeat(4)).join(''));
    await line.pass(3000);
    expect(rows(line, 'SELECT id FROM rolls')).toEqual([{ id: 8 }]);
    return { line, before };
  }
  const parsed = (row) => ({ ...row, job: JSON.parse(row.job), summary: JSON.parse(row.summary) });

  it("keeps every roll's totals and the ledger, and still cuts off the chain", async () => {
    const { line, before } = await afterDeletion();
    const deleted = look(line, (_, db) =>
      db.prepare('SELECT * FROM all_rolls WHERE is_deleted ORDER BY id').all(),
    );
    expect(deleted.map(parsed)).toMatchObject(before.map(parsed));
    expect(deleted.map((row) => row.is_acknowledged)).toEqual([1, 0, 0, 0, 0, 0, 0]);
    expect(look(line, (stored) => idsIn(stored.ofOrder('A')))).toEqual([1, 2, 3, 4, 5, 6]);
    expect(rows(line, "SELECT first FROM audit WHERE kind = 'roll' AND first < 7")).toEqual([]);

    await line.command('stop');
    expect(await line.act({ action: 'acknowledge', roll: 2 })).toEqual({ ok: true });
    await act(line, { action: 'scrap-roll', roll: 3 });
    expect(rows(line, 'SELECT id FROM deleted_rolls WHERE is_acknowledged')).toEqual([{ id: 1 }, { id: 2 }]);
    expect(summaryOf(line, 3)).toEqual({ ...parsed(before[2]).summary, status: 'scrapped' });
    expect(problemsOf(line)).toEqual([]);
    await line.close();

    const db = new Database(journalPath(line.dataDir));
    const passed = `(SELECT json_array(json_array(id, job, book, start, step, count, uid, '["NN0001","NN0010"]', NULL, NULL, 0))`;
    for (const [sql, problem] of [
      ['UPDATE ledger SET details = NULL WHERE id = 1', "The ledger's entry for roll 1: altered."],
      ['DELETE FROM ledger WHERE id = 4', "The ledger's entry for roll 4: removed."],
      ["UPDATE jobs SET value = replace(value, 'Acme', 'Other')", "The ledger's job 1: altered."],
      ['UPDATE deleted_rolls SET is_acknowledged = 0 WHERE id = 2', 'The totals of roll 2: altered.'],
      ['DELETE FROM deleted_rolls WHERE id = 7', 'The totals of roll 7: removed.'],
      [
        'UPDATE deleted_rolls SET id = 70 WHERE id = 7',
        'The totals of roll 70: added, or its digest removed.',
      ],
      [
        'DELETE FROM ledger WHERE id = 4; DELETE FROM digests WHERE id = 17',
        'The ledger: a row was added, altered or removed together with its digest.',
      ],
      [
        `UPDATE head SET open_entries = ${passed} FROM ledger WHERE id = 3)`,
        "The ledger's entry for roll 3: altered in the checkpoint.",
      ],
    ]) {
      db.exec(`BEGIN; ${sql}`);
      expect(audit(db, 0, []).problems[0]).toBe(problem);
      db.exec('ROLLBACK');
    }
    db.close();
  });
});
