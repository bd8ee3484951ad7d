import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { audit } from '../../src/record/audit.ts';
import { backUp, replaceJournal } from '../../src/record/backup.ts';
import { AuditChain, rowsLinkedBy } from '../../src/record/journal/audit-chain.ts';
import { journalPath, readWatermark } from '../../src/record/journal/files.ts';
import { inspect } from '../../src/record/journal/open.ts';
import { startLine } from '../support/line.ts';
import { rollcall } from '../support/program.ts';
import { reportOf } from '../support/report.ts';
import { scratch } from '../support/scratch.ts';

const check = ({ dataDir }, ...seals) =>
  inspect(journalPath(dataDir), (db) => audit(db, readWatermark(dataDir).reached, seals));

function tamper({ dataDir }, work) {
  const db = new Database(journalPath(dataDir));
  db.exec('DROP TRIGGER scans_stay; DROP TRIGGER events_stay');
  if (typeof work === 'string') db.exec(work);
  else work(db);
  db.close();
}

async function worked() {
  const line = await startLine({ job: { count: 1200 } });
  await line.command('resume');
  await line.scan('XX1 1 2 4-1200 EE1');
  await line.act({ action: 'accept', reason: 'agreed', user: 'lab' });
  await line.scan('XX2 1');
  await line.scan('2-5');
  await line.close();
  return line;
}

it.each([
  [
    "UPDATE events SET payload = replace(payload, 'agreed', 'ordered') WHERE type = 'action'",
    /^Event \d+: altered/,
  ],
  ["DELETE FROM events WHERE type = 'fault'", /^Event \d+: removed/],
  [
    "DELETE FROM events WHERE seq = 4; DELETE FROM audit WHERE kind = 'event' AND first = 4",
    /^1 link before link \d+ .* removed/,
  ],
  ["INSERT INTO events VALUES (99, 0, 0, 0, 'resume', NULL, '{}')", /^Event 99: added/],
  ["UPDATE commands SET user = 'lead' WHERE action = 'accept'", /^Command \d+: altered/],
  ["UPDATE commands SET ok = 0 WHERE action = 'accept'", /^The result of command \d+: altered/],
  ["DELETE FROM commands WHERE action = 'settings'", /^Command 1: removed/],
  ["UPDATE rolls SET status = 'pass' WHERE id = 1", /^The verdict on roll 1: altered/],
  ["UPDATE rolls SET status = 'pass' WHERE id = 2", /^The verdict on roll 2: added/],
  ["UPDATE rolls SET marker = 'XX0009' WHERE id = 1", /^Roll 1: altered/],
  ["UPDATE scans SET text = 'NN0003' WHERE seq = 1100", /^One of the scans 1001 to \d+: altered/],
  ['DELETE FROM scans WHERE seq = 7', /^One of the scans 1 to 1000: removed/],
  ['DELETE FROM scans WHERE seq = (SELECT max(seq) FROM scans)', /^Scans after \d+: added or removed/],
  ['UPDATE audit SET digest = zeroblob(32) WHERE seq = 5', /^Link 5 of the chain: altered/],
  ['DELETE FROM audit', /added, or its link removed/],
  [
    'DELETE FROM rolls WHERE id = 1; UPDATE head SET first_kept_roll = 2',
    /^The point where the record begins/,
  ],
  [
    `DELETE FROM audit WHERE seq >= (SELECT max(seq) FROM audit WHERE kind = 'event'); DELETE FROM rolls WHERE id = 2;
     DELETE FROM events WHERE seq = (SELECT max(seq) FROM events); UPDATE head SET last_event = last_event - 1`,
    /^The events after \d+, up to \d+: removed/,
  ],
])('finds: %s', async (sql, problem) => {
  const line = await worked();
  expect(check(line)).toMatchObject({ ok: true, unlinkedScans: 4 });
  tamper(line, sql);
  expect(check(line)).toMatchObject({ ok: false, problems: { 0: expect.stringMatching(problem) } });
});

