import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { rollcall } from '../../support/program.ts';
import { scratchFile } from '../../support/scratch.ts';
import { listed } from '../../support/tables.ts';
import { workbook } from '../../support/workbook.ts';

const sheet = (...rows) => workbook({ Codes: rows });

it('takes each cell as Excel shows it', async () => {
  const cells = [
    ['004711', '004711'],
    ["'004712", '004712'],
    ['="004713"', '004713'],
    [{ value: 4714, format: '000000' }, '004714'],
    [{ value: 15, format: '"NN"0000\\-\\A' }, 'NN0015-A'],
    [4006381333931, '4006381333931'],
    [{ xml: '><v>9.99999999999999E+14</v>' }, '999999999999999'],
    [{ xml: 't="inlineStr"><is><r><t>00</t></r><r><t>A&amp;7</t></r><rPh><t>x</t></rPh></is>' }, '00A&7'],
    [{ xml: 't="str"><f>TEXT(8,"000")</f><v>008</v>' }, '008'],
    [{ xml: 's="1"><f>A5+5</f><v>4719</v>' }, '004719'],
    ['A,"1', 'A,"1'],
  ];
  expect(await listed(sheet('Code', ...cells.map(([cell]) => cell)))).toEqual(cells.map(([, code]) => code));
});

it.each(['openpyxl', 'xlsxwriter'])(
  'finds the codes among a title, dates and gaps, as %s writes them',
  async (writer) => {
    expect(await listed(readFileSync(`test/fixtures/lists/${writer}.xlsx`))).toEqual([
      '004711',
      '004712',
      '004713',
    ]);
  },
);

it('takes a lone column wherever it stands, and whole GS1 codes', async () => {
  const rows = ['Kp7"Q2xa', 'aB,2cD'].map((serial) => [null, `010400638133393121${serial}\x1d93abcd`]);
  expect(await listed(sheet([], ...rows), {}, { gs1: {} })).toEqual(['Kp7"Q2xa', 'aB,2cD']);
});

it('asks which sheet is meant, unless the others are empty', async () => {
  const several = workbook({ Empty: [], März: ['A1'], April: ['B1'] });
  await expect(listed(several)).rejects.toThrow(
    'sheets 2 ("März"), 3 ("April") could each hold the codes. Say which with list.sheet.',
  );
  await expect(listed(several, { sheet: 'May' })).rejects.toThrow('there is no sheet "May"');
  expect(await listed(several, { sheet: 'märz' })).toEqual(['A1']);
  expect(await listed(several, { sheet: 3 })).toEqual(['B1']);
  expect(await listed(workbook({ Empty: [], Codes: ['C1'] }))).toEqual(['C1']);
});

/** A workbook whose zip directory declares the given size for one of its parts, whatever its real size is. */
function declaring(part, bytes) {
  const file = sheet('A1', 'A2');
  file.writeUInt32LE(bytes, file.lastIndexOf(part) - 22);
  return file;
}
const withSheet = (xml) => workbook({ Codes: [] }, { 'xl/worksheets/sheet0.xml': xml });

it.each([
  [
    'a number of 18 digits',
    () => sheet('code', { value: '3.40123450000000E+17', format: '0' }),
    /:2 .*rounded a long number/,
  ],
  [
    'a number that came rounded',
    () => sheet({ value: 4006380000000, format: '0.00E+00' }),
    'rounded a long number',
  ],
  ['numbers that lost their zeros', () => sheet(417, 90210), 'Set list.width'],
  [
    "a formula's error",
    () => sheet('A1', [], { xml: 't="e"><v>#N/A</v>' }),
    `:3 "#N/A" is a spreadsheet's error`,
  ],
  ['a formula with no value', () => sheet('A1', { xml: '><f>A1</f><v/>' }), ':2 a formula was saved without'],
  ['two codes in a cell', () => sheet('A1', 'A2\nA3'), /:2 .* is no code/],
  ['half a file', () => sheet('A1').subarray(0, 500), 'damaged, or not copied whole'],
  ['half a sheet', () => withSheet('<worksheet><row><c><v>1</v></c></row>'), 'damaged'],
  ['another archive', () => zipSync({ 'content.xml': new Uint8Array(9) }), 'no .xlsx workbook'],
  ['an .xls file', () => Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'an .xls workbook or one with a password'],
  ['a file past the limit', () => Buffer.concat([sheet('A1')], 2 ** 27 + 1), 'over 128 MiB'],
  [
    'too much to unpack',
    () => declaring('xl/worksheets/sheet0.xml', 2 ** 30),
    'unpacked, the workbook is over 1024 MiB',
  ],
  ['too many texts', () => declaring('xl/sharedStrings.xml', 2 ** 28 + 1), 'texts are over 256 MiB'],
  ['more than it declares', () => declaring('xl/worksheets/sheet0.xml', 20), 'damaged'],
  ['an endless cell', () => withSheet(`<worksheet><row><c><v>${'7'.repeat(2e6)}`), 'a cell is over 1 MiB'],
  [
    'a row past the last',
    () => withSheet('<worksheet><row r="9999999999"/></worksheet>'),
    'over 1048576 rows',
  ],
])('refuses %s, and says why', async (_, content, message) => {
  await expect(listed(content())).rejects.toThrow(message);
});

it('keeps the event loop running while it reads a long list', async () => {
  const codes = Array.from({ length: 30_000 }, (_, row) => `S${row}`);
  const file = workbook({ Codes: codes });
  let turns = 0;
  let next = setImmediate(function turn() {
    turns++;
    next = setImmediate(turn);
  });
  expect(await listed(file).finally(() => clearImmediate(next))).toEqual(codes);
  expect(turns).toBeGreaterThan(codes.length / 500);
});

it('verifies a log, from a file or a pipe', () => {
  const rows = ['XX0001', 'NN0001', 'NN0003'].map((code, row) => [
    { value: 46000 + row / 24, format: 'd.m.yyyy h:mm' },
    code,
  ]);
  const file = workbook({ Notes: ['Night shift'], Scans: [['Time', 'Code'], ...rows] });
  expect(rollcall(['verify', scratchFile('scans.xlsx', file)])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Say which with --sheet'),
  });
  const { stdout } = rollcall(['verify', '-', '--sheet', 'Scans', '--json'], file);
  expect(JSON.parse(stdout)).toMatchObject({ scans: 3, stops: [{ scan: 3, reason: 'gap' }] });
});
