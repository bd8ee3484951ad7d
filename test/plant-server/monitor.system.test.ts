import { join } from 'node:path';
import { expect, it } from 'vitest';
import { stringify } from 'yaml';
import { freePort } from '../support/port.ts';
import { launch, MAIN, rollcall } from '../support/program.ts';
import { query } from '../support/query.ts';
import { scratch, scratchFile } from '../support/scratch.ts';
import { openPage, SIZES } from '../support/system/browser.ts';
import { startMosquitto } from '../support/system/mosquitto.ts';
import { setUpPageRig } from '../support/system/page-rig.ts';
import { startReader } from '../support/system/reader.ts';
import { setUpRig } from '../support/system/rig.ts';

async function openMonitor(url) {
  const port = await freePort();
  const program = launch(process.execPath, [MAIN, 'monitor', '--broker', url, '--port', port]);
  await expect.poll(() => program.output).toContain(`The plant page is at http://127.0.0.1:${port}/`);
  return { program, ...(await openPage(`http://127.0.0.1:${port}/`, { size: SIZES.desk })) };
}

it('shows each line, the stopped and offline first, through junk and a restart of the broker', async () => {
  const rig = await setUpPageRig();
  await rig.serve('XX1 1-20');
  const publish = (topic, payload) =>
    rig.plant.client.publishAsync(`rollcall/${topic}`, payload, { qos: 1, retain: true });
  const other = (changes) =>
    JSON.stringify({
      phase: 'enumeratedRun',
      job: '<b>x',
      good: 1,
      scans: 2,
      roll: { count: 9 },
      stop: null,
      ...changes,
    });
  await publish('a-runs/state', other());
  await publish('a-runs/availability', 'online');
  await publish('b-gone/state', other());
  await publish('b-gone/availability', 'offline');
  const { shows, press, page, inspect, program } = await openMonitor(rig.broker.url);
  await shows(
    /^b-gone OFFLINE.*a-runs RUNNING.* <b>x 1 \/ 9 line-1 RUNNING .*In a roll default 20 \/ 9,999$/,
  );

  for (const junk of [
    '{',
    'null',
    '[]',
    other({ good: 'many' }),
    other({ stop: { causes: [] } }),
    Buffer.alloc(3e5, 0xff),
  ])
    for (const name of [
      'a-runs/state',
      'a-runs/health',
      'a-runs/event',
      'a-runs/availability',
      'junk/state',
      '<img>/state',
    ])
      await publish(name, junk);
  await publish(
    'a-runs/health',
    JSON.stringify({
      heldMs: null,
      isStandingBack: false,
      version: '9',
      host: 'h',
      twin: null,
      page: 'javascript:alert(1)',
    }),
  );
  await rig.reader.send('22');
  await shows(/^line-1 STOPPED 0:00:0[2-9] Gap default 21 \/ 9,999 b-gone OFFLINE.*a-runs RUNNING.*1 \/ 9$/);
  await publish('a-runs/state', other({ phase: 'halted', stop: { causes: ['from-a-newer-version'] } }));
  await shows('from-a-newer-version');
  await press(/a-runs/);
  await shows('Rollcall 9');
  expect(await page.getByRole('link').count()).toBe(0);
  await press('Back');
  await press(/line-1/);
  await shows('Read NN0022 where NN0021 was due.');
  expect(await page.getByRole('link', { name: "Open the line's page" }).getAttribute('href')).toBe(rig.url);
  await inspect('plant-line');
  await press('Back');
  await publish('b-gone/availability', '');
  await shows(/^(?!.*b-gone)/);

  await rig.broker.process.kill('SIGKILL');
  await shows('NO CONNECTION The monitor cannot reach the broker.');
  await startMosquitto('', rig.broker.port);
  await shows(/^line-1 STOPPED.*a-runs OFFLINE/);
  await rig.kill();
  await shows('line-1 OFFLINE');
  expect(await program.kill('SIGTERM')).toBe(0);
  await shows('cannot see the monitor');
});

