/**
 * An immutable set of the places 0 to size - 1, as a binary tree in which a wholly empty or wholly full
 * branch is one boolean. An operation takes log2(size) steps however much of the roll has passed, and a run
 * without holes takes as many nodes.
 */
export type Places = boolean | readonly [Places, Places];

/** From `start` up to, but without, `end`. */
export type Span = [start: number, end: number];

export function has(places: Places, size: number, place: number): boolean {
  if (typeof places === 'boolean') return places;
  const half = Math.floor(size / 2);
  return place < half ? has(places[0], half, place) : has(places[1], size - half, place - half);
}

/** Adds or removes a whole span. */
export function fill(places: Places, size: number, start: number, end: number, value: boolean): Places {
  if (places === value || end <= 0 || start >= size || start >= end) return places;
  if (start <= 0 && end >= size) return value;
  const half = Math.floor(size / 2);
  const whole = typeof places === 'boolean';
  const low = fill(whole ? places : places[0], half, start, end, value);
  const high = fill(whole ? places : places[1], size - half, start - half, end - half, value);
  return low === high && typeof low === 'boolean' ? low : [low, high];
}

/** The first place at or after `from` that is in the set (`value` true) or not in it; `size` if none. */
export function seek(places: Places, size: number, from: number, value: boolean): number {
  if (from >= size) return size;
  if (typeof places === 'boolean') return places === value ? Math.max(from, 0) : size;
  const half = Math.floor(size / 2);
  const low = seek(places[0], half, from, value);
  return low < half ? low : half + seek(places[1], size - half, from - half, value);
}

/** The stretches between `from` and `to` that are in the set (`value` true) or not in it. */
export function* spans(places: Places, size: number, value: boolean, from = 0, to = size): Generator<Span> {
  for (let start = seek(places, size, from, value); start < Math.min(to, size); ) {
    const end = Math.min(seek(places, size, start, !value), to);
    yield [start, end];
    start = seek(places, size, end, value);
  }
}

export function fromSpans(list: readonly Span[], size: number): Places {
  return list.reduce<Places>((places, [start, end]) => fill(places, size, start, end, true), false);
}

/** Adds all of `other` from `from` on, or takes it out. */
export function merge(places: Places, other: Places, size: number, value: boolean, from = 0): Places {
  let merged = places;
  for (const [start, end] of spans(other, size, true, from)) merged = fill(merged, size, start, end, value);
  return merged;
}

/** How many places between `from` and `to` are in the set. */
export function countIn(places: Places, size: number, from = 0, to = size): number {
  let count = 0;
  for (const [start, end] of spans(places, size, true, from, to)) count += end - start;
  return count;
}
