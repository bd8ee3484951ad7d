/** Finds an order by its name, and works out which codes it was started with. */
import type { Database } from 'better-sqlite3';
import { type Job, type Order, type StoredJob, stepsTo } from '../../../machines/job/job.ts';
import { laneJobsOf, wholeJobOf } from '../../../machines/job/lanes.ts';
import type { Entry } from '../../../machines/ledger/entry.ts';
import {
  emptyLedger,
  entriesOf,
  type Ledger,
  numbersAround,
  numbersOf,
  withEntries,
} from '../../../machines/ledger/ledger.ts';
import { formatOf, type Numbers, printedNumber, seriesOf } from '../../../machines/ledger/numbers.ts';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { clip, printable } from '../../base/text.ts';
import { savedJob } from '../checkpoint/saved-job.ts';
import { storedLedger } from '../ledger/read.ts';

const MAX_SUGGESTED = 10;

/** Codes that follow each other in one job. The job's `first` and `count` are those of the numbers. */
export interface Part {
  job: StoredJob;
  numbers: Numbers;
}

/** The numbers of one roll. */
export function partOf({ job, series, format, start, step, count }: Entry): Part {
  return {
    job: { ...job, first: printedNumber(job, start), step, count },
    numbers: { series, format, start, step, count },
  };
}

export interface FoundOrder {
  name: string;
  customer: string | undefined;
  /** It has only the order's own entries. */
  ledger: Ledger;
  entries: Entry[];
  /**
   * One for each lane of each start. An order may be started more than once: to go on after another order has run, or
   * with its reprints as a list. So parts may have codes in common.
   */
  parts: Part[];
}

/** The job that the line has selected, which is the only trace of an order that has no roll yet. */
function selectedJob(db: Database): StoredJob | null {
  const text = db.prepare<[], string | null>("SELECT value -> '$.jobs[0]' FROM memory").pluck().get();
  return text ? savedJob.parse(JSON.parse(text)) : null;
}

/** Enough of a job for arithmetic on its numbers, without reading its list. */
function counterOf({ codes, ...job }: StoredJob, { first, total }: Order): Job {
  return { ...job, first, count: total };
}

/** The number in the ledger with which a lane begins its order. If the counter wraps, the rolls tell the round. */
function startOf(db: Database, counter: Job, entries: Entry[]): number {
  if (counter.wrapTo === undefined) return counter.first;
  const within = entries.find(({ start }) => stepsTo(counter, printedNumber(counter, start)) < counter.count);
  if (within) return numbersAround(within, counter, counter.count).start;
  const stored = storedLedger(db);
  const book = stored.books(seriesOf(counter)).find(({ format }) => format === formatOf(counter))?.book;
  const latest = db
    .prepare<[unknown], number | null>('SELECT max(id) FROM ledger WHERE book = ?')
    .pluck()
    .get(book ?? null);
  const nearest = entries[0] ?? stored.entry(latest ?? 0);
  return numbersOf(withEntries(emptyLedger, nearest ? [nearest] : []), counter, counter.first, 1).start;
}

/** The parts of all lanes, from the job and the entries of one of them. */
function partsOf(db: Database, job: StoredJob, entries: Entry[]): Part[] {
  if (job.order === undefined) return [];
  const counter = counterOf(job, job.order);
  const rounds = startOf(db, counter, entries) - counter.first;
  const [series, format] = [entries[0]?.series ?? seriesOf(job), entries[0]?.format ?? formatOf(job)];
  const { step, count } = counter;
  return laneJobsOf(wholeJobOf(counter)).map(({ first }) => ({
    job: { ...job, first, count },
    numbers: { series, format, start: first + rounds, step, count },
  }));
}

function noSuchOrder(db: Database, name: string): UserError {
  const quoted = (text: string): string => `"${printable(clip(text, 80))}"`;
  const [order, latest] = [quoted(name), storedLedger(db).orderNames(MAX_SUGGESTED).map(quoted).join(', ')];
  return new UserError(
    latest ? message('report.noSuchOrder', { order, latest }) : message('report.noOrders', { order }),
  );
}

/** Call it within a transaction. A start that was replaced by another before its first roll does not count. */
export function findOrder(db: Database, name: string): FoundOrder {
  const ledger = storedLedger(db).ofOrder(name);
  // The entries without a roll on record come last, so that the parts are in the order in which they were run.
  const entries = [...entriesOf(ledger, 1), ...entriesOf(ledger, Number.NEGATIVE_INFINITY, 0).reverse()];
  const byJob = new Map<StoredJob, Entry[]>(entries.map(({ job }) => [job, []]));
  for (const entry of entries) byJob.get(entry.job)?.push(entry);
  const selected = selectedJob(db);
  // A restart loads the job's file again. Once a start has a roll, an edit of that file must not add codes to the order.
  const hasRoll = entries.some(
    ({ id, job }) => id > 0 && job.order?.afterRoll === selected?.order?.afterRoll,
  );
  if (selected?.order?.name === name && !hasRoll) byJob.set(selected, []);
  if (byJob.size === 0) throw noSuchOrder(db, name);
  const starts = new Map<string, Part[]>();
  for (const [job, own] of byJob) {
    const whole = job.order && wholeJobOf(counterOf(job, job.order)).order;
    const key = JSON.stringify([
      seriesOf(job),
      formatOf(job),
      job.step,
      job.lanes,
      whole?.first,
      whole?.total,
      whole?.afterRoll,
    ]);
    if (!starts.has(key)) starts.set(key, partsOf(db, job, own));
  }
  const parts = new Map([...starts.values()].flat().map((part) => [JSON.stringify(part.numbers), part]));
  const customer = [...byJob.keys()].findLast(({ order }) => order?.customer)?.order?.customer;
  return { name, customer, ledger, entries, parts: [...parts.values()] };
}
