// Goes through the first start and the tutorial as the manual tells them. If the environment variable PICTURES names a
// folder, the manual's pictures are saved there. `npm run screenshots` does that.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { launch, MAIN } from '../support/program.ts';
import { scratch } from '../support/scratch.ts';
import { openPage } from '../support/system/browser.ts';
import { setUpNewLine, walkFirstRun } from '../support/system/first-run.ts';
import { startReader } from '../support/system/reader.ts';

const takePicture = ({ page }, name) =>
  page.screenshot({ path: join(process.env.PICTURES ?? scratch(), `${name}.png`), animations: 'disabled' });

/** The pictures of the first start, by the names that `walkFirstRun` has for their screens. */
const FIRST_START = { ownership: 'first-start', pins: 'pins', job: 'job' };

it('shows the first start, a stop, the Set-up tab and the backup', async () => {
  const [line, reader] = await Promise.all([setUpNewLine(), startReader()]);
  const look = (screen, name) => FIRST_START[name] && takePicture(screen, FIRST_START[name]);
  const { screen } = await walkFirstRun({ url: line.url, code: line.code(), reader, look });

  await screen.press('Set-up');
  await screen.shows('Room on the card');
  await takePicture(screen, 'set-up');
  await screen.press('Backup');
  await screen.shows('Download a backup');
  await takePicture(screen, 'backup');

  await screen.press('Line');
  await reader.write('ROLL002\r\nTK0001\r\nTK0003\r\nTK0004\r\n');
  await screen.shows(/STOPPED Gap.*Wind back/);
  await takePicture(screen, 'stop');
});

const rollOn = async ({ page }) =>
  Number(/Roll (\d+)/.exec(await page.locator('.progress').innerText())?.[1] ?? 1);

/** Taps Resume and Acknowledge, if the screen offers them. */
async function goOn(screen) {
  for (const name of ['Resume', 'Acknowledge'])
    if (await screen.button(name).isVisible()) await screen.button(name).click({ timeout: 2000 });
  return screen;
}

it('leads a newcomer through the tutorial in the demo', async () => {
  const demo = launch(process.execPath, [MAIN, 'demo']);
  await expect.poll(() => demo.output).toMatch(/Page +http:\S+ /);
  const screen = await openPage(/http:\S+/.exec(demo.output)[0], { size: { width: 1120, height: 720 } });
  const { shows, press } = screen;

  await screen.signIn('operator', '1111');
  // The demo has planted faults of its own until the page was open. The tutorial waits for the next roll.
  const firstRoll = await rollOn(screen);
  await expect.poll(() => goOn(screen).then(rollOn), { interval: 500 }).toBeGreaterThan(firstRoll);
  await shows(/RUNNING.*NN003\d/);
  await goOn(screen);
  await takePicture(screen, 'tutorial-running');

  await press('Gap');
  await shows(/STOPPED Gap.*Wind back/);
  await takePicture(screen, 'tutorial-stopped');

  await press('Wind as told');
  await shows('Far enough back');
  await expect.poll(() => screen.button('Replace').isEnabled()).toBe(true);
  await takePicture(screen, 'tutorial-repair');

  await press('Mend the web');
  await press('Replace');
  await press('Resume');
  await shows(/Reworked/i, '.verdict');
  await takePicture(screen, 'tutorial-verdict');

  await press('Rolls');
  await press(/Reworked/);
  await shows(/Resolved defect.*Replaced · operator/);
  await takePicture(screen, 'tutorial-roll');
  await demo.kill('SIGINT');
});
