import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { draftJournal } from '../../../src/record/journal/open.ts';
import { query } from '../../support/query.ts';
import { scratch } from '../../support/scratch.ts';
import { codes, nn } from '../../support/stickers.ts';
import { cardWithOrder, LANES, newCard, newCardFrom, REELS, rows, ticketJob, tickets, WAYS } from './card.ts';

const faultsOf = (card) => card.events().filter(({ type }) => type === 'fault');
const LOST = { reason: 'gap', detail: expect.stringContaining('after the backup was made') };
const toCheckOn = (card) =>
  card
    .state()
    .toCheck?.map(({ first, last }) => [first, last])
    .sort();

it.each(WAYS)(
  'takes 201 to 400 as unknown if %s restores a backup from 200, and the web goes on at 401',
  async (way) => {
    const settings = { job: { ...REELS, count: 100 } };
    const dead = await cardWithOrder(600, '1-200', settings);
    const backup = await dead.backUp(way);
    await dead.line.scan('201-400');

    const card = await newCardFrom(backup, settings);
    await card.kill();
    const { isRestored, stop } = await card.start();
    expect(isRestored).toBe(true);
    expect(stop.message).toMatch(
      /The backup of \d{4}-.* has been restored. Rolls that were made since then are not on record/,
    );
    await card.run('401-500');
    expect(card.line.isRunning()).toBe(true);
    expect(faultsOf(card)).toEqual([]);

    await card.kill();
    const state = await card.start();
    expect(state.isRestored).toBeUndefined();
    expect(state.stop.message).not.toContain('backup');
    expect(toCheckOn(card)).toEqual([
      [nn(201), nn(300)],
      [nn(301), nn(400)],
    ]);
    await card.expectAccount('A', { shippable: 300, unknown: 200, due: 100 });
    expect(await card.codesIn('A', 'reprint')).toEqual([]);
    expect(await card.report({ order: 'A' })).toMatchObject({ rolls: { length: 3 }, toCheck: { length: 2 } });
    await card.run('201-203');
    expect(card.state().stop.reason).toBe('duplicate');
    card.expectSealed();
  },
);

describe.each([
  ['between rolls', 20, 'between rolls', 41, 0],
  ['in the middle of a roll', 15, 'between rolls', 41, 1],
  ['between rolls', 20, 'in the middle of a roll', 46, 1],
  ['in the middle of a roll', 15, 'in the middle of a roll', 46, 2],
  ['in the middle of a roll', 13, 'in the same roll', 18, 1],
])('a backup %s, at %i, and a web that goes on %s, at %i', (_, last, __, next, partRolls) => {
  const down = (from, to) =>
    codes(`${61 - to}-${61 - from}`)
      .reverse()
      .join(' ');
  it.each([
    ['counting up', {}, {}, (from, to) => `${from}-${to}`, 1],
    ['counting down', { job: { ...REELS, first: 60, step: -1 } }, { first: 60 }, down, 1],
    ['a list', { files: ticketJob(1, 60) }, { job: 'tickets' }, (from, to) => tickets(from, to).join(' '), 1],
    ['lanes', LANES, {}, rows, 2],
  ])(
    '%s: nothing is missing, and all may ship once it is found in stock',
    async (_, settings, order, scans, lanes) => {
      const dead = newCard(settings);
      await dead.start();
      await dead.order('A', 1, 60 * lanes, order);
      await dead.run(scans(1, last));
      const card = await newCardFrom(await dead.backUp('the page'), settings);
      await card.run(scans(next, next + 1));
      await card.kill();
      await card.start();
      await card.run(scans(next + 2, 60));
      // A roll of which only a part is lost stops the line, so that the operator can wind back and prove that part.
      expect(faultsOf(card)).toMatchObject(Array(partRolls * lanes).fill(LOST));
      const { account, toCheck } = await card.report({ order: 'A' });
      expect(account).toMatchObject({ unknown: (next - last - 1) * lanes, missing: 0, due: 0 });
      expect(await card.codesIn('A', 'reprint')).toEqual([]);
      for (const { uid } of toCheck) await card.act('settle', { uid, found: 'in-stock', reason: 'counted' });
      await card.expectAccount('A', { shippable: 60 * lanes });
      expect(await card.codesIn('A', 'reprint')).toEqual([]);
      card.expectSealed();
    },
  );
});

