export const quantile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.ceil(values.length * share) - 1)];

export const median = (values) => quantile(values, 0.5);

export const shown = (value) =>
  value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(3);

/** Prints a ratio beside its target. A miss is reported, and is no error. */
export function judge(what, ratio, { atMost = Number.POSITIVE_INFINITY, atLeast = 0 }) {
  const target = atLeast ? `at least ${atLeast}` : `at most ${atMost}`;
  console.log(
    `  ${ratio <= atMost && ratio >= atLeast ? 'holds ' : 'MISSED'}  ${what}: ${ratio.toFixed(2)} (${target})`,
  );
}

/** A size that the environment can change, for a slower machine or a quick look. */
export const sized = (name, usual) => Number(process.env[name] ?? usual);
