import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { audit } from '../../../src/record/audit.ts';
import { journalPath } from '../../../src/record/journal/files.ts';
import { inspect } from '../../../src/record/journal/open.ts';
import { retain } from '../../../src/record/journal/retention.ts';
import { historyQueries } from '../../../src/record/reports/history.ts';
import { startLine } from '../../support/line.ts';
import { pdfText } from '../../support/pdf.ts';
import { rollcall } from '../../support/program.ts';
import { csvOf, printedTextsOf, reportOf } from '../../support/report.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';
import { code, DOWN, MARKERS } from './line.ts';

const job = { ...DOWN, count: 4 };
const rowOf = (number) => [200, 0, 100].map((offset) => code(number + offset)).join();
const FLAWED = [MARKERS, rowOf(1), 'NN0002,NN0202', rowOf(3), rowOf(4)];

async function read(line, rows) {
  line.controller.scans(rows.map((text) => ({ text })));
  await line.pass(line.settings.journal.batchMs + 10);
}

async function lineWith(rows, settings = { job }) {
  const line = await startLine(settings);
  await line.command('resume');
  await read(line, rows);
  return line;
}

const auditOf = (line) => inspect(journalPath(line.dataDir), (db) => audit(db, 0, []));

it('gives each lane its own report, label, scans and reprint file', async () => {
  const line = await lineWith(FLAWED);
  const reports = [await reportOf(line, { roll: 1 }), await reportOf(line, { roll: 2 })];
  expect(reports).toMatchObject([
    { lane: 1, status: 'pass', faults: [], stops: [{ reason: 'no-read' }] },
    { lane: 2, status: 'fail', faults: [{ lane: 2, position: 2 }], missingAt: [[2, 2]] },
  ]);
  // The row has passed, so the sticker that lane 2 did not read may well be on its roll.
  expect((await reportOf(line, { roll: 2 })).unknown).toEqual([['NN0102', 'NN0102']]);
  expect(await reportOf(line, { roll: 2, format: 'reprint' })).toBe('code\n');
  await line.act({ action: 'scrap-roll', roll: 2, reason: 'Creased.' });
  expect(await reportOf(line, { roll: 2, format: 'reprint' })).toBe('code\nNN0101\nNN0102\nNN0103\nNN0104\n');
  expect(await reportOf(line, { roll: 3, format: 'reprint' })).toBe('code\n');
  expect(
    (await csvOf(line, { roll: 2 })).map(({ code, verdict, lane }) => `${code} ${verdict} ${lane}`),
  ).toEqual(['XX0001 ok 2', 'NN0101 ok 2', ' no-read 2', 'NN0103 ok 2', 'NN0104 ok 2']);
  const label = await pdfText(await reportOf(line, { roll: 3, format: 'label' }));
  for (const text of [label, ...(await printedTextsOf(line, { roll: 3 }))])
    expect(text).toContain('Roll 3 · Lane 3');
  expect(inspect(journalPath(line.dataDir), (db) => historyQueries.search(db, 'NN0202').hits)).toMatchObject([
    { text: 'NN0202', verdict: 'ok', roll: 3, lane: 3 },
  ]);
});

it('sums an order over its lanes, from a list that ends within a row', async () => {
  const folder = scratch();
  const listed = Array.from({ length: 11 }, (_, at) => `S${(at + 3) * 7919}`.padEnd(8, 'X'));
  scratchFile('list.csv', listed.join('\n'), folder);
  const settings = {
    folder,
    job: { list: { file: 'list.csv' }, markers: 'none', step: 3, lanes: { count: 3 } },
  };
  const rows = [0, 3, 6, 9].map((at) =>
    listed
      .slice(at, at + 3)
      .reverse()
      .join(),
  );
  const whole = await lineWith(rows, settings);
  expect(whole.state()).toMatchObject({
    stop: null,
    lanes: [4, 4, 3].map((good) => ({ verdict: { status: 'pass', good } })),
  });

  const line = await lineWith([], settings);
  await line.act({ action: 'start-order', order: 'A', first: 1, total: 9, count: 2 });
  await read(line, [rows[0], `${listed[3]},${listed[5]}`, rows[2]]);
  expect(await reportOf(line, { order: 'A' })).toMatchObject({
    total: 9,
    good: 8,
    missingCount: 0,
    unrecorded: 1,
    unread: 0,
  });
  expect((await reportOf(line, { order: 'A' })).toCheck).toMatchObject([
    { lane: 2, first: listed[4], count: 1 },
  ]);
  expect(await reportOf(line, { order: 'A', format: 'reprint' })).toBe('code\n');
});

it('goes on after a restart, and takes other lanes only between rolls', async () => {
  let line = await lineWith(FLAWED.slice(0, 3));
  const { dataDir } = line;
  await line.close();
  const narrower = { dataDir, job: { ...job, lanes: { count: 2, offset: 100 } } };
  line = await startLine(narrower);
  expect(line.state()).toMatchObject({ stop: { lane: 2 }, lanes: [2, 1, 2].map((good) => ({ good })) });
  expect(line.state().stop.details.at(-1).message).toContain('The lanes of the job default have changed');
  expect(await reportOf(line, { roll: 3 })).toMatchObject({ status: 'open', good: 2 });
  await line.command('resume');
  await read(line, FLAWED.slice(3));
  await line.close();
  line = await startLine(narrower);
  expect(line.state()).toMatchObject({ lanes: [{}, {}], unacknowledged: [{ id: 2 }] });
  await line.command('resume');
  await read(line, ['XX0002', 'NN0101,NN0001']);
  expect(line.state().lanes.map(({ roll, good }) => [roll.id, good])).toEqual([
    [4, 1],
    [5, 1],
  ]);
});

it("has each lane's reads in the audit chain, and keeps rolls that lie side by side together", async () => {
  const line = await lineWith([...FLAWED, MARKERS, rowOf(1)]);
  await line.close();
  const db = new Database(journalPath(line.dataDir));
  retain(db, { retainMb: 0, keepsUnsent: false });
  expect(db.prepare('SELECT id FROM rolls').pluck().all()).toEqual([4, 5, 6]);
  expect(db.prepare('SELECT min(seq) FROM lane_reads').pluck().get()).toBe(6);
  expect(auditOf(line)).toMatchObject({ ok: true });
  db.exec('DELETE FROM lane_reads WHERE seq = 6 AND lane = 2');
  db.close();
  expect(auditOf(line).problems).toEqual([expect.stringContaining('altered')]);
});

it.each([
  ['one row a line', FLAWED.join('\n')],
  ['a table', ['time;code', ...FLAWED.map((row, at) => `12:00:0${at};${row}`)].join('\n')],
])('verifies a log that is %s', (_, log) => {
  const files = [scratchFile('log.csv', log), '--job', scratchFile('job.json', JSON.stringify(job))];
  const { stdout, stderr, status } = rollcall(['verify', ...files]);
  expect([status, stderr]).toEqual([1, '']);
  expect(stdout).toMatch(/Scan 3: no-read. Lane 2: .*lane 1: PASS.*lane 2: FAIL.*lane 3: PASS/s);
});
