/** What a person has typed or scanned is not lost, and what is hard to take back is asked first. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { loadSettings } from '../../../src/settings/load.ts';
import { write } from '../../support/card.ts';
import { openPage } from '../../support/system/browser.ts';
import { setUpPageRig } from '../../support/system/page-rig.ts';

async function openSetUp(settings, { scans, files = {}, ...options } = {}) {
  const rig = await setUpPageRig(settings);
  write(rig.folder, files);
  await (scans ? rig.run(scans) : rig.start());
  await rig.says('The page is at');
  const screen = await openPage(rig.url, options);
  await screen.signIn('lead', '90210');
  const field = (label) => screen.page.getByLabel(label);
  async function go(...names) {
    for (const name of names) await screen.press(name);
    // A sheet that opens moves the focus to its heading in the next frame, which would take it from a field.
    await screen.page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => setTimeout(done, 50))),
    );
  }
  async function scan(...codes) {
    await screen.page.locator('[data-listening=true]').waitFor();
    await rig.reader.write(codes.map((code) => `${code}\r\n`).join(''));
  }
  await go('Set-up');
  return { rig, screen, field, go, scan };
}

it('keeps a form through Stop, an alarm, Back and a reload, without its secrets', async () => {
  const { rig, screen, field, go } = await openSetUp({}, { scans: 'XX1 1' });
  await go('Broker');
  await field('The broker’s address').fill('ws://127.0.0.1:1/mqtt?token=s3cr3t');
  await field('User').fill('press');
  await field('Password').fill('hunter2');
  const interruptions = [
    () => go('Stop', 'Set-up'),
    async () => {
      await rig.plant.resume();
      await rig.reader.send('3');
      await screen.shows('NN0002', '.line');
      await go('Set-up');
    },
    () => go('Back'),
    async () => {
      await screen.page.reload();
      await screen.signIn('lead', '90210');
      await go('Set-up');
    },
  ];
  for (const interrupt of interruptions) {
    await interrupt();
    await go(/^Broker Not saved yet/);
    expect(await field('User').inputValue()).toBe('press');
  }
  expect(await field('The broker’s address').inputValue()).toBe('ws://127.0.0.1:1/mqtt?hidden');
  expect(await screen.page.evaluate(() => JSON.stringify([sessionStorage, localStorage]))).not.toMatch(
    /s3cr3t|hunter2/,
  );
  await screen.shows('It is not saved yet.');
  await screen.inspect('draft');
  await go('Discard');
  await expect.poll(() => field('The broker’s address').inputValue()).toBe(rig.cable.url);
  await go('Back', 'Settings', 'The file as text');
  await screen.page
    .locator('textarea')
    .fill(`${await screen.page.locator('textarea').inputValue()}# password: 0ther\nlanguage: de\n`);
  await go('Back', /^Settings Not saved yet/);
  expect(await screen.page.locator('textarea').inputValue()).toMatch(/# password: hidden\nlanguage: de\n$/);
  await go('Cancel', 'Back', 'Settings');
  await screen.shows('Who may do what');
});

it('stays signed in while stickers are scanned, says when that has ended, and goes on with the same stickers', async () => {
  const { screen, go, scan } = await openSetUp({ web: { idleMs: 6000 } });
  await go('Jobs', 'New job');
  for (let round = 0; round < 8; round++) {
    await scan('TK0001');
    await sleep(1000);
  }
  await scan('TK0002');
  await screen.shows('TK0001 TK0002');
  await screen.shows('You have been signed out. What you entered is kept');
  await screen.inspect('signed-out');
  await screen.signIn('lead', '90210');
  await screen.shows('TK0001 TK0002');
});

it('takes the stickers again when it has asked for that', async () => {
  const { screen, go, scan } = await openSetUp();
  await go('Jobs', 'New job');
  await scan('TK0001', 'Q-77', 'TK0003');
  await screen.shows('Scan them again');
  await scan('TK0003', 'TK0001', 'TK0002', 'TK0003');
  await screen.shows('Does a marker sticker begin each roll?');
});

it('takes a sign-out time in minutes, and does not turn 1.5 into 15', async () => {
  const { rig, screen, field, go } = await openSetUp();
  await go('Settings', 'This page');
  expect(await field('Sign out after (minutes) 1 to 720').inputValue()).toBe('2');
  await field('Sign out after').fill('');
  await field('Sign out after').pressSequentially('1.5');
  await go('Save');
  await screen.shows('Give a whole number');
  await screen.inspect('not-a-number');
  await field('Sign out after').fill('1800');
  await go('Save');
  await screen.shows('Sign out after (minutes): give a number from 1 to 720.');
  expect(readFileSync(rig.config, 'utf8')).not.toContain('idleMs');
  await field('Sign out after').fill('30');
  await go('Only after a sign-in', 'Save');
  await expect
    .poll(() => loadSettings(rig.config).web)
    .toMatchObject({ idleMs: 1_800_000, signInToRead: true });
});

it('asks before it renames or retires the job in use, or removes the broker, and says what follows', async () => {
  const files = { 'jobs/tags.yaml': 'count: 4\n' };
  const { rig, screen, field, go } = await openSetUp(
    { sparkplug: { group: 'hall' } },
    { files, hasTouch: true, size: { width: 390, height: 844 } },
  );
  await rig.plant.send(JSON.stringify({ id: 'a', action: 'select-job', job: 'tags' }));
  await go('Jobs', /^tags/, 'Rename');
  await field('Name of the job').fill('labels');
  await screen.doubleTap(screen.button('Rename'));
  await screen.shows(/Rename it to “labels”\? .* must use the new name/);
  await go('Cancel', 'Cancel', 'Retire');
  await screen.shows(/The line is using “tags”. Retire it\? The line goes on with/);
  await screen.inspect('retire');
  expect(existsSync(join(rig.folder, 'jobs/tags.yaml'))).toBe(true);
  await go('Retire');
  await expect.poll(() => existsSync(join(rig.folder, 'jobs/tags.yaml'))).toBe(false);

  await go('Back', 'Broker');
  await screen.doubleTap(screen.button('Remove the broker'));
  await screen.shows(/Remove the broker mqtt:.*Sparkplug is switched off too/);
  await screen.inspect('remove-broker');
  expect(loadSettings(rig.config).mqtt).toBeDefined();
  await go('Remove the broker');
  await rig.says(/has shut down[\s\S]*The page is at/);
  expect(readFileSync(rig.config, 'utf8')).not.toMatch(/mqtt|sparkplug/);
  await rig.program.kill('SIGTERM');
});

it('finds an order and a shift, keeps the results for Back, and shows times in the line’s zone', async () => {
  const settings = { job: { markers: 'none', count: 2 }, system: { timeZone: 'Asia/Tokyo' } };
  const { rig, screen, field, go } = await openSetUp(settings, { timezoneId: 'America/Lima' });
  const order = { order: 'A-100', customer: 'Acme', first: 'NN0001', total: 2 };
  await rig.plant.send(JSON.stringify({ id: 'a', action: 'start-order', ...order }));
  await rig.plant.resume();
  await rig.reader.send('1 2');
  await rig.plant.until({ verdict: { status: 'pass' } });
  const report = await (await fetch(`${rig.url}reports/roll/1.json`)).json();
  const inTokyo = (time) => new Date(time).toLocaleString('sv', { timeZone: 'Asia/Tokyo' });
  expect(report.timeZone).toBe('Asia/Tokyo');
  await go('Rolls');
  await screen.shows(inTokyo(report.openedAt).slice(0, -3));

  await go('Search');
  await field('or an order').fill('acm');
  await screen.page.keyboard.press('Enter');
  await screen.shows('Order A-100 Acme');
  await screen.inspect('search-order');
  await go(/^Order A-100/);
  await screen.shows('For the customer');
  await go('Back', 'Back');
  await field('or an order').fill('N000');
  await screen.page.keyboard.press('Enter');
  await go(/^NN0002/, /^Order A-100/, 'Back', 'Back');
  await screen.shows(/Search: N000 NN0002 .* NN0001/);

  await go('Back', 'Back', 'Shift summary');
  // A shift that begins at 22:00 has rolls of the next day too.
  const began = inTokyo((await (await fetch(`${rig.url}reports/shift/${report.closedAt}.json`)).json()).from);
  await field('The shifts of this day (Asia/Tokyo)').fill(began.slice(0, 10));
  await screen.inspect('shifts');
  const row = screen.page.getByRole('navigation', { name: began.slice(0, 16) });
  const link = await row.getByRole('link', { name: 'JSON' }).getAttribute('href');
  expect(await (await fetch(new URL(link, rig.url))).json()).toMatchObject({ rolls: [{ id: 1 }] });
});

it('keeps the form for an order through Back, and checks the record beside the page', async () => {
  const { screen, go } = await openSetUp({ job: { markers: 'none', count: 2 } });
  await go('Backup', 'Check the record', 'Back', /^Backup The result is waiting/);
  await screen.shows(/The record agrees with its audit chain. Keep this seal away from the Pi: \d+-\w{32}/);
  await screen.inspect('audit');

  await go('System', /^New order/);
  await screen.page.locator('.order input').fill('A-100');
  await screen.page.locator('.total input').fill('1.5');
  await go('Back', /^New order/);
  expect(await screen.page.locator('.order input').inputValue()).toBe('A-100');
  await screen.page.locator('.keypad .go').click();
  await screen.shows('give a whole number');
});
