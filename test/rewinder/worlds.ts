/** The conditions under which rolls are played: the scanner, the operator and the job. */

export const ROLL_SIZE = 60;
export const BLOCK_SIZE = 4;
export const MOST_ROLLS = 3;

const perfect = {
  missAtSpeed: 0,
  missByHand: 0,
  rocksWeb: 0,
  pullsUnread: 0,
  givesNoAction: 0.15,
  givesWrongAction: 0,
  botches: 0,
};
const misses = {
  ...perfect,
  missAtSpeed: 0.01,
  missByHand: 0.1,
  rocksWeb: 0.35,
  pullsUnread: 0.25,
  givesWrongAction: 0.03,
};

/**
 * Each figure is a probability. `missAtSpeed` and `missByHand` are for each read. The others say how often the operator
 * rocks the web to and fro, pulls it back too fast to be read, repairs without tapping an action, taps the wrong
 * action, or botches a repair.
 */
export const worlds = { perfect, misses, careless: { ...misses, givesWrongAction: 0.15, botches: 0.25 } };

export const numbered = (number) => `NN${String(number).padStart(4, '0')}`;

/** The codes of the job with a list. They do not count up, and there are enough for every roll and one more. */
export const listed = Array.from(
  { length: (MOST_ROLLS + 1) * ROLL_SIZE },
  (_, row) => `L${10000 + (((row + 1) * 7919) % 89989)}`,
);

const plain = { rolls: 1, settings: {}, code: (_roll, index) => numbered(index + 1) };
const blocks = { ...plain, settings: { quality: { size: BLOCK_SIZE } }, hasBlock: true };

const wide = (lanes, offset, step, settings = {}) => ({
  rolls: 1,
  lanes,
  settings: { lanes: { count: lanes, offset }, step, noRead: 'NOREAD', ...settings },
  code: (roll, index) => numbered(1 + step * (index + (settings.continues ? roll * ROLL_SIZE : 0))),
});

export const jobs = {
  plain,
  several: { ...plain, rolls: MOST_ROLLS, missesMarkers: 0.2 },
  'one-marker': { ...plain, rolls: 2, sharesMarker: true },
  'qc-left': blocks,
  'qc-pulled': { ...blocks, pullsBlock: true },
  down: {
    ...plain,
    settings: { first: ROLL_SIZE, step: -1 },
    code: (_roll, index) => numbered(ROLL_SIZE - index),
  },
  list: { ...plain, rolls: 2, hasList: true, code: (roll, index) => listed[roll * ROLL_SIZE + index] },
  continues: {
    rolls: MOST_ROLLS,
    missesMarkers: 0.2,
    settings: { continues: true },
    code: (roll, index) => numbered(roll * ROLL_SIZE + index + 1),
  },
  // The model still has an entry on the web for each marker, to separate the rolls, but nothing is printed there.
  'no-markers': {
    rolls: MOST_ROLLS,
    hasNoMarkers: true,
    settings: { markers: 'none' },
    code: (roll, index) => numbered(roll * ROLL_SIZE + index + 1),
  },
  'end-marker': { ...plain, rolls: 2, settings: { endMarker: 'required' }, hasEndMarker: true },
  'stop-at-end': { ...plain, rolls: 2, settings: { stopAtEnd: true } },
  'lanes-down': wide(4, 100, 1),
  'lanes-across': wide(4, 1, 4),
  'lanes-continue': { ...wide(2, 1, 2, { continues: true }), rolls: MOST_ROLLS, missesMarkers: 0.2 },
  'lanes-qc': { ...wide(3, 100, 1, blocks.settings), hasBlock: true },
};
