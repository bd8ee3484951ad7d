/** Arithmetic on evenly spaced numbers, which lets the ledger compare rolls without going through their codes one by one. */

/** `count` numbers that begin with `start` and lie `step` apart. */
export interface Run {
  start: number;
  step: number;
  count: number;
}

/** Two runs of equal length whose members belong together: the first with the first, and so on. */
export type Pairing = [Run, Run];

export const single = (start: number): Run => ({ start, step: 1, count: 1 });

export const memberOf = ({ start, step }: Run, index: number): number => start + index * step;

/** The lowest and the highest number of a run. */
export function hullOf(run: Run): [low: number, high: number] {
  const last = memberOf(run, run.count - 1);
  return run.step > 0 ? [run.start, last] : [last, run.start];
}

/** The members of a run at the given indexes. */
export function pick(run: Run, { start, step, count }: Run): Run {
  return { start: memberOf(run, start), step: step * run.step, count };
}

const greatestDivisor = (a: number, b: number): number => (b === 0 ? Math.abs(a) : greatestDivisor(b, a % b));

/**
 * The indexes at which two runs have the same numbers, or null if they have none in common. For 1, 2, … 9 and 4, 8, 12
 * those are the indexes 3 and 7 of the first, and 0 and 1 of the second. The indexes of the first run always count up.
 */
export function meet(one: Run, other: Run): Pairing | null {
  if (one.count === 0 || other.count === 0) return null;
  const ends = hullOf(other).map((number) => (number - one.start) / one.step);
  const from = Math.max(0, Math.ceil(Math.min(...ends)));
  const to = Math.min(one.count - 1, Math.floor(Math.max(...ends)));
  // Once two runs meet, they meet again after this many members of the first.
  const period = Math.abs(other.step) / greatestDivisor(one.step, other.step);
  for (let index = from; index <= to && index < from + period; index++) {
    const there = (memberOf(one, index) - other.start) / other.step;
    if (!Number.isInteger(there)) continue;
    const count = Math.floor((to - index) / period) + 1;
    return [
      { start: index, step: period, count },
      // Adding 0 turns -0 into 0.
      { start: there + 0, step: (period * one.step) / other.step, count },
    ];
  }
  return null;
}
