import { describe, expect, it } from 'vitest';
import { accountOf, countsOf } from '../../machines/ledger/account.ts';
import { entriesOf, numbersOf } from '../../machines/ledger/ledger.ts';
import { currentLedger } from '../../machines/roll/booking.ts';
import { Player, play, told } from '../support/play.ts';
import { reelCases } from './reel-cases.ts';

function ledgerOf(player) {
  return currentLedger(player.engine.checkpoint.context);
}

/** Each roll's status and holds, as the ledger has them. */
function verdictsOf(player) {
  const rolls = entriesOf(ledgerOf(player), 1);
  return rolls.map(({ verdict }) => [verdict.status, ...verdict.holds].join('+')).join(' ');
}

/** The counts of the running order's states, without those that are 0. */
function accountIn(player) {
  const { job } = player.engine.checkpoint.context;
  const ledger = ledgerOf(player);
  const counts = countsOf(accountOf(ledger, numbersOf(ledger, job, job.first, job.total)));
  return Object.fromEntries(Object.entries(counts).filter(([, count]) => count > 0));
}

describe.each([
  ['without a restart', () => {}],
  ['with a restart at every step', (player) => player.restart()],
])('%s', (_, between) => {
  it.each(reelCases)('%s', (_, job, script, causes, verdicts, account) => {
    const player = new Player(job).play(script, between);
    expect({ told: player.told, refusals: player.refusals, verdicts: verdictsOf(player) }).toEqual({
      told: told(causes),
      refusals: [],
      verdicts,
    });
    if (account) expect(accountIn(player)).toEqual(account);
  });
});

const job = { markers: 'none', count: 100, recheck: 'required', total: 300 };

it('names the roll that has the numbers of a second reel, and its verdict', () => {
  const { stop } = play('1-49 51 | > 52-100 ! | > 1', job).state;
  expect(stop.message).toBe(
    'Read NN0001 a second time: the numbers of this reel have been run before. It is on roll 1, which has failed.',
  );
  expect(stop.details[0]).toMatchObject({ reel: 'duplicate', roll: 2, onRoll: { roll: 1, status: 'fail' } });
});

it('announces that a roll goes on hold, and that it comes off it', () => {
  const player = play('1-100 ! | > 1-3', job);
  expect(player.state.onHold).toMatchObject([{ roll: 1, holds: ['duplicate'], sharesWith: [{ roll: 2 }] }]);
  expect(player.play('take-off()').state.onHold).toBeUndefined();
  const changes = player.notices.filter(
    ({ type, verdict }) => type === 'verdict-changed' && verdict.id === 1,
  );
  expect(changes.map(({ verdict }) => verdict.holds)).toEqual([['duplicate'], []]);
});

it("counts an order's progress by the codes that have been run, in whatever order", () => {
  const player = play('201 | > 202-300', job);
  expect(player.state.order).toMatchObject({ done: 100, total: 300, isComplete: false });
  expect(player.play('1-150').state.order).toMatchObject({ done: 250, isComplete: false });
  expect(player.play('151-200').state.order).toMatchObject({ done: 300, isComplete: true });
  expect(player.play('scrap-roll(roll=2)').state.order).toMatchObject({ done: 200, isComplete: false });
});

it('says where to cut when stickers have run past the end of an order', () => {
  const { overrun, stop } = play('1-315 | 314 313', job).state;
  expect(overrun).toEqual({ count: 15, cutAfter: 'NN0300' });
  expect(stop).toMatchObject({ causes: ['order-complete'], isRoutine: true });
});

it('does not let Take reel off withdraw the right reel', () => {
  expect(play('1-150 ! take-off()', job).refusals).toEqual(['No wrong reel is on the machine.']);
});

describe('after a restore', () => {
  function restoredAt(script, settings = { ...job, total: 600 }) {
    const player = play(`${script} ! |`, settings);
    player.send({ type: 'action', step: { set: { isRestored: true } } });
    player.restart();
    return player;
  }

  it('takes the rolls that the web has skipped for unknown, without a stop', () => {
    const player = restoredAt('1-200').play('> 401-500');
    expect([player.told, verdictsOf(player)]).toEqual([[], 'pass pass pass']);
    expect(accountIn(player)).toEqual({ shippable: 300, unknown: 200, due: 100 });
    expect(player.state.toCheck).toMatchObject([
      { roll: null, first: 'NN0201', last: 'NN0300' },
      { roll: null, first: 'NN0301', last: 'NN0400' },
    ]);
  });

  it.each([
    ['without markers', { ...job, total: 600 }, '1-250', '437-500'],
    ['with markers', { count: 100, total: 600 }, 'XX1 1-100 XX2 101-200 XX3 201-250', '437-500'],
  ])(
    'finds nothing missing if backup and web are in the middle of rolls, %s',
    (_, settings, before, after) => {
      const player = restoredAt(before, settings).play(`> ${after}`);
      expect(accountIn(player)).toEqual({ shippable: 200, held: 114, unknown: 186, due: 100 });
      expect(player.rolls.map(({ missingCount }) => missingCount)).toEqual([0, 0, 0, 0]);
    },
  );

  it('loses nothing if the web goes on where the backup ends, and treats a later jump as usual', () => {
    const player = restoredAt('1-200').play('> 201-300 401');
    expect([player.told, accountIn(player)]).toEqual([
      told('out-of-order@401'),
      { shippable: 300, held: 1, due: 299 },
    ]);
  });

  it('stops for a reel whose codes are unknown, until the quality role has settled them', () => {
    const player = restoredAt('1-200').play('> 401-500 ! | > 201-205');
    expect(player.state.stop.details[0]).toMatchObject({ reel: 'duplicate', onRoll: { roll: null } });
    player.play(
      '| settle(uid=0-L1,found=not-run,reason=rack) settle(uid=0-L2,found=in-stock,reason=shelf) > 206-300',
    );
    expect([player.refusals, accountIn(player)]).toEqual([[], { shippable: 500, due: 100 }]);
  });

  it('takes the rest of the order for unknown if another is started', () => {
    const player = restoredAt('1-200').play('start-order(order=B,first=601,total=100)');
    expect(player.state.toCheck.map(({ first }) => first)).toEqual(['NN0201', 'NN0301', 'NN0401', 'NN0501']);
  });
});
