// Compares the time from scan to pin on a quiet line and on one with a slow disk, no broker and a crowd of open pages.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { hashPin, writeUsers } from '../../src/settings/users.ts';
import { buildSlowSync } from '../support/system/programs.ts';
import { bringUp, resume, rollcall } from './controllers.mjs';
import { judge, median, quantile, shown, sized } from './figures.mjs';
import { promptly, setUp, webOf } from './rig.mjs';
import { timeStops } from './timing.mjs';

const STOPS = sized('STOPS', 200);
const job = { digits: 7, count: 1_000_000 };

async function post(url, body, token) {
  const headers = { 'Content-Type': 'application/json', Authorization: `Bearer ${token}` };
  return (await fetch(url, { method: 'POST', headers, body: JSON.stringify(body) })).json();
}

/** Times stops, and resumes the line through its page because the broker may be down. */
async function timeFromPage(rig, controller, web) {
  const { token } = await post(`${controller.url}page/sign-in`, { name: 'bench', pin: '4711' });
  const answers = [];
  const page = {
    resume: () => answers.push(post(`${controller.url}page/command`, { action: 'resume' }, token)),
  };
  const { times } = await promptly(() => timeStops(rig, page, web, STOPS));
  // Each answer waits for the disk. Ending the controller before they have come would make their requests fail.
  await Promise.all(answers);
  return times;
}

export async function load() {
  const rig = await setUp();
  const slowDisk = buildSlowSync(rig.folder, { SYNC_DELAY_MS: '500' });
  const quiet = rollcall(rig, { job });
  await writeUsers(quiet.dataDir, [
    { name: 'bench', role: 'operator', pin: await hashPin('4711'), slate: '' },
  ]);
  const web = webOf(job);

  let { child } = await bringUp(rig, quiet);
  await resume(rig, quiet);
  for (let scans = 50_000; scans <= job.count; scans += 50_000) {
    rig.send(web.take(50_000));
    await quiet.recorded(scans);
  }
  await child.end('SIGTERM');

  ({ child } = await bringUp(rig, quiet));
  const calm = await timeFromPage(rig, quiet, web);
  await child.end('SIGTERM');

  const burdened = rollcall(rig, { job }, slowDisk);
  ({ child } = await bringUp(rig, burdened));
  await rig.broker.end();
  const crowd = await burdened.openPages('crowd');
  await sleep(1000);
  const loaded = await timeFromPage(rig, burdened, web);
  crowd.stdin.end();
  console.log(String((await once(crowd.stdout, 'data'))[0]).trim());
  await child.end();
  await rig.close();

  for (const [name, times] of Object.entries({ quiet: calm, loaded }))
    console.log(
      `${name}, ${STOPS} stops: median ${shown(median(times))} µs, p99 ${shown(quantile(times, 0.99))} µs, worst ${shown(quantile(times, 1))} µs`,
    );
  judge(
    'p99 with 500 ms syncs, no broker and the crowd, to quiet',
    quantile(loaded, 0.99) / quantile(calm, 0.99),
    { atMost: 2 },
  );
}
