// What the journal costs: in time to the pin, in wear of the card, and at start-up. Arguments name the parts to run.
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { quantile, setUp } from './rig.mjs';

const ROLL = 10_000;
const sticker = (index) => (index % ROLL === 0 ? 'XX0001' : `NN${String(index % ROLL).padStart(4, '0')}`);
const stickers = (from, count) => Array.from({ length: count }, (_, index) => sticker(from + index));

async function stops() {
  for (const syncMs of [0, 500]) {
    const rig = await setUp();
    const library = join(rig.folder, 'slow-sync.so');
    execFileSync('cc', ['-shared', '-fPIC', '-o', library, 'test/support/slow-sync.c']);
    await rig.start({ LD_PRELOAD: library, SYNC_DELAY_MS: String(syncMs) });
    const times = [];
    for (let stop = 0; stop < 100; stop++) {
      await rig.resume();
      // These are on their way to the disk when the defect comes.
      rig.send(stickers(stop * 12, 10));
      await sleep(300);
      times.push(await rig.timeStop(sticker(stop * 12 + 11)));
    }
    const [median, p99] = [0.5, 0.99].map((share) => Math.round(quantile(times, share)));
    console.log(`scan to pin, ${syncMs} ms added to each sync: median ${median} µs, worst of 100 ${p99} µs`);
    await rig.kill();
    rig.close();
  }
}

async function wear() {
  for (const perSecond of [33, 5]) {
    const rig = await setUp();
    await rig.start();
    await rig.resume();
    const before = rig.bytesWritten();
    const count = perSecond * 60;
    const startedAt = performance.now();
    for (let index = 0; index < count; index++) {
      await sleep(startedAt + (index * 1000) / perSecond - performance.now());
      rig.send([sticker(index)]);
    }
    await rig.recorded(count);
    console.log(
      `${perSecond} stickers/s: ${Math.round((rig.bytesWritten() - before) / count)} bytes written per sticker`,
    );
    await rig.kill();
    rig.close();
  }
}

async function startUp() {
  const rig = await setUp();
  let scans = 0;
  for (const history of [ROLL, 10_000_000]) {
    await rig.start();
    await rig.resume();
    for (; scans < history + ROLL / 2; scans += ROLL / 2) {
      await rig.recorded(scans - ROLL);
      rig.send(stickers(scans, ROLL / 2));
    }
    await rig.recorded(scans);
    await rig.kill();
    const times = [];
    for (let run = 0; run < 9; run++) {
      times.push(await rig.start());
      await rig.kill();
    }
    const stored = Math.round(statSync(rig.journal).size / scans);
    console.log(
      `${scans} scans: ready in ${Math.round(quantile(times, 0.5))} ms (median of 9), ${stored} bytes stored per scan`,
    );
  }
  rig.close();
}

const parts = { stops, wear, 'start-up': startUp };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) await parts[name]();
process.exit(0);
