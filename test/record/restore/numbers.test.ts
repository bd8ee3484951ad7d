import { writeFileSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { EVENT_LIMIT, nextEventNumber } from '../../../src/record/restore/numbering.ts';
import { cardWithOrder, newCard, newCardFrom, WAYS } from './card.ts';

const DAY_MS = 86_400_000;

function setClock(time) {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date(time) });
  onTestFinished(() => vi.useRealTimers());
}

it.each(WAYS)(
  'uses no event number or uid twice if %s restores one backup four times at one wrong time',
  async (way) => {
    setClock('2021-05-05T05:05Z');
    const first = await cardWithOrder(100, '1-20');
    const backup = await first.backUp(way);
    const inBackup = first.events().at(-1).seq;
    const [numbers, uids] = [[], []];
    async function goOn(card, scans) {
      await card.line.command('resume');
      await card.line.scan(scans);
      const since = card.events().filter(({ seq }) => seq > inBackup);
      numbers.push(...since.map(({ seq }) => seq));
      uids.push(...since.filter(({ type }) => type === 'roll-opened').map(({ uid }) => uid));
    }
    await goOn(first, '21-30');
    await goOn(await newCardFrom(backup), '21-30');
    await goOn(await newCardFrom(backup), '21-30');
    for (const scans of ['31-40', '41-50']) {
      const before = first.events().at(-1).seq;
      await first.restore(backup);
      await first.start();
      expect(first.events().find(({ seq }) => seq > inBackup).seq).toBeGreaterThan(before);
      await goOn(first, scans);
    }
    expect(new Set(numbers).size).toBe(numbers.length);
    expect(new Set(uids).size).toBe(5);
  },
);

it('gives higher numbers to a card that gets the same backup a day later', () => {
  const [madeAt, now] = [Date.UTC(2027, 2, 1), Date.UTC(2027, 2, 9)];
  const drawn = (time) => Array.from({ length: 1000 }, () => nextEventNumber(4711, time, madeAt));
  expect(Math.min(...drawn(now + DAY_MS))).toBeGreaterThan(Math.max(...drawn(now)));
});

it('keeps the numbers exact through 2,000 restores in a row, after a clock that was centuries ahead', () => {
  const ahead = Date.UTC(2400, 0, 1);
  let seq = nextEventNumber(0, ahead, 0);
  for (let restores = 0; restores < 2000; restores++) {
    const next = nextEventNumber(seq, 0, ahead);
    expect(next).toBeGreaterThan(seq);
    seq = next;
  }
  expect(seq).toBeLessThan(EVENT_LIMIT);
});

it('counts the unsent events across the jumps, and sends each of them once and in order', async () => {
  const card = await cardWithOrder(100, '1-20');
  await card.restore(await card.backUp());
  await card.start();
  await card.restore(await card.backUp());
  await card.start();
  const { journal } = card.line.whole;
  const events = card.events();
  expect(journal.unsentEvents).toBe(events.length);
  journal.noteSent(events.find(({ type }) => type === 'journal-replaced').seq);
  expect(journal.unsentEvents).toBe(events.filter(({ seq }) => seq > journal.sentEvent).length);
  journal.noteSent(0);
  const sent = card.line.connectBroker();
  await card.line.pass(500);
  expect(sent.filter(({ topic }) => topic === 'event').map(({ message }) => message)).toEqual(events);
  expect(journal.unsentEvents).toBe(0);
});

it('goes on with the next roll id on the same card, and skips to a round one on a new card', async () => {
  const plain = { job: { count: 3 } };
  const card = newCard(plain);
  await card.start();
  await card.run('XX1 1-3');
  const backup = await card.backUp();
  await card.line.scan('XX2 1-3 XX3 1-3');
  const nextIdOn = async (one) => {
    await one.run('XX9 1');
    return one.state().roll.id;
  };
  await card.restore(backup);
  expect(await card.start()).toMatchObject({ roll: { id: 1 }, last: 'NN0003' });
  expect(await nextIdOn(card)).toBe(4);

  const fresh = await newCardFrom(backup, plain);
  expect(await nextIdOn(fresh)).toBe(2001);
  await fresh.restore(backup);
  await fresh.start();
  expect(await nextIdOn(fresh)).toBe(2002);
});

it('stays above the ids in a journal that cannot be read, however many rolls it had', async () => {
  const card = newCard({ job: { count: 1 } });
  await card.start();
  const backup = await card.backUp();
  await card.restore(backup);
  await card.start();
  await card.run('XX1 1 XX2 1 '.repeat(600));
  expect(card.state().roll.id).toBe(1200);
  await card.stop();
  writeFileSync(card.path, 'no longer a database');
  await card.restore(backup);
  await card.start();
  await card.run('XX1 1');
  expect(card.state().roll.id).toBeGreaterThan(1200);
  expect(card.state().roll.id).toBeLessThan(10_000);
});
