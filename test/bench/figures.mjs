export const quantile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.ceil(values.length * share) - 1)];

export const median = (values) => quantile(values, 0.5);

export const shown = (value) =>
  value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(3);

/** Prints a figure beside its target. A missed target is printed as MISSED, and does not fail the run. */
export function judge(what, ratio, { atMost = Number.POSITIVE_INFINITY, atLeast = 0 }) {
  const target = atLeast ? `at least ${atLeast}` : `at most ${atMost}`;
  console.log(
    `  ${ratio <= atMost && ratio >= atLeast ? 'holds ' : 'MISSED'}  ${what}: ${ratio.toFixed(2)} (${target})`,
  );
}

/** A size that an environment variable can override, for a slower machine or a quick run. */
export const sized = (name, usual) => Number(process.env[name] ?? usual);