it('keeps a failed roll in sight, and still reads a line that publishes no verdicts', async () => {
  const rig = await setUpPageRig({ job: { count: 5, stopAtEnd: true, faults: { gap: 'warn' } } });
  await rig.serve('XX1 1 3-5 EE1');
  const stop = { causes: ['end-of-roll'] };
  const older = { phase: 'halted', job: 'default', good: 0, scans: 2, roll: null, stop };
  await rig.plant.client.publishAsync('rollcall/older/state', JSON.stringify(older), { retain: true });
  await rig.plant.client.publishAsync('rollcall/older/availability', 'online', { retain: true });
  const { shows, press, inspect } = await openMonitor(rig.broker.url);
  await shows(/line-1 STOPPED.*Roll 1 FAILED/, '.tile.stopped');
  await shows('older ROLL DONE', '.tile.change');
  await rig.plant.resume();
  await rig.reader.send('XX2 1-2 QC1-10');
  await rig.plant.until({ last: 'QC0010' });
  await rig.plant.resume();
  await rig.reader.send('3-5 EE2');
  await rig.plant.until({ verdict: { id: 2 } });
  await rig.plant.resume();
  await shows(/line-1 RUNNING.*Roll 1 FAILED/, '.tile.running');
  await inspect('plant-failed');
  await press(/line-1/);
  await shows(/Roll 1 FAILED.*Roll 2 AWAITING QC/, '.verdict');
  await shows('Roll 2 · Awaiting QC', '.events');
  await inspect('plant-failed-line');
  await press('Back');
  await rig.plant.command('acknowledge');
  await shows('Roll 2 AWAITING QC', '.tile.running');
});

it('reports two controllers of one name, which neither knock each other off nor mix their events', async () => {
  const rig = await setUpRig();
  const { plant } = rig;
  await rig.run('XX1 1');
  const { shows } = await openMonitor(rig.broker.url);
  const reader = await startReader();
  const settings = {
    line: 'line-1',
    dataDir: join(scratch(), 'data'),
    scanner: reader.settings,
    gpio: { driver: 'simulated', run: { pin: 17 } },
    mqtt: { url: rig.broker.url },
  };
  const config = scratchFile('second.yaml', stringify(settings));
  const startSecondController = () => launch(process.execPath, [MAIN, 'run', '--config', config]);
  const second = startSecondController();
  await expect.poll(() => second.output).toMatch(/is also called line-1.*This one keeps off/);
  await rig.says(/is also called line-1.*That one keeps off/);
  await shows('Name used twice');
  await reader.send('XX7 5');
  // The second controller is killed below, so wait until its scans are on disk. Its log shows them earlier than that.
  await expect
    .poll(() => query(join(settings.dataDir, 'journal.db'), 'SELECT seq FROM scans'))
    .toHaveLength(2);
  expect(await plant.command('resume')).toMatchObject({
    ok: false,
    error: expect.stringContaining('only "stop"'),
  });
  expect(JSON.stringify([plant.seen.event, plant.seen.state])).not.toContain('XX0007');
  expect([rig.cable.connections, plant.seen.availability]).toEqual([1, ['online']]);

  await second.kill('SIGKILL');
  await expect.poll(() => plant.seen.availability).toEqual(['online', 'offline', 'online']);
  await shows(/^line-1 RUNNING(?!.*twice)/);
  await rig.kill('SIGTERM');
  startSecondController();
  await plant.until({ roll: { marker: 'XX0007' } });
});

it('shows simulated lines in the demo', async () => {
  const demo = launch(process.execPath, [MAIN, 'demo', '--lines', '24']);
  await expect.poll(() => demo.output).toContain('mosquitto_sub');
  const { page, shows, inspect } = await openPage(demo.output.match(/Plant +(\S+)/)[1], { size: SIZES.desk });
  await expect.poll(() => page.locator('.tile').count()).toBe(24);
  await shows(/demo QC STOP .*1,200\/min/);
  await inspect('plant');
  await demo.kill('SIGINT');
});

it.each([
  ['--broker http://127.0.0.1', '--broker: must be an address such as'],
  ['--broker mqtt://127.0.0.1:1 --password-file x', '--password-file: needs a username'],
  ['--broker mqtt://127.0.0.1:1 --port 70000', '--port:'],
])('refuses %s', (flags, why) => {
  expect(rollcall(['monitor', ...flags.split(' ')])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(why),
  });
});

it("shows how far a line's order has come", async () => {
  const rig = await setUpRig({ job: { markers: 'none', count: 5 } });
  await rig.run('');
  await rig.plant.send(JSON.stringify({ id: 1, action: 'start-order', order: 'A-17', first: 1, total: 20 }));
  await rig.reader.send('1-7');
  const { shows, inspect } = await openMonitor(rig.broker.url);
  await shows('default 2 / 5 Order A-17 35%');
  await inspect('plant-order');
});
