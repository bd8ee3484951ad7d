/** The ledger works on ranges. These tests compare it with the same questions answered one number at a time. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromSpans, has } from '../../../machines/job/index-set.ts';
import { accountOf, countsOf, toReprint } from '../../../machines/ledger/account.ts';
import { codeStates } from '../../../machines/ledger/entry.ts';
import { enter } from '../../../machines/ledger/holds.ts';
import { emptyLedger, holdsOf } from '../../../machines/ledger/ledger.ts';
import { meet, pick } from '../../../machines/ledger/runs.ts';
import { changedSince, drop, overlapping, put } from '../../../machines/ledger/tree.ts';

const seeded = { seed: 20_270_101, numRuns: 300 };
const between = (min, max) => fc.integer({ min, max });
const runs = fc.record({
  start: between(0, 40),
  step: fc.constantFrom(1, 1, 1, -1, 2, 3, -4, 6),
  count: between(1, 12),
});
const membersOf = ({ start, step, count }) => Array.from({ length: count }, (_, at) => start + at * step);

it('finds the numbers that two runs have in common', () => {
  const property = fc.property(runs, runs, (one, other) => {
    const common = membersOf(one).filter((number) => membersOf(other).includes(number));
    const found = meet(one, other)?.map((indexes, side) => membersOf(pick([one, other][side], indexes)));
    expect(found).toEqual(common.length > 0 ? [common, common] : undefined);
  });
  fc.assert(property, seeded);
});

describe('the tree of ranges', () => {
  const items = fc.uniqueArray(
    fc
      .tuple(between(0, 60), between(0, 15), between(1, 4))
      .map(([low, more, id]) => ({ low, high: low + more, id })),
    { selector: ({ low, id }) => `${low} ${id}`, maxLength: 60, size: 'max' },
  );
  const sorted = (list) => list.toSorted((one, other) => one.low - other.low || one.id - other.id);

  it('finds the ranges that overlap another, after some have been dropped', () => {
    const property = fc.property(
      items,
      between(0, 30),
      between(0, 70),
      between(0, 9),
      (all, gone, low, more) => {
        const tree = all.slice(0, gone).reduce(drop, all.reduce(put, null));
        const wanted = all.slice(gone).filter((item) => item.low <= low + more && item.high >= low);
        expect(overlapping(tree, low, low + more)).toEqual(sorted(wanted));
      },
    );
    fc.assert(property, seeded);
  });

  it('finds what has been added or replaced since an earlier version', () => {
    const property = fc.property(items, items, (first, second) => {
      const before = first.reduce(put, null);
      expect(changedSince(second.reduce(put, before), before)).toEqual(sorted(second));
    });
    fc.assert(property, seeded);
  });
});

describe('the account', () => {
  const BOOK = { series: 'job', format: 'NN' };
  const PLACES = ['on', 'unknown', 'removed', 'missing'];

  /** A finished roll, with the place of each of its numbers. A later version of a roll replaces the earlier one. */
  const rolls = fc.record({
    id: between(1, 5),
    run: runs,
    places: fc.array(fc.constantFrom('on', 'on', ...PLACES), { minLength: 12, maxLength: 12 }),
    status: fc.constantFrom('pass', 'reworked', 'fail', 'scrapped'),
  });
  const histories = fc.array(rolls, { maxLength: 8 });

  function entryOf({ id, run, places, status }) {
    const setOf = (place) =>
      fromSpans(
        places.slice(0, run.count).flatMap((one, at) => (one === place ? [[at, at + 1]] : [])),
        run.count,
      );
    const sets = Object.fromEntries(PLACES.map((place) => [place, setOf(place)]));
    return { ...BOOK, ...run, ...sets, id, extras: [], isRunning: false, verdict: { status, holds: [] } };
  }

  const ledgerOf = (history) => history.map(entryOf).reduce(enter, emptyLedger);
  const latestOf = (history) => [...new Map(history.map((roll) => [roll.id, roll])).values()];
  const placeOf = ({ run, places }, number) => places[membersOf(run).indexOf(number)];
  const mayHave = (roll, number) =>
    roll.status !== 'scrapped' && ['on', 'unknown'].includes(placeOf(roll, number));
  const isOnHold = (roll, all) =>
    all.some(
      (other) =>
        other !== roll &&
        membersOf(roll.run).some((number) => mayHave(roll, number) && mayHave(other, number)),
    );

  function stateOf(number, all) {
    const said = all.map((roll) => {
      const place = placeOf(roll, number);
      if (roll.status === 'scrapped' && ['on', 'unknown'].includes(place)) return 'scrapped';
      if (place !== 'on') return place;
      return roll.status === 'fail' || isOnHold(roll, all) ? 'held' : 'shippable';
    });
    return codeStates.find((state) => said.includes(state)) ?? 'due';
  }

  it('puts a roll on hold exactly while it shares a code with another', () => {
    const property = fc.property(histories, (history) => {
      const [ledger, all] = [ledgerOf(history), latestOf(history)];
      expect(all.map(({ id }) => holdsOf(ledger, id))).toEqual(
        all.map((roll) => (isOnHold(roll, all) ? ['duplicate'] : [])),
      );
    });
    fc.assert(property, seeded);
  });

  it('gives each code one state, and reprints none that a roll may have', () => {
    const property = fc.property(histories, runs, (history, asked) => {
      const [account, all] = [accountOf(ledgerOf(history), { ...BOOK, ...asked }), latestOf(history)];
      for (const [at, number] of membersOf(asked).entries()) {
        const states = codeStates.filter((state) => has(account.states[state], asked.count, at));
        expect(states).toEqual([stateOf(number, all)]);
        const isGone = states[0] !== 'due' && !all.some((roll) => mayHave(roll, number));
        expect(has(toReprint(account), asked.count, at)).toBe(isGone);
      }
      expect(Object.values(countsOf(account)).reduce((sum, count) => sum + count)).toBe(asked.count);
    });
    fc.assert(property, seeded);
  });
});
