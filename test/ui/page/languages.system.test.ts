import { expect, it } from 'vitest';
import { catalogOf, languages } from '../../../src/locales/languages.ts';
import { openPage } from '../../support/system/browser.ts';
import { setUpPageRig } from '../../support/system/page-rig.ts';

/** Opens the page. `fetched` gives the language of each answer that has held a language's texts, in order. */
async function openAndListen(url) {
  const bodies = [];
  const screen = await openPage(url, {
    prepare: (page) => page.on('response', (response) => bodies.push(response.text().catch(() => ''))),
  });
  const languagesIn = (body) => languages.filter((language) => body.includes(catalogOf(language).unanswered));
  return { ...screen, fetched: async () => (await Promise.all(bodies)).flatMap(languagesIn) };
}

it('fetches one language for a visit, and another only when it is chosen', async () => {
  const rig = await setUpPageRig({ language: 'de' });
  await rig.serve('XX1 1');
  const { page, press, shows, fetched } = await openAndListen(rig.url);
  await shows('LÄUFT');
  await press('Rollen');
  await shows('Rolle 1');
  expect(await fetched()).toEqual(['de']);

  await press('Sprache: DE');
  await shows('Rollo 1');
  expect(await fetched()).toEqual(['de', 'es']);
  await page.reload();
  await shows('NN0001');
  expect(await fetched()).toEqual(['de', 'es', 'es']);
  expect(await page.getAttribute('html', 'lang')).toBe('es');
});

it('changes the language of an open page when the controller restarts with another one', async () => {
  const rig = await setUpPageRig();
  await rig.serve('XX1 1');
  const { shows, fetched } = await openAndListen(rig.url);
  await shows('RUNNING');
  await rig.kill();
  rig.configure({ language: 'de' });
  await rig.start();
  await shows('GESTOPPT');
  expect(await fetched()).toEqual(['en', 'de']);
});

it('gives the page a refusal as a message, and other programs only its English sentence', async () => {
  const rig = await setUpPageRig({ language: 'de' });
  await rig.serve('XX1 1');
  const answerTo = async (path, body) => {
    const post = {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
    };
    return (await fetch(rig.url + path, body && post)).json();
  };
  expect(await answerTo('page/command', { action: 'resume' })).toEqual({
    ok: false,
    error: 'Sign in first.',
    problem: { id: 'signIn.needed' },
  });
  expect(await answerTo('page/demo', { control: 'gap' })).toMatchObject({
    problem: { id: 'server.demoCannot' },
  });
  expect(await answerTo('reports/roll/9.json')).toEqual({
    ok: false,
    error: expect.stringContaining('Roll 9 is not on record'),
  });
  expect(await answerTo('nothing')).toEqual({ ok: false, error: 'There is no such route.' });
});
