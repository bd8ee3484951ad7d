// Runs several controllers at once, which take turns at every stop. A noisy host then slows all of them alike.
import { fakeSysfs } from '../support/system/sysfs.mjs';
import { bringUp } from './controllers.mjs';
import { promptly, RUN, schedule, setUp } from './rig.mjs';
import { timeStops } from './timing.mjs';

/**
 * Each contender has a `web`, and a function `make` that returns its controller. Returns each contender's line with its
 * `times`. `more` may take further measurements before the controllers are ended.
 */
export async function inTurns(contenders, stops, more) {
  const pins = fakeSysfs();
  const lines = {};
  for (const [at, [name, { make, web }]] of Object.entries(contenders).entries()) {
    const rig = await setUp(pins, RUN + at);
    const controller = make(rig);
    const { child } = await bringUp(rig, controller);
    schedule(child, '--fifo', 1);
    lines[name] = { rig, controller, child, web, page: await controller.openPages?.(), times: [], scans: 0 };
  }
  await promptly(async () => {
    for (let stop = 0; stop < stops; stop++)
      for (const line of Object.values(lines)) {
        const { times, scans } = await timeStops(line.rig, line.controller, line.web, 1);
        line.times.push(...times);
        line.scans += scans;
      }
  });
  await more?.(lines);
  for (const { rig, child, page } of Object.values(lines)) {
    await page?.end();
    await child.end();
    await rig.close();
  }
  return lines;
}
