import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toSticker } from '../../../src/codes/sticker.ts';
import { explain } from '../../../src/line/explain.ts';
import { stateOf } from '../../../src/line/state.ts';
import { wordsIn } from '../../../src/locales/languages.ts';
import { journalPath } from '../../../src/record/journal/files.ts';
import { inspect } from '../../../src/record/journal/open.ts';
import { historyQueries } from '../../../src/record/reports/history.ts';
import { jobSchema } from '../../../src/settings/job-schema.ts';
import { PackedList } from '../../../src/settings/jobs/code-list.ts';
import { prepare } from '../../../src/settings/jobs/library.ts';
import { startLine } from '../../support/line.ts';
import { rollcall } from '../../support/program.ts';
import { scratchFile } from '../../support/scratch.ts';
import { check } from '../../support/stickers.ts';

const ITEM = '010400638133393121';
const list = (codes) => ({ list: { file: scratchFile('list.csv', codes.replaceAll(' ', '\n')) } });
const load = (job) => prepare(jobSchema.parse(job));
const read = (job, text) => toSticker({ text }, job, 1, 0);

it.each([
  [{}, null, 'any'],
  [{ gs1: {} }, null, 'exact'],
  [{ gs1: {}, case: 'any' }, 'aB1 cD2', 'any'],
  [{ gs1: {} }, 'AB1 CD2', 'exact'],
  [{}, 'AB1 CD2', 'any'],
  [{}, 'ab1 cd2', 'any'],
  [{}, 'AB1 cd2', 'exact'],
  [{ case: 'exact' }, 'ab1 cd2', 'exact'],
])('takes %j with the list %s in %s case', async (job, codes, expected) => {
  expect((await load({ ...job, ...(codes && list(codes)) })).case).toBe(expected);
});

it('stops for a serial in the wrong case, and names the scanner in each language', async () => {
  const line = await startLine({ job: { gs1: {}, ...list('b8R3t6W1 Kp7mQ2xa') } });
  await line.command('resume');
  await line.scan(`XX1 ${ITEM}b8R3t6W1 ${ITEM}KP7MQ2XA`);
  expect(line.isRunning()).toBe(false);
  const [defect] = stateOf(line.controller.checkpoint).defects;
  expect(defect).toMatchObject({ reason: 'bad-code', expected: 'Kp7mQ2xa' });
  expect(['en', 'de', 'es'].map((language) => explain(wordsIn(language), defect).message)).toEqual([
    expect.stringContaining('from Kp7mQ2xa only in letter case. The scanner may be changing the case'),
    expect.stringContaining('ändert der Scanner'),
    expect.stringContaining('el lector las esté cambiando'),
  ]);
});

it('tells codes that differ only in case apart on the roll, in actions and in the search', async () => {
  const line = await startLine({ job: list('aB12cD Ab12Cd xY34zW pQ56rS') });
  await line.command('resume');
  await line.scan('XX1 aB12cD Ab12Cd xY34zW AB12CD');
  expect(line.state()).toMatchObject({ good: 3, defects: [{ code: 'AB12CD' }] });
  await line.pass(10_000);
  expect(await line.act({ action: 'wound-to', code: 'XY34ZW' })).toMatchObject({ ok: false });
  expect(await line.act({ action: 'wound-to', code: 'Ab12Cd' })).toEqual({ ok: true });
  expect(line.state().expected).toBe('xY34zW');
  inspect(journalPath(line.dataDir), (db) => {
    expect(historyQueries.search(db, 'aB12').hits.map(({ text }) => text)).toEqual(['AB12CD', 'aB12cD']);
  });
});

it('names the codes that differ only in case if the job takes any case, and refuses them, and a marker in any case', async () => {
  await expect(load({ case: 'any', ...list('aB12cD x1 Ab12Cd') })).rejects.toThrow(
    ':3 "Ab12Cd" differs from code 1, "aB12cD", only in letter case',
  );
  await expect(load(list('ab12 xx0001'))).rejects.toThrow('xx0001 is a marker');
  expect(read(await load(list('Ab12 xx0001')), 'xx0001')).toMatchObject({ kind: 'enumerated', number: 2 });
});

