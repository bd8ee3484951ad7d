import { expect, it } from 'vitest';
import { openPage } from '../../support/system/browser.ts';
import { setUpPageRig } from '../../support/system/page-rig.ts';

it("offers a roll's label and lists on the page, and its order's only where it has one", async () => {
  const rig = await setUpPageRig({ job: { count: 3, faults: { gap: 'warn' } } });
  await rig.serve('XX1 1-3');
  const order = { order: 'Ä/17 "50%".b', customer: 'Acme', first: 11, total: 6 };
  await rig.plant.until({ good: 3 });
  const command = JSON.stringify({ id: 'order', action: 'start-order', ...order });
  expect(await rig.plant.send(command)).toMatchObject({ ok: true });
  await rig.reader.send('XX2 11 13');
  await rig.plant.until({ good: 2 });
  const { page, press, shows, inspect } = await openPage(rig.url);
  const follow = async (link) => {
    const response = await fetch(new URL(await link.getAttribute('href'), rig.url));
    return [response.headers.get('content-disposition'), await response.text()];
  };
  const links = (name) => page.getByRole('link', { name, exact: true });

  await press('Rolls');
  await press(/^Roll 2/);
  await shows('Roll label');
  const label = await follow(links('Roll label'));
  await press(`Order ${order.order}`);
  await shows('Acme');
  await inspect('order-downloads');
  expect(await follow(links('Reprint list').last())).toEqual([
    'attachment; filename="line-1-order-_17_50_b-reprint.csv"',
    'code\nNN0012\n',
  ]);
  expect(label).toEqual(['attachment; filename="line-1-roll-2-label.pdf"', expect.stringMatching(/^%PDF/)]);

  await page.reload();
  await press('Rolls');
  await press(/^Roll 1/);
  expect((await follow(links('Good codes')))[1]).toBe('code\nNN0001\nNN0002\nNN0003\n');
  expect(await links('Roll labels').count()).toBe(0);
  const delivery = await fetch(`${rig.url}reports/order/${encodeURIComponent(order.order)}.delivery`);
  expect([delivery.headers.get('content-type'), await delivery.text()]).toEqual([
    'text/csv; charset=utf-8',
    'order,roll,first,last,quantity\r\n',
  ]);
  expect((await fetch(`${rig.url}reports/order/B.json`)).status).toBe(404);
});
