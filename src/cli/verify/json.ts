import { publishedCause } from '../../line/published.ts';
import type { Findings } from './checker.ts';

function* listOf<T>(name: string, items: T[], shown: (item: T) => object): Generator<string> {
  yield `  "${name}": [`;
  for (const [index, item] of items.entries())
    yield `${index > 0 ? ',' : ''}\n    ${JSON.stringify(shown(item))}`;
  yield items.length > 0 ? '\n  ]' : ']';
}

/** Yields the findings as JSON, piece by piece. As a single string they would take several times as much memory. */
export function* jsonOf({ scans, faults, stops, warnings, rolls }: Findings): Generator<string> {
  yield `{\n  "scans": ${scans},\n  "faults": ${faults},\n`;
  yield* listOf('stops', stops, publishedCause);
  yield ',\n';
  yield* listOf('warnings', warnings, publishedCause);
  yield ',\n';
  yield* listOf('rolls', rolls, (roll) => roll);
  yield '\n}\n';
}
