import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { openPage, SIZES } from '../../support/system/browser.ts';
import { setUpPageRig } from '../../support/system/page-rig.ts';

const overlap = (a, b) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

it.each(Object.keys(SIZES))(
  'starts the machine by no double tap on a %s',
  { timeout: 120_000 },
  async (size) => {
    const rig = await setUpPageRig();
    await rig.serve('XX1 1-5');
    const screen = await openPage(rig.url, { size: SIZES[size], hasTouch: true });
    const { page, button, press, shows } = screen;
    const resumes = () => rig.plant.events().filter(({ type }) => type === 'resume').length;

    /**
     * Taps a button twice. Resume must appear somewhere else, and the line must still be stopped once Resume is
     * enabled.
     */
    async function tapTwice(locator) {
      await locator.click({ trial: true });
      const [before, box] = [resumes(), await locator.boundingBox()];
      await screen.doubleTap(locator, 250);
      await sleep(1000);
      // The second tap may have opened something harmless.
      await press('Line');
      await button('Resume').click({ trial: true });
      expect(overlap(box, await button('Resume').boundingBox())).toBe(false);
      await rig.runOutputIs(0);
      expect(resumes()).toBe(before);
    }
    async function resume() {
      const before = resumes();
      await screen.doubleTap(button('Resume'), 250);
      await expect.poll(resumes).toBe(before + 1);
      await shows('RUNNING');
    }

    await press('Stop');
    const signIn = await button('Sign in to act').boundingBox();
    await press('Sign in to act');
    await press('lead');
    await screen.key('90210');
    await tapTwice(page.locator('.keypad .go'));
    expect(overlap(signIn, await button('Resume').boundingBox())).toBe(false);
    await resume();
    await tapTwice(button('Stop'));
    await resume();
    await press('Rolls');
    await tapTwice(button('Stop'));
    await resume();

    await rig.reader.send('7');
    await press('More …');
    await press(/^Accept/);
    await press('Set-up waste');
    await tapTwice(button('Confirm'));
    await press('More …');
    await press('Close roll');
    await tapTwice(button('Confirm'));
    await shows('FAILED', '.verdict');
    await tapTwice(button('Acknowledge'));

    const box = await button('Resume').boundingBox();
    await rig.kill();
    await shows('NO CONNECTION');
    expect(overlap(box, await button('Stop').boundingBox())).toBe(false);
  },
);

it('takes no tap on Resume just after the stop has changed, and every tap on Stop', async () => {
  const rig = await setUpPageRig();
  await rig.serve('XX1 1 3');
  const { page, button, signIn, shows } = await openPage(rig.url);
  await signIn('shift-a', '4711');
  await button('Resume').click({ trial: true });
  // The tap is made by a script in the page, so that it comes at once however busy the test machine is.
  const tapOnSight = (text, selector) =>
    page.evaluate(
      ([text, selector]) =>
        void new MutationObserver((_, observer) => {
          if (!document.body.textContent.includes(text)) return;
          observer.disconnect();
          document.querySelector(selector).click();
        }).observe(document.body, { subtree: true, childList: true, characterData: true }),
      [text, selector],
    );
  await tapOnSight(' of 2', '.actions .resume button');
  await rig.reader.send('4 6');
  await shows(/Cause \d of 2/);
  await sleep(1000);
  await rig.runOutputIs(0);

  await tapOnSight('Running', '.actions .stop');
  await button('Resume').click();
  await rig.plant.until({ stop: { causes: ['operator'] } });
});

it('names the stop that it showed, so that a resume that the network delayed back is refused', async () => {
  const rig = await setUpPageRig();
  await rig.serve('XX1 1 3');
  const { page, press, signIn, shows } = await openPage(rig.url);
  await signIn('shift-a', '4711');
  await rig.plant.until({ stop: { reason: 'gap' } });
  const { id } = rig.plant.state().stop;
  const delayed = [];
  await page.route('**/page/command', (route) => delayed.push(route));
  await press('Resume');
  await expect.poll(() => delayed.length).toBe(1);
  const [route] = delayed;
  expect(route.request().postDataJSON()).toEqual({ action: 'resume', stop: id });
  await rig.reader.send('4 6');
  await shows(/Cause \d of 2/);
  await route.continue();
  await shows('new cause', '.notice');
  await rig.runOutputIs(0);
});
