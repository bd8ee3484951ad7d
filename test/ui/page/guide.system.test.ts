import { expect, it } from 'vitest';
import { openPage } from '../../support/system/browser.ts';
import { setUpPageRig } from '../../support/system/page-rig.ts';

it('leads through two defects in one stop, and through a repair that fails, in German', {
  timeout: 180_000,
}, async () => {
  const rig = await setUpPageRig({ language: 'de', job: { count: 20, recheck: 'required' } });
  await rig.serve('XX1 1-3 # 5-10 10 11 12');
  const screen = await openPage(rig.url);
  const { page, press, shows, actions, inspect } = screen;
  await screen.signIn('shift-a', '4711');
  await shows(/Doppelt Ursache 2 von 2.*4 Etiketten zurückspulen/);
  await rig.reader.send('9');
  await shows(/Hier ausbessern.*Das zweite NN0010 abziehen. Dann „Entfernen“ tippen/);
  await actions(['Entfernen', 'Mehr …']);
  await inspect('de-duplicate');
  await press('Entfernen');
  await press('Bestätigen');
  await shows(/Falscher Code.*7 Etiketten zurückspulen.*nicht weit genug zurück/);
  await rig.reader.send('3 2');
  await shows('Das schlechte Etikett abziehen und NN0004 einkleben.');
  await inspect('de-swap');
  await press('Ersetzen');
  await shows('Der Scanner prüft die Stelle');
  await press('Fortsetzen');
  await rig.runOutputIs(1);

  await rig.reader.send('3 5 6');
  await shows(/Diese Stelle stimmt noch nicht.*3 Etiketten zurückspulen/);
  await inspect('de-failed');
  await rig.reader.send('3 2');
  await press('Ersetzen');
  await shows('Der Scanner prüft die Stelle');
  await press('Fortsetzen');
  await rig.runOutputIs(1);
  await rig.reader.send('3-20');
  await shows('NACHGEARBEITET', '.verdict');
  await press('Rollen');
  await press(/Rolle 1 · XX0001/);
  await shows(/Abgezogen bei 11 .*Im Vorwärtslauf bestätigt/);
  expect(await page.getByRole('link', { name: 'Vorfalldatei' }).getAttribute('href')).toBe(
    '/reports/roll/1.replay?language=de',
  );
  await inspect('de-roll');
});

it('has the new sticker shown where proof is optional', async () => {
  const rig = await setUpPageRig();
  await rig.serve('XX1 1 2 4 5');
  const { press, shows, signIn } = await openPage(rig.url);
  await signIn('shift-a', '4711');
  await shows('Wind back 3 stickers');
  await rig.reader.send('2 1');
  await shows('Tap Replace first. Put in NN0003.');
  await press('Replace');
  await shows('Show the new sticker NN0003');
  await rig.reader.send('3');
  await shows('This is dealt with');
  await press('Resume');
  await rig.runOutputIs(1);
});

it('says to wait while the machine brakes', async () => {
  const rig = await setUpPageRig({ brakeMs: 60_000 });
  await rig.serve('XX1 1 2 4 5');
  const { shows, actions, signIn } = await openPage(rig.url);
  await signIn('shift-a', '4711');
  await shows('Wait until the machine stands.');
  await actions(['More …', 'Resume']);
});
