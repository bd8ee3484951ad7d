/** Writes an entry of the ledger as lines of an incident file. */

import { spans } from '../../../machines/job/index-set.ts';
import type { Job } from '../../../machines/job/job.ts';
import type { Entry } from '../../../machines/ledger/entry.ts';
import { formatOf, seriesOf } from '../../../machines/ledger/numbers.ts';
import { type CarriedEntry, entrySets } from './forms.ts';

/** This many items of each list go on one line, which keeps the line within the length that `replay` accepts. */
const ITEMS_PER_LINE = 250;

/** An entry with as much of its verdict as the incident needs. */
export type EarlierEntry = Omit<Entry, 'verdict'> & Pick<CarriedEntry, 'verdict'>;

/** `job` is that of the `begin` line. */
export function* entryLines(entry: EarlierEntry, job: Job): Generator<{ entry: CarriedEntry }> {
  const { id, series, format, start, step, count, extras, verdict } = entry;
  const lists: [string, readonly unknown[]][] = [
    ...entrySets.map((name): [string, unknown[]] => [name, [...spans(entry[name], count, true)]]),
    ['extras', extras],
  ];
  const longest = Math.max(1, ...lists.map(([, items]) => items.length));
  for (let from = 0; from < longest; from += ITEMS_PER_LINE) {
    const parts = lists
      .filter(([, items]) => items.length > from)
      .map(([name, items]) => [name, items.slice(from, from + ITEMS_PER_LINE)]);
    yield {
      entry: {
        id,
        ...(series !== seriesOf(job) && { series }),
        ...(format !== formatOf(job) && { format }),
        ...{ origin: entry.job.first, start, step, count },
        ...Object.fromEntries(parts),
        verdict: from === 0 ? verdict : {},
      },
    };
  }
}
