import { expect, it } from 'vitest';
import { openPage } from '../support/system/browser.ts';
import { setUpPageRig } from '../support/system/page-rig.ts';
import { setupCalls } from '../support/system/setup.ts';

it('takes calls and uploads from a supervisor alone, and restarts only a stopped line', async () => {
  const rig = await setUpPageRig();
  await rig.serve('XX1 1');
  const restart = async (user) => (await setupCalls(rig.url, user)).attempt('restart', { into: 'line' });
  expect(await restart(null)).toMatchObject({ status: 401 });
  expect(await restart({ name: 'lab', pin: '8150' })).toMatchObject({ status: 403 });
  expect(await restart()).toMatchObject({ status: 409, error: 'Stop the line first.' });
  expect((await fetch(`${rig.url}page/upload?at=0`, { method: 'POST', body: 'x' })).status).toBe(401);
  expect((await fetch(`${rig.url}page/download/..%2Fusers.json/x`)).status).toBe(404);
  const { attempt } = await setupCalls(rig.url);
  expect(await attempt('constructor')).toMatchObject({ status: 409 });
  await rig.runOutputIs(1);
});

it('restarts for testing and back without systemd, with the roll, the sign-in and a record of who did it', async () => {
  const rig = await setUpPageRig();
  await rig.serve('XX1 1 2');
  const screen = await openPage(rig.url);
  await screen.signIn('lead', '90210');
  await screen.press('Stop');
  await rig.runOutputIs(0);
  await screen.press('Set-up');
  await screen.inspect('setup-menu');
  await screen.press('Scanner');
  await screen.press('Restart for testing');
  await rig.says('held while it is set up');
  await screen.press('Back');
  await screen.shows('The line is being set up.');
  await screen.press('Start the controller');
  await rig.says(/has shut down[\s\S]*is ready/);
  await rig.plant.until({ good: 2, phase: 'halted' });
  await expect
    .poll(() =>
      rig.query("SELECT user, details ->> 'into' AS next FROM commands WHERE action = 'setup-restart'"),
    )
    .toEqual([
      { user: 'lead', next: 'setup' },
      { user: 'lead', next: 'line' },
    ]);
  await screen.shows('lead', '.person');
  expect(await rig.program.kill('SIGTERM')).toBe(0);
  await rig.plant.offline();
});
