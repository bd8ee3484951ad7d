import { existsSync, watch } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { rollcall } from '../../support/program.ts';
import { openPage } from '../../support/system/browser.ts';
import { setUpNewLine } from '../../support/system/first-run.ts';
import { setUpPageRig } from '../../support/system/page-rig.ts';
import { setupCalls } from '../../support/system/setup.ts';

it('backs up a running line, and restores it from the page on another, stopped at the same sticker', {
  timeout: 240_000,
}, async () => {
  const [old, other] = await Promise.all([setUpPageRig(), setUpPageRig()]);
  await old.serve('XX1 1 2 3');
  await expect.poll(() => old.query('SELECT seq FROM scans')).toHaveLength(4);
  const { seal } = JSON.parse(rollcall(['audit', '--config', old.config, '--json']).stdout);
  const screen = await openPage(old.url);
  await screen.signIn('lead', '90210');
  await screen.press('Set-up');
  await screen.press('Backup');
  await screen.page.getByLabel('Passphrase').fill('a long passphrase');
  const [download] = await Promise.all([
    // The set-up's thread has a low priority, so it can be slow on a busy computer.
    screen.page.waitForEvent('download', { timeout: 80_000 }),
    screen.press('Download a backup'),
  ]);
  const file = join(old.folder, download.suggestedFilename());
  await download.saveAs(file);
  await screen.inspect('backup');
  await old.runOutputIs(1);
  await old.kill('SIGTERM');

  await other.start();
  await other.says('The page is at');
  const next = await openPage(other.url);
  await next.signIn('lead', '90210');
  for (const name of ['Set-up', 'Backup', 'Restore …', 'Restart for restoring']) await next.press(name);
  await next.shows('Choose a backup.');
  await next.page.locator('input[type=file]').setInputFiles(other.config);
  await next.shows('no backup of Rollcall');
  await next.page.locator('input[type=file]').setInputFiles(file);
  await next.shows(/Line line-1 Date .* Rolls 1 /);
  await next.page.getByLabel('Passphrase').fill('a long passphrase');
  await next.inspect('restore');
  await next.press('Replace with this backup');
  await expect.poll(() => other.program.output, { timeout: 80_000 }).toMatch(/has shut down[\s\S]*is ready/);
  // The second controller has become the first line, so it connects to that line's broker.
  await old.plant.online();
  await old.plant.until({ good: 3, phase: 'halted' });
  await other.runOutputIs(0);
  await expect
    .poll(() => other.query("SELECT user, ok FROM commands WHERE action = 'setup-restore'"))
    .toEqual([{ user: 'lead', ok: 1 }]);
  expect(rollcall(['audit', '--config', other.config, '--seal', seal]).status).toBe(0);
  await next.shows('lead', '.person');
  expect(await other.program.kill('SIGTERM')).toBe(0);
});

it('restores on a fresh card, which a kill in the middle leaves fresh or restored', {
  timeout: 240_000,
}, async () => {
  const fresh = await setUpNewLine();
  const old = await setUpPageRig();
  await old.serve('XX1 1 2 3');
  await expect.poll(() => old.query('SELECT seq FROM scans')).toHaveLength(4);
  const calls = await setupCalls(old.url);
  const file = await calls.download((await calls.ask('backup.make', {})).file);
  await old.kill('SIGTERM');

  const [ticket, ana] = ['a'.repeat(32), { name: 'Ana', pin: '4711' }];
  const visitor = await setupCalls(fresh.url, null);
  await visitor.ask('claim.code', { ticket, code: fresh.code() });
  await visitor.ask('claim.supervisor', { ticket, ...ana });
  async function restore() {
    const owner = await setupCalls(fresh.url, ana);
    return owner.attempt('backup.restore', { upload: await owner.upload(file) });
  }
  const killed = new Promise((resolve) => {
    const watcher = watch(fresh.dataDir, (_, name) => {
      if (name !== 'journal.db') return;
      watcher.close();
      resolve(fresh.program.kill('SIGKILL'));
    });
  });
  await Promise.all([restore().catch(() => {}), killed]);
  await fresh.start();
  expect(existsSync(join(fresh.dataDir, 'journal.db'))).toBe(existsSync(fresh.config));
  if (!existsSync(fresh.config)) expect(await restore()).toMatchObject({ answer: { isStarting: true } });
  await old.plant.online();
  await old.plant.until({ good: 3, phase: 'halted' });
  await expect
    .poll(() => fetch(`${fresh.url}page/names`).then((answer) => answer.json(), String), { interval: 200 })
    .toEqual(['shift-a', 'lab', 'lead', 'Ana']);
  expect(await fresh.program.kill('SIGTERM')).toBe(0);
});
