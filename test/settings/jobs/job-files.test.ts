import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { english } from '../../../src/locales/english.ts';
import { filesPassedOver, jobNames } from '../../../src/settings/jobs/job-files.ts';
import { loadJob } from '../../../src/settings/load.ts';
import { rollcall } from '../../support/program.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';

function folderWith(...names) {
  const jobsDir = join(scratch(), 'jobs');
  mkdirSync(jobsDir);
  for (const name of names) scratchFile(name, 'count: 7', jobsDir);
  return { jobsDir, files: [], scanner: {} };
}

it('lists jobs under the names that people give them', async () => {
  const settings = folderWith(
    'Müller 50x30.yaml',
    'Año (2) & Co.YML'.normalize('NFD'),
    '._x.yaml',
    'codes.csv',
  );
  expect(await jobNames(settings)).toEqual(['default', 'Año (2) & Co', 'Müller 50x30']);
  expect(loadJob(settings, 'Müller 50x30'.normalize('NFD'))).toMatchObject({
    name: 'Müller 50x30',
    count: 7,
  });
  expect(loadJob(settings, 'Año (2) & Co').count).toBe(7);
  expect(filesPassedOver(settings)).toEqual([]);
});

it.each([
  [['tags.yaml.txt'], 'its name ends in ".txt". To use it, rename it to "tags.yaml"'],
  [['default.yaml'], "the job in the line's own settings"],
  [['tags .yaml'], 'a space at one end'],
  [[`${'t'.repeat(65)}.yaml`], 'over 64 characters'],
  [['a.yaml', 'a.yml'], '"a.yml" has the same name'],
])('says why %j is no job', (names, reason) => {
  const settings = folderWith(...names);
  expect(filesPassedOver(settings).map(english.say)).toEqual([expect.stringContaining(reason)]);
  expect(() => loadJob(settings, 'tags')).toThrow(reason);
});

it('names a file that lacks the ending, when its job is asked for', () => {
  expect(() => loadJob(folderWith('tags.txt'), 'tags')).toThrow('"tags.txt" is not taken as a job');
});

it('finds no job outside the folder', () => {
  const settings = folderWith('../outside.yaml');
  for (const name of ['../outside', join(settings.jobsDir, '../outside')])
    expect(() => loadJob(settings, name)).toThrow('There is no job');
});

it('has doctor name each job that is broken, and each file that is passed over', () => {
  const { jobsDir } = folderWith('Müller 50x30.yaml', 'tags.yaml.txt');
  for (const name of ['a.yaml', 'b.yaml']) scratchFile(name, 'count: many', jobsDir);
  const line =
    'line: one\nscanner: { type: serial, path: no-port }\ngpio: { driver: simulated, run: { pin: 17 } }';
  const { stdout } = rollcall(['doctor', '--json', '--config', scratchFile('../line.yaml', line, jobsDir)]);
  expect(JSON.parse(stdout).findings.slice(0, 3)).toMatchObject([
    { status: 'failed', message: expect.stringContaining('a.yaml:1 count') },
    { status: 'failed', message: expect.stringContaining('b.yaml:1 count') },
    { status: 'warning', message: expect.stringContaining('rename it to "tags.yaml"') },
  ]);
});

it("refuses a job whose fields the scanner's separator would cut apart", () => {
  const settings = { ...folderWith(), scanner: { separator: ':' } };
  scratchFile('graded.yaml', 'record: { separator: ":", code: 1 }', settings.jobsDir);
  expect(() => loadJob(settings, 'graded')).toThrow('graded does not fit this line: scanner.separator');
});
