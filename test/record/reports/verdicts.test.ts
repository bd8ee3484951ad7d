import { rmSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { journalPath } from '../../../src/record/journal/files.ts';
import { MISSING_COLOUR } from '../../../src/record/reports/formats/map-symbols.ts';
import { RollMaps } from '../../../src/ui/line-server/roll-maps.ts';
import { startLine } from '../../support/line.ts';
import { pdfText } from '../../support/pdf.ts';
import { csvOf, printedTextsOf, reportOf } from '../../support/report.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';

async function runningLine(job = {}, more = {}) {
  const line = await startLine({ brakeMs: 60_000, job: { count: 20, ...job }, ...more });
  await line.command('resume');
  return line;
}

function changeVerdicts(line, to) {
  const db = new Database(journalPath(line.dataDir));
  db.exec(`UPDATE rolls SET summary = ${to}`);
  db.close();
}

describe('a roll that waits for a QC result', () => {
  it.each([
    ['whose stored verdict says so', 'summary'],
    ['whose stored verdict does not say so', "json_remove(summary, '$.awaitingQuality')"],
  ])('is waiting in every format, %s', async (_, stored) => {
    const line = await runningLine();
    await line.scan('XX1 1-20 EE1 QC1-10 XX2 1');
    changeVerdicts(line, stored);
    const waiting = { status: 'pass', awaitingQuality: true };
    expect(await reportOf(line, { roll: 1 })).toMatchObject(waiting);
    expect(await reportOf(line, { shift: 0 })).toMatchObject({
      awaitingQuality: true,
      statuses: { pass: 1 },
      rolls: [waiting],
    });
    for (const request of [{ roll: 1 }, { shift: 0 }]) {
      expect((await csvOf(line, request))[0].awaitingQuality).toBe('true');
      for (const text of await printedTextsOf(line, request)) {
        expect(text).toMatch(/Awaiting QC/i);
        expect(text).not.toMatch(/PASSED|Passed(?! 0)/);
      }
    }
    expect(await reportOf(line, { roll: 1, format: 'html' })).not.toContain('#067647');
    expect(await reportOf(line, { roll: 2 })).toMatchObject({ awaitingQuality: false });

    await line.act({ action: 'quality-result', result: 'pass' });
    for (const request of [{ roll: 1 }, { shift: 0 }]) {
      expect((await reportOf(line, request)).awaitingQuality).toBe(false);
      expect((await csvOf(line, request))[0].awaitingQuality).toBe('false');
      for (const text of await printedTextsOf(line, request)) expect(text).not.toMatch(/waiting/i);
    }
  });

  it('waits for each of its blocks, shows a failure first, and waits no more once it is scrapped', async () => {
    const line = await runningLine();
    await line.scan('XX1 1-5 QC1-10 6-20 EE1 QC1-10');
    await line.act({ action: 'quality-result', result: 'fail' });
    expect(await reportOf(line)).toMatchObject({ status: 'fail', awaitingQuality: true });
    expect(await pdfText(await reportOf(line, { format: 'pdf' }))).toMatch(/FAILED This roll is waiting/);
    await line.act({ action: 'scrap-roll', roll: 1 });
    expect(await reportOf(line)).toMatchObject({ status: 'scrapped', awaitingQuality: false });
  });
});

describe('the map', () => {
  const missingOn = async (line, roll) => {
    const { missingAt } = await reportOf(line, { roll });
    expect((await new RollMaps(line.dataDir).of(roll)).missing).toEqual(missingAt);
    return missingAt.join(' ');
  };

  it('draws the part that a short roll lacks', async () => {
    const line = await runningLine();
    await line.scan('XX1 1 2 5-10 EE1');
    expect(await missingOn(line, 1)).toBe('3,4 11,20');
    expect(await reportOf(line, { format: 'html' })).toContain(
      `d="M0 0h340v18H0Z" transform="translate(350 24)" fill="${MISSING_COLOUR}"`,
    );
    for (const text of await printedTextsOf(line))
      expect(text).toContain('Positions missing or removed: 3–4, 11–20');
  });

  it.each([
    ['counts down in twos', { first: 40, step: -2 }, 'XX1 40 38 34 EE1', 1, '3,3 5,20'],
    ['continues', { continues: true }, 'XX1 1-20 XX2 21 24-30 EE2', 2, '2,3 11,20'],
    ['goes on where a short one broke off', { continues: true }, 'XX1 1-10 XX2 11-15 EE2', 2, '6,20'],
    ['has no marker', {}, '5-7 10-20', 1, '8,9'],
  ])('places it on a roll that %s', async (_, job, scans, roll, missing) => {
    const line = await runningLine(job);
    await line.scan(scans);
    expect(await missingOn(line, roll)).toBe(missing);
  });

  it('draws what was read of a roll with no marker where it lies', async () => {
    const line = await runningLine();
    await line.scan('11-20');
    expect(await reportOf(line, { format: 'html' })).toContain(
      'd="M0 0h340v18H0Z" transform="translate(350 24)"',
    );
  });

  it('places it on a list, and as far as the events tell once the list is gone', async () => {
    const folder = scratch();
    scratchFile('codes.txt', 'A7\nK2\nB9\nZ1\nC3\n', folder);
    const line = await runningLine({ count: undefined, list: { file: 'codes.txt' } }, { folder });
    await line.scan('XX1 A7 B9 XX2');
    expect(await missingOn(line, 1)).toBe('2,2 4,5');
    rmSync(join(line.dataDir, 'lists'), { recursive: true });
    expect(await missingOn(line, 1)).toBe('2,2 4,5');
  });

  it('joins the closest stretches where there are too many, and leaves none out', async () => {
    const line = await runningLine({ count: 2000 });
    await line.scan(
      `XX1 ${Array.from({ length: 600 }, (_, n) => `${3 * n + 1}-${3 * n + 2}`).join(' ')} EE1`,
    );
    const { missingAt } = await reportOf(line);
    expect(missingAt).toMatchObject({ length: 500, 0: [3, 3], 499: [1500, 2000] });
  });

  it('has a splice where the web was cut, and none where a sticker was peeled off', async () => {
    const line = await runningLine({}, { brakeMs: 100 });
    await line.scan('XX1 1-3 # 5-12');
    await line.pass(500);
    await line.act({ action: 'remove', defect: 1 });
    await line.act({ action: 'remove', from: 'NN0008', to: 'NN0010' });
    await line.command('resume');
    await line.scan('13-20 XX2');
    changeVerdicts(line, "json_set(summary, '$.splices', 2)");
    const report = await reportOf(line, { roll: 1 });
    expect(report).toMatchObject({
      splices: 1,
      cuts: [{ position: 8, until: 10 }],
      peeled: [{ position: 4 }],
    });
    expect(report.map.filter(({ kind }) => kind === 'splice')).toMatchObject([{ position: 8 }]);
    expect(await missingOn(line, 1)).toBe('4,4 8,10');
    for (const text of await printedTextsOf(line, { roll: 1 }))
      expect(text).toMatch(/Splices: 1\..*Stickers peeled off Position What 4 Removed: NN0004/);
  });
});

it.each([
  [{ scale: 'A-F', min: 'C' }, ',', ['A', 'b', 'E'], ['4', '3', '0']],
  [{ scale: 'A-F', min: 'C', separator: '' }, '', ['A', 'C', 'D'], ['4', '2', '1']],
  [{ scale: '0-4', min: '2', separator: ';' }, ';', ['3,5', '2.0', '1,50'], ['3.5', '2', '1.5']],
  [{ scale: '0-100', min: '50' }, ',', ['100', '088', '07'], ['100', '88', '7']],
])('gives a grade as the reader did, with %j', async (grade, separator, given, values) => {
  const line = await runningLine({ grade });
  line.read(`XX0001${separator}${given[0]}`);
  for (const [index, spelling] of given.entries()) line.read(`NN000${index + 1}${separator}${spelling}`);
  await line.pass(300);
  const [header, , ...rows] = parse(await reportOf(line, { format: 'csv' }));
  expect(header.slice(0, 8).join()).toBe('scan,time,code,kind,verdict,quality,roll,grade');
  expect([rows.map((row) => row[7]), rows.map((row) => row[5])]).toEqual([given, values]);
  const said = `Its grade is ${given[2]}, and`;
  expect((await reportOf(line)).faults).toMatchObject([
    { grade: given[2], message: expect.stringContaining(said) },
  ]);
  for (const text of await printedTextsOf(line)) expect(text).toContain(said);
  for (const text of await printedTextsOf(line, { language: 'de' }))
    expect(text).toContain(`Note ist ${given[2]},`);
});
