import { join } from 'node:path';
import { expect } from 'vitest';
import { pdfText } from '../pdf.ts';
import { freePort } from '../port.ts';
import { launch, MAIN } from '../program.ts';
import { scratch } from '../scratch.ts';
import { openPage } from './browser.ts';
import { fakeSysfs } from './sysfs.mjs';

/** Finds the set-up code in a log, in a console's output or in rollcall-status.txt. */
export const codeIn = (text) => /set-up code ([\d ]{14})/.exec(text)?.[1].replaceAll(' ', '');

/** Starts the built program in an empty folder, with fake sysfs files that the real onoff can drive. */
export async function setUpNewLine(env = {}) {
  const [folder, port, pins] = [scratch(), await freePort(), fakeSysfs()];
  const line = {
    folder,
    pins,
    url: `http://127.0.0.1:${port}/`,
    config: join(folder, 'line.yaml'),
    dataDir: join(folder, 'data'),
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
 * Goes from no settings to a passed roll and its PDF, using only taps on the 800x480 screen. `reader` comes from
 * `startReader`, and the controller reaches it at `readerHost`. `timeScale` multiplies every timeout.
 * `runOutputIs(level)` waits for the run output, and `look(screen, name)` is called on each screen. The result counts
 * the taps, of which `keys` were on a keyboard or keypad.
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
    hasTouch: true,
    timezoneId: 'Europe/Madrid',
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
  async function waitFor(text, name) {
    await page.locator('main').getByText(text).first().waitFor();
    if (name) await look(screen, name);
  }
  const scan = (...codes) => reader.write(codes.map((text) => `${text}\r\n`).join(''));
  const isListening = () => page.locator('[data-listening=true]').waitFor();
  const stickers = ['TK0001', 'TK0002', 'TK0003', 'TK0004', 'TK0005'];

  await waitFor('scan this off the screen', 'ownership');
  await tap('Enter the code instead');
  await waitFor('Set-up code', 'code');
  await type(code);
  await waitFor('Your name', 'name');
  await type(OWNER.name);
  await waitFor('Choose a PIN', 'pin');
  await type(OWNER.pin);
  await waitFor('The PIN once more');
  await type(OWNER.pin);

  await waitFor('Time zone', 'line');
  await tap('Next');

  // If exactly one scanner is plugged in, the page chooses it without asking.
  if (hasUsbScanner) await tap('Another scanner');
  await waitFor('Give an address', 'scanners');
  await tap('Give an address');
  await fill('The reader’s IP address', readerHost);
  await fill(/^Port/, reader.settings.port);
  await look(screen, 'address');
  await tap('Connect');
  await waitFor('Scan a sticker');
  await expect
    .poll(() => scan(stickers[0]).then(() => page.getByText('The code is').isVisible()), {
      timeout,
      interval: 1000,
    })
    .toBe(true);
  await look(screen, 'scanner');
  await tap('Save');

  await waitFor('Machine may run', 'pins');
  await runOutputIs(0);
  await tap('Save');

  await waitFor('No broker', 'broker');
  await tap('No broker');

  await waitFor('Scan the first three', 'teach');
  await isListening();
  await scan(...stickers.slice(0, 3));
  await waitFor('Does a marker sticker begin each roll?', 'marker');
  await isListening();
  await scan('ROLL001');
  await tap('No QC stickers');
  await fill('Numbers on a roll', stickers.length);
  await waitFor(stickers.at(-1), 'job');
  await tap('Save');

  await waitFor('Failures: ', 'checklist');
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
  // A headless browser cannot show a PDF, so the tap is only counted and the PDF is fetched directly.
  count.taps++;
  const report = await pdfText(await (await fetch(new URL(link, url))).arrayBuffer());
  for (const fact of ['line-1', 'ROLL001', /pass/i]) expect(report).toMatch(fact);
  return { screen, report, toRoll, toPdf: count };
}
