import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { query } from '../../support/query.ts';
import { scratch } from '../../support/scratch.ts';
import { codeIn, setUpNewLine } from '../../support/system/first-run.ts';
import { setUpPageRig } from '../../support/system/page-rig.ts';
import { setupCalls } from '../../support/system/setup.ts';

const ticket = 'a'.repeat(32);
const ana = { name: 'Ana', pin: '4711' };

it('keeps its code and its step through power cuts, and gets only one owner', async () => {
  const notes = scratch();
  const line = await setUpNewLine({ RUNTIME_DIRECTORY: notes });
  const cutPower = () => line.program.kill('SIGKILL').then(line.start);
  const code = line.code();
  expect(codeIn(readFileSync(join(notes, 'status'), 'utf8'))).toBe(code);
  const visitor = await setupCalls(line.url, null);
  expect(await visitor.attempt('firstRun.progress')).toMatchObject({ status: 401 });
  expect(await visitor.attempt('claim.supervisor', { ticket, ...ana })).toMatchObject({ status: 409 });
  expect(readdirSync(line.folder, { recursive: true })).toEqual(['data', 'data/claim-code']);

  await cutPower();
  expect(line.code()).toBe(code);
  await visitor.ask('claim.code', { ticket, code });
  await visitor.ask('claim.supervisor', { ticket, ...ana });
  expect(codeIn(readFileSync(join(notes, 'status'), 'utf8'))).toBeUndefined();
  let owner = await setupCalls(line.url, ana);
  const basics = { line: 'press-2', language: 'de', timeZone: 'Europe/Berlin', signInToRead: false };
  for (const wrong of [{ line: 'a/b' }, { timeZone: '../etc' }])
    expect(await owner.attempt('firstRun.basics', { ...basics, ...wrong })).toMatchObject({ status: 409 });
  await owner.ask('firstRun.basics', basics);
  await owner.ask('firstRun.reach', { step: 'pins' });
  await owner.ask('firstRun.reach', { step: 'scanner' });
  expect(await owner.attempt('firstRun.finish')).toMatchObject({ error: 'Go through all the steps first.' });

  await cutPower();
  expect([line.code(), existsSync(line.config)]).toEqual([undefined, false]);
  expect(await visitor.ask('claim.watch', { ticket })).toEqual({ isOpen: false, hasSupervisor: true });
  owner = await setupCalls(line.url, ana);
  expect(await owner.ask('firstRun.progress')).toEqual({ reached: 'pins', basics });
  await owner.ask('firstRun.reach', { step: 'start' });
  // When two pages finish at once, the second must not overwrite the settings with the defaults.
  await Promise.allSettled([owner.attempt('firstRun.finish'), owner.attempt('firstRun.finish')]);
  await expect.poll(() => line.program.output).toMatch('Line press-2 is ready');
  expect(parse(readFileSync(line.config, 'utf8'))).toMatchObject({ system: { timeZone: 'Europe/Berlin' } });
  const changes = "SELECT action, user FROM commands WHERE action LIKE 'setup-%' AND error IS NULL";
  await expect
    .poll(() => query(join(line.dataDir, 'journal.db'), changes))
    .toEqual([
      { action: 'setup-claim', user: null },
      { action: 'setup-line', user: 'Ana' },
      { action: 'setup-first-run', user: 'Ana' },
    ]);

  await line.program.kill('SIGTERM');
  for (const path of [line.config, join(line.dataDir, 'users.json')]) rmSync(path);
  await line.start();
  expect(await visitor.attempt('claim.code', { ticket, code })).toMatchObject({ status: 409 });
  expect(line.code()).toBeUndefined();
});

it('keeps the commissioning on record, and sees a frozen controller stop the machine', async () => {
  const rig = await setUpPageRig();
  await rig.serve('XX1 1');
  await rig.runOutputIs(1);
  const { ask, attempt } = await setupCalls(rig.url);
  expect(await attempt('firstRun.finish')).toMatchObject({ error: 'The first set-up is over.' });
  expect((await ask('commissioning.state')).seenAt.frozen).toBeUndefined();
  await ask('commissioning.freeze');
  await rig.runOutputIs(0);
  await expect
    .poll(async () => (await ask('commissioning.state')).seenAt, { interval: 200 })
    .toHaveProperty('frozen');
  expect(await attempt('commissioning.freeze')).toMatchObject({ error: 'Let the machine run first.' });

  await ask('commissioning.record', { check: 'frozen', result: 'failed' });
  await ask('commissioning.record', { check: 'frozen', result: 'passed' });
  await ask('commissioning.record', { check: 'covered', result: 'skipped' });
  const by = { user: 'lead', at: expect.stringMatching(/^\d{4}-/) };
  expect((await ask('commissioning.state')).results).toEqual({
    frozen: { result: 'passed', ...by },
    covered: { result: 'skipped', ...by },
  });
  expect(rig.query("SELECT seq FROM commands WHERE action = 'setup-commissioning'")).toHaveLength(3);
});
