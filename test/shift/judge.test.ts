import { describe, expect, it } from 'vitest';
import { codes, nn } from '../support/stickers.ts';
import { Job } from './jobs.ts';
import { judgeShift } from './judge.ts';
import { Reel, Row } from './reel.ts';
import { Stock } from './stock.ts';

const job = new Job('plain', { markers: 'none' });

/**
 * A reel that has run past the scanner, and should have four numbers from `first` on. `3` is a right sticker, `3:7` has
 * a 7 in the place of the 3, `3:` lacks the 3, and `:7` is an extra 7. A star means that the sticker was not read.
 */
function reelOf(shorthand, { first = 1, ...more } = {}) {
  const reel = new Reel({ job, from: first - 1, count: 4, role: 'regular' });
  reel.rows = shorthand.split(' ').map((word) => {
    const [due, printed = due] = word.replace('*', '').split(':');
    const row = new Row(reel, codes(due), codes(printed));
    const isRead = row.isOnWeb && !word.endsWith('*');
    return Object.assign(row, {
      hasReachedScanner: true,
      wasReadAtSpeed: isRead,
      wasReadOnFirstRun: isRead,
      readIn: new Set(isRead ? [0] : []),
    });
  });
  return Object.assign(reel, more);
}

function verdictOn(reel, roll, more) {
  const [firstCode, lastCode] = [reel.dueIn(0)[0], reel.dueIn(0).at(-1)];
  const quantities = { count: 4, good: 4, missingCount: 0, removedCount: 0, unread: 0 };
  return {
    type: 'roll-closed',
    roll,
    status: 'pass',
    holds: [],
    firstCode,
    lastCode,
    ...quantities,
    ...more,
  };
}

/** Judges reels, each given with what its label says, or with null if it has none. Returns the kinds of finding. */
function judged(labelled, more = {}) {
  const stock = new Stock();
  for (const [index, [reel, verdict]] of labelled.entries())
    if (verdict !== null) stock.note(verdictOn(reel, index + 1, verdict), reel);
  const reels = [...new Set(labelled.map(([reel]) => reel))];
  return judgeShift({ reels, stock, account: [], events: [], ...more }).map(([kind]) => kind);
}

