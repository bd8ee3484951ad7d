// Rollcall beside a Node-RED flow and a bare loop, in rounds that take turns.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { bringUp, controllers } from './controllers.mjs';
import { judge, median, quantile, shown, sized } from './figures.mjs';
import { installNodeRed, VERSION } from './node-red.mjs';
import { megabytes, promptly, schedule, setUp, until, webOf } from './rig.mjs';
import { timeBurst, timeStops } from './timing.mjs';

const [ROUNDS, STOPS, BURST] = [sized('ROUNDS', 5), sized('STOPS', 200), 50_000];

/**
 * With the rig at ordinary priority, and the controller as it starts by itself. The rig may then have to wait for a
 * core before it sees the pin, so the controller's own time of writing it is taken too.
 */
async function timeAsItComes(rig, controller, web) {
  const file = join(rig.folder, 'stamps');
  const preload = `--require ${resolve('test/bench/stamp.cjs')}`;
  const env = { NODE_OPTIONS: preload, STAMPED_PIN: rig.pins.path(rig.run), STAMPS: file };
  const { child } = await bringUp(rig, controller, env);
  const page = await controller.openPages?.();
  const sent = [];
  const { times, scans } = await timeStops(rig, controller, web, STOPS, (code) => {
    const timed = rig.timeStop(code);
    sent.push(rig.sentAt);
    return timed;
  });
  child.kill('SIGUSR2');
  await until(() => existsSync(file));
  const stamps = readFileSync(file, 'utf8').split('\n').map(BigInt);
  await page?.end();
  await child.end('SIGTERM');
  const written = sent.map((sentAt) => Number(stamps.find((at) => at > sentAt) - sentAt) / 1000);
  return { reported: times, written, scans };
}

async function round(name) {
  const rig = await setUp();
  const controller = controllers[name](rig);
  const web = webOf();
  // This first start also makes the journal, or Node-RED's list of its nodes.
  const { scans: before, ...asItComes } = await timeAsItComes(rig, controller, web);
  // Only Rollcall remembers where the roll stood.
  const rest = name === 'Rollcall' ? web : webOf();
  await sleep(100);
  const { child, readyMs } = await bringUp(rig, controller);
  const page = await controller.openPages?.();
  // Rollcall takes this priority itself. The others are given it, so that it is the programs that are compared.
  if (name !== 'Rollcall') schedule(child, '--fifo', 1);
  const { times, scans } = await promptly(() => timeStops(rig, controller, rest, STOPS));
  const memory = megabytes(child, 'VmHWM');
  const burst = await timeBurst(rig, controller, rest, before + scans, BURST);
  const burstMemory = megabytes(child, 'VmHWM');
  await page?.end();
  await child.end(process.env.ROLLCALL_NODE_FLAGS ? 'SIGTERM' : 'SIGKILL');
  await rig.close();
  return { times, ...asItComes, readyMs, memory, ...burst, burstMemory };
}

export async function versus() {
  installNodeRed();
  const names = Object.keys(controllers).filter((name) => name.match(process.env.ONLY ?? ''));
  const rounds = Object.fromEntries(names.map((name) => [name, []]));
  for (let turn = 0; turn < ROUNDS * names.length; turn++) {
    const name = names[(turn + Math.floor(turn / names.length)) % names.length];
    rounds[name].push(await round(name));
  }
  const figures = names.map((name) => {
    const all = (key) => rounds[name].flatMap((one) => one[key]);
    const of = (key) => median(all(key));
    return {
      'median µs': of('times'),
      'p99 µs': quantile(all('times'), 0.99),
      'as it comes, median µs': of('reported'),
      'as it comes, p99 µs': quantile(all('reported'), 0.99),
      'as it comes, to the write, median µs': of('written'),
      'as it comes, to the write, p99 µs': quantile(all('written'), 0.99),
      'burst /s': of('perSecond'),
      'to the pin /s': of('judgedPerSecond'),
      'peak MB': of('memory'),
      'MB in burst': of('burstMemory'),
      'ready ms': of('readyMs'),
    };
  });
  console.log(`${ROUNDS} rounds of twice ${STOPS} stops and a burst of ${BURST}, with Node-RED ${VERSION}:`);
  const row = (key) => Object.fromEntries(names.map((name, at) => [name, shown(figures[at][key])]));
  console.table(Object.fromEntries(Object.keys(figures[0]).map((key) => [key, row(key)])));
  const [floor, flow, own] = figures;
  if (!own) return;
  judge('median, to the floor', own['median µs'] / floor['median µs'], { atMost: 1.35 });
  for (const [key, target] of Object.entries({
    'median µs': { atMost: 1 },
    'p99 µs': { atMost: 1 },
    'as it comes, p99 µs': { atMost: 1 },
    'as it comes, to the write, p99 µs': { atMost: 1 },
    'burst /s': { atLeast: 3 },
    'peak MB': { atMost: 0.85 },
  }))
    judge(`${key}, to Node-RED`, own[key] / flow[key], target);
}
