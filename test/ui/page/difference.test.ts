import { expect, it } from 'vitest';
import { difference } from '../../../src/ui/page/line/difference.ts';

it.each([
  ['NN0313', 'NN0312', 'NN031[3]'],
  ['N#0?15', 'NN0015', 'N[#]0[?]15'],
  ['NN00115', 'NN0015', 'NN001[1]5'],
  ['NN15', 'NN0015', 'NN15'],
])('marks where %s differs from %s', (code, other, marked) => {
  expect(
    difference(code, other)
      .map(([text, differs]) => (differs ? `[${text}]` : text))
      .join(''),
  ).toBe(marked);
});
