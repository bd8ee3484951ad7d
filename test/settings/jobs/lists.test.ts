import { expect, it } from 'vitest';
import { jobSchema } from '../../../src/settings/job-schema.ts';
import { JobLibrary, prepare, recallList } from '../../../src/settings/jobs/library.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';
import { listed } from '../../support/tables.ts';

it.each([
  ['\'004711\n="004712"\n"=""004713"""', ['004711', '004712', '004713']],
  ['no;code\n1;\'004711\n2;="004712"\n3;"=""004713"""', ['004711', '004712', '004713']],
  ["'00A1\n7K2M\nB8R3", ['00A1', '7K2M', 'B8R3']],
  ["'004711'\n'004712'", ['004711', '004712']],
  ["'A1\nB%2\nC'3", ["'A1", 'B%2', "C'3"]],
  ['no,code\n1,"""A1"""\n2,B2', ['"A1"', 'B2']],
])('takes the cells of %j', async (content, codes) => {
  expect(await listed(content)).toEqual(codes);
});

it.each([
  ['code\r\nNN0003\r\n', ['NN0003']],
  ['code\n004711\n', ['004711']],
  ['code\nHNCZ\n', ['HNCZ']],
  ['code\nTK9\nTK10\n', ['TK9', 'TK10']],
  ['code\nA1;B2\n', ['A1;B2']],
  ['code\n"A1,""B"\n', ['A1,"B']],
])('takes the reprint file %j', async (content, codes) => {
  expect(await listed(content)).toEqual(codes);
});

const SERIALS = ['Kp7,Q2xa', '"p7mQ2,b', 'Kp,m"2x"', "'p7;Q,xd"];
const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
const whole = (serial) => `010400638133393121${serial}\x1d93abcd`;

it.each([
  ['as they are', '', whole],
  ['in quotes', '', (serial) => quoted(whole(serial))],
  ['under a heading', 'Barcode\n', (serial) => `010400638133393121${serial}`],
  ['in brackets', 'code\n', (serial) => `(01)04006381333931(21)${serial}`],
  ['in a table', 'no,code\n', (serial, row) => `${row},${quoted(whole(serial))}`],
  ['beside a date', '', (serial) => `${quoted(whole(serial))};2026-03-02`],
  ['between tabs', '', (serial) => `${whole(serial)}\tok`],
])('takes whole GS1 codes %s for their serial numbers', async (_, top, line) => {
  expect(await listed(top + SERIALS.map(line).join('\r\n'), {}, { gs1: {} })).toEqual(SERIALS);
});

it.each([
  ['010400638133393121Kp7,Q2xa\n010400638133393121Kp8,Q2xb', 'may part columns or belong to the code'],
  [`no,code\n1,${whole('Kp7mQ2xa')}\n2,${whole('Kp7,Q2xa')}`, ':3 the row has more cells than the header'],
])('does not cut a serial number at its comma: %j', async (content, message) => {
  await expect(listed(content, {}, { gs1: {} })).rejects.toThrow(message);
});

it('keeps a space that is a check character, also in the kept copy, and drops stray ones', async () => {
  // In Code 39, A has the value 10 and S has 28. Their sum, 38, is the value of the space.
  expect(await listed('code\nAS0 \nA1B')).toEqual(['AS0 ', 'A1B']);
  expect(await listed('code\nAS0 \nA17 ')).toEqual(['AS0', 'A17']);
  const dataDir = scratch();
  const job = await prepare(jobSchema.parse({ list: { file: scratchFile('list.csv', 'code\n"AS0 "') } }));
  await new JobLibrary({ dataDir }, job).load('default');
  expect((await recallList(dataDir, job.codes.digest)).codeOf(1)).toBe('AS0 ');
});

it("leaves the apostrophe that begins a reprint's only serial number", async () => {
  expect(await listed("code\n'p7mQ2xa\n", {}, { gs1: {} })).toEqual(["'p7mQ2xa"]);
});

it('refuses a total that its list cannot fill', async () => {
  const file = scratchFile('codes.csv', 'code\nA1\nA2\nA3\n');
  const load = (total) => prepare(jobSchema.parse({ list: { file }, first: 2, total }));
  await expect(load(3)).rejects.toThrow('total is 3, and the list has only 2 codes');
  expect(await load(2)).toMatchObject({ total: 2, count: 2 });
});