it.each([
  [{ prefixes: { enumerated: 'Tk' } }, 'Tk0001', 'TK0001'],
  [{ prefixes: { newRoll: 'roll' } }, 'roll0001', 'ROLL0001'],
  [{}, 'QC0001', 'qc0001'],
  [{ suffix: '-eu' }, 'NN0001-eu', 'NN0001-EU'],
  [{ alphabet: 'hex' }, 'NN00FF', 'NN00ff'],
  [{ alphabet: '0123456789abcdef', first: '00a0' }, 'NN00ff', 'NN00FF'],
])('with %j takes %s, and %s only in any case', async (job, right, wrong) => {
  const exact = await load({ ...job, case: 'exact' });
  expect(read(exact, `]C0${right}`)).toMatchObject({ code: right, number: expect.toSatisfy((n) => n > 0) });
  expect(wordsIn('en').say(read(exact, wrong).flaw.detail)).toContain(
    `differs from ${right} only in letter case`,
  );
  expect(read(await load(job), wrong)).toMatchObject({
    code: right.toUpperCase(),
    kind: read(exact, right).kind,
  });
});

it('counts with an alphabet in both cases, if the job is exact', () => {
  const job = { alphabet: '01aA', digits: 2, first: '0a', count: 3 };
  expect(check(['XX01', 'NN0a', 'NN0A', 'NN10'], { ...job, case: 'exact' }).rolls[0].status).toBe('pass');
  expect(() => jobSchema.parse(job)).toThrow('set case to exact');
});

it("takes the scanner's no-read text in any case", async () => {
  expect(read(await load({ case: 'exact', noRead: 'NoRead' }), 'NoRead').flaw).toEqual({ reason: 'no-read' });
});

it('knows the number that overflows the counter by its case', () => {
  const job = {
    case: 'exact',
    prefixes: { enumerated: 'n' },
    digits: 1,
    markerDigits: 4,
    first: 9,
    count: 1,
  };
  const reasonOf = (code) => check(['XX0001', 'n9', code], job).stops[0].reason;
  expect([reasonOf('n10'), reasonOf('N10')]).toEqual(['long-roll', 'bad-code']);
});

it("compares a rule's codes as the job does, and its name in any case", () => {
  const is = (field, value) => ({ field, operator: 'startsWith', value });
  const rules = [is('code', 'Tk'), is('text', 'tk'), is('marker', 'xx'), is('job', 'DEF')].map((when) => ({
    code: when.field,
    when,
    reason: 'Look.',
  }));
  const spoken = (more) =>
    check('XX1 Tk0001', { prefixes: { enumerated: 'Tk' }, rules, ...more }).stops.map(({ rule }) => rule);
  expect(spoken({ case: 'exact' }).sort()).toEqual(['code', 'job']);
  expect(spoken({}).sort()).toEqual(['code', 'job', 'marker', 'text']);
});

it('verifies a table whose codes are all in the wrong case, and passes over none of them', () => {
  const job = scratchFile('job.json', JSON.stringify(list('Kp7mQ2xa b8R3t6W1')));
  const log = scratchFile('log.csv', '6:00,KP7MQ2XA\n6:01,B8R3T6W1\n');
  const { status, stdout } = rollcall(['verify', log, '--job', job, '--json']);
  expect(status).toBe(1);
  expect(JSON.parse(stdout).stops).toMatchObject([
    { reason: 'bad-code', code: 'KP7MQ2XA' },
    { reason: 'bad-code', code: 'B8R3T6W1' },
  ]);
});

it('finds each row as a plain search of the list does', () => {
  const code = fc.stringMatching(/^[aAbB1@`]{1,3}$/);
  fc.assert(
    fc.property(fc.array(code, { size: 'large' }), fc.array(code), (codes, sought) => {
      const [packed, rows] = [new PackedList(), []];
      for (const one of codes) {
        expect(packed.add(one)).toBe(rows.indexOf(one) + 1);
        if (!rows.includes(one)) rows.push(one);
      }
      for (const one of [...rows, ...sought]) {
        expect(packed.rowOf(one)).toBe(rows.indexOf(one) + 1);
        expect(packed.rowInAnyCase(one)).toBe(
          rows.findIndex((row) => row.toUpperCase() === one.toUpperCase()) + 1,
        );
      }
    }),
    { seed: 7, numRuns: 30 },
  );
});
