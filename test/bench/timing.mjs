// How a stop and a burst are timed.
import { setTimeout as sleep } from 'node:timers/promises';
import { resume } from './controllers.mjs';

const PAUSE_MS = 10;

/** Each stop comes after a resume and some good stickers, with the controller idle between them. */
export async function timeStops(rig, controller, web, stops, time = rig.timeStop) {
  const times = [];
  let scans = 0;
  while (times.length < stops) {
    await resume(rig, controller);
    const { good, after, rest = [] } = web.upToGap(4);
    for (const code of good) {
      rig.send([code]);
      await sleep(PAUSE_MS);
    }
    times.push(await time(after));
    if (rest.length > 0) rig.send(rest);
    scans += good.length + 1 + rest.length;
    await sleep(PAUSE_MS);
  }
  return { times, scans };
}

/**
 * Sends a burst whose last scan is its only defect. Returns two rates, both timed from the first byte: `perSecond`
 * until all scans are recorded, and `judgedPerSecond` until the run output drops.
 */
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