it("does not find a chain that was forged anew, unless it is given a report's seal", async () => {
  const line = await worked();
  const { seal } = await reportOf(line, { roll: 1 });
  expect(check(line, seal).ok).toBe(true);
  tamper(line, (db) => {
    const links = db.prepare('SELECT kind, first, last FROM audit').all();
    db.exec("UPDATE rolls SET status = 'pass' WHERE id = 1; DELETE FROM audit");
    for (const { kind, first, last } of links.map(rowsLinkedBy)) new AuditChain(db).add(kind, first, last);
  });
  expect(check(line).ok).toBe(true);
  expect(check(line, seal).problems).toEqual([expect.stringContaining("is not this journal's")]);
});

it('stays whole through retention, a batch written twice, and a return to a backup', async () => {
  const line = await startLine({ journal: { retainMb: 1 } });
  const write = line.disk.write.bind(line.disk);
  line.disk.write = (batch) => write(batch).then(() => write(batch));
  for (let roll = 1; roll <= 6; roll++) {
    await line.command('resume', `id-${roll}`);
    await line.scan('XX1 1-5 7-9999');
    await line.act({ action: 'accept', reason: 'agreed', roll: Math.max(1, roll - 1) });
    await line.pass(1000);
    expect(check(line).problems).toEqual([]);
  }
  await line.pass(2000);
  expect(check(line)).toMatchObject({ ok: true, keptFrom: 5 });
  expect(
    inspect(journalPath(line.dataDir), (db) => db.prepare('SELECT min(seq) FROM audit').pluck().get()),
  ).toBeGreaterThan(50);
  const copy = join(scratch(), 'copy.db');
  backUp(line.dataDir, copy);
  await line.scan('XX1 1 3');
  await line.close();
  replaceJournal(line.dataDir, copy);
  await (await startLine({ dataDir: line.dataDir })).scan('XX1 1');
  expect(check(line).problems).toEqual([]);
});

it.each(['plain', 'nul\0inside', 'ü€😀', 'half \ud83d of a pair', '\ufeff"\\\u2028'])(
  'links a scan of %j as it is stored, also where a link spans two commits',
  async (text) => {
    const line = await startLine({ job: { grade: { scale: 'A-F' } } });
    await line.scan('XX1 1-5');
    for (const read of ['NN0006,B', text, `${text},C`]) line.controller.scans([{ text: read }]);
    await line.close();
    expect(check(line)).toMatchObject({ ok: true });
    tamper(line, "UPDATE scans SET text = 'NN0007' WHERE seq = 8");
    expect(check(line)).toMatchObject({ ok: false });
  },
);

it('records each change of the settings and the job, and nothing for a restart', async () => {
  const [dataDir, folder] = [scratch(), scratch()];
  let line = null;
  for (const settings of [{}, {}, { brakeMs: 900, job: { count: 5, faults: { gap: 'warn' } } }]) {
    line = await startLine({ dataDir, folder, ...settings });
    await line.close();
  }
  const { actions } = await reportOf(line, { shift: 0 });
  expect(actions.filter(({ isFirst }) => !isFirst)).toMatchObject([
    { scope: 'line', changes: [{ key: 'brakeMs', from: 2000, to: 900 }] },
    {
      scope: 'job default',
      changes: [
        { key: 'count', from: 9999, to: 5 },
        { key: 'faults.gap', to: 'warn' },
      ],
    },
  ]);
  expect(await reportOf(line, { shift: 0, format: 'html' })).toContain('brakeMs 2000 → 900');
});

it('exits 0, 1 or 2 as a command', async () => {
  const line = await worked();
  const run = (...more) => rollcall(['audit', '--config', join(line.folder, 'line.json'), ...more]);
  const [, seal] = /^Seal: (.*)$/m.exec(run().stdout);
  expect(run('--seal', seal).status).toBe(0);
  expect(run('--seal', 'x')).toMatchObject({ status: 2, stderr: expect.stringContaining('A seal is') });
  expect(rollcall(['audit', '--journal', 'package.json'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not a database'),
  });
  tamper(line, "DELETE FROM events WHERE type = 'fault'");
  expect(run()).toMatchObject({ status: 1, stdout: expect.stringContaining('THE RECORD HAS BEEN CHANGED.') });
});
