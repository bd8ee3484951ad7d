import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { nn } from '../../support/stickers.ts';
import { openPage } from '../../support/system/browser.ts';
import { setUpPageRig } from '../../support/system/page-rig.ts';

const LANES = { count: 20, lanes: { count: 4, offset: 100 } };
const row = (text) => Array(4).fill(text).join();
const rows = (...numbers) =>
  numbers.map((number) => [0, 100, 200, 300].map((lane) => nn(lane + number)).join());

async function opened(job, scans, settings = {}) {
  const rig = await setUpPageRig({ job, ...settings });
  await rig.serve(scans);
  const screen = await openPage(rig.url, { hasTouch: true });
  await screen.signIn('lead', '90210');
  const acted = () => rig.plant.events().filter(({ type }) => type === 'action');
  return { rig, acted, ...screen };
}

it('keeps every question open after a double tap, and says what each action will do to which rolls', {
  timeout: 240_000,
}, async () => {
  const scans = [row('XX0001'), ...rows(1, 2, 4), row('QC0001')].join(' ');
  const { acted, button, press, shows, doubleTap, inspect } = await opened(LANES, scans);
  const questions = [
    [
      ['1'],
      /^Scrap roll 1/,
      'Lane 1 · Roll 1 · NN0001 to NN0020: the verdict will be “Scrapped”, with 3 of 20 stickers.',
    ],
    [
      [],
      /^Close roll/,
      'All lanes · Rolls 1–4 · NN0001 to NN0320: the verdict will be “Failed”, with 12 of 80',
    ],
    [['2'], /^Remove Lane 2/, 'Stickers that the roll loses: 1. Lane 2 · Roll 2'],
    [[/^QC result/], 'Mark as passed', 'Has the block passed quality control?'],
  ];
  for (const [index, [before, name, question]] of questions.entries()) {
    await press('More …');
    for (const first of before) await press(first);
    await inspect(`slip-before-${index}`);
    await doubleTap(button(name));
    await shows(question);
    await button('Confirm').click({ trial: true });
    await inspect(`slip-question-${index}`);
    await press('Line');
  }
  expect(acted()).toEqual([]);
});

it('takes no tap on Confirm in the moment in which it appears', async () => {
  const { page, acted, press, shows } = await opened({ count: 20 }, 'XX1 1 2');
  await press('Stop');
  await press('More …');
  await page.evaluate(() => {
    const taps = setInterval(() => document.querySelector('.confirmation > button')?.click(), 10);
    new MutationObserver((_, observer) => {
      if (!document.querySelector('.confirmation')) return;
      observer.disconnect();
      setTimeout(() => clearInterval(taps), 500);
    }).observe(document.body, { subtree: true, childList: true });
  });
  await press('Close roll');
  await sleep(1200);
  expect(acted()).toEqual([]);
  await press('Confirm');
  await shows('Closed. Roll 1 · NN0001 to NN0020: Failed.', '.answer');
});

it('enters a QC result for the lane that was chosen, and names its roll at each step', async () => {
  const { acted, press, shows, inspect } = await opened(
    LANES,
    [row('XX0001'), ...rows(1, 2), row('QC0001')].join(' '),
  );
  await shows('block 1 · All lanes · Rolls 1–4 · NN0001 to NN0320', '.origin');
  await inspect('qc-lanes');
  await press('More …');
  await press('3');
  await press('QC result block 1 · Lane 3 · Roll 3');
  await press('Mark as failed');
  await shows('Lane 3 · Roll 3 · NN0201 to NN0220: the verdict will be “Failed”');
  await press('Back');
  await press('Mark as failed');
  await press('Confirm');
  await shows('The block is marked as failed. Lane 3 · Roll 3 · NN0201 to NN0220: Failed.', '.answer');
  await inspect('qc-lane-failed');
  await expect.poll(acted).toMatchObject([{ result: 'fail', roll: 3 }]);
});

it('answers a QC pass and a scrap', async () => {
  const { press, shows, inspect } = await opened({ count: 20 }, 'XX1 1 2 QC1');
  await shows('block 1 · Roll 1 · NN0001 to NN0020', '.origin');
  await press('QC result');
  await shows('Roll 1 · NN0001 to NN0020');
  await press('Mark as passed');
  await press('Confirm');
  await shows('The block is marked as passed. Roll 1 · NN0001 to NN0020', '.answer');
  await inspect('qc-passed');
  await press('More …');
  await press(/^Scrap roll 1/);
  await press('Confirm');
  await shows('Roll 1 · NN0001 to NN0020: Scrapped.', '.answer');
});

it('asks before a defect on an earlier roll is replaced, and names that roll', async () => {
  const { rig, acted, press, shows, inspect } = await opened(
    { count: 10, recheck: 'required', faults: { gap: 'warn' } },
    'XX1 1 2 4-10 XX2 1-5',
  );
  await shows('Open defects on earlier rolls (1): 1.');
  await press('Stop');
  await rig.plant.until({ web: 'standing' });
  await press('Cause 1 of 2 ›');
  await shows('Left open earlier · Roll 1 · NN0001 to NN0010 · Gap', '.origin');
  await inspect('earlier-defect');
  await press('More …');
  await press(/^Replace Roll 1 · Gap/);
  await shows(/This defect is on roll 1, and not on the roll at the scanner.* wind back \d+ stickers/);
  await inspect('earlier-question');
  expect(acted()).toEqual([]);
});

