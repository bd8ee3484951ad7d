import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { setUpPageRig } from '../../support/system/page-rig.ts';
import { setupCalls } from '../../support/system/setup.ts';

it('lets a roll keep its job through an edit, a renaming, a retirement and restarts', async () => {
  const rig = await setUpPageRig();
  mkdirSync(join(rig.folder, 'jobs'));
  for (const name of ['tags', 'next']) writeFileSync(join(rig.folder, 'jobs', `${name}.yaml`), 'count: 4\n');
  await rig.start();
  await rig.says('The page is at');
  await rig.plant.send(JSON.stringify({ id: 'choose', action: 'select-job', job: 'tags' }));
  await rig.plant.resume();
  await rig.reader.send('XX1 1 2');
  await rig.plant.until({ good: 2, job: 'tags' });
  const { ask, attempt } = await setupCalls(rig.url);
  async function edit(name, changes) {
    const { keys, version } = await ask('jobs.open', { name });
    return attempt('jobs.save', {
      name,
      version,
      draft: { from: name, keys: { ...keys, ...changes }, list: null },
    });
  }
  const refused = { error: 'The line uses this job. Stop the line first.' };
  expect(await edit('tags', { count: 3 })).toMatchObject(refused);
  expect(await edit('default', { count: 3 })).toMatchObject(refused);
  expect(await attempt('jobs.retire', { name: 'tags' })).toMatchObject(refused);
  expect(await edit('next', { count: 3 })).toMatchObject({ status: 200 });
  await rig.runOutputIs(1);

  await rig.plant.command('stop');
  expect(await edit('tags', { count: 9, digits: 6 })).toMatchObject({ status: 200 });
  expect(await edit('default', { leadIn: 2 })).toMatchObject({ status: 200 });
  await rig.says(/has shut down[\s\S]*The page is at/);
  await rig.plant.until({ phase: 'halted', expected: 'NN0003', roll: { count: 4 } });
  await ask('jobs.rename', { name: 'tags', to: 'labels' });
  await ask('jobs.retire', { name: 'labels' });
  await rig.kill('SIGTERM');
  await rig.run('3 4');
  await rig.plant.until({ job: 'tags', verdict: { status: 'pass', good: 4 } });
  expect(
    rig
      .query(
        "SELECT user || ' ' || action || ' ' || (details ->> 'job') AS done FROM commands WHERE action LIKE 'setup-job%'",
      )
      .map(({ done }) => done),
  ).toEqual([
    ...['lead setup-job-edit next', 'lead setup-job-edit tags', 'lead setup-job-edit default'],
    ...['lead setup-job-rename tags', 'lead setup-job-retire labels'],
  ]);
});
