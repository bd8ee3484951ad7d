/** Numbers that follow one another in equal steps, given by the first and the last. */
export type NumberRange = [first: number, last: number];

/** Sorts numbers into ranges. With a step of 1, the numbers 5, 1, 2 and 3 give the ranges 1 to 3 and 5 to 5. */
export function rangesOf(numbers: Iterable<number>, step: number): NumberRange[] {
  const ranges: NumberRange[] = [];
  for (const number of Float64Array.from(numbers).sort()) {
    const range = ranges.at(-1);
    if (range && (number === range[1] || number === range[1] + step)) range[1] = number;
    else ranges.push([number, number]);
  }
  return ranges;
}
