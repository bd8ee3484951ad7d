import { readFileSync } from 'node:fs';

/** The manual's table of routes, as pairs such as `['GET /metrics', 'anyone']`. */
export const documentedAccess = () =>
  [...readFileSync('docs/access.md', 'utf8').matchAll(/^\| `((?:GET|POST) \S+)` \| ([a-z ]+) \|/gm)].map(
    (row) => row.slice(1),
  );
