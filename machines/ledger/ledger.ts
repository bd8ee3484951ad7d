/**
 * The ledger has an entry for every roll of a job whose numbers continue. It is immutable, like the rest of the
 * statechart's context. `account.ts` works out the state of each code from it.
 */
import { type Job, stepsTo } from '../job/job.ts';
import { type Entry, isScrapped } from './entry.ts';
import { type Bridge, formatOf, type Numbers, printedNumber, roundOf, seriesOf } from './numbers.ts';
import { hullOf, memberOf } from './runs.ts';
import { changedSince, drop, findLast, type Item, overlapping, put, type Tree } from './tree.ts';
import type { Hold } from './verdict.ts';

/** Where an entry's numbers lie. Each of its extra stickers that lies elsewhere has an item of its own. */
type Book = Tree<Item>;

export interface Ledger {
  /** The entries, by their ids. */
  entries: Tree<Item & { entry: Entry }>;
  /** One book for each series and format. */
  books: ReadonlyMap<string, Book>;
  /** The ids of the entries that somebody must look at, because they are on hold or have unknown codes. */
  flagged: readonly number[];
  bridges: readonly Bridge[];
}

export const emptyLedger: Ledger = { entries: null, books: new Map(), flagged: [], bridges: [] };

const bookKeyOf = ({ series, format }: Pick<Numbers, 'series' | 'format'>): string => format + series;

export function bookOf(ledger: Ledger, numbers: Pick<Numbers, 'series' | 'format'>): Book {
  return ledger.books.get(bookKeyOf(numbers)) ?? null;
}

export function findEntry(ledger: Ledger, id: number): Entry | undefined {
  return overlapping(ledger.entries, id, id)[0]?.entry;
}

/** The entry with the highest id that passes the test. */
export function latestEntry(ledger: Ledger, test: (entry: Entry) => boolean): Entry | undefined {
  return findLast(ledger.entries, ({ entry }) => test(entry))?.entry;
}

/** The entries with ids from `from` to `to`, in ascending order. */
export function entriesOf(
  ledger: Ledger,
  from = Number.NEGATIVE_INFINITY,
  to = Number.POSITIVE_INFINITY,
): Entry[] {
  return overlapping(ledger.entries, from, to).map(({ entry }) => entry);
}

/** The entries that are new or have changed since an earlier version of the ledger. No entry is ever taken out. */
export function changedEntries(ledger: Ledger, before: Ledger): Entry[] {
  return changedSince(ledger.entries, before.entries).map(({ entry }) => entry);
}

export function holdsOf(ledger: Ledger, roll: number): readonly Hold[] {
  return findEntry(ledger, roll)?.verdict.holds ?? [];
}

function itemsOf(entry: Entry): Item[] {
  const { id, extras } = entry;
  const [low, high] = hullOf(entry);
  const outside = extras.filter((number) => number < low || number > high);
  return [{ id, low, high }, ...outside.map((number) => ({ id, low: number, high: number }))];
}

const needsLook = (entry: Entry): boolean =>
  !isScrapped(entry) && (entry.unknown !== false || entry.verdict.holds.length > 0);

/** Adds entries, or replaces those with the same ids. It takes them as they are. `enter` also works out the holds. */
export function withEntries(ledger: Ledger, added: Iterable<Entry>): Ledger {
  let { entries } = ledger;
  const books = new Map(ledger.books);
  const flagged = new Set(ledger.flagged);
  for (const entry of added) {
    const { id } = entry;
    const old = overlapping(entries, id, id)[0]?.entry;
    if (old) books.set(bookKeyOf(old), itemsOf(old).reduce(drop, books.get(bookKeyOf(old)) ?? null));
    const key = bookKeyOf(entry);
    books.set(key, itemsOf(entry).reduce<Book>(put, books.get(key) ?? null));
    entries = put(entries, { id, low: id, high: id, entry });
    if (needsLook(entry)) flagged.add(id);
    else flagged.delete(id);
  }
  return { ...ledger, entries, books, flagged: [...flagged] };
}

/**
 * If the counter wraps, a printed number belongs to the round that brings it nearest to where the latest roll has
 * ended. So a code is a duplicate for half a round, and may then come again.
 */
function inNearestRound(ledger: Ledger, job: Job, number: number): number {
  const [round, series, format] = [roundOf(job), seriesOf(job), formatOf(job)];
  if (round === 0 || bookOf(ledger, { series, format }) === null) return number;
  const latest = latestEntry(ledger, (entry) => entry.series === series && entry.format === format);
  const end = latest ? memberOf(latest, latest.count) : number;
  // No round comes before the first.
  const rounds = Math.max(0, Math.sign(job.step) * Math.round((end - number) / round));
  return number + Math.sign(job.step) * rounds * round;
}

/** `count` of a job's codes, from the printed number `first` on. */
export function numbersOf(ledger: Ledger, job: Job, first: number, count: number): Numbers {
  const start = inNearestRound(ledger, job, first);
  return { series: seriesOf(job), format: formatOf(job), start, step: job.step, count };
}

/**
 * The first `count` codes of a job or of its order. `entry` is one of its rolls, and says which round is meant if the
 * counter wraps.
 */
export function numbersAround(entry: Entry, job: Job, count: number): Numbers {
  const { series, format, start, step } = entry;
  return { series, format, start: start - stepsTo(job, printedNumber(job, start)) * step, step, count };
}
