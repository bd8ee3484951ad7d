/** The job of a shift, and the codes that it prints. */

import { numbered } from '../rewinder/worlds.ts';

export const NO_READ = 'NOREAD';
/** The orders of a shift never have more rows than this. */
const MOST_ROWS = 999;
/** The numbers of another job with the same format begin here, beyond those of any order. */
export const FOREIGN_NUMBERS = 9001;

/** The codes of a job with a list. They do not count up. */
export const listed = Array.from(
  { length: MOST_ROWS },
  (_, row) => `L${10000 + (((row + 1) * 7919) % 89989)}`,
);

const numberings = {
  plain: () => ({}),
  down: () => ({ first: MOST_ROWS, step: -1 }),
  steps: (random) => random.pick([{ step: 2 }, { step: 5 }, { first: 5000, step: -3 }]),
  list: () => ({ hasList: true }),
  copies: (random) => ({ copies: random.pick([2, 2, 3]) }),
  'lanes-down': (random) => ({
    lanes: { count: random.between(2, 3), offset: 1000 },
    ...(random.chance(0.25) && { first: MOST_ROWS, step: -1 }),
  }),
  'lanes-across': (random) => {
    const count = random.between(2, 4);
    return { lanes: { count, offset: 1 }, step: count };
  },
};

export class Job {
  /** `keys` are job keys, and `hasList` stands for a list file with the codes in `listed`. */
  constructor(kind, { hasList = false, ...keys }) {
    this.kind = kind;
    this.hasList = hasList;
    this.keys = { recheck: 'required', noRead: NO_READ, count: 100, continues: true, ...keys };
    this.lanes = Array.from({ length: keys.lanes?.count ?? 1 }, (_, lane) => lane);
    this.copies = keys.copies ?? 1;
    this.hasMarkers = keys.markers !== 'none';
  }

  /** Rows are counted from 0 through the whole shift, and the copies of a number count as one. Lanes count from 0 too. */
  numberAt(row, lane = 0) {
    const { first = 1, step = 1, lanes } = this.keys;
    return first + row * step + lane * (lanes?.offset ?? 0);
  }

  codesAt(row) {
    return this.lanes.map((lane) => (this.hasList ? listed[row] : numbered(this.numberAt(row, lane))));
  }
}

export function chooseJob(random) {
  const kind = random.pick(['plain', 'plain', ...Object.keys(numberings)]);
  const markers = random.chance(0.55) ? { markers: 'none' } : random.chance(0.2) && { endMarker: 'required' };
  return new Job(kind, {
    ...numberings[kind](random),
    ...markers,
    ...(random.chance(0.1) && { stopAtEnd: true }),
  });
}
