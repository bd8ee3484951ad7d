/** Keeps pairs of numbers as runs in flat arrays. A list whose rows have been shuffled gives up to a million of them. */

import { hullOf, type Pairing } from '../../../machines/ledger/runs.ts';

export type Hull = readonly [low: number, high: number];

export const EVERYWHERE: Hull = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];

/** Gives at least the pairings that have a number in `ours` on their first side and one in `theirs` on their second. */
export type Pairings = (ours: Hull, theirs: Hull) => Iterable<Pairing>;

export const overlaps = (one: Hull, other: Hull): boolean => one[0] <= other[1] && other[0] <= one[1];

/** So many pairs are sorted and packed at a time, which keeps each of those steps short. */
const PAIRS_IN_BLOCK = 8192;
/**
 * Any two pairs would make a run, but one whose numbers lie far apart is slow to look up in the ledger. So a run with
 * such steps must have at least this many pairs.
 */
const SHORTEST_SPARSE_RUN = 4;
const FIELDS = 5;

/** Runs in the order of their first side. Each has our start and step, their start and step, and its count. */
type Block = Int32Array | Float64Array;

function pairingAt(block: Block, index: number): Pairing {
  const field = (offset: number): number => block[index * FIELDS + offset] as number;
  return [
    { start: field(0), step: field(1), count: field(4) },
    { start: field(2), step: field(3), count: field(4) },
  ];
}

/** `ours` must be in ascending order. */
function packed(ours: number[], theirs: number[]): Block {
  const stepAt = (numbers: number[], index: number): number =>
    (numbers[index + 1] as number) - (numbers[index] as number);
  const fields: number[] = [];
  for (let first = 0; first < ours.length; ) {
    const [ourStep, theirStep] = [stepAt(ours, first), stepAt(theirs, first)];
    let last = first;
    while (last + 1 < ours.length && stepAt(ours, last) === ourStep && stepAt(theirs, last) === theirStep)
      last++;
    const shortest = Math.abs(ourStep * theirStep) === 1 ? 2 : SHORTEST_SPARSE_RUN;
    const count = ourStep !== 0 && theirStep !== 0 && last - first + 1 >= shortest ? last - first + 1 : 1;
    const steps = count > 1 ? ([ourStep, theirStep] as const) : ([1, 1] as const);
    fields.push(ours[first] as number, steps[0], theirs[first] as number, steps[1], count);
    first += count;
  }
  return fields.every((field) => (field | 0) === field) ? new Int32Array(fields) : new Float64Array(fields);
}

function* pairingsIn(block: Block, ours: Hull, theirs: Hull): Generator<Pairing> {
  const size = block.length / FIELDS;
  let [first, end] = [0, size];
  while (first < end) {
    const middle = (first + end) >>> 1;
    if (hullOf(pairingAt(block, middle)[0])[1] < ours[0]) first = middle + 1;
    else end = middle;
  }
  for (let index = first; index < size && (block[index * FIELDS] as number) <= ours[1]; index++) {
    const pairing = pairingAt(block, index);
    if (overlaps(hullOf(pairing[1]), theirs)) yield pairing;
  }
}

/** Takes pairs of numbers in any order. */
export class PairingPacker {
  readonly #blocks: Block[] = [];
  #ours: number[] = [];
  #theirs: number[] = [];
  #isSorted = true;

  add(ours: number, theirs: number): void {
    if (this.#ours.length > 0 && ours < (this.#ours[this.#ours.length - 1] as number)) this.#isSorted = false;
    this.#theirs.push(theirs);
    if (this.#ours.push(ours) === PAIRS_IN_BLOCK) this.#pack();
  }

  /** Null if no pair was added. */
  finish(): Pairings | null {
    if (this.#ours.length > 0) this.#pack();
    const blocks = this.#blocks;
    if (blocks.length === 0) return null;
    return function* (ours, theirs) {
      for (const block of blocks) yield* pairingsIn(block, ours, theirs);
    };
  }

  #pack(): void {
    const [ours, theirs] = [this.#ours, this.#theirs];
    const order = this.#isSorted
      ? null
      : [...ours.keys()].sort((one, other) => (ours[one] as number) - (ours[other] as number));
    const sorted = (numbers: number[]): number[] =>
      order?.map((index) => numbers[index] as number) ?? numbers;
    this.#blocks.push(packed(sorted(ours), sorted(theirs)));
    [this.#ours, this.#theirs, this.#isSorted] = [[], [], true];
  }
}
