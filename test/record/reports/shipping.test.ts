import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { codeListOf } from '../../../src/record/reports/formats/code-list.ts';
import { startLine } from '../../support/line.ts';
import { pdfText } from '../../support/pdf.ts';
import { rollcall } from '../../support/program.ts';
import { csvOf, printedTextsOf, reportOf } from '../../support/report.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';
import { act, fileOf, WARN } from './orders.ts';

const listsOf = (line, request) =>
  Promise.all(['reprint', 'good'].map((format) => reportOf(line, { ...request, format })));
const labelOf = async (line, request) => pdfText(await reportOf(line, { ...request, format: 'label' }));

function verifyAgainst(file, scans) {
  const folder = scratch();
  scratchFile('reprint.csv', file, folder);
  const job = scratchFile('job.yaml', 'list: { file: reprint.csv }', folder);
  const { stdout, stderr } = rollcall(
    ['verify', '--job', job, '--json', '-'],
    ['XX0001', ...scans, ''].join('\n'),
  );
  expect(stderr).toBe('');
  return JSON.parse(stdout).rolls;
}

describe("a roll's reprint file and good codes", () => {
  it.each([
    ['a whole roll', {}, 'XX1 1-6', '', '1-6'],
    ['a short roll', {}, 'XX1 2 4 XX2', '1 3 5 6', '2 4'],
    ['an open roll', {}, 'XX1 1 3', '2', '1 3'],
    ['a roll with nothing on it', {}, 'XX1 XX2', '1-6', ''],
    ['a roll that was joined on the way', {}, '3 5', '4', '3 5'],
    ['counting down in steps', { first: 50, step: -5 }, 'XX1 45 30 25', '50 40 35', '45 30 25'],
    ['a counter that wraps', { first: 9997, wrapTo: 1 }, 'XX1 9998 2 3', '9997 9999 1', '9998 2 3'],
    [
      'wrapping downwards',
      { first: 2, step: -1, wrapTo: 1 },
      'XX1 2 9998 9997 9996',
      '1 9999',
      '2 9998 9997 9996',
    ],
    ['no padding', { first: 8, padded: false }, 'XX1 NN8 NN11 NN12 NN13', 'NN9 NN10', 'NN8 NN11 NN12 NN13'],
    ['copies', { copies: 2, count: 3 }, 'XX1 1 1 3 3', '2', '1 3'],
    ['numbers that began elsewhere', { continues: true }, 'XX1 71 72 74-76', '73', '71 72 74-76'],
  ])('are right for %s', async (_, job, scans, reprint, good) => {
    const line = await startLine({ job: { count: 6, faults: WARN, ...job } });
    await line.scan(scans);
    expect(await listsOf(line, { roll: 1 })).toEqual([fileOf(reprint), fileOf(good)]);
  });

  it('have what was cut out, and all of a scrapped roll', async () => {
    const line = await startLine({ job: { count: 6 } });
    await line.scan('XX1 1-4');
    await act(line, 'remove', { from: 'NN0002', to: 'NN0003' });
    await line.scan('5 6');
    expect(await listsOf(line)).toEqual([fileOf('2 3'), fileOf('1 4-6')]);
    expect(await labelOf(line)).toMatch(/REWORKED ?Roll 1 .*Quantity 4 Missing 2 Splices 1 NN0002 to NN0003/);
    await act(line, 'scrap-roll', { reason: 'Creased.' });
    expect(await listsOf(line)).toEqual([fileOf('1-6'), fileOf('')]);
  });

  it('follow a list, and say what to do once its copy is gone', async () => {
    const folder = scratch();
    scratchFile('list.csv', 'K7\nB2\nZ9\nA1\nM5\nC3', folder);
    const line = await startLine({
      folder,
      job: { list: { file: 'list.csv' }, continues: false, faults: WARN },
    });
    await line.scan('XX1 K7 M5 C3 XX2 K7 Z9 A1 M5 C3 XX3 K7');
    expect(await listsOf(line, { roll: 1 })).toEqual([fileOf('B2 Z9 A1'), fileOf('K7 M5 C3')]);
    rmSync(join(line.dataDir, 'lists'), { recursive: true });
    await expect(listsOf(line, { roll: 1 })).rejects.toThrow(
      /list of roll 1 is no longer kept.*Select the job/,
    );
    expect(await reportOf(line, { format: 'reprint', roll: 2 })).toBe(fileOf('B2'));
  });

  it('load as the list of a job, against which the reprints pass', async () => {
    const line = await startLine({
      job: { count: 5, digits: 6, prefixes: { enumerated: '' }, faults: WARN },
    });
    line.controller.scans(['XX000001', '000001', '000004', '000005'].map((text) => ({ text })));
    await line.close();
    const file = await reportOf(line, { format: 'reprint' });
    expect(file).toBe('code\n000002\n000003\n');
    expect(verifyAgainst(file, ['000002', '000003'])).toMatchObject([{ status: 'pass', good: 2 }]);
  });

  it.each([
    [['=1+1', '@A1', 'MAR0001', '1E5', 'A"1', '1,=2', 'B;3', 'NN0001', '-4|5', "'007"]],
    [['1,5', 'A,6', '=7,8']],
  ])('keep %j from being a formula, and load them unchanged', (list) => {
    const file = [...codeListOf(list)].join('');
    for (const cell of file.trim().split('\n')) expect(cell).toMatch(/^(\w+|="[^",;]*"|"[\t\w]([^"]|"")*")$/);
    expect(verifyAgainst(file, list)).toMatchObject([{ status: 'pass', good: list.length }]);
  });
});

describe('an order', () => {
  const ORDER = { order: 'A/17', customer: '=Müller & Söhne', first: 101, total: 20, count: 5 };
  const order = ORDER.order;

  /** A gap on roll 1, roll 2 scrapped and printed again as roll 3, and roll 4 open. */
  async function runOrder(folder = scratch()) {
    const line = await startLine({ folder, job: { faults: WARN } });
    await act(line, 'start-order', ORDER);
    await line.scan('XX1 101 103-105 XX2 106-110');
    await act(line, 'scrap-roll', { reason: 'Creased.' });
    expect(await reportOf(line, { order, format: 'reprint' })).toBe(fileOf('102 106-110'));
    await line.scan('XX3 106-108 110 XX4 111 112');
    return line;
  }

  it('lacks only what no roll has carried since', async () => {
    const line = await runOrder();
    expect(await listsOf(line, { order })).toEqual([fileOf('102 109'), fileOf('')]);
    expect(await reportOf(line, { order })).toMatchObject({
      ...{ order, customer: ORDER.customer, total: 20, good: 10, missingCount: 2, unread: 8 },
      missing: [
        ['NN0102', 'NN0102'],
        ['NN0109', 'NN0109'],
      ],
      rolls: ['fail', 'scrapped', 'fail', 'open'].map((status) => ({ status })),
    });
    for (const text of await printedTextsOf(line, { order }))
      expect(text).toMatch(/failed: 2.*provisional.*A\/17.*To reprint: NN0102, NN0109.*Scrapped/);
    expect((await csvOf(line, { order }))[3]).toMatchObject({
      customer: `'${ORDER.customer}`,
      lastCode: 'NN0112',
    });
    expect((await labelOf(line, { order })).match(/Order A\/17 =Müller & Söhne/g)).toHaveLength(4);
  });

  it('counts its reprints, when they are run as a list under its name', async () => {
    const folder = scratch();
    const line = await runOrder(folder);
    await line.scan('113-115 XX5 116-120');
    scratchFile('reprint.csv', await reportOf(line, { order, format: 'reprint' }), folder);
    await line.close();
    const next = await startLine({ folder, dataDir: line.dataDir, job: { list: { file: 'reprint.csv' } } });
    await act(next, 'start-order', { order, first: 1, total: 2 });
    await next.scan('XX6 102 109');
    expect(await reportOf(next, { order })).toMatchObject({ total: 20, good: 20, missing: [], unread: 0 });
  });

  it('goes on where a short roll broke off, across the wrap of the counter', async () => {
    const line = await startLine({ job: { wrapTo: 1, faults: WARN } });
    await act(line, 'start-order', { order, first: 9996, total: 12, count: 6 });
    await line.scan('XX1 9996 9997 XX2');
    expect(await reportOf(line, { order, format: 'reprint' })).toBe(fileOf('9998 9999 1 2'));
    await line.scan('9998 9999 2-4');
    expect(await reportOf(line, { order, format: 'reprint' })).toBe(fileOf('1'));
  });

  it('is named on roll reports and shift summaries, which otherwise do not speak of one', async () => {
    const [line, plain] = [await runOrder(), await startLine({ job: { count: 2 } })];
    await plain.scan('XX1 1 2');
    for (const request of [{ roll: 1 }, { shift: 0 }]) {
      for (const text of await printedTextsOf(line, request)) expect(text).toMatch(/Order.*A\/17.*Müller/);
      expect((await csvOf(line, request))[0].order).toBe(order);
      for (const format of ['json', 'csv', 'html'])
        expect(JSON.stringify(await reportOf(plain, { ...request, format }))).not.toMatch(
          /(?<![\w-])order\b|customer/i,
        );
    }
  });

  it('is refused by name if it is unknown, as is a request that makes no sense', async () => {
    const line = await runOrder();
    await expect(reportOf(line, { order: 'B' })).rejects.toThrow(
      'order "B" is on record. The latest orders are "A/17".',
    );
    await expect(reportOf(line, { shift: 0, format: 'label' })).rejects.toThrow('not for a shift');
    const args = [
      'report',
      '--config',
      join(line.folder, 'line.json'),
      '--format',
      'reprint',
      '--order',
      order,
    ];
    expect(rollcall(args).stdout).toBe(fileOf('102 109'));
    expect(rollcall([...args, '--roll', '1'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('cannot be used with'),
    });
  });
});

it('prints a label of 100 by 50 mm that waits for QC, and counts the gaps that do not fit', async () => {
  const line = await startLine({ job: { count: 200, faults: WARN, quality: { size: 1 } } });
  await line.scan('XX1 1-200 QC1');
  expect(await labelOf(line)).toMatch(/AWAITING QC.*First code NN0001 Last code NN0200 Quantity 200/);
  await line.command('resume');
  await line.scan(`XX2 ${Array.from({ length: 100 }, (_, at) => 2 * at + 2).join(' ')}`);
  const pdf = await reportOf(line, { format: 'label' });
  expect(pdf.toString('latin1').match(/MediaBox.*/g)).toEqual([
    expect.stringMatching(/0 0 283\.4\d* 141\.7/),
  ]);
  const text = await pdfText(pdf);
  const [, spelled, rest] = /Missing 100 Splices 0 (.*)further gaps: (\d+)/.exec(text);
  expect(spelled.match(/NN/g).length + Number(rest)).toBe(100);
});
