// How long a backup of 10 million scans takes from the page, and how long the Set-up tab's other calls wait meanwhile.
import { mkdtempSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { Peer } from '../../src/base/threads.ts';
import { writeUsers } from '../../src/settings/users.ts';
import { countedHistory, ORDER } from './history.mjs';
import { SCRATCH } from './rig.mjs';

const SCANS = 10_000_000;

export async function backup() {
  const folder = mkdtempSync(join(SCRATCH, 'backup-'));
  const { config, dataDir } = await countedHistory(folder, SCANS / ORDER);
  await writeUsers(dataDir, []);
  const places = {
    config,
    dataDir,
    stateDir: folder,
    noLine: 'asked',
    address: { host: '127.0.0.1', port: 8080 },
  };
  const thread = new Peer(new Worker('./dist/setup-thread.js', { workerData: places }), { ask() {} });
  const ask = (name, input = {}) => thread.call('answer', { name, input, author: null, sender: '' });
  console.log(`The journal has ${Math.round(statSync(join(dataDir, 'journal.db')).size / 1e6)} MB.`);

  async function measure(name, input) {
    const [startedAt, waits] = [performance.now(), []];
    let [answer, longestStill, movedAt, share] = [null, 0, startedAt, 0];
    void ask(name, input).then((given) => (answer = given));
    while (answer === null) {
      const askedAt = performance.now();
      const [state] = await Promise.all([ask('work.progress'), ask('settings.read')]);
      waits.push(performance.now() - askedAt);
      if (state.share > share) [movedAt, share] = [performance.now(), state.share];
      longestStill = Math.max(longestStill, performance.now() - movedAt);
      await sleep(200);
    }
    const seconds = (ms) => (ms / 1000).toFixed(1);
    console.log(
      `${name}: ${seconds(performance.now() - startedAt)} s. The slowest other call took ${Math.round(Math.max(...waits))} ms, and the bar stood still for at most ${seconds(longestStill)} s.`,
    );
    return answer;
  }

  await ask('settings.read');
  await measure('audit.run');
  const { file } = await measure('backup.make');
  const upload = await thread.call('receive', null, 0, new Uint8Array());
  renameSync(await thread.call('collect', file.id), join(dataDir, 'transfers', `${upload}.in`));
  await measure('backup.look', { upload });
  await measure('backup.restore', { upload });
  rmSync(folder, { recursive: true });
}
