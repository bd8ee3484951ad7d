import { expect, it } from 'vitest';
import { play } from '../../support/play.ts';

const is = (field, operator, value) => ({ field, operator, value });
const rule = (code, when, outcome = 'warn') => ({ code, when, outcome, reason: 'Look.' });
/** The rules that have fired, each as its code and the scan, such as "R@3". */
const fired = (player) =>
  [...new Set(player.notices.map(({ cause }) => cause))]
    .filter((cause) => cause?.rule)
    .map(({ rule, scan }) => `${rule}@${scan}`);

it.each([
  [is('code', 'equals', 'nn0002'), [3]],
  [is('kind', 'notEquals', 'enumerated'), [1, 5]],
  [is('number', 'in', [2, 5]), [3, 6]],
  [is('text', 'contains', '#'), [5]],
  [is('code', 'startsWith', 'XX'), [1]],
  [is('code', 'endsWith', '3'), [4]],
  [is('verdict', 'equals', 'bad-code'), [5]],
  [is('quality', 'below', 'C'), []],
  [{ all: [is('number', 'atLeast', 2), is('number', 'atMost', 3)] }, [3, 4]],
  [{ any: [is('number', 'above', 3), { not: is('number', 'atLeast', 0) }] }, [5, 6]],
  [is('good', 'above', 1), [3]],
  [is('missing', 'equals', 1), [6]],
  [
    { all: [is('job', 'equals', 'default'), is('marker', 'equals', 'XX0001'), is('defects', 'above', 0)] },
    [5],
  ],
])('%j fires at the scans %j', (when, scans) => {
  expect(fired(play('XX1 1-3 N# 5', { rules: [rule('R', when)] }))).toEqual(scans.map((scan) => `R@${scan}`));
});

it('counts within its window only, and needs new stickers to fire again', () => {
  const job = {
    grade: { scale: 'A-F' },
    rules: [rule('R', { atLeast: 2, ofLast: 3, where: is('quality', 'below', 'C') })],
  };
  const scans = [...'DAADADDAD'].map((grade, index) => `NN000${index + 1},${grade}`).join(' ');
  expect(fired(play(`XX0001,A ${scans}`, job))).toEqual(['R@7', 'R@10']);
});

it('does not count a sticker again when the web is wound back', () => {
  const rules = [rule('R', { atLeast: 2, ofLast: 20, where: is('number', 'equals', 2) })];
  expect(fired(play('XX1 1-3 ! | 3 2 > 2 3 4', { rules }))).toEqual([]);
});

it('reports all rules that match, in order, and stops only for those that say so', () => {
  const second = is('number', 'equals', 2);
  const player = play('XX1 1', {
    count: 3,
    rules: [
      rule('W', is('code', 'equals', 'NN0001')),
      rule('B', second, 'stop'),
      rule('C', second),
      rule('A', second, 'stop'),
    ],
  });
  expect(player.state).toMatchObject({
    stop: null,
    warning: { rule: 'W', message: 'Rule W: Look.' },
    roll: { status: 'open' },
  });
  expect(fired(player.play('2'))).toEqual(['W@2', 'B@3', 'C@3', 'A@3']);
  expect(player.state).toMatchObject({
    stop: { details: [{ rule: 'B' }, { rule: 'A' }] },
    roll: { status: 'fail' },
  });
});

it('takes the most rules that it allows, all stopping at one sticker', () => {
  const rules = Array.from({ length: 100 }, (_, index) =>
    rule(`R${index}`, is('number', 'equals', 2), 'stop'),
  );
  expect(fired(play('XX1 1 2', { rules }))).toHaveLength(100);
});
