import { describe, expect, it } from 'vitest';
import { MAX_STRETCHES } from '../../machines/roll/web-order.ts';
import { Player, play, told } from '../support/play.ts';
import { orderCases } from './order-cases.ts';
import { actionCases, jobCases, windingCases } from './rework-cases.ts';

const job = { count: 9 };

describe.each([
  ['without a restart', () => {}],
  ['with a restart at every step', (player) => player.restart()],
])('%s', (_, between) => {
  it.each([...windingCases, ...actionCases])('%s', (_, script, stops, record) => {
    const player = new Player(job).play(script, between);
    expect({ told: player.told, refusals: player.refusals }).toEqual({ told: told(stops), refusals: [] });
    expect(player.rolls[0]).toMatchObject(record);
    for (const { count, good, missingCount, removedCount, unread } of player.rolls)
      expect(good + missingCount + removedCount + unread).toBe(count);
  });

  it.each([...jobCases, ...orderCases])('%s', (_, settings, script, stops, statuses) => {
    const player = new Player(settings).play(script, between);
    expect({ told: player.told, refusals: player.refusals }).toEqual({ told: told(stops), refusals: [] });
    expect(player.rolls.map(({ status }) => status)).toEqual(statuses);
  });
});

it('says how many stickers have passed the defect, and how far it is from the scanner', () => {
  const player = play('XX1 1 2 4-7 #', job);
  expect(player.state).toMatchObject({
    web: 'braking',
    stop: { passed: 4, distance: 4, details: [{}, { distance: 0 }] },
  });
  expect(player.play('| 7-4').state).toMatchObject({
    web: 'standing',
    expected: 'NN0005',
    stop: { passed: 4, distance: 0 },
  });
  expect(player.play('2 1').state.stop).toMatchObject({ passed: 4, distance: -2 });
  expect(player.play('replace()').state.replacing).toEqual({ defect: 1, range: ['NN0003', 'NN0003'] });
  expect(player.play('> 2 3 4').state).toMatchObject({
    web: 'reverifying',
    replacing: null,
    defects: [{ defect: 2, distance: -4 }],
  });
  expect(player.verdicts.slice(-3)).toEqual(['retraced', 'replacement', 'retraced']);
});

it('never reports a roll as passed or reworked just before it fails', () => {
  const rules = [
    { code: 'S', reason: 'No splices.', when: { field: 'splices', operator: 'above', value: 0 } },
  ];
  const statuses = (player) =>
    player.notices
      .filter(({ type }) => /closed|amended/.test(type))
      .map(({ roll }) => roll.defects > roll.resolved);
  expect(statuses(play('XX1 1 3 remove(from=NN0002)', { count: 3, rules }).play('EE1'))).toEqual([true]);
  expect(statuses(play('XX0001,A NN0001,F', { count: 1, grade: { scale: 'A-F', min: 'C' } }))).toEqual([
    true,
  ]);
});

it('lets the line run on past a fault that is set to warn, and still fails the roll', () => {
  const { state } = play('XX1 1 3', { faults: { gap: 'warn' } });
  expect(state).toMatchObject({
    phase: 'enumeratedRun',
    roll: { status: 'fail' },
    warning: { reason: 'gap' },
  });
});

it('limits what it remembers of a roll full of defects, and still lets all of them be accepted', () => {
  const player = play(`XX1 ${'# '.repeat(1000)}1-9`, job);
  const { webOrder, roll } = player.engine.checkpoint.context;
  expect([webOrder.past.length, roll.open.length]).toEqual([MAX_STRETCHES - 1, 200]);
  expect(player.play('accept(reason=dust,all=true)').rolls[0]).toMatchObject({
    status: 'reworked',
    defects: 1000,
  });
});

it.each([
  ['XX1 1 3 > replace()', 'Stop the line before "replace"'],
  ['XX1 1 ! replace()', 'No defect is open'],
  ['XX1 1 3 replace(defect=7)', 'Defect 7 is not open. These are: 1.'],
  ['XX1 1 1 2 replace()', 'use "remove"'],
  ['XX1 1 QC1 2 remove()', 'Use "accept" or "scrap-roll"'],
  ['XX1 1 3 accept()', 'reason: is missing'],
  ['XX1 1 3 remove(form=NN0002)', 'Did you mean "from"'],
  ['XX1 1 ! remove(from=NN0005)', 'NN0002 is next'],
  ['XX1 1 ! remove(from=NN0001,to=NN0077)', 'No roll within reach has NN0001 and NN0077'],
  ['XX1 1 ! remove(from=N1)', '"N1" is none of the job\'s codes'],
  ['XX1 1 2 ! remove(from=NN0001) remove(from=NN0001)', 'removed already'],
  ['XX1 1 2 ! wound-to(code=NN0001)', 'may still be moving'],
  ['XX1 1-3 ! | 2 1 wound-to(code=NN0003)', 'not among the stickers that have passed'],
  ['XX1 1 start-roll()', 'Roll 1 is open'],
  ['start-roll(marker=NN0001)', 'no new-roll code'],
  ['! close-roll()', 'No roll is open'],
  ['! scrap-roll(roll=4)', 'Roll 4 is not within reach'],
  ['XX1 ! scrap-roll() scrap-roll()', 'scrapped already'],
  ['QC1-10 quality-result(result=pass) quality-result(result=fail)', 'No QC block awaits'],
])('refuses the last action of %s', (script, message) => {
  expect(play(script, job).refusals).toEqual([expect.stringContaining(message)]);
});
