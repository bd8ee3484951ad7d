// Rollcall beside a Node-RED flow and a bare loop, in rounds that take turns.
import { setTimeout as sleep } from 'node:timers/promises';
import { bringUp, controllers, resume } from './controllers.mjs';
import { judge, median, quantile, shown, sized } from './figures.mjs';
import { installNodeRed, VERSION } from './node-red.mjs';
import { megabytes, promptly, schedule, setUp, webOf } from './rig.mjs';

const [ROUNDS, STOPS, BURST] = [sized('ROUNDS', 5), sized('STOPS', 200), 50_000];
const PAUSE_MS = 10;

/** Each stop comes after a resume and some good stickers, with the controller idle between them. */
export async function timeStops(rig, controller, web, stops) {
  const times = [];
  let scans = 0;
  while (times.length < stops) {
    await resume(rig, controller);
    const { good, after } = web.upToGap(4);
    for (const code of good) {
      rig.send([code]);
      await sleep(PAUSE_MS);
    }
    times.push(await rig.timeStop(after));
    scans += good.length + 1;
    await sleep(PAUSE_MS);
  }
  return { times, scans };
}

/** A QC block is not foreseen, so its stop waits for the chart's whole step. */
async function timeQualityStops(rig, controller, web, stops) {
  const block = Array.from({ length: 10 }, (_, index) => `QC${String(index + 1).padStart(4, '0')}`);
  const times = [];
  while (times.length < stops) {
    await resume(rig, controller);
    rig.send(web.take(1));
    await sleep(4 * PAUSE_MS);
    times.push(await rig.timeStop(block[0]));
    rig.send(block.slice(1));
    await sleep(PAUSE_MS);
  }
  return times;
}

/** Gives the scans per second, from the first byte until all are on record, and until the pin drops: the last is the only defect. */
export async function timeBurst(rig, controller, web, before, count) {
  await resume(rig, controller);
  await sleep(300);
  const { good, after } = web.upToGap(count - 1);
  const bytes = Buffer.from(`${[...good, after].join('\r')}\r`);
  rig.heard.events.length = 0;
  const startedAt = performance.now();
  const rateNow = () => ((good.length + 1) * 1000) / (performance.now() - startedAt);
  const judged = rig.pinWritten().then(rateNow);
  rig.socket.write(bytes);
  await controller.recorded(before + good.length + 1);
  const perSecond = rateNow();
  await sleep(300);
  const faults = rig.heard.events.filter(({ type, code }) => type === 'fault' && code !== after);
  if (faults.length > 0 || rig.isRunning())
    throw new Error(`The burst was misjudged: ${JSON.stringify(faults[0])}`);
  return { perSecond, judgedPerSecond: await judged, scans: good.length + 1 };
}

async function round(name) {
  const rig = await setUp();
  const controller = controllers[name](rig);
  // The first start makes the journal, or Node-RED's list of its nodes.
  const first = await bringUp(rig, controller);
  await sleep(300);
  await first.child.end('SIGTERM');
  await sleep(100);
  const { child, readyMs } = await bringUp(rig, controller);
  // Rollcall takes this priority itself. The others are given it, so that it is the programs that are compared.
  if (name !== 'Rollcall') schedule(child, '--fifo', 1);
  const page = await controller.openPages?.();
  const web = webOf();
  const { times, scans } = await promptly(() => timeStops(rig, controller, web, STOPS));
  const memory = megabytes(child, 'VmHWM');
  const { perSecond, judgedPerSecond } = await timeBurst(rig, controller, web, scans, BURST);
  const burstMemory = megabytes(child, 'VmHWM');
  const qualityTimes = page ? await promptly(() => timeQualityStops(rig, controller, web, STOPS / 4)) : [];
  await page?.end();
  await child.end(process.env.ROLLCALL_NODE_FLAGS ? 'SIGTERM' : 'SIGKILL');
  await rig.close();
  return { times, qualityTimes, readyMs, memory, perSecond, judgedPerSecond, burstMemory };
}

export async function versus() {
  installNodeRed();
  const names = Object.keys(controllers);
  const rounds = Object.fromEntries(names.map((name) => [name, []]));
  for (let turn = 0; turn < ROUNDS * names.length; turn++) {
    const name = names[(turn + Math.floor(turn / names.length)) % names.length];
    rounds[name].push(await round(name));
  }
  const [floor, flow, own] = names.map((name) => {
    const times = rounds[name].flatMap((one) => one.times);
    const of = (key) => median(rounds[name].map((one) => one[key]));
    return {
      'median µs': median(times),
      'p99 µs': quantile(times, 0.99),
      'burst /s': of('perSecond'),
      'to the pin /s': of('judgedPerSecond'),
      'peak MB': of('memory'),
      'MB in burst': of('burstMemory'),
      'ready ms': of('readyMs'),
    };
  });
  console.log(`${ROUNDS} rounds of ${STOPS} stops and a burst of ${BURST}, with Node-RED ${VERSION}:`);
  const row = (figures) =>
    Object.fromEntries(Object.entries(figures).map(([key, value]) => [key, shown(value)]));
  console.table({ floor: row(floor), 'Node-RED': row(flow), Rollcall: row(own) });
  const quality = rounds.Rollcall.flatMap((one) => one.qualityTimes);
  console.log(
    `Rollcall at a QC block: median ${shown(median(quality))} µs, p99 ${shown(quantile(quality, 0.99))} µs`,
  );
  judge('median, to the floor', own['median µs'] / floor['median µs'], { atMost: 1.25 });
  for (const [key, target] of Object.entries({
    'median µs': { atMost: 1 },
    'p99 µs': { atMost: 1 },
    'burst /s': { atLeast: 3 },
    'peak MB': { atMost: 0.85 },
    'ready ms': { atMost: 0.5 },
  }))
    judge(`${key}, to Node-RED`, own[key] / flow[key], target);
}
