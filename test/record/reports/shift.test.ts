import { expect, it, onTestFinished, vi } from 'vitest';
import { shiftAround } from '../../../src/record/reports/shift-times.ts';
import { startLine } from '../../support/line.ts';
import { reportOf } from '../../support/report.ts';

const at = (time) => new Date(`2026-03-02T${time}`).getTime();
const seconds = ({ downtime }) =>
  downtime.map(({ reason, stops, durationMs }) => [reason, stops, Math.round(durationMs / 1000)]);

it('gives the rolls, the yield and the downtime of each shift, and splits a stop between two', async () => {
  const line = await startLine({ job: { count: 10 }, epoch: at('13:59:40') });
  await line.command('resume');
  await line.scan('XX1 1-10 XX2 1-3 5-10');
  await line.pass(3000);
  await line.act({ action: 'remove' });
  await line.command('resume');
  await line.scan('XX3 1-5 EE3');
  await line.pass(at('14:00:07') - line.clock.wall());
  await line.command('resume');
  await line.scan('XX4 1-10');

  const early = await reportOf(line, { shift: at('09:00') });
  expect(early).toMatchObject({
    statuses: { pass: 1, reworked: 1, fail: 1 },
    due: 30,
    shippable: 19,
    yield: 19 / 30,
  });
  expect(seconds(early)).toEqual([
    ['short-roll', 1, 17],
    ['gap', 1, 3],
    ['startup', 1, 0],
  ]);
  const late = await reportOf(line, { shift: at('14:00') });
  expect(late).toMatchObject({ rolls: [{ id: 4 }], yield: 1, actions: [{ action: 'resume' }] });
  expect(seconds(late)).toEqual([['short-roll', 1, 7]]);
  expect(await reportOf(line, { shift: at('03:00') })).toMatchObject({
    rolls: [],
    yield: null,
    downtime: [],
  });
  expect((await reportOf(line, { shift: at('09:00'), format: 'csv' })).split('\r\n')[2]).toMatch(
    /^2,XX0002,default,.*,reworked,10,9,0,1,0,1,false,false,\w+-2$/,
  );
});

it('counts a stop that outlasts a whole shift', async () => {
  const line = await startLine({ epoch: at('05:00') });
  const report = await reportOf(line, { shift: at('09:00') }, at('23:00'));
  expect(seconds(report)).toEqual([['startup', 1, 8 * 3600]]);
});

it('goes by the local clock, through midnight and a change to summer time', () => {
  vi.stubEnv('TZ', 'Europe/Berlin');
  onTestFinished(vi.unstubAllEnvs);
  const shift = shiftAround(Date.parse('2026-03-29T03:30+02:00'), ['14:00', '06:00', '22:00']);
  expect(shift).toEqual(['2026-03-28T22:00+01:00', '2026-03-29T06:00+02:00'].map(Date.parse));
});
