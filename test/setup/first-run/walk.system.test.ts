import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { openPage } from '../../support/system/browser.ts';
import { OWNER, setUpNewLine, walkFirstRun } from '../../support/system/first-run.ts';
import { startReader } from '../../support/system/reader.ts';
import { RUN } from '../../support/system/rig.ts';

/** The other screens are inspected by their own tests. */
const INSPECTED = ['ownership', 'name', 'line', 'checklist', 'checks'];

async function leaveAndReturn(screen) {
  await screen.press('Back');
  await screen.shows('Pins 3 of 5');
  await screen.press('Keep as saved');
  await screen.shows('Broker 4 of 5');
  await screen.page.reload();
  await screen.press('Sign in and go on');
  await screen.key(OWNER.pin);
  await screen.press('Confirm');
  await screen.shows('Broker 4 of 5');
}

/** Inspects a screen. With SHOTS set, it takes a picture of every screen in every language. */
async function look(screen, name) {
  if (name === 'broker') await leaveAndReturn(screen);
  if (!process.env.SHOTS) return INSPECTED.includes(name) && screen.inspect(name);
  for (const language of ['EN', 'DE', 'ES']) {
    await screen.inspect(`${language}-${name}`);
    await screen.page.locator('.bar').getByText(language, { exact: true }).tap();
  }
}

it(
  'goes by touch from no settings to a passed roll and its PDF, and on through the checklist',
  async () => {
    const [line, reader] = await Promise.all([setUpNewLine(), startReader()]);
    const runOutputIs = (level) => expect.poll(() => line.pins.level(RUN)).toBe(level);
    const { screen, toRoll, toPdf } = await walkFirstRun({
      url: line.url,
      code: line.code(),
      reader,
      runOutputIs,
      look,
    });
    console.log(
      `${toRoll.taps} taps to a passed roll, ${toRoll.keys} of them keys; ${toPdf.taps} to its PDF.`,
    );
    expect(parse(readFileSync(line.config, 'utf8'))).toMatchObject({
      scanner: reader.settings,
      gpio: { driver: 'onoff', run: { pin: RUN } },
      job: { count: 5, prefixes: { enumerated: 'TK', newRoll: 'ROLL' } },
      system: { timeZone: 'Europe/Madrid' },
    });

    const openChecklist = () => screen.press('Set-up').then(() => screen.press('Commissioning'));
    await openChecklist();
    await screen.press('Skip');
    await screen.shows('Relays 2 of 10');
    await screen.press('All checks');
    await screen.press(/^A good roll/);
    await screen.shows(/Roll 1 pass/i, '.evidence');
    await look(screen, 'check-roll');
    await screen.press('Run the line');
    await openChecklist();
    await screen.shows('A good roll 5 of 10');
    await screen.press('Passed');
    await screen.shows('A missing sticker 6 of 10');
    await look(screen, 'check-gap');
    await screen.press('All checks');
    await screen.shows(
      new RegExp(`Check-up ${OWNER.name} · [\\d :-]+ Skipped.*A good roll ${OWNER.name} · [\\d :-]+ Passed`),
    );
    await look(screen, 'checks');
    await screen.press(/^A controller that hangs/);
    await screen.press('Freeze the controller');
    await screen.shows('Everyone clear?');
    await look(screen, 'check-frozen');
  },
  process.env.SHOTS ? 900_000 : 180_000,
);

it('keeps what is being typed while the view is lost', async () => {
  const line = await setUpNewLine();
  let isCut = false;
  const screen = await openPage(line.url, {
    prepare: (page) =>
      page.routeWebSocket(/live/, (socket) =>
        socket.connectToServer().onMessage((beat) => isCut || socket.send(beat)),
      ),
  });
  await screen.press('Enter the code instead');
  await screen.key('12');
  const field = screen.page.locator('main input');
  const typed = await field.inputValue();
  expect(typed).toContain('12');
  isCut = true;
  await screen.shows('This page cannot see the line');
  await field.waitFor({ state: 'hidden' });
  isCut = false;
  await field.waitFor();
  expect(await field.inputValue()).toBe(typed);
});
