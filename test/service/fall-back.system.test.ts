import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { lockDataDir } from '../../src/record/journal/lock.ts';
import { loadSettings } from '../../src/settings/load.ts';
import { freePort } from '../support/port.ts';
import { launch, MAIN, rollcall } from '../support/program.ts';
import { scratch, scratchFile } from '../support/scratch.ts';
import { openPage } from '../support/system/browser.ts';
import { setUpPageRig } from '../support/system/page-rig.ts';
import { setUpRig } from '../support/system/rig.ts';
import { setupCalls } from '../support/system/setup.ts';
import { fakeSysfs } from '../support/system/sysfs.mjs';

const textOf = (path) => readFileSync(path, 'utf8');

async function change(rig, edit) {
  const calls = await setupCalls(rig.url);
  const { version, text } = await calls.ask('settings.read');
  await calls.ask('settings.write', { version, text: edit(text) });
  return calls;
}

it.each([
  [
    'a pin that is not there',
    (text) => text.replace('pin: 17', 'pin: 17\n  chip: no-such-chip'),
    'no-such-chip',
  ],
  [
    'a page that cannot listen',
    (text, rig) => text.replace(`port: ${rig.port}`, `port: ${rig.broker.port}`),
    'is taken',
  ],
])('comes back stopped from %s, and says so until a supervisor has seen it', async (_, edit, reason) => {
  const rig = await setUpPageRig();
  await rig.serve('XX1 1 2');
  await fetch(`${rig.url}page/command`, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: '{"action":"stop"}',
  });
  expect(readdirSync(rig.folder).sort()).toEqual(['data', 'line.yaml']);
  const before = textOf(rig.config);
  const { ask } = await change(rig, (text) => edit(text, rig));
  await ask('restart', { into: 'line' });
  await expect
    .poll(() => rig.program.output, { timeout: 60_000 })
    .toMatch(/that worked are back[\s\S]*The page is at/);
  await rig.plant.until({ good: 2, phase: 'halted' });
  await rig.runOutputIs(0);
  expect([textOf(rig.config), textOf(`${rig.config}.failed`)]).toEqual([before, edit(before, rig)]);

  // The supervisor is still signed in.
  expect((await ask('settings.fallBack')).fellBack.reason).toContain(reason);
  await ask('settings.seen');
  expect((await ask('settings.fallBack')).fellBack).toBeNull();
  expect(
    rig.query("SELECT action, user FROM commands WHERE action LIKE 'setup-%'").map(Object.values),
  ).toEqual([
    ['setup-settings', 'lead'],
    ['setup-restart', 'lead'],
    ['setup-fall-back', null],
    ['setup-fall-back-seen', 'lead'],
  ]);
  expect(rollcall(['audit', '--config', rig.config]).status).toBe(0);
  await rig.program.kill('SIGTERM');
});

it('restores a file torn by a power cut, and only offers to restore one that a person has removed', async () => {
  const rig = await setUpPageRig();
  const start = async () => {
    const args = [MAIN, 'run', '--config', rig.config, '--hold', `127.0.0.1:${rig.port}`];
    rig.program = launch(process.execPath, args);
    await rig.says('The page is at');
  };
  const before = textOf(rig.config);
  await start();
  await change(rig, (text) => text.replace('brakeMs: 300', 'brakeMs: 400'));
  await rig.program.kill('SIGKILL');
  writeFileSync(rig.config, before.slice(0, 20));
  await start();
  await rig.says('torn, empty or missing');
  const screen = await openPage(rig.url);
  await screen.shows('The last ones that worked are back. Tell a supervisor.');
  await screen.signIn('lead', '90210');
  await screen.inspect('fell-back');
  await screen.press('I have seen it');
  await expect.poll(() => screen.page.locator('.fell-back').count()).toBe(0);
  expect(textOf(rig.config)).toBe(before);

  await rig.program.kill('SIGKILL');
  rmSync(rig.config);
  await start();
  await rig.says('cannot start');
  const { ask } = await setupCalls(rig.url);
  expect((await ask('settings.fallBack')).wayBack).toEqual({ runPin: 17, activeLow: false });
  await ask('settings.goBack');
  await rig.says('is ready');
  expect(textOf(rig.config)).toBe(before);
  await rig.runOutputIs(0);
  await rig.program.kill('SIGTERM');
});

