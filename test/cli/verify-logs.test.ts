import { describe, expect, it } from 'vitest';
import { openLines } from '../../src/base/files/lines.ts';
import { checkLog } from '../../src/cli/verify/check-log.ts';
import { readLog } from '../../src/cli/verify/read-log.ts';
import { english } from '../../src/locales/english.ts';
import { jobSchema } from '../../src/settings/job-schema.ts';
import { rollcall } from '../support/program.ts';
import { scratchFile } from '../support/scratch.ts';
import { codes } from '../support/stickers.ts';

async function check(texts, job = {}, isReversed = false) {
  const findings = await checkLog(jobSchema.parse(job), isReversed, async (onScan) => {
    for (const text of texts) onScan({ text });
  });
  return { ...findings, hints: findings.hints.map(english.say) };
}

async function scansOf(content, job) {
  const texts = [];
  const lines = await openLines(scratchFile('scans.log', content));
  await readLog(
    lines,
    jobSchema.parse(job),
    {},
    ({ text }) => texts.push(text),
    (note) => texts.push(note),
  );
  return texts;
}

describe('a log whose numbers run the opposite way to its job', () => {
  it('gets a hint about --reverse, and passes with it', () => {
    const log = `time,code\n${codes('XX1 1-5')
      .map((code, row) => `6:0${row},${code}`)
      .reverse()
      .join('\n')}`;
    expect(rollcall(['verify', '-'], log)).toMatchObject({
      status: 1,
      stderr: 'The log seems to have the newest scan first. If so, add --reverse.\n',
    });
    expect(rollcall(['verify', '-', '--reverse'], log)).toMatchObject({ status: 0, stderr: '' });
  });

  it.each([1999, 2000, 2500])(
    'gives with --reverse what the log in order gives, for %i stickers',
    async (count) => {
      const log = codes(`XX1 1-3 5-${count}`);
      expect(await check(log.toReversed(), {}, true)).toEqual(await check(log));
      expect((await check(log.toReversed())).hints).toEqual([expect.stringContaining('add --reverse')]);
    },
  );

  it('gets a hint about step if the roll counts the other way, and passes with it', async () => {
    const log = codes('XX1 5 4 3 2 1');
    expect((await check(log, { count: 5 })).hints).toEqual([
      expect.stringContaining('set step: -1 and first: 5'),
    ]);
    expect((await check(log, { count: 5, step: -1, first: 5 })).faults).toBe(0);
    expect((await check(codes('XX1 1-5'), { count: 5, step: -1, first: 5 })).hints).toEqual([
      expect.stringContaining('set step: 1 and first: 1'),
    ]);
  });

  it('gets both hints if no marker shows which end is the oldest', async () => {
    expect((await check(codes('5 4 3 2 1'), { count: 5, markers: 'none' })).hints).toEqual([
      expect.stringContaining('--reverse'),
      expect.stringContaining('step: -1'),
    ]);
  });

  it('is told to leave out a --reverse that it does not need', async () => {
    expect((await check(codes('XX1 1-5'), {}, true)).hints).toEqual([expect.stringContaining('leave out')]);
  });

  it.each(['XX1 1 3 2 4', 'XX1 2 1', 'XX1 1-5 4 3 2 1', 'XX1 9 7 5 3'])(
    'gets no hint for %s',
    async (story) => {
      expect((await check(codes(story))).hints).toEqual([]);
    },
  );
});

it.each([
  ['one a line', 'XX0001\nAS0 \n  AS1$ \r\n'],
  ['in a table', 'time;code\n6:00;XX0001\n6:01;AS0 \n6:02;"AS1$" '],
  ['in quotes', '"XX0001"\n"AS0 "\n"AS1$"'],
])('keeps a space that is the check character, %s', async (_, content) => {
  const job = {
    prefixes: { enumerated: 'AS' },
    digits: 1,
    markerDigits: 4,
    first: 0,
    count: 2,
    checkDigit: 'mod43',
  };
  expect(await scansOf(content, job)).toEqual(['XX0001', 'AS0 ', 'AS1$']);
});

it.each([':', ',', ';', '|'])(
  'takes a whole line for the scan of a job whose record has %j',
  async (separator) => {
    const job = { record: { separator, code: 2, grade: 3 }, grade: { scale: '0-100' } };
    const records = codes('XX1 1 2').map((code) => ['01', code, '88'].join(separator));
    expect(await scansOf(records.join('\n'), job)).toEqual(records);
    expect(await scansOf([`reader${separator}code${separator}grade`, ...records].join('\n'), job)).toEqual(
      records,
    );
    expect(
      await scansOf(['time,scan', ...records.map((record) => `6:00,"${record}"`)].join('\n'), job),
    ).toEqual(records);
  },
);
