import { describe, expect, it } from 'vitest';
import { Engine, expectedAt, firstCheckpoint } from '../../src/line/engine.ts';
import { jobSchema } from '../../src/settings/job-schema.ts';
import { check, codes } from '../support/stickers.ts';
import { designCases, furtherCases, goodCases } from './cases.ts';

const words = (text = '') => text.split(' ').filter(Boolean);

describe.each([
  ['a good roll', goodCases],
  ['one defect, one stop', designCases],
  ['harder cases', furtherCases],
])('%s', (_, cases) => {
  it.each(cases)(
    '%s stops for "%s"',
    (scans, stops, { count, missing, duplicates = '', strays = '', ...record }) => {
      const findings = check(scans, { count });
      expect(findings.stops.map(({ reason, code }) => [reason, code])).toEqual(
        words(stops).map((stop) => [stop.split('@')[0], ...codes(stop.split('@')[1])]),
      );
      expect(findings.rolls[0]).toMatchObject({
        status: 'fail',
        missing: words(missing).map((range) => [codes(range)[0], codes(range).at(-1)]),
        duplicates: codes(duplicates),
        strays: codes(strays),
        ...record,
      });
    },
  );
});

describe('the job', () => {
  it('counts down, and gives ranges in running order', () => {
    const { stops, rolls } = check('XX1 20 18 12 10', { first: 20, step: -2, count: 6 });
    expect(stops).toMatchObject([{ reason: 'gap', expected: 'NN0016' }]);
    expect(rolls[0].missing).toEqual([['NN0016', 'NN0014']]);
  });

  it('treats a number between two steps as a stray', () => {
    expect(check('XX1 10 15 20', { first: 10, step: 10, count: 2 }).rolls[0]).toMatchObject({
      strays: ['NN0015'],
      good: 2,
    });
  });

  it('has its own prefixes and width', () => {
    const job = { prefixes: { newRoll: 'r-', enumerated: '' }, digits: 6, first: 0, count: 2 };
    expect(check(['R-000123', '000000', '000001'], job)).toMatchObject({
      stops: [],
      rolls: [{ status: 'pass' }],
    });
  });

  it.each([
    ['QC1-3 1', ['quality-control QC0003']],
    ['QC1 QC2 ? 1', ['bad-code ?', 'quality-control NN0001']],
    ['QC1 1', ['broken-quality-block NN0001']],
  ])('can stop at the last sticker of a block: %s', (scans, expected) => {
    const { stops } = check(`XX1 ${scans}`, { quality: { size: 3, stopAt: 'last' } });
    expect(stops.map(({ reason, code }) => `${reason} ${code}`)).toEqual(expected);
  });
});

describe('the phase and the code that is due', () => {
  it.each([
    ['', 'awaitingNewRoll', null],
    ['XX1', 'enumeratedRun', 'NN0001'],
    ['XX1 1 3', 'enumeratedRun', 'NN0004'],
    ['XX1 1 3 2', 'enumeratedRun', 'NN0004'],
    ['XX1 1 40 3', 'enumeratedRun', 'NN0004'],
    ['XX1 1 QC1', 'qcBlock', 'QC0002'],
    ['XX1 1 QC1-10', 'enumeratedRun', 'NN0002'],
    ['XX1 1-50', 'awaitingNewRoll', null],
  ])('after "%s" are %s and %s', (scans, phase, expected) => {
    const engine = new Engine(firstCheckpoint(jobSchema.parse({ count: 50 })));
    for (const text of codes(scans)) engine.scan({ text }, 0);
    expect([engine.checkpoint.phase, expectedAt(engine.checkpoint)]).toEqual([phase, expected]);
  });
});

it('remembers 50,000 good stickers in at most 25 values', () => {
  const engine = new Engine(firstCheckpoint(jobSchema.parse({ digits: 7, count: 9_999_999 })));
  engine.scan({ text: 'XX0000001' }, 0);
  for (let number = 1; number <= 50_000; number++)
    engine.scan({ text: `NN${String(number).padStart(7, '0')}` }, 0);
  const { tally } = engine.checkpoint.context.roll;
  expect(tally.good).toBe(50_000);
  expect(tally.read.flat(Number.POSITIVE_INFINITY).length).toBeLessThanOrEqual(25);
});