describe('the judge of a shift', () => {
  it.each([
    ['1 2 3 4', 'pass', []],
    ['1 2 3 4', 'fail', ['lost']],
    ['1 2: 3 4', 'reworked', ['badCleared']],
    ['1 2: 3 4', 'fail', []],
    ['1 2:3 3:2 4', 'pass', ['badCleared']],
    ['1 2 :2 3 4', 'pass', ['badCleared']],
    ['1 2 :2* 3 4', 'pass', ['unknowable']],
    ['1 2:7* 3 4', 'pass', ['badCleared']],
    ['1 2 3 4 :ZZ0001', 'pass', ['badCleared']],
  ])('finds in the reel %s with the verdict %s: %j', (reel, status, kinds) => {
    expect(judged([[reelOf(reel), { status }]])).toEqual(kinds);
  });

  it('lets a reel lack what was cut out or accepted, but not keep a wrong sticker', () => {
    const [cut, accepted, wrong] = ['1 2 3 4', '1 2: 3 4', '1 2:9 3 4'].map((shorthand) => reelOf(shorthand));
    cut.rows[1].cutOut();
    for (const { rows } of [accepted, wrong]) rows[1].acceptedIn.add(0);
    expect([cut, accepted, wrong].map((reel) => judged([[reel]]))).toEqual([[], [], ['badCleared']]);
  });

  it('finds a code that is shippable twice, unless a hold keeps both rolls back', () => {
    const twice = (verdict) =>
      judged([
        [reelOf('1 2 3 4', { isGivenUp: true }), verdict],
        [reelOf('1 2 3 4', { role: 'overlap' }), verdict],
      ]);
    expect(twice({})).toEqual(['duplicate']);
    expect(twice({ holds: ['duplicate'] })).toEqual([]);
  });

  it.each([
    [false, ['unknowable']],
    [true, ['badCleared']],
  ])(
    'finds in a cleared reel whose duplicate was read at speed (%s) or else at rest: %j',
    (wasReadAtSpeed, kinds) => {
      const reel = reelOf('1 2 :2 3 4');
      reel.rows[2].wasReadAtSpeed = wasReadAtSpeed;
      expect(judged([[reel]])).toEqual(kinds);
    },
  );

  it('counts a second roll apart if the reel was pulled back unseen, and allows one after a scrap', () => {
    const [pulled, scrapped] = [reelOf('1 2 3 4', { isPulledBackUnseen: true }), reelOf('1 2 3 4')];
    expect(judged([[pulled], [pulled, { status: 'fail' }]])).toEqual(['pulledUnseen']);
    expect(judged([[scrapped, { status: 'scrapped' }], [scrapped]])).toEqual([]);
  });

  it('does not hold a stray against the line that was never read, although its code is on another roll', () => {
    expect(judged([[reelOf('1 2 :6* 3 4')], [reelOf('5 6 7 8', { first: 5 })]])).toEqual([
      'unknowable',
      'unknowable',
    ]);
  });

  it.each([
    ['1 2 3 4', false, ['duplicate']],
    ['1 2 3 4', true, []],
    ['1* 2 3 4', false, ['duplicate']],
    ['1* 2* 3 4', false, ['unknowable']],
  ])('finds in the duplicate reel %s, for which a stop is %s: %j', (reel, hasStoppedLine, kinds) => {
    const duplicate = reelOf(reel, { isDuplicate: true, hasStoppedLine });
    expect(judged([[reelOf('1 2 3 4')], [duplicate, null]])).toEqual(kinds);
  });

  it.each([
    [{ status: 'fail' }, ['unreal']],
    [{ status: 'scrapped' }, ['unreal']],
    [{ status: 'scrapped', isTakenOff: true }, []],
  ])('finds in a second roll %j on the same reel: %j', (verdict, kinds) => {
    const reel = reelOf('1 2 3 4');
    expect(judged([[reel], [reel, verdict]])).toEqual(kinds);
  });

  it.each([
    [{ lastCode: nn(5) }, ['unreal']],
    [{ count: 5, unread: 1 }, ['unreal']],
    [{ good: 3 }, ['account']],
  ])('finds in a right reel whose verdict has %j: %j', (verdict, kinds) => {
    expect(judged([[reelOf('1 2 3 4'), verdict]])).toEqual(kinds);
  });

  it.each([
    ['1 2 3 4', 'pass', ['shippable'], false, []],
    ['1 2 3 4', 'pass', ['due'], false, ['account']],
    ['1 2 3 4', 'pass', ['unknown'], false, ['account']],
    ['1 2 3 4', 'pass', ['shippable', 'held'], false, ['account']],
    ['1 2 3 4:', 'fail', [], false, ['account']],
    ['1 2 3 4:', 'fail', ['shippable'], false, ['account']],
    ['1 2 3 4:', 'fail', ['missing'], true, ['account']],
    ['1 2* 3 4:', 'fail', ['missing'], true, ['unreadReprint']],
    ['1 2: 3 4', 'fail', ['missing'], true, []],
    ['1 2 3 4:', 'scrapped', ['scrapped'], true, []],
  ])(
    'finds in the reel %s, %s, whose 2 is %j and to reprint: %s, %j',
    (reel, status, states, isToReprint, kinds) => {
      const account = [{ code: nn(2), states, isToReprint }];
      expect(judged([[reelOf(reel), { status }]], { account })).toEqual(kinds);
    },
  );

  it.each([
    [{ type: 'stop', reason: 'order-complete' }, 'pass', []],
    [{ type: 'stop', reason: 'out-of-order' }, 'pass', ['blamed']],
    [{ type: 'fault', reason: 'gap' }, 'pass', ['blamed']],
    [{ type: 'resume' }, 'fail', ['blamed']],
  ])('finds in a faultless shift with the event %j and the verdict %s: %j', (event, status, kinds) => {
    expect(judged([[reelOf('1 2 3 4'), { status }]], { events: [event], isFaultless: true })).toEqual(kinds);
  });
});

describe("a roll's label", () => {
  it('goes on the reel that has just ended, even if the roll was opened on another', () => {
    const [first, reprint, stock] = [reelOf('1 2 3 4:'), reelOf('1 2 3 4'), new Stock()];
    stock.note({ type: 'roll-opened', roll: 1 }, first);
    stock.note(verdictOn(reprint, 1), reprint);
    expect(stock.find(1).reel).toBe(reprint);
  });

  it('goes on the reel that waits for it, if it is printed when the next has begun', () => {
    const [first, next, stock] = [reelOf('1 2 3 4*'), reelOf('5 6 7 8', { first: 5 }), new Stock()];
    next.rows.at(-1).hasReachedScanner = false;
    stock.note({ type: 'roll-opened', roll: 1 }, first);
    stock.note(verdictOn(first, 1, { status: 'fail' }), next);
    expect(stock.find(1).reel).toBe(first);
  });

  it('stays on its reel when the verdict changes', () => {
    const [failed, reprint, stock] = [reelOf('1 2: 3 4'), reelOf('1 2 3 4'), new Stock()];
    stock.note(verdictOn(failed, 1, { status: 'fail' }), failed);
    stock.note(verdictOn(reprint, 1, { type: 'roll-amended', status: 'reworked' }), reprint);
    expect(stock.find(1).reel).toBe(failed);
  });
});