/** The codes 21 to 50 are unknown. It returns their three uids too. */
async function cardWithUnknownRolls() {
  const dead = await cardWithOrder(60, '1-20');
  const backup = await dead.backUp();
  await dead.line.scan('21-50');
  const card = await newCardFrom(backup);
  await card.run('51-60');
  const uids = card.state().toCheck.toSorted((one, other) => one.first.localeCompare(other.first));
  return { dead, backup, card, uids: uids.map(({ uid }) => uid) };
}

it('lets only the quality role settle unknown codes, on record, and keeps that through another restore', async () => {
  const { dead, backup, card, uids } = await cardWithUnknownRolls();
  const label = dead.entries()[2].verdict.uid;
  const findings = [{ found: 'in-stock', label }, { found: 'gone' }, { found: 'not-run' }].map(
    (finding, at) => ({
      action: 'settle',
      uid: uids[at],
      reason: 'looked in the stock',
      ...finding,
    }),
  );
  expect(await card.line.act(findings[0], 'operator')).toMatchObject({ ok: false });
  const unsettled = await card.backUp();
  for (const finding of findings) expect(await card.line.act(finding, 'quality')).toEqual({ ok: true });
  expect(card.events().filter(({ action }) => action === 'settle')).toMatchObject(
    findings.map(({ uid, found }) => ({ uid, found, role: 'quality', why: 'looked in the stock' })),
  );
  expect(
    query(card.path, "SELECT ok FROM commands WHERE action = 'settle' AND role = 'quality'"),
  ).toHaveLength(3);

  for (const step of [() => card.kill(), () => card.restore(unsettled), () => card.restore(backup)]) {
    await step();
    expect((await card.start()).toCheck).toBeUndefined();
    await card.expectAccount('A', { shippable: 40, scrapped: 10, due: 10 });
    expect(await card.codesIn('A', 'reprint')).toEqual(codes('31-40'));
    expect(await card.report({ order: 'A', format: 'delivery' })).toContain(
      `A,${label},${nn(21)},${nn(30)},10`,
    );
    card.expectSealed();
  }
});

it('puts the real rolls in place of the unknown ones when a later backup turns up', async () => {
  const { dead, card, uids } = await cardWithUnknownRolls();
  await card.act('settle', {
    uid: uids[0],
    found: 'in-stock',
    reason: 'seen',
    label: dead.entries()[2].verdict.uid,
  });
  await card.restore(await dead.backUp());
  const { toCheck, onHold } = await card.start();
  expect([toCheck, onHold]).toEqual([undefined, undefined]);
  await card.expectAccount('A', { shippable: 60 });
  const all = card.entries().map(({ verdict }) => verdict.uid);
  expect(new Set(all).size).toBe(all.length);
});

it('leaves unknown only what a later backup from the middle of a roll does not tell', async () => {
  const dead = await cardWithOrder(40, '1-10');
  const card = await newCardFrom(await dead.backUp());
  await card.run('31-40');
  await dead.line.scan('11-24');
  await card.restore(await dead.backUp());
  expect((await card.start()).onHold).toBeUndefined();
  await card.expectAccount('A', { shippable: 30, held: 4, unknown: 6 });
});

it('reprints nothing of a lost part that quality accepts as a gap, until it is found to be gone', async () => {
  const card = await newCardFrom(await (await cardWithOrder(20, '1-13')).backUp());
  await card.run('18-19');
  await card.act('accept', { reason: 'restored' });
  await card.run('20');
  expect(await card.codesIn('A', 'reprint')).toEqual([]);
  await card.act('settle', { uid: card.state().toCheck[0].uid, found: 'gone', reason: 'cut out' });
  expect(await card.codesIn('A', 'reprint')).toEqual(codes('14-17'));
});