/** Starts the controller directly in the set-up, which saves the test a restart. */
async function startInSetup(settings, env) {
  const rig = await setUpPageRig(settings);
  writeFileSync(join(rig.folder, 'data/start-in-setup'), '');
  rig.launch(env);
  await rig.says('The page is at');
  return rig;
}

it('takes back restored settings that do not start', async () => {
  const rig = await startInSetup({ mqtt: null });
  writeFileSync(rig.journal, gunzipSync(readFileSync('test/fixtures/released/replaced.db.gz')));
  const before = textOf(rig.config);
  const { ask, upload, download } = await setupCalls(rig.url);
  // This call shows that a supervisor is at work. Without it, changing the file would end the set-up.
  await ask('settings.read');
  writeFileSync(rig.config, before.replace('pin: 17', 'pin: 17\n  chip: no-such-chip'));
  const file = await download((await ask('backup.make', {})).file);
  writeFileSync(rig.config, before);
  await ask('backup.restore', { upload: await upload(file) });
  await rig.says(/that worked are back.*no-such-chip[\s\S]*is ready/);
  expect(textOf(rig.config)).toBe(before);
  await rig.runOutputIs(0);
  await rig.program.kill('SIGTERM');
});

it('leaves the pins alone when the settings are broken and another controller has the line', async () => {
  const [folder, pins] = [scratch(), fakeSysfs()];
  const text = 'line: a\ndataDir: data\ngpio: { driver: onoff, run: { pin: 17 } }\nbrakeMs: soon\n';
  const lock = lockDataDir(join(folder, 'data'));
  pins.force(17, 1);
  const config = scratchFile('line.yaml', text, folder);
  const second = launch(process.execPath, [
    MAIN,
    'run',
    '--config',
    config,
    '--hold',
    `127.0.0.1:${await freePort()}`,
  ]);
  await expect.poll(() => second.output).toMatch('A controller is running on');
  expect([await second.exited, pins.level(17)]).toEqual([2, 1]);
  lock.release();
});

it('takes back an address at which nobody reaches the page, and nothing else', async () => {
  const rig = await startInSetup({ mqtt: null }, { ROLLCALL_ADDRESS_TRIAL_MS: '500' });
  const { ask } = await setupCalls(rig.url);
  expect(await ask('settings.fallBack')).toMatchObject({ addressTrialMs: 500 });
  const values = { 'system.address': '127.0.0.2/8', brakeMs: 400 };
  await ask('settings.set', { version: (await ask('settings.read')).version, values });
  await ask('restart', { into: 'line' });
  await rig.says(/Nobody opened the page at 127.0.0.2[\s\S]*is ready/);
  const { system, brakeMs } = loadSettings(rig.config);
  expect([system?.address, brakeMs]).toEqual([undefined, 400]);
  await rig.runOutputIs(0);
  await rig.program.kill('SIGTERM');
});

it('ends the trial of an address at the first request that comes in at it', async () => {
  const [port, system] = [await freePort(), { address: '127.0.0.1/8' }];
  const rig = await setUpRig({ mqtt: null, web: { port }, system });
  const note = scratchFile('line.yaml.address', JSON.stringify({ tried: system, old: {} }), rig.folder);
  rig.launch({ ROLLCALL_ADDRESS_TRIAL_MS: '600000' });
  await rig.says('The page is at');
  expect(existsSync(note)).toBe(true);
  await fetch(`http://127.0.0.1:${port}/`);
  await expect.poll(() => existsSync(note)).toBe(false);
});
