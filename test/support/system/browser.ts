import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import axe from 'axe-core';
import { expect, onTestFinished } from 'vitest';
import { languages } from '../../../src/locales/languages.ts';
import { launchChromium } from './chromium.ts';

export const SIZES = {
  touch: { width: 800, height: 480 },
  phone: { width: 390, height: 844 },
  desk: { width: 1440, height: 900 },
};

/** A page, with the words that tests use on it. Any error in it, or request to elsewhere, fails the test. */
export async function openPage(url, { size = SIZES.touch, prepare, ...options } = {}) {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const context = await browser.newContext({ viewport: size, ...options });
  const page = await context.newPage();
  const mishaps = [];
  page.setDefaultTimeout(60_000);
  page.on('pageerror', (error) => mishaps.push(error.message));
  page.on('dialog', (dialog) => mishaps.push(`dialog: ${dialog.message()}`));
  page.on(
    'request',
    (request) => request.url().startsWith(new URL(url).origin) || mishaps.push(request.url()),
  );
  onTestFinished(() => expect(mishaps).toEqual([]));
  await prepare?.(page);
  await page.goto(url);

  const button = (name) => page.getByRole('button', { name, exact: typeof name === 'string' });
  const screen = {
    page,
    button,
    press: (name) => button(name).click(),
    shows: (text, where = 'main') =>
      expect
        .poll(async () => (await page.locator(where).allInnerTexts()).join(' ').replace(/\s+/g, ' '))
        .toMatch(text),
    actions: (names) =>
      expect
        .poll(async () => (await page.locator('.actions button').allInnerTexts()).map((text) => text.trim()))
        .toEqual(names),
    /** Two taps of a finger on one spot, whatever lies there by the second. */
    async doubleTap(locator, gapMs = 150) {
      await locator.click({ trial: true });
      const { x, y, width, height } = await locator.boundingBox();
      // Near the corner that is closest to Resume.
      const spot = [x + width - 8, y + height - 8];
      await page.touchscreen.tap(...spot);
      await sleep(gapMs);
      await page.touchscreen.tap(...spot);
    },
    async key(digits) {
      for (const digit of digits) await screen.press(digit);
    },
    async signIn(name, pin) {
      await page.locator('.person').click();
      await screen.press(name);
      await screen.key(pin);
      await page.locator('.keypad .go').click();
      await screen.shows(name, '.person');
    },
    /** SHOTS names a folder for pictures. With ALL_LANGUAGES it goes once round the languages, without axe. */
    async inspect(name) {
      const button = page.locator('.bar > .plain:not(.mute)');
      if (!process.env.ALL_LANGUAGES || (await button.count()) === 0) return screen.inspectSizes(name);
      for (const _ of languages) {
        const language = await page.getAttribute('html', 'lang');
        await screen.inspectSizes(`${name}-${language}`, false);
        await button.dispatchEvent('click');
        await expect.poll(() => page.getAttribute('html', 'lang')).not.toBe(language);
      }
    },
    /** At each size: axe finds nothing, nothing sticks out, and every button takes a glove. */
    async inspectSizes(name, withAxe = true) {
      if (withAxe) await page.evaluate(axe.source);
      for (const [sizeName, viewport] of Object.entries(SIZES)) {
        await page.setViewportSize(viewport);
        // Two frames, for what is laid out from a measured width.
        await page.evaluate(
          () =>
            new Promise((done) =>
              requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done, 50))),
            ),
        );
        if (process.env.SHOTS)
          await page.screenshot({ path: join(process.env.SHOTS, `${sizeName}-${name}.png`) });
        const flaws = await page.evaluate(async () => [
          ...((await window.axe?.run())?.violations ?? []).map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          ...(document.documentElement.scrollWidth > innerWidth ? ['wider than the screen'] : []),
          ...[...document.querySelectorAll('button, a, input:not([hidden])')]
            .filter((one) => Math.min(one.offsetWidth, one.offsetHeight) < 48)
            .map((one) => `small: ${one.outerHTML}`),
        ]);
        expect.soft(flaws, `${name} on a ${sizeName}`).toEqual([]);
      }
      await page.setViewportSize(size);
    },
  };
  return screen;
}
