/** Reads from the journal what the ledger says about the codes of an order or of a roll, and no more than that. */
import type { Database } from 'better-sqlite3';
import type { StoredJob } from '../../../machines/job/job.ts';
import { accountOf, countsOf } from '../../../machines/ledger/account.ts';
import { emptyLedger, type Ledger } from '../../../machines/ledger/ledger.ts';
import { type Mention, mentionsOf } from '../../../machines/ledger/lookup.ts';
import type { Bridge, Numbers } from '../../../machines/ledger/numbers.ts';
import { hullOf } from '../../../machines/ledger/runs.ts';
import { bridgesFor } from '../../settings/jobs/bridges.ts';
import { KeptLists } from '../../settings/jobs/kept-lists.ts';
import { storedLedger } from '../ledger/read.ts';
import type { FoundOrder, Part } from './order-parts.ts';
import { goodIn } from './roll-entry.ts';

/** Some codes, and the job that prints them. */
type Sought = Pick<Part, 'job' | 'numbers'>;

/** The numbers from `low` to `high` in one series and format. */
interface Stretch extends Pick<Numbers, 'series' | 'format'> {
  low: number;
  high: number;
}

/** Where to look for entries that mention these codes: in their own format, and in each that a bridge leads to. */
function* stretchesOf(numbers: Numbers, bridges: Bridge[]): Generator<Stretch> {
  const { series, format } = numbers;
  const [low, high] = hullOf(numbers);
  yield { series, format, low, high };
  for (const bridge of bridges.filter(({ from }) => from === format)) {
    const there = {
      series,
      format: bridge.to,
      low: Number.POSITIVE_INFINITY,
      high: Number.NEGATIVE_INFINITY,
    };
    for (const [, theirs] of bridge.pairingsIn(low, high)) {
      const [from, to] = hullOf(theirs);
      [there.low, there.high] = [Math.min(there.low, from), Math.max(there.high, to)];
    }
    if (there.low <= there.high) yield there;
  }
}

/** Stretches that overlap are joined first. Otherwise lanes that are numbered across the web would each load all rolls. */
function withEntriesIn(db: Database, order: FoundOrder | undefined, stretches: Stretch[]): Ledger {
  const joined: Stretch[] = [];
  for (const stretch of stretches.sort((one, other) => one.low - other.low)) {
    const last = joined.findLast(
      ({ series, format }) => series === stretch.series && format === stretch.format,
    );
    if (last && stretch.low <= last.high) last.high = Math.max(last.high, stretch.high);
    else joined.push(stretch);
  }
  return joined.reduce(
    (ledger, { low, high, ...book }) =>
      storedLedger(db).overlapping(
        { ...book, start: low, step: 1, count: high - low + 1 },
        ledger,
        order?.name,
      ),
    order?.ledger ?? emptyLedger,
  );
}

/**
 * The jobs in whose formats the codes of one series may have been run. If the order's own rolls have every code, no other
 * roll can change a state except through a hold, which is on record. The lists of other orders then need not be read.
 */
function jobsToBridge(
  db: Database,
  series: string,
  parts: Sought[],
  order: FoundOrder | undefined,
): StoredJob[] {
  const own = order?.parts ?? [];
  const others = storedLedger(db)
    .books(series)
    .filter(({ format }) => !own.some(({ numbers }) => numbers.format === format));
  const isWhole = ({ numbers }: Sought): boolean =>
    goodIn(countsOf(accountOf(order?.ledger ?? emptyLedger, numbers))) === numbers.count;
  const needed = others.length > 0 && parts.every(isWhole) ? [] : others;
  return [...own, ...needed].map(({ job }) => ({ ...job, series }));
}

export interface Mentioned {
  /** For each part, everything that is said about its codes. */
  mentions: Mention[][];
  bridges: Bridge[];
}

/**
 * Every roll of a part's series counts, whatever its order. So does every roll of `order`, whatever its series, because
 * reprints are often run under the order's name with a list job of their own.
 */
export async function readMentions(
  db: Database,
  dataDir: string,
  parts: Sought[],
  order?: FoundOrder,
): Promise<Mentioned> {
  const seriesIn = (all: Sought[]): string[] => [...new Set(all.map(({ numbers }) => numbers.series))];
  const [lists, base] = [new KeptLists(dataDir), order?.ledger ?? emptyLedger];
  const found = new Map<string, Bridge>();
  for (const series of seriesIn(parts)) {
    const ofSeries = parts.filter(({ numbers }) => numbers.series === series);
    const jobs = ofSeries.map(({ job }) => job);
    for (const bridge of await bridgesFor(jobs, jobsToBridge(db, series, ofSeries, order), lists, base))
      found.set(bridge.from + bridge.to, bridge);
  }
  const bridges = [...found.values()];
  const stretches = parts.flatMap(({ numbers }) => [...stretchesOf(numbers, bridges)]);
  const [ledger, ownLedger] = [
    { ...withEntriesIn(db, order, stretches), bridges },
    { ...base, bridges },
  ];
  const ownSeries = seriesIn(order?.parts ?? []);
  const mentions = parts.map(({ numbers }) => [
    ...mentionsOf(ledger, numbers),
    ...ownSeries.flatMap((series) =>
      series === numbers.series ? [] : [...mentionsOf(ownLedger, { ...numbers, series })],
    ),
  ]);
  return { mentions, bridges };
}
