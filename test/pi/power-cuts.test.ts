import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { posDescriptor, posReports } from '../../src/cli/simulator/scanner-reports.ts';
import { seededRandom } from '../support/random.ts';
import { scratch } from '../support/scratch.ts';
import { startMosquitto } from '../support/system/mosquitto.ts';
import { watchLine } from '../support/system/plant.ts';
import { cleanSticker, expectEventsWhole, expectRecovered } from '../support/system/survival.ts';
import { boot } from './guest.ts';
import { INPUT_BYTES, inputEvents, plugIn } from './uhid.ts';

const CUTS = Number(process.env.CUTS ?? 2);
const COUNT = 19;

const AUDIT = `const db = new (require('/usr/lib/rollcall/node_modules/better-sqlite3'))('/data/rollcall/journal.db');
const one = (sql) => db.prepare(sql).pluck().get();
console.log(JSON.stringify([one('PRAGMA integrity_check'), one("SELECT count(*) FROM scans WHERE verdict = 'ok'"), one('SELECT count(*) FROM events')]));`;

it(`loses nothing that it published in ${CUTS} power cuts`, { timeout: (CUTS + 1) * 600_000 }, async () => {
  const random = seededRandom(5);
  const card = join(scratch(), 'sd.img');
  execFileSync('mke2fs', ['-q', '-t', 'ext4', card, '64M'], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
  });
  const broker = await startMosquitto();
  const plant = await watchLine(broker.url);
  let published = 0;

  for (let cut = 0; cut <= CUTS; cut++) {
    const guest = await boot('pi3', broker, { card });
    await plugIn(guest, posDescriptor);
    await guest.run({
      scanner: { type: 'hid' },
      gpio: { driver: 'onoff', run: { pin: 17 } },
      journal: { batchMs: 10, maxLagMs: 60_000 },
      job: { count: COUNT },
    });
    await plant.online();
    expect(await guest.level(17)).toBe(0);
    const scans = expectRecovered(plant, published, COUNT);

    if (cut === CUTS) {
      await guest.put('/audit.cjs', AUDIT);
      const [integrity, goodScans, events] = JSON.parse(
        (await guest.sh('node /audit.cjs')).split('\n').at(-1),
      );
      expect([integrity, goodScans]).toEqual(['ok', scans]);
      await expect.poll(() => plant.events().length).toBe(events);
      expectEventsWhole(plant);
      console.log(`${CUTS} power cuts: ${scans} scans and ${events} events, none lost.`);
      return;
    }
    // The scanner sends one roll's stickers over and over, beginning where the record ends.
    const web = Array.from({ length: COUNT + 1 }, (_, index) => cleanSticker(scans + index + 1, COUNT));
    await guest.put('/tmp/web', inputEvents(web.flatMap(posReports)));
    await plant.resume();
    const feed = `dd if=/tmp/web bs=${INPUT_BYTES} skip=$n count=1 status=none >&3`;
    await guest.sh(`while :; do for n in $(seq 0 ${COUNT}); do ${feed}; done; done & true`);
    await expect.poll(() => plant.state().scans).toBeGreaterThan(scans);
    await sleep(random.between(0, 3000));
    await guest.pullPlug();
    await plant.offline();
    published = plant.state().scans;
  }
});
