import { expect, it } from 'vitest';
import { edited } from '../../src/setup/settings-file.ts';
import { codeIn, OWNER, walkFirstRun } from '../support/system/first-run.ts';
import { startReader } from '../support/system/reader.ts';
import { setupCalls } from '../support/system/setup.ts';
import { FIXED_ADDRESS, flash, GUARD_MS, pageOf, powerOn, READER, slowly, step } from './card.ts';

it('goes from a fresh card to a passed roll in the browser, and back to settings that worked', {
  timeout: 7_200_000,
}, async () => {
  const [card, reader] = [flash(), await startReader()];
  let pi = await powerOn(card, { reader });
  // The login prompt may show a status before the card has it.
  const status = async () => card.read('rollcall-status.txt');
  const statusSays = (text) => expect.poll(() => status().catch(String), slowly).toMatch(text);
  async function signIn(url) {
    await pageOf({ url });
    return setupCalls(url, OWNER);
  }
  async function change(calls, edits) {
    const { version, text } = await calls.ask('settings.read');
    await calls.ask('settings.write', { version, text: edited(text, edits) });
  }
  /** Waits for the old settings to be back. The page answers at `fixedUrl` only if the old address is back too. */
  async function fellBack(reason) {
    const look = async () => {
      calls = await signIn(pi.fixedUrl);
      return (await calls.ask('settings.fallBack')).fellBack?.reason;
    };
    await expect.poll(() => look().catch(String), { interval: 15_000 }).toContain(reason);
  }

  await expect.poll(() => codeIn(pi.console())).toBeDefined();
  const code = codeIn(pi.console());
  await statusSays('set-up code');
  expect(codeIn(await status())).toBe(code);
  await pageOf(pi);
  step('the set-up is offered');
  const { screen, report, toPdf } = await walkFirstRun({
    ...{ url: pi.url, code, reader, readerHost: READER, timeScale: 40, hasUsbScanner: true },
    async look(_, name) {
      step(name);
      if (name === 'job') await change(await signIn(pi.url), [[['gpio', 'guardMs'], GUARD_MS]]);
    },
    runOutputIs: (level) => expect.poll(() => pi.level(17)).toBe(level),
  });
  step(`the roll's PDF, after ${toPdf.taps} taps`);
  expect(report).toContain('Europe/Madrid');
  expect(card.read('rollcall.yaml')).toContain(READER);
  await statusSays('The settings are in order');
  await screen.press('Stop');
  await expect.poll(() => pi.level(17)).toBe(0);
  await screen.page.close();

  let calls = await signIn(pi.url);
  await calls.ask('clock.set', { time: Date.UTC(2035, 5) });
  expect(new Date((await calls.ask('clock.read')).time).getUTCFullYear()).toBe(2035);
  await change(calls, [
    [['system', 'address'], `${FIXED_ADDRESS}/24`],
    [['system', 'timeZone'], 'Asia/Tokyo'],
    [['gpio', 'run', 'pin'], 18],
  ]);
  await calls.ask('restart', { into: 'line' });
  calls = await signIn(pi.fixedUrl);
  step('the address, the time zone and the run pin have changed without a reboot');
  expect(await calls.ask('clock.read')).toMatchObject({ timeZone: 'Asia/Tokyo' });
  expect(card.read('config.txt')).toMatch(/^gpio=18=op,dl$/m);
  const worked = card.read('rollcall.yaml');

  const elsewhere = [['system', 'address'], '10.0.2.78/24'];
  await change(calls, [elsewhere, [['gpio', 'chip'], 'no-such-chip']]);
  await calls.ask('restart', { into: 'line' });
  await fellBack('no-such-chip');
  step('settings that could not start are gone');
  expect(card.read('rollcall.yaml')).toBe(worked);
  await calls.ask('settings.seen');

  await change(calls, [elsewhere]);
  await pi.pullPlug();
  const written = card.read('rollcall.yaml');
  expect(written).toContain('10.0.2.78');
  // QEMU's card loses nothing in a power cut, so the test tears the file itself. What is left still gives the wrong
  // address.
  card.write('rollcall.yaml', `${written.slice(0, written.indexOf('10.0.2.78/24'))}10.0.2.78/2`);
  pi = await powerOn(card, { reader });
  await fellBack('power cut');
  step('so are those that a power cut has torn');
  await expect.poll(() => card.read('rollcall.yaml'), slowly).toBe(worked);
  expect(await pi.level(18)).toBe(0);
  expect(await (await fetch(`${pi.fixedUrl}reports/roll/1.json`)).json()).toMatchObject({ good: 5 });
});
