import { expect, it } from 'vitest';
import { newCard, ticketJob, tickets } from '../restore/card.ts';

it("keeps a finished order's reports when its list is replaced and the line restarts", async () => {
  const card = newCard({ jobsDir: 'jobs', files: ticketJob(1, 20) });
  await card.start();
  await card.order('A', 1, 20, { job: 'tickets' });
  await card.run(tickets(1, 20).join(' '));
  await card.stop();
  card.write(ticketJob(21, 40));
  await card.start();
  await card.expectAccount('A', { shippable: 20 });

  await card.order('B', 1, 20);
  await card.run(tickets(21, 40).join(' '));
  await card.expectAccount('A', { shippable: 20 });
  await card.expectAccount('B', { shippable: 20 });
  expect(await card.codesIn('A', 'good')).toEqual(tickets(1, 20));
});
