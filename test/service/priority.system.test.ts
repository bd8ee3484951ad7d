import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { freePort } from '../support/port.ts';
import { setUpRig } from '../support/system/rig.ts';

const mayRunInRealTime = spawnSync('chrt', ['--fifo', '2', 'true']).status === 0;

function realTimeThreads({ child: { pid } }) {
  const priorityOf = (thread) =>
    readFileSync(`/proc/${pid}/task/${thread}/stat`, 'utf8').split(') ')[1].split(' ')[37];
  return readdirSync(`/proc/${pid}/task`)
    .filter((thread) => priorityOf(thread) !== '0')
    .map(Number);
}

it.runIf(mayRunInRealTime)('runs the loop in real time, and neither the journal nor the page', async () => {
  const rig = await setUpRig({ web: { port: await freePort() } });
  await rig.run('XX1 1');
  await rig.says('The page is at');
  await expect.poll(() => realTimeThreads(rig.program)).toEqual([rig.program.child.pid]);
});

it('says that it has no real-time priority, and still stops the line', async () => {
  const rig = await setUpRig();
  await rig.run('XX1 1', { PATH: rig.folder });
  await rig.says('Without real-time priority');
  expect(realTimeThreads(rig.program)).toEqual([]);
  await rig.runOutputIs(1);
  await rig.reader.send('3');
  await rig.runOutputIs(0);
});
