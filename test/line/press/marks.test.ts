import { expect, it } from 'vitest';
import { jobSchema } from '../../../src/settings/job-schema.ts';
import { startLine } from '../../support/line.ts';
import { printedTextsOf, reportOf } from '../../support/report.ts';
import { MARK, Press, webOf } from './press.ts';

const faults = { gap: 'mark', 'bad-code': 'mark' };

async function running(web, mark = {}, job = {}) {
  const gpio = mark && { mark: { pin: MARK, after: 10, ...mark } };
  const press = await new Press(webOf(web), { gpio, job: { faults, ...job } }).start();
  await press.act('resume');
  return press;
}

const reasonsOf = ({ events }) => events.flatMap(({ unmarked }) => unmarked ?? []);

it('stops at the first defect past the limit in a row, and counts anew after a good sticker', async () => {
  const press = await running('XX1 1 # # # 5 # # # # 10-30', {}, { maxMarked: 3 });
  expect(await press.run()).toBe(10);
  expect(press.state.stop.message).toContain('4 defects in a row');
});

it('gives each neighbour a pulse of its own from a slow marking device, and says how late', async () => {
  const press = await running('XX1 1 # # # 5-40', { pulseMs: 120 });
  await press.run(30);
  const late = press.events.flatMap((event) => event.late ?? []);
  expect(late).toEqual([0, 1, 2]);
  expect(press.hit.map((sticker) => press.web.indexOf(sticker))).toEqual([2, 4, 6]);
});

it('says so when the marking device cannot keep up', async () => {
  const press = await running(`XX1 ${'# '.repeat(30)} 31-60`, { pulseMs: 2000 }, { maxMarked: 50 });
  await press.run(50);
  expect(reasonsOf(press)).toEqual(Array(13).fill('crowded'));
});

it('says so on a line without a marking device', async () => {
  const press = await running('XX1 1 3-30', null);
  expect(await press.run(20)).toBe(20);
  expect(press.state.warning.message).toContain('the line has no marker');
});

it.each([
  ['a QC block is pulled', 'XX1 1 3 QC1-10', {}],
  ['the web has run out', 'XX1 1 3 4', { count: 4 }],
])('marks nothing further on once %s', async (_, web, job) => {
  const press = await running(web, {}, job);
  await press.run();
  await press.brake(2);
  expect([reasonsOf(press), press.hit]).toEqual([['stop'], []]);
});

it('refuses to mark what has no sticker', () => {
  expect(() => jobSchema.parse({ faults: { 'scanner-silent': 'mark' } })).toThrow('no sticker to mark');
});

it('lists each marked defect with its position from either end in the report of the roll, which fails', async () => {
  const line = await startLine({ gpio: { mark: { pin: MARK, after: 3 } }, job: { count: 20, faults } });
  await line.command('resume');
  await line.scan('XX1 1-4 # 6-8');
  await line.scan('9-17 # 19 20');
  await line.pass(6000);
  expect(await reportOf(line)).toMatchObject({
    status: 'fail',
    faults: [
      { position: 5, fromEnd: 16, late: 0 },
      { position: 18, fromEnd: 3, unmarked: 'stop' },
    ],
  });
  for (const text of await printedTextsOf(line))
    expect(text).toMatch(/Marked places.* 5 16 Bad code Marked .* 18 3 Bad code Not marked/);
});
