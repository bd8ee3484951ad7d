import { readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { proposalOf } from '../../../src/ui/line-server/order-proposal.ts';
import { query } from '../../support/query.ts';
import { codes, nn } from '../../support/stickers.ts';
import { cardWithOrder, LANES, newCard, newCardFrom, REELS, rows, ticketJob, tickets, WAYS } from './card.ts';

const PAGE_BYTES = 2048;
const alter = (card, sql) => new Database(card.path).exec(sql).close();
const faultsOf = (card) => card.events().filter(({ type }) => type === 'fault');
const idsOf = (card) => card.entries().map(({ id }) => id);

async function expectUsed(card, first, total) {
  const { error } = await card.line.act({ action: 'start-order', order: 'again', first, total });
  expect(error).toContain(`${total} of its numbers`);
}

describe.each(WAYS)('a restore on the same card through %s', (way) => {
  it("keeps an order that was run after the backup, and proposes the number after that order's last", async () => {
    const card = await cardWithOrder(200, '1-200', { job: { ...REELS, count: 100 } });
    const backup = await card.backUp(way);
    await card.order('B', 201, 200);
    await card.run('201-400');
    const [entries, { rolls }] = [card.entries(), await card.report({ order: 'B' })];

    await card.restore(backup);
    const state = await card.start();
    expect(state.isRestored).toBeUndefined();
    expect(state.stop.details.at(-1).message).toMatch(
      /The backup of \d{4}-\d\d-\d\d \d\d:\d\d has been restored.*stay used/,
    );
    expect(card.entries()).toEqual(entries);
    await card.expectAccount('B', { shippable: 200 });
    expect((await card.report({ order: 'B' })).rolls).toMatchObject(
      rolls.map(({ id, uid, status, good }) => ({ id, uid, status, good })),
    );
    expect(proposalOf(card.line.controller.checkpoint.context).first).toBe(nn(401));
    await expectUsed(card, 201, 200);
    await card.order('C', 401, 100);
    await card.run('201-203');
    expect(card.state().stop.reason).toBe('duplicate');
    card.expectSealed();
  });

  it('goes on in the middle of the roll that is on the machine, through a kill', async () => {
    const card = await cardWithOrder(50, '1-15');
    const backup = await card.backUp(way);
    await card.line.scan('16-34');
    await card.kill();
    await card.restore(backup);
    await card.start();
    await card.kill();
    expect(await card.start()).toMatchObject({ roll: { id: 4 }, good: 4, last: nn(34) });
    await card.run('35-50');
    expect(faultsOf(card)).toEqual([]);
    expect(idsOf(card)).toEqual([1, 2, 3, 4, 5]);
    await card.expectAccount('A', { shippable: 50 });
    for (const roll of [2, 3, 4])
      expect(await card.report({ roll })).toMatchObject({ status: 'pass', good: 10 });
    card.expectSealed();
  });

  it('keeps the list of a later order, although its file is gone', async () => {
    const card = newCard({ files: ticketJob(1, 20) });
    await card.start();
    await card.order('A', 1, 20, { job: 'tickets' });
    await card.run(tickets(1, 20).join(' '));
    const backup = await card.backUp(way);
    card.write(ticketJob(101, 120));
    await card.act('select-job', { job: 'tickets' });
    await card.order('B', 1, 20);
    await card.run(tickets(101, 120).join(' '));
    await card.act('select-job', { job: 'default' });
    card.write(ticketJob(201, 220));
    await card.restore(backup);
    await card.start();
    expect(await card.codesIn('A', 'good')).toEqual(tickets(1, 20));
    expect(await card.codesIn('B', 'good')).toEqual(tickets(101, 120));
    card.write(ticketJob(111, 120));
    await card.act('select-job', { job: 'tickets' });
    await expectUsed(card, 1, 10);
  });
});

it('keeps the open defect of the roll on the machine, which can then be repaired and reported', async () => {
  const card = await cardWithOrder(40, '1-15');
  const backup = await card.backUp();
  await card.line.scan('16-33 35');
  await card.restore(backup);
  expect((await card.start()).stop).toMatchObject({ reason: 'gap' });
  await card.line.scan('33 32');
  await card.run('33-40');
  expect(await card.report({ roll: 4 })).toMatchObject({ status: 'reworked', good: 10, defects: 1 });
  for (const roll of [2, 3, 4])
    expect(await card.report({ roll, format: 'html' })).toContain(card.entries()[roll - 1].verdict.uid);
  await card.expectAccount('A', { shippable: 40 });
  card.expectSealed();
});

it('goes on in every lane', async () => {
  const card = await cardWithOrder(80, rows(1, 15), LANES);
  const backup = await card.backUp();
  await card.line.scan(rows(16, 24));
  await card.restore(backup);
  await card.start();
  await card.run(rows(25, 40));
  expect(faultsOf(card)).toEqual([]);
  await card.expectAccount('A', { shippable: 80 });
  card.expectSealed();
});

/** Rolls 1 and 2 are in the backup. Afterwards roll 1 is scrapped, and roll 3 repeats the codes of roll 2. */
async function cardWithLaterChanges() {
  const card = await cardWithOrder(20, '1-20');
  const backup = await card.backUp();
  await card.act('scrap-roll', { roll: 1 });
  await card.order('B', 11, 10, { overlap: true });
  await card.run('11-20');
  await card.stop();
  return { card, backup, entries: card.entries() };
}

it.each([
  ['can be read', 'SELECT 1'],
  ['is torn', 'UPDATE head SET position = substr(position, 1, 50)'],
])('keeps later verdicts and holds on the rolls of the backup if the newer checkpoint %s', async (_, sql) => {
  const { card, backup, entries } = await cardWithLaterChanges();
  alter(card, sql);
  await card.restore(backup);
  expect((await card.start()).onHold).toMatchObject([{ roll: 2 }, { roll: 3 }]);
  await card.order('C', 21, 10);
  await card.run('21-30');
  expect(card.entries().slice(0, 3)).toEqual(entries);
  expect(await card.report({ roll: 1 })).toMatchObject({ status: 'scrapped' });
  expect(await card.report({ roll: 2 })).toMatchObject({ status: 'pass', holds: ['duplicate'] });
  await card.act('scrap-roll', { roll: 3 });
  expect(card.state().onHold).toBeUndefined();
  await card.expectAccount('A', { scrapped: 10, shippable: 10 });
  card.expectSealed();
});

it('takes the newest version of each roll from the journals that earlier restores have set aside', async () => {
  const { card, backup } = await cardWithLaterChanges();
  await card.restore(backup);
  await card.start();
  await card.act('scrap-roll', { roll: 3 });
  const entries = card.entries();
  await card.restore(backup);
  expect(card.entries()).toEqual(entries);
  writeFileSync(card.path, 'no longer a database');
  await card.restore(backup);
  expect(await card.start()).toMatchObject({ isRestored: true });
  expect(card.entries()).toEqual(entries);
});

describe('a newer journal that is damaged', () => {
  async function longRun() {
    const card = await cardWithOrder(1500, '1-20');
    const backup = await card.backUp();
    await card.line.scan('21-1500');
    await card.stop();
    return { card, backup };
  }

  it('loses only the entries on a page that cannot be read, and the file stays as it is', async () => {
    const { card, backup } = await longRun();
    const leaves =
      "SELECT pageno, ncell FROM dbstat WHERE name = 'ledger' AND pagetype = 'leaf' ORDER BY path";
    const { pageno, ncell } = query(card.path, leaves)[1];
    const bytes = readFileSync(card.path).fill(0x55, (pageno - 1) * PAGE_BYTES, pageno * PAGE_BYTES);
    writeFileSync(card.path, bytes);
    await card.restore(backup);
    const state = await card.start();
    expect(state.isRestored).toBe(true);
    expect(state.stop.details.at(-1).message).toContain('may not be on record');
    expect(idsOf(card)).toHaveLength(150 - ncell);
    expect(idsOf(card).at(-1)).toBe(150);
    const aside = readdirSync(card.dataDir).find((name) => name.startsWith('set-aside'));
    expect(readFileSync(join(card.dataDir, aside, 'journal.db')).equals(bytes)).toBe(true);
  });

  it('is read as far as it goes if the file has lost its end', async () => {
    const { card, backup } = await longRun();
    truncateSync(card.path, readFileSync(card.path).length - PAGE_BYTES);
    await card.restore(backup);
    expect(idsOf(card).length).toBeGreaterThan(100);
  });

  it('does not get a new seal on an entry that has been altered', async () => {
    const { card, backup } = await cardWithLaterChanges();
    alter(card, 'UPDATE ledger SET start = 501 WHERE id = 3');
    await card.restore(backup);
    expect(idsOf(card)).toEqual([1, 2]);
    expect(await card.start()).toMatchObject({ isRestored: true });
  });
});

it('takes nothing from a journal of another history, although its ids and codes are the same', async () => {
  const own = await cardWithOrder(40, '1-20');
  const other = await cardWithOrder(40, '1-30');
  await other.restore(await own.backUp('the page'));
  expect(await other.start()).toMatchObject({ isRestored: true });
  expect(other.entries()).toEqual(own.entries());
  await other.run('21-30');
  expect(other.state().roll.id).toBeGreaterThan(3);
  await other.expectAccount('A', { shippable: 30, due: 10 });
});

it('gives a roll another id if a second card has used its id for another roll', async () => {
  const backup = await (await cardWithOrder(20, '1-20')).backUp();
  const [one, two] = [await newCardFrom(backup), await newCardFrom(backup)];
  for (const [card, order, first] of [
    [one, 'B', 21],
    [two, 'C', 31],
  ]) {
    await card.order(order, first, 10);
    await card.run(`${first}-${first + 9}`);
  }
  const uids = [two, one].map((card) => card.entries().at(-1).verdict.uid);
  const fromTwo = await two.backUp();
  for (let time = 0; time < 2; time++) {
    await one.restore(fromTwo);
    await one.start();
    expect(one.entries().slice(-2)).toMatchObject([
      { id: 2001, verdict: { id: 2001, uid: uids[0] } },
      { id: 2002, verdict: { id: 2002, uid: uids[1] } },
    ]);
  }
  for (const order of ['B', 'C']) await one.expectAccount(order, { shippable: 10 });
});

describe('reset-journal without a backup', () => {
  it('keeps the ledger, so that a reel that has passed is a duplicate', async () => {
    const card = await cardWithOrder(20, '1-20');
    const entries = card.entries();
    await card.reset();
    const state = await card.start();
    expect(state).toMatchObject({ scans: 0, roll: null });
    expect(state.isRestored).toBeUndefined();
    expect(card.entries()).toEqual(entries);
    await card.expectAccount('A', { shippable: 20 });
    await card.run('11-13');
    expect(card.state().stop.reason).toBe('duplicate');
  });

  it('holds the codes of the unfinished roll until that is scrapped', async () => {
    const card = await cardWithOrder(20, '1-14');
    await card.reset();
    expect((await card.start()).stop.message).toContain('Roll 2 was unfinished');
    await card.expectAccount('A', { shippable: 10, held: 4, due: 6 });
    await card.act('scrap-roll', { roll: 2 });
    expect(await card.codesIn('A', 'reprint')).toEqual(codes('11-14'));
    card.expectSealed();
  });

  it('ships nothing twice and reprints nothing if the web goes on in the unfinished roll', async () => {
    const card = await cardWithOrder(30, '1-14');
    await card.reset();
    await card.start();
    await card.run('15-30');
    expect((await card.report({ order: 'A' })).account).toMatchObject({ missing: 0, due: 0, shippable: 20 });
    expect(await card.codesIn('A', 'reprint')).toEqual([]);
  });

  it("looks in the line's own set-aside journals if the journal is gone, and in no other line's", async () => {
    const [own, other] = [
      await cardWithOrder(20, '1-20'),
      await cardWithOrder(40, '1-40', { line: 'line-2' }),
    ];
    const entries = own.entries();
    await own.restore(await own.backUp());
    await other.restore(await other.backUp());
    await other.restore(await other.backUp());
    own.write({ 'data/set-aside-other/journal.db': readFileSync(other.path) });
    rmSync(own.path);
    await own.reset();
    expect(own.entries()).toEqual(entries);
  });
});
