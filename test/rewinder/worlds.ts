/** The conditions under which rolls are played: the scanner, the operator and the job. */

export const ROLL_SIZE = 60;
export const BLOCK_SIZE = 4;
export const MOST_ROLLS = 3;

const perfect = {
  missAtSpeed: 0,
  missByHand: 0,
  rocks: 0,
  pullsBlind: 0,
  givesNoAction: 0.15,
  givesWrongAction: 0,
  botches: 0,
};
const misses = {
  ...perfect,
  missAtSpeed: 0.01,
  missByHand: 0.1,
  rocks: 0.35,
  pullsBlind: 0.25,
  givesWrongAction: 0.03,
};

/** Each figure is a probability. */
export const worlds = { perfect, misses, careless: { ...misses, givesWrongAction: 0.15, botches: 0.25 } };

export const numbered = (number) => `NN${String(number).padStart(4, '0')}`;

/** Codes in no order of their own, for every roll and for the start of the one that follows. */
export const listed = Array.from(
  { length: (MOST_ROLLS + 1) * ROLL_SIZE },
  (_, row) => `L${10000 + (((row + 1) * 7919) % 89989)}`,
);

const plain = { rolls: 1, settings: {}, code: (_roll, place) => numbered(place + 1) };
const blocks = { ...plain, settings: { quality: { size: BLOCK_SIZE } }, hasBlock: true };

const wide = (lanes, offset, step, settings = {}) => ({
  rolls: 1,
  lanes,
  settings: { lanes: { count: lanes, offset }, step, noRead: 'NOREAD', ...settings },
  code: (roll, place) => numbered(1 + step * (place + (settings.continues ? roll * ROLL_SIZE : 0))),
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
    code: (_roll, place) => numbered(ROLL_SIZE - place),
  },
  list: { ...plain, rolls: 2, hasList: true, code: (roll, place) => listed[roll * ROLL_SIZE + place] },
  continues: {
    rolls: MOST_ROLLS,
    missesMarkers: 0.2,
    settings: { continues: true },
    code: (roll, place) => numbered(roll * ROLL_SIZE + place + 1),
  },
  // Its markers are only places on the web, where nothing is printed.
  'no-markers': {
    rolls: MOST_ROLLS,
    isUnmarked: true,
    settings: { markers: 'none' },
    code: (roll, place) => numbered(roll * ROLL_SIZE + place + 1),
  },
  'end-marker': { ...plain, rolls: 2, settings: { endMarker: 'required' }, hasEndMarker: true },
  'stop-at-end': { ...plain, rolls: 2, settings: { stopAtEnd: true } },
  'lanes-down': wide(4, 100, 1),
  'lanes-across': wide(4, 1, 4),
  'lanes-continue': { ...wide(2, 1, 2, { continues: true }), rolls: MOST_ROLLS, missesMarkers: 0.2 },
  'lanes-qc': { ...wide(3, 100, 1, blocks.settings), hasBlock: true },
};
