import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch, scratchFile } from '../../support/scratch.ts';
import { openPage } from '../../support/system/browser.ts';
import { setUpPageRig } from '../../support/system/page-rig.ts';
import { setupCalls } from '../../support/system/setup.ts';

it('checks a running line without stopping it, and makes a bug report with no secret', async () => {
  const key = `AAAA${'k'.repeat(50)}`;
  const rig = await setUpPageRig({
    mqtt: { username: 'line', passwordFile: scratchFile('password', 'planted-password\n', scratch()) },
    system: { users: [{ name: 'bo', role: 'operator', pin: '73918462' }], sshKeys: [`ssh-ed25519 ${key}`] },
  });
  appendFileSync(rig.config, '# The door opens with planted-comment\n');
  await rig.serve('XX1 1 2');
  const { ask, download, token } = await setupCalls(rig.url);
  const { findings } = await ask('checkup.run');
  expect(findings).toContainEqual(expect.objectContaining({ check: 'scanner', status: 'ok' }));
  const report = String(await download(await ask('checkup.report')));
  const { users } = JSON.parse(readFileSync(join(rig.folder, 'data/users.json'), 'utf8'));
  const hashes = users.flatMap(({ pin }) => [pin.hash, pin.salt]);
  expect(['planted', '73918462', key, token, ...hashes].filter((secret) => report.includes(secret))).toEqual(
    [],
  );
  expect(JSON.parse(report)).toMatchObject({
    settings: { line: 'line-1' },
    journal: { scans: { length: 3 } },
  });
  expect(report).toContain('is ready');
  await rig.reader.send('3');
  await rig.plant.until({ good: 3 });
  await rig.runOutputIs(1);
});

it("shows the technician's screens, and changes a setting and a user by them", async () => {
  const rig = await setUpPageRig();
  await rig.serve('XX1 1 2 4');
  const screen = await openPage(rig.url);
  const fill = (label, text) => screen.page.getByLabel(label, { exact: true }).fill(text);
  await screen.signIn('lead', '90210');
  await screen.press('Set-up');
  for (const [name, text] of [
    ['Scans as they come', /NN0004.*NN0002 Good/],
    ['Log', 'is ready'],
    ['Clock', 'The two clocks agree.'],
    ['Check-up', 'There is no watchdog relay'],
  ]) {
    await screen.press(name);
    await screen.shows(text);
    await screen.inspect(name);
    await screen.press('Back');
  }
  await screen.press('Users and PINs');
  await screen.press('Add a user');
  await fill('Name', 'Ana');
  await fill('New PIN (4 to 12 digits)', '2468');
  await fill('The PIN once more', '2468');
  await screen.inspect('user');
  await screen.press('Save');
  await screen.shows('Ana operator');
  await screen.press('Back');

  await screen.press('Settings');
  await screen.page.locator('.menu').getByRole('button', { name: 'Line', exact: true }).click();
  await screen.inspect('settings-line');
  await fill(/^Braking time/, '450');
  await screen.press('Save');
  await screen.shows('once the controller has restarted');
  expect(readFileSync(rig.config, 'utf8')).toContain('brakeMs: 450');
  await screen.press('The file as text');
  await screen.inspect('settings-text');
  const report = await (await fetch(`${rig.url}reports/roll/1.html`)).text();
  expect(report).toMatch(/User added · Ana, operator.*Settings changed · brakeMs 300 → 450/s);
});
