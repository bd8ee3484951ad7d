import { expect, it } from 'vitest';
import { openPage } from '../../support/system/browser.ts';
import { setUpPageRig } from '../../support/system/page-rig.ts';

const LANES = 16;

const codeOf = (lane, row) => `NN${String(row * LANES + lane).padStart(4, '0')}`;
const across = (textOf) => Array.from({ length: LANES }, (_, index) => textOf(index + 1)).join(',');
/** The scan of one row, counted from 0. `changes` gives the lanes that read something else than their code. */
const row = (index, changes = {}) => across((lane) => changes[lane] ?? codeOf(lane, index));

it('shows the lanes side by side, and points at the one to repair', { timeout: 180_000 }, async () => {
  const rig = await setUpPageRig({
    job: { count: 8, step: LANES, lanes: { count: LANES }, recheck: 'required', noRead: ['NR'] },
  });
  const send = (...rows) => rig.reader.write(`${rows.join('\r\n')}\r\n`);
  await rig.serve(across(() => 'XX0001'));
  await send(row(0), row(1));
  const screen = await openPage(rig.url);
  const { page, press, shows, inspect } = screen;
  const counts = () => expect.poll(() => page.locator('.lanes b').allInnerTexts());
  await counts().toEqual(Array(LANES).fill('2'));
  await inspect('lanes-running');

  await screen.signIn('lead', '90210');
  await send(row(2, { 3: 'NR' }), row(3));
  await shows(/STOPPED .* · Lane 3/, '.signal');
  await shows(/^Lane 3 3/, '.lanes [aria-current=true]');
  await rig.plant.until({ web: 'standing' });
  await send(row(2, { 3: 'NR' }), row(1), row(0));
  await shows(new RegExp(`^Lane 3: .*${codeOf(3, 2)}`), '.remedy');
  await inspect('lanes-repair');
  await page.locator('.actions .next').click();
  await rig.plant.until({ defects: [{ lane: 3, mend: 'replace' }] });
  await press('Resume');
  await rig.runOutputIs(1);

  // A missing row is a defect in each lane, and the page begins with lane 1.
  await send(row(1), row(2), row(3), row(5));
  await shows(new RegExp(`Gap · Lane 1 Cause 1 of ${LANES}`), '.signal');
  await press('More …');
  await press('2');
  await shows(`Lane 2 · Gap ${codeOf(2, 4)}`, '.choices');
  await inspect('lanes-more');
  await press(/^Accept all.*All lanes/);
  await page.locator('.choices button').first().click();
  await press('Confirm');
  await rig.plant.until({ defects: [] });
  await press('Resume');
  await rig.runOutputIs(1);

  await send(
    row(6),
    row(7),
    across(() => 'EE0001'),
  );
  await shows(/All lanes REWORKED/, '.verdict');
  await inspect('lanes-done');
  await press('Rolls');
  await shows('Lane 3 · Roll 3 · XX0001', '.rows');
});
