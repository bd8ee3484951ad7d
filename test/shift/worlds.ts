/** The conditions under which a shift is played: the press, the rack, the scanner, the controller and the people. */

/** Nothing is misprinted, mounted wrongly, missed or forgotten. The controller is only killed while the web is at rest. */
const faultless = {
  misprints: 0,
  mountsWrongReel: 0,
  missAtSpeed: 0,
  missAtEdge: 0,
  missByHand: 0,
  pullsUnread: 0,
  rocksWeb: 0,
  killAtSpeed: 0,
  killAtRest: 0.02,
  resumesBlindly: 0,
  forgets: 0,
  leastWinding: 1,
};
const reels = { ...faultless, misprints: 0.3, mountsWrongReel: 0.3, leastWinding: 0 };
const misses = {
  ...reels,
  missAtSpeed: 0.005,
  missAtEdge: 0.06,
  missByHand: 0.1,
  pullsUnread: 0.3,
  rocksWeb: 0.2,
  killAtSpeed: 0.003,
};

/**
 * In a pause, the operator winds back by more than `leastWinding` numbers, or not at all. Winding back by less gives
 * the very reads of a duplicate or of a missing copy, for which the line must stop. Each other figure is a probability.
 *
 * - For each reel: `misprints` and `mountsWrongReel`.
 * - For each read: `missAtSpeed` and `missByHand`. `missAtEdge` is for a reel's marker and its first and last number.
 * - For each time that the web is moved by hand: `pullsUnread`, which is too fast for the scanner.
 * - For each row that the machine moves: `killAtSpeed`.
 * - For each stop: `rocksWeb`, and `resumesBlindly`, which is without a look at the screen.
 * - For each action: `killAtRest`, which comes just before it, and `forgets`.
 */
export const worlds = {
  faultless,
  reels,
  misses,
  careless: { ...misses, resumesBlindly: 0.15, forgets: 0.2 },
};

export const worldOf = (seed) => Object.keys(worlds)[seed % Object.keys(worlds).length];
