/**
 * An immutable set of the indexes 0 to size - 1, such as the numbers of a roll that have been read. It is a binary tree:
 * a node is `true` if the set has all its indexes, `false` if it has none, and otherwise a pair of halves.
 *
 * An operation takes about log2(size) steps, however much of the roll has passed. A run without gaps takes about as
 * many nodes, which is 24 for ten million stickers.
 */
export type IndexSet = boolean | readonly [IndexSet, IndexSet];

/** The indexes from `start` up to, but not including, `end`. */
export type Span = [start: number, end: number];

export function has(set: IndexSet, size: number, index: number): boolean {
  if (typeof set === 'boolean') return set;
  const half = Math.floor(size / 2);
  return index < half ? has(set[0], half, index) : has(set[1], size - half, index - half);
}

/** Returns the set with a whole span added (`value` true) or removed. */
export function fill(set: IndexSet, size: number, start: number, end: number, value: boolean): IndexSet {
  if (set === value || end <= 0 || start >= size || start >= end) return set;
  if (start <= 0 && end >= size) return value;
  const half = Math.floor(size / 2);
  const whole = typeof set === 'boolean';
  const low = fill(whole ? set : set[0], half, start, end, value);
  const high = fill(whole ? set : set[1], size - half, start - half, end - half, value);
  return low === high && typeof low === 'boolean' ? low : [low, high];
}

/** The first index at or after `from` that is in the set (`value` true) or not in it. Returns `size` if there is none. */
export function seek(set: IndexSet, size: number, from: number, value: boolean): number {
  if (from >= size) return size;
  if (typeof set === 'boolean') return set === value ? Math.max(from, 0) : size;
  const half = Math.floor(size / 2);
  const low = seek(set[0], half, from, value);
  return low < half ? low : half + seek(set[1], size - half, from - half, value);
}

/** The spans between `from` and `to` that are in the set (`value` true) or not in it. */
export function* spans(set: IndexSet, size: number, value: boolean, from = 0, to = size): Generator<Span> {
  for (let start = seek(set, size, from, value); start < Math.min(to, size); ) {
    const end = Math.min(seek(set, size, start, !value), to);
    yield [start, end];
    start = seek(set, size, end, value);
  }
}

export function fromSpans(list: readonly Span[], size: number): IndexSet {
  return list.reduce<IndexSet>((set, [start, end]) => fill(set, size, start, end, true), false);
}

/** Returns the set with the indexes of `other` added (`value` true) or removed. Those below `from` are left alone. */
export function merge(set: IndexSet, other: IndexSet, size: number, value: boolean, from = 0): IndexSet {
  let merged = set;
  for (const [start, end] of spans(other, size, true, from)) merged = fill(merged, size, start, end, value);
  return merged;
}

/** How many indexes between `from` and `to` are in the set. */
export function countIn(set: IndexSet, size: number, from = 0, to = size): number {
  let count = 0;
  for (const [start, end] of spans(set, size, true, from, to)) count += end - start;
  return count;
}
