import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { startLine } from '../../support/line.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';

/** Starts a line that has these files in its jobs folder. The line can be restarted. */
async function withJobs(files, job = { count: 2 }) {
  const place = { folder: scratch(), dataDir: scratch(), job };
  const jobs = join(place.folder, 'jobs');
  mkdirSync(jobs);
  const write = (name, content) => scratchFile(name, content, jobs);
  for (const file of Object.entries(files)) write(...file);
  const rig = {
    ...{ jobs, write, line: await startLine(place) },
    select: (name) => rig.line.act({ action: 'select-job', job: name }),
    async restart() {
      await rig.line.close();
      rig.line = await startLine(place);
    },
  };
  return rig;
}

it('takes a job between rolls only, and keeps it through a restart', async () => {
  const rig = await withJobs({ 'tags.yaml': 'prefixes: { enumerated: TT }' });
  await rig.line.scan('XX1 1');
  expect(await rig.select('tags')).toMatchObject({ error: expect.stringContaining('between rolls') });
  await rig.line.scan('2');
  await rig.line.command('resume');
  expect(await rig.select('tags')).toMatchObject({ error: expect.stringContaining('Stop the line') });
  await rig.line.command('stop');
  expect(await rig.select('tags')).toEqual({ ok: true });
  await rig.restart();
  await rig.line.scan('XX2 TT0001');
  expect(rig.line.state()).toMatchObject({ job: 'tags', good: 1, roll: { count: 2 } });
});

it.each([
  ['../line', 'There is no job "../line"'],
  ['missing', 'The jobs are: default, broken.'],
  ['broken', 'broken.yaml:1 cuont: unknown key. Did you mean "count"?'],
])('refuses the job %s, and keeps the one it has', async (name, message) => {
  const rig = await withJobs({ 'broken.yaml': 'cuont: 5' });
  expect(await rig.select(name)).toMatchObject({ ok: false, error: expect.stringContaining(message) });
  expect(rig.line.state().job).toBe('default');
});

it('goes on with a roll after its list and its job file have gone, and says so', async () => {
  const rig = await withJobs({
    'listed.yaml': 'list: { file: codes.csv }\ncount: 3',
    'codes.csv': 'K7\nB2\nZ9\nM4',
  });
  await rig.select('listed');
  await rig.line.scan('XX1 K7');
  rmSync(rig.jobs, { recursive: true });
  await rig.restart();
  expect(rig.line.state()).toMatchObject({
    expected: 'B2',
    stop: { message: expect.stringContaining('as it was last read') },
  });
  await rig.line.scan('B2 Z9 XX2 M4');
  expect(rig.line.state()).toMatchObject({ defects: [], roll: { status: 'pass', count: 1 } });
});

it('applies a changed list from the next roll, and lets go of the old copy in time', async () => {
  const rig = await withJobs({
    'listed.yaml': 'list: { file: codes.csv }\ncontinues: false',
    'codes.csv': 'K7\nB2',
  });
  await rig.select('listed');
  await rig.line.scan('XX1 K7');
  rig.write('codes.csv', 'P1\nQ5');
  await rig.restart();
  await rig.line.scan(`B2 ${'XX2 P1 Q5 '.repeat(5)}`);
  expect(rig.line.state()).toMatchObject({ defects: [], good: 2 });
  await rig.restart();
  await expect.poll(() => readdirSync(join(rig.line.dataDir, 'lists'))).toHaveLength(1);
});

it("remembers each job's used numbers through other jobs and a restart", async () => {
  const rig = await withJobs({ 'other.yaml': 'continues: false' }, { count: 2, continues: true });
  await rig.line.scan('XX1 1 2 XX2 3 4');
  await rig.select('other');
  await rig.line.scan('XX3 1 2 '.repeat(25));
  await rig.restart();
  await rig.select('default');
  await rig.line.scan('XX4 5 1');
  expect(rig.line.state().defects).toMatchObject([{ reason: 'duplicate', code: 'NN0001' }]);
});
