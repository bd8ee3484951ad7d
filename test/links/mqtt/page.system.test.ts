import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { openPage } from '../../support/system/browser.ts';
import { startMosquitto } from '../../support/system/mosquitto.ts';
import { setUpPageRig } from '../../support/system/page-rig.ts';

it("shows what the broker cannot promise, and takes the plant's names in the settings", async () => {
  const { url } = await startMosquitto('retain_available false');
  const rig = await setUpPageRig({ mqtt: { url } });
  rig.launch();
  await rig.says('The page is at');
  const screen = await openPage(rig.url);
  const fill = (label, text) => screen.page.getByLabel(label, { exact: true }).fill(text);
  await screen.signIn('lead', '90210');
  await screen.press('System');
  await screen.shows("Ask the broker's owner for retained messages.");

  await screen.press('Set-up');
  await screen.press('Settings');
  await screen.press('Names on the broker');
  await fill('Topics begin with', 'acme/#');
  await fill('Client ID', 'press7');
  await screen.press('Save');
  await screen.shows('without "+", "#"');
  await screen.inspect('broker-names');
  await fill('Topics begin with', 'acme/hall-1');
  await screen.press('Save');
  await screen.shows('once the controller has restarted');
  expect(parse(readFileSync(rig.config, 'utf8')).mqtt).toMatchObject({
    topicPrefix: 'acme/hall-1',
    clientId: 'press7',
  });
});
