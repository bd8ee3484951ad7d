import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { journalPath } from '../../../src/record/journal/files.ts';
import { reelCases } from '../../machines/reel-cases.ts';
import { startLine } from '../../support/line.ts';
import { Player } from '../../support/play.ts';
import { findingsOn, playIncident } from '../../support/replay.ts';
import { reportOf } from '../../support/report.ts';
import { scratch } from '../../support/scratch.ts';
import { nn } from '../../support/stickers.ts';
import {
  BRAKE_MS,
  cardWithOrder,
  LANES,
  newCard,
  newCardFrom,
  rows,
  ticketJob,
  tickets,
} from '../restore/card.ts';
import { eventsOf, expectEachRollToReplay, fileOf } from './replayed.ts';

/** Plays a script in the shorthand of `Player.play` on a real line. */
async function lineAfter(script, job) {
  const line = await startLine({ job, brakeMs: BRAKE_MS });
  const steps = [() => line.command('resume')];
  const uidOfFirst = () => eventsOf(line).find(({ type }) => type === 'roll-opened').uid;
  const ofEvent = {
    standstill: () => line.pass(BRAKE_MS + 10),
    resume: () => line.command('resume'),
    halt: () => line.command('stop'),
  };
  const player = {
    send: ({ type }) => steps.push(ofEvent[type]),
    read: (text) =>
      steps.push(() => (text === '_' ? line.controller.unread() : line.controller.scans([{ text }]))),
    act: (fields) =>
      steps.push(async () => {
        if (fields.uid) await line.pass(300);
        const request = { ...fields, ...(fields.uid && { uid: uidOfFirst() }) };
        expect(await line.act(request), fields.action).toEqual({ ok: true });
      }),
  };
  Player.prototype.play.call(player, script);
  for (const step of steps) await step();
  return line;
}

const scansIn = (file) => file.match(/"scan":"/g).length;

it.each(reelCases)('replays this story: %s', async (_, job, script) => {
  await expectEachRollToReplay(await lineAfter(script, job));
});

it('takes a roll from long ago from the ledger, as it was before it was scrapped', async () => {
  const card = await cardWithOrder(400, '1-300');
  await card.act('stop');
  await card.line.pass(BRAKE_MS + 10);
  await card.run('21-23');
  await card.act('scrap-roll', { roll: 3 });
  await card.run('24-30 301-400');
  await card.act('scrap-roll', { roll: 29 });
  await card.stop();
  const file = await fileOf(card.line, 31);
  const played = await playIncident(file);
  expect(findingsOn(31, played)[0]).toMatchObject({ reel: 'duplicate', onRoll: { roll: 3, status: 'pass' } });
  expect(findingsOn(31, played)).toEqual(findingsOn(31, card.events()));
  expect(findingsOn(3, played)).toEqual(findingsOn(3, card.events()).slice(1));
  expect(scansIn(file)).toBeLessThanOrEqual(31);
  expect(scansIn(await fileOf(card.line, 3))).toBe(11);

  const last = await fileOf(card.line, 41);
  expect(last.match(/{"entry"/g).length).toBeLessThan(10);
  expect((await playIncident(last)).findLast(({ type }) => type === 'stop')).toMatchObject({
    reason: 'order-complete',
  });
});

it('knows the codes of an earlier roll as unknown although they have been settled since', async () => {
  const card = await cardWithOrder(60, '1-4');
  card.line.controller.unread();
  await card.line.scan('6');
  await card.line.pass(BRAKE_MS + 10);
  await card.act('accept', { reason: 'It is there.', present: true });
  await card.run('7-44 5');
  await card.act('settle', { uid: card.state().toCheck[0].uid, found: 'gone', reason: 'Looked.' });
  await expectEachRollToReplay(card.line);
  expect(findingsOn(5, card.events())[0]).toMatchObject({ reason: 'duplicate', onRoll: { roll: 1 } });
});

it.each([
  ['between two rolls', '1-20', '41-60'],
  ['in the middle of a roll', '1-15', '44-60'],
])('replays a restore of a backup from %s, and the settling of a lost roll', async (_, before, after) => {
  const card = await newCardFrom(await (await cardWithOrder(80, before)).backUp());
  await card.run(after.replace(/-.*/, ''));
  if (!card.line.isRunning()) await card.act('resume');
  await card.line.scan(`${Number.parseInt(after, 10) + 1}-70`);
  const lost = card.state().toCheck.find(({ roll }) => roll === null);
  await card.act('settle', { uid: lost.uid, found: 'in-stock', label: 'ABCDEF123456-3', reason: 'Looked.' });
  await card.line.scan('71-80');
  await expectEachRollToReplay(card.line);
  for (const { roll } of card.events().filter(({ type }) => type === 'roll-opened')) {
    const played = await playIncident(await fileOf(card.line, roll));
    expect(played.filter(({ reel }) => reel)).toEqual([]);
  }
  expect((await playIncident(await fileOf(card.line))).map(({ reason }) => reason)).toContain(
    'order-complete',
  );
});

it('replays a second reel and an overrun across lanes', async () => {
  const card = await cardWithOrder(120, rows(1, 50), LANES);
  await card.act('stop');
  await card.line.pass(BRAKE_MS + 10);
  await card.run(rows(1, 3));
  await card.act('take-off');
  await card.run(rows(51, 63));
  await card.order('B', 121, 20);
  await card.run(rows(64, 70));
  await expectEachRollToReplay(card.line);
  expect(card.events().filter(({ type }) => type === 'fault')).toMatchObject([
    { code: nn(1) },
    { code: nn(2) },
  ]);
});

it('finds a duplicate from a list that has been replaced, without the rows of that list', async () => {
  const card = newCard({ jobsDir: 'jobs', files: ticketJob(1, 40) });
  await card.start();
  await card.act('select-job', { job: 'tickets' });
  await card.run(tickets(1, 40).join(' '));
  await card.act('stop');
  card.write(ticketJob(11, 70));
  await card.act('select-job', { job: 'tickets' });
  await card.run([...tickets(41, 63), ...tickets(15, 15)].join(' '));
  await expectEachRollToReplay(card.line);
  expect(findingsOn(7, card.events())[0]).toMatchObject({ reason: 'duplicate', onRoll: { roll: 2 } });
  expect(await fileOf(card.line, 7)).not.toContain(`"${tickets(33, 33)}"`);
});

it.each(['orders', 'continuing', 'lanes', 'wrapping'])(
  'exports the rolls of the older journal "%s"',
  async (name) => {
    const dataDir = scratch();
    writeFileSync(journalPath(dataDir), gunzipSync(readFileSync(`test/fixtures/released/${name}.db.gz`)));
    const closings = eventsOf({ dataDir }).filter(({ type }) => type === 'roll-closed');
    expect(closings.length).toBeGreaterThan(1);
    for (const { roll, status, good, missing } of closings) {
      const played = await playIncident(await reportOf({ dataDir }, { format: 'replay', roll }, 0));
      const closing = findingsOn(roll, played).find(({ type }) => type === 'roll-closed');
      expect(closing, `roll ${roll}`).toMatchObject({ status, good, missing });
    }
  },
);
