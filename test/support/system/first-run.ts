import { join } from 'node:path';
import { expect } from 'vitest';
import { pdfText } from '../pdf.ts';
import { freePort } from '../port.ts';
import { launch, MAIN } from '../program.ts';
import { scratch } from '../scratch.ts';
import { openPage } from './browser.ts';
import { fakeSysfs } from './sysfs.mjs';

/** The set-up code in a log, on a console or in rollcall-status.txt. */
export const codeIn = (text) => /set-up code ([\d ]{14})/.exec(text)?.[1].replaceAll(' ', '');

/** The built program in an empty folder, with sysfs files for real onoff. */
export async function setUpNewLine(env = {}) {
  const [folder, port, pins] = [scratch(), await freePort(), fakeSysfs()];
  const line = {
    ...{ folder, pins, url: `http://127.0.0.1:${port}/` },
    ...{ config: join(folder, 'line.yaml'), dataDir: join(folder, 'data') },
    code: () => codeIn(line.program.output),
    async start() {
      const args = [MAIN, 'run', '--config', line.config, '--hold', `127.0.0.1:${port}`];
      line.program = launch(process.execPath, args, { env: { ...process.env, ...env } });
      await expect.poll(() => line.program.output).toMatch('The page is at');
    },
  };
  await line.start();
  return line;
}

export const OWNER = { name: 'ANA', pin: '4711' };

/**
 * With fingers alone on the 800x480 screen, from no settings to a passed roll and its PDF. `reader` is a `startReader`,
 * which the controller reaches at `readerHost`. `timeScale` stretches every wait. `runOutputIs(level)` waits for the run
 * pin, and `look(screen, name)` is called on each screen. It gives the taps, of which `keys` were on a keyboard or keypad.
 */
export async function walkFirstRun({
  url,
  code,
  reader,
  readerHost = reader.settings.host,
  timeScale = 1,
  hasUsbScanner = false,
  runOutputIs = async () => {},
  look = async () => {},
}) {
  const timeout = 30_000 * timeScale;
  const screen = await openPage(url, {
    ...{ hasTouch: true, timezoneId: 'Europe/Madrid' },
    prepare: (page) => page.setDefaultTimeout(timeout),
  });
  const { page } = screen;
  const count = { taps: 0, keys: 0 };
  async function tap(target) {
    await (target.tap ? target : screen.button(target)).tap();
    count.taps++;
  }
  async function type(text) {
    for (const key of String(text)) await tap(key);
    count.keys += String(text).length;
    await tap('Confirm');
  }
  async function fill(label, text) {
    await tap(page.getByLabel(label, { exact: true }));
    await type(text);
  }
  async function at(text, name) {
    await page.locator('main').getByText(text).first().waitFor();
    if (name) await look(screen, name);
  }
  const scan = (...codes) => reader.write(codes.map((one) => `${one}\r\n`).join(''));
  const isListening = () => page.locator('[data-listening=true]').waitFor();
  const stickers = ['TK0001', 'TK0002', 'TK0003', 'TK0004', 'TK0005'];

  await at('scan this off the screen', 'claim');
  await tap('Enter the code instead');
  await at('Set-up code', 'code');
  await type(code);
  await at('Your name', 'name');
  await type(OWNER.name);
  await at('Choose a PIN', 'pin');
  await type(OWNER.pin);
  await at('The PIN once more');
  await type(OWNER.pin);

  await at('Time zone', 'line');
  await tap('Next');

  // The only scanner that is plugged in is chosen unasked.
  if (hasUsbScanner) await tap('Another scanner');
  await at('Give an address', 'scanners');
  await tap('Give an address');
  await fill('The reader’s IP address', readerHost);
  await fill('Port', reader.settings.port);
  await look(screen, 'address');
  await tap('Connect');
  await at('Scan a sticker');
  await expect
    .poll(() => scan(stickers[0]).then(() => page.getByText('The code is').isVisible()), {
      timeout,
      interval: 1000,
    })
    .toBe(true);
  await look(screen, 'scanner');
  await tap('Save');

  await at('Machine may run', 'pins');
  await runOutputIs(0);
  await tap('Save');

  await at('No broker', 'broker');
  await tap('No broker');

  await at('Scan the first three', 'teach');
  await isListening();
  await scan(...stickers.slice(0, 3));
  await at('Does a marker sticker begin each roll?', 'marker');
  await isListening();
  await scan('ROLL001');
  await tap('No QC stickers');
  await fill('Numbers on a roll', stickers.length);
  await at(stickers.at(-1), 'job');
  await tap('Save');

  await at('Failures: ', 'checklist');
  await runOutputIs(0);
  await tap('Run the line');
  await tap('Resume');
  await page.locator('.signal.running').waitFor();
  await runOutputIs(1);
  await scan('ROLL001', ...stickers);
  await page.locator('.verdict.pass').waitFor();
  await look(screen, 'passed');
  const toRoll = { ...count };

  await tap('Rolls');
  await tap(page.locator('button.row').first());
  const link = await page.getByRole('link', { name: 'PDF', exact: true }).first().getAttribute('href');
  // A headless browser shows no PDF, so this tap is counted and its address fetched.
  count.taps++;
  const report = await pdfText(await (await fetch(new URL(link, url))).arrayBuffer());
  for (const fact of ['line-1', 'ROLL001', /pass/i]) expect(report).toMatch(fact);
  return { screen, report, toRoll, toPdf: count };
}