it('passes the roll of the backup if the web is wound back to where the backup ends', async () => {
  const card = await newCardFrom(await (await cardWithOrder(20, '1-13')).backUp());
  await card.run('14-20');
  expect(card.state().verdict).toMatchObject({ status: 'pass' });
  await card.expectAccount('A', { shippable: 20 });
});

it('still doubts the position if the backup is restored again before the line has run', async () => {
  const backup = await (await cardWithOrder(60, rows(1, 10), LANES)).backUp();
  const card = await newCardFrom(backup, LANES);
  await card.restore(backup);
  await card.start();
  const { lanes } = card.line.controller.checkpoint.context;
  expect(lanes.map(({ context }) => context.isRestored)).toEqual([true, true]);
});

it('takes the rest of the order as unknown if the next thing to run is another order', async () => {
  const card = await newCardFrom(await (await cardWithOrder(40, '1-20')).backUp());
  await card.order('B', 41, 10);
  await card.run('41-50');
  await card.expectAccount('A', { shippable: 20, unknown: 20 });
  await card.expectAccount('B', { shippable: 10 });
});

it.each([
  [
    'a backup from before the first roll',
    async (card) => {
      const dead = newCard();
      await dead.start();
      await card.restore(await dead.backUp());
    },
  ],
  [
    'a backup of a journal that was never used',
    (card) => {
      const path = join(scratch(), 'unused.db');
      draftJournal(path);
      return card.restore({ way: 'the command', bytes: readFileSync(path) });
    },
  ],
  ['an empty journal', (card) => card.reset()],
])('takes all before the first sticker as unknown after %s', async (_, replace) => {
  const card = newCard();
  await replace(card);
  expect(await card.start()).toMatchObject({ isRestored: true });
  await card.run('21-30');
  expect(card.state().verdict).toMatchObject({ status: 'pass', good: 10 });
  expect(toCheckOn(card)).toEqual([
    [nn(1), nn(10)],
    [nn(11), nn(20)],
  ]);
});

it.each(WAYS)('brings the list of a finished order along through %s', async (way) => {
  const dead = newCard({ files: ticketJob(1, 20) });
  await dead.start();
  await dead.order('A', 1, 20, { job: 'tickets' });
  await dead.run(tickets(1, 20).join(' '));
  await dead.order('B', 1, 50, { job: 'default' });
  await dead.run('1-50');
  await dead.stop();
  rmSync(join(dead.folder, 'jobs'), { recursive: true });
  await dead.start();
  const card = await newCardFrom(await dead.backUp(way));
  expect(await card.codesIn('A', 'good')).toEqual(tickets(1, 20));
});

/** `scripts/released-backup.mjs` makes these files, and tells what is in them. */
describe('a backup of the released format, made in the middle of an order', () => {
  const fixture = (name) => readFileSync(`test/fixtures/released/${name}`);
  const backup = { way: 'the page', bytes: fixture('order.zip') };
  const seal = String(fixture('order.seal')).trim();

  it('opens whole on a new card, and what ran since is unknown', async () => {
    const card = await newCardFrom(backup);
    expect(card.state()).toMatchObject({ job: 'tickets', order: { name: 'A', done: 25 }, isRestored: true });
    await card.run(tickets(31, 40).join(' '));
    expect(faultsOf(card)).toMatchObject([LOST]);
    expect((await card.report({ order: 'A' })).account).toMatchObject({ unknown: 5, missing: 0, due: 0 });
    expect(await card.codesIn('A', 'reprint')).toEqual([]);
    card.expectSealed(seal);
  });

  it('keeps the rolls of a newer journal of the released format', async () => {
    const card = newCard({ files: { 'data/journal.db': gunzipSync(fixture('order-finished.db.gz')) } });
    await card.restore(backup);
    expect(await card.start()).toMatchObject({ order: { name: 'A', done: 40 } });
    await card.expectAccount('A', { shippable: 40 });
    expect(await card.codesIn('A', 'good')).toEqual(tickets(1, 40));
    card.expectSealed(seal);
  });
});