it('says how many stickers a cut takes, and keeps the codes for a correction', async () => {
  const prefixes = { enumerated: 'TICKET-' };
  const scans = Array.from({ length: 160 }, (_, index) => `TICKET-${String(index + 1).padStart(4, '0')}`);
  const { page, acted, press, shows, inspect } = await opened(
    { count: 200, prefixes },
    `XX1 ${scans.join(' ')}`,
  );
  await shows('TICKET-0160');
  await press('Stop');
  await press('More …');
  await press('Cut out a stretch');
  await page.getByLabel('First sticker cut out').fill('TICKET-0150');
  await page.getByLabel('Last sticker cut out').fill('TICKET-0005');
  await inspect('cut-codes');
  await press('Confirm');
  await shows('That is 146 stickers. Are you sure?');
  await inspect('cut-question');
  await press('Back');
  await page.getByLabel('Last sticker cut out').fill('TICKET-0155');
  await press('Confirm');
  await shows('That is 6 stickers');
  await press('Confirm');
  await expect.poll(acted).toMatchObject([{ range: ['TICKET-0150', 'TICKET-0155'] }]);
});

it('takes back a Remove that was tapped by mistake, and then asks for the repair again', async () => {
  const { acted, press, shows, inspect } = await opened({ count: 20 }, 'XX1 1 2 4');
  await press('More …');
  await press(/^Remove/);
  await press('Confirm');
  await shows('The removal is noted.', '.answer');
  await press('More …');
  await inspect('undo-offered');
  await press(/^Undo Remove · NN0003/);
  await shows('Was that tapped by mistake?');
  await inspect('undo-question');
  await press('Confirm');
  await shows('The action is undone. Roll 1 · NN0001 to NN0020: 3 of 20 stickers are good.', '.answer');
  await shows('NN0003');
  await inspect('undo-done');
  await expect
    .poll(acted)
    .toMatchObject([{ action: 'remove' }, { action: 'undo', user: 'lead', reopened: [1] }]);
});

it('warns before a resume that leaves a repair unproved', async () => {
  const { rig, press, shows, inspect } = await opened({ count: 20, recheck: 'required' }, 'XX1 1 2 4 5');
  await shows('Wind back 3 stickers');
  await press('Resume');
  await shows('a repair will not be proved, and the roll will fail: Roll 1 · NN0001 to NN0020');
  await inspect('resume-unproved');
  await rig.runOutputIs(0);
  await press('Confirm');
  await rig.runOutputIs(1);
});

it('refuses an order with 0 per roll, without covering a key', async () => {
  const { page, acted, press, shows, inspect } = await opened(
    { markers: 'none', count: 5, prefixes: { enumerated: 'TICKET-' } },
    '',
  );
  await press('Stop');
  await press('More …');
  await press('New order');
  await page.getByRole('heading', { name: 'New order' }).and(page.locator(':focus')).waitFor();
  for (const [label, text] of [
    ['Order', 'WWW-2027-001'],
    ['Customer', 'Müller GmbH'],
    ['Quantity', '1000000000'],
    ['Per roll', '0'],
  ])
    await page.getByLabel(label, { exact: true }).fill(text);
  await press('Start the order');
  await shows('A roll needs at least 1 sticker', '.notice');
  await inspect('order-notice');
  expect(acted()).toEqual([]);
});

it('says that the count stands still while the scanner is lost', async () => {
  const { rig, shows, inspect } = await opened({ count: 20 }, 'XX1 1 2 4-9');
  await shows('Wind back 7 stickers');
  await rig.reader.stop();
  await shows('The scanner is not connected, so the count of stickers stands still. Stop winding.');
  await inspect('scanner-lost-winding');
});

it('sends Stop again until it is answered, and says that the machine may still be running', async () => {
  const { rig, page, press, shows, inspect } = await opened({ count: 20 }, 'XX1 1 2');
  let tries = 0;
  await page.route('**/page/command', (route) => (++tries === 1 ? undefined : route.abort()));
  await press('Stop');
  await shows('The machine may still be running', '.notice');
  await inspect('stop-unanswered');
  await rig.runOutputIs(1);
  await page.unroute('**/page/command');
  await rig.runOutputIs(0);
  await shows(/^$/, '.notice');
  await rig.kill();
  await shows('NO CONNECTION');
  await press('Stop');
  await shows('The machine may still be running', '.notice');
  await inspect('stop-without-connection');
});

it.each([
  ['a short roll', 'XX1 1-4 XX2 1-5', 'Set roll 1 aside, then resume.'],
  ['a broken QC block', 'XX1 1-4 QC2 QC3 QC4', /quality control/],
])('gives one instruction for %s, with no winding', async (name, scans, instruction) => {
  const { page, rig, shows, inspect } = await opened({ count: 10, recheck: 'required' }, scans);
  await rig.plant.until({ web: 'standing' });
  await shows(instruction);
  await inspect(name.replaceAll(' ', '-'));
  expect(await page.locator('.distance').count()).toBe(0);
});
