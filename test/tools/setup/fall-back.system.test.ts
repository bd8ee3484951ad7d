import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { launch, MAIN, rollcall } from '../../support/program.ts';
import { openPage } from '../../support/system/browser.ts';
import { setUpPageRig } from '../../support/system/page-rig.ts';
import { setupCalls } from '../../support/system/setup.ts';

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
])('comes back halted from %s, and says so until a supervisor has seen it', async (_, edit, reason) => {
  const rig = await setUpPageRig();
  await rig.serve('XX1 1 2');
  await fetch(`${rig.url}page/command`, {
    ...{ method: 'POST', headers: { 'Content-Type': 'application/json' } },
    body: '{"action":"stop"}',
  });
  expect(readdirSync(rig.folder).sort()).toEqual(['data', 'line.yaml']);
  const before = textOf(rig.config);
  await (await change(rig, (text) => edit(text, rig))).ask('restart', { into: 'line' });
  await expect
    .poll(() => rig.program.output, { timeout: 60_000 })
    .toMatch(/that worked are back[\s\S]*The page is at/);
  await rig.plant.until({ good: 2, phase: 'halted' });
  await rig.permitIs(0);
  expect([textOf(rig.config), textOf(`${rig.config}.failed`)]).toEqual([before, edit(before, rig)]);

  const { ask } = await setupCalls(rig.url);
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

it('mends a file torn by a power cut, and only offers that for one that a hand has removed', async () => {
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
  await rig.permitIs(0);
  await rig.program.kill('SIGTERM');
});

it('takes back restored settings that do not start', async () => {
  const rig = await setUpPageRig({ mqtt: null });
  const before = textOf(rig.config);
  rig.launch();
  await rig.says('The page is at');
  const calls = await setupCalls(rig.url);
  writeFileSync(rig.config, before.replace('pin: 17', 'pin: 17\n  chip: no-such-chip'));
  const file = await calls.download((await calls.ask('backup.make', {})).file);
  writeFileSync(rig.config, before);
  await calls.ask('restart', { into: 'setup' });
  await rig.says(/held while it is set up[\s\S]*The page is at/);
  const held = await setupCalls(rig.url);
  await held.ask('backup.restore', { upload: await held.upload(file) });
  await rig.says(/that worked are back.*no-such-chip[\s\S]*is ready/);
  expect(textOf(rig.config)).toBe(before);
  await rig.permitIs(0);
  await rig.program.kill('SIGTERM');
});

it('leaves the pins of a running line alone when a second controller finds the settings broken', async () => {
  const rig = await setUpPageRig();
  await rig.serve('XX1 1');
  await rig.permitIs(1);
  rig.configure({ brakeMs: 'soon' });
  const second = launch(process.execPath, [
    MAIN,
    'run',
    '--config',
    rig.config,
    '--hold',
    `127.0.0.1:${rig.port}`,
  ]);
  await expect.poll(() => second.output).toMatch('A controller is running on');
  expect(await second.exited).toBe(2);
  expect(rig.pins.level(17)).toBe(1);
});
