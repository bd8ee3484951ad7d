/** Reads parts of the ledger from a journal of any format, for reports, the search and a restore. */

import type { Database, Statement } from 'better-sqlite3';
import type { Entry } from '../../../machines/ledger/entry.ts';
import { emptyLedger, type Ledger, withEntries } from '../../../machines/ledger/ledger.ts';
import type { Numbers } from '../../../machines/ledger/numbers.ts';
import { hullOf } from '../../../machines/ledger/runs.ts';
import type { Hold } from '../../../machines/ledger/verdict.ts';
import { hasTable } from '../journal/has-table.ts';
import { convertLedger } from './older/convert.ts';
import { type BookedJob, ENTRY_COLUMNS, type EntryRow, unpackEntry, unpackVerdict } from './packed.ts';
import { JOB_COLUMNS, type JobRow, jobLoader } from './stored-jobs.ts';
import { lastingTables } from './tables.ts';
import { storedUidOf } from './uids.ts';
import { prepareWriters } from './write.ts';

/** The scales that an entry can have, each with the distance by which its `low` may lie before its `high`. */
const SCALES = `VALUES ${Array.from({ length: 16 }, (_, index) => `(${index + 1}, ${10n ** BigInt(index + 1)})`)}`;

const OVERLAPPING = `id IN (
  SELECT id FROM (${SCALES}) AS scales CROSS JOIN ledger INDEXED BY ledger_by_numbers
    WHERE book = @book AND scale = column1 AND low BETWEEN @low - column2 AND @high AND high >= @low
  UNION ALL
  SELECT ledger.id FROM ledger INDEXED BY ledger_with_extras, json_each(extras)
    WHERE book = @book AND extras IS NOT NULL AND value BETWEEN @low AND @high)`;

const ALL_ROLLS = `
  CREATE TEMP VIEW IF NOT EXISTS all_rolls AS
  SELECT id, marker, job, opened_at, first_scan, first_event, closed_at, summary,
    0 AS is_deleted, NULL AS is_acknowledged, NULL AS is_clock_doubted FROM rolls
  UNION ALL
  SELECT id, marker,
    (SELECT json_set(value, '$.first', first, '$.count', count) FROM jobs WHERE jobs.id = job),
    opened_at, NULL, NULL, closed_at, unpacked_verdict(id, uid, (SELECT value FROM jobs WHERE jobs.id = job), count, verdict),
    1, is_acknowledged, is_clock_doubted FROM deleted_rolls`;

const readers = new WeakMap<Database, StoredLedger>();

/**
 * The ledger of a journal, which may be read-only. If the journal has an older format, the first call builds the ledger in
 * temporary tables, so it must not be made while a statement is being iterated.
 *
 * The first call also adds the view `all_rolls`. That has the columns of `rolls` but for `status`, and includes the rolls
 * whose scans retention has deleted. Those have `is_deleted`, `is_acknowledged` and `is_clock_doubted`, and lack
 * `first_scan` and `first_event`.
 */
export function storedLedger(db: Database): StoredLedger {
  const reader = readers.get(db) ?? new StoredLedger(db);
  readers.set(db, reader);
  // A rollback takes the temporary tables and the view with it.
  if (!db.prepare("SELECT 1 FROM sqlite_temp_schema WHERE name = 'all_rolls'").get())
    db.transaction(() => {
      if (!hasTable(db, 'ledger')) {
        db.exec(lastingTables('temp'));
        const writer = prepareWriters(db, () => ({ note() {}, link() {} }))();
        for (const entry of convertLedger(db).entries) writer.put(entry);
      }
      db.exec(ALL_ROLLS);
    })();
  return reader;
}

/**
 * Each method that returns a ledger adds its entries to `base`, and leaves out the bridges. An open roll's entry is as
 * fresh as the checkpoint.
 */
class StoredLedger {
  readonly #db: Database;
  readonly #statements = new Map<string, Statement>();
  readonly #jobOf = jobLoader(
    (id) => this.#prepared(`SELECT ${JOB_COLUMNS} FROM jobs WHERE id = ?`).get(id) as JobRow | undefined,
  );

  constructor(db: Database) {
    this.#db = db;
    // A function cannot run a query while SQLite is calling it, so the view hands it the job.
    const jobs = new Map<string, BookedJob['job']>();
    db.function(
      'unpacked_verdict',
      (id: number, uid: string, text: string, count: number, verdict: string | null) => {
        if (verdict === null) return null;
        const job = jobs.get(text) ?? JSON.parse(text);
        jobs.set(text, job);
        return JSON.stringify(unpackVerdict({ id, uid, job, count }, verdict));
      },
    );
  }

  entry(id: number): Entry | undefined {
    return this.#entriesWhere('id = ?', [id], (entry) => entry.id === id)[0];
  }

  /** The entries of every start of an order, in all lanes, including those without a roll on record. */
  ofOrder(name: string, base = emptyLedger): Ledger {
    const where = 'job IN (SELECT id FROM jobs WHERE order_name = ?)';
    return withEntries(
      base,
      this.#entriesWhere(where, [name], ({ job }) => job.order?.name === name),
    );
  }

  /**
   * The entries of a series and format that have, or should have, a number between the lowest and the highest of these.
   * If `base` has all the entries of an order, its name saves reading those again.
   */
  overlapping(numbers: Numbers, base = emptyLedger, order: string | null = null): Ledger {
    const { series, format } = numbers;
    const [low, high] = hullOf(numbers);
    const book = this.#prepared('SELECT id FROM jobs WHERE book = id AND series = ? AND format = ?')
      .pluck()
      .get(series, format);
    if (book === undefined || numbers.count === 0) return base;
    const overlaps = (entry: Entry): boolean =>
      entry.series === series &&
      entry.format === format &&
      [hullOf(entry), ...entry.extras.map((extra) => [extra, extra] as const)].some(
        ([from, to]) => from <= high && to >= low,
      );
    const where = `${OVERLAPPING} AND job NOT IN (SELECT id FROM jobs WHERE order_name = @order)`;
    return withEntries(base, this.#entriesWhere(where, [{ book, low, high, order }], overlaps));
  }

  /** The entries that are on hold or have unknown codes. */
  flagged(base = emptyLedger): Ledger {
    const open = this.#openRows().flatMap((row) => (row[10] ? row[0] : []));
    return withEntries(
      base,
      this.#entriesWhere('is_flagged', [], ({ id }) => open.includes(id)),
    );
  }

  all(): Ledger {
    return withEntries(
      emptyLedger,
      this.#entriesWhere('TRUE', [], () => true),
    );
  }

  /** Every distinct job. Each order and each lane has one of its own. */
  jobs(): BookedJob[] {
    return this.#jobsWhere("format != ''");
  }

  /** One job for each series and format that has entries. Without a series, it gives those of all series. */
  books(series?: string): BookedJob[] {
    const where = 'book = id AND EXISTS (SELECT 1 FROM ledger WHERE ledger.book = jobs.id)';
    return series === undefined ? this.#jobsWhere(where) : this.#jobsWhere(`${where} AND series = ?`, series);
  }

  /** The lowest and the highest number of a book's entries. If the counter wraps, they tell which rounds there have been. */
  extentOf({ book }: Pick<BookedJob, 'book'>): [low: number, high: number] {
    const end = (order: string, column: string): string =>
      `(SELECT ${column} FROM ledger WHERE book = @book AND scale = column1 ORDER BY low ${order} LIMIT 1)`;
    const sql = `SELECT coalesce(min(${end('ASC', 'low')}), 0), coalesce(max(${end('DESC', 'low')} + column2), 0) FROM (${SCALES})`;
    return this.#prepared(sql).raw().get({ book }) as [number, number];
  }

  /** The names of the orders that have entries, the latest first. */
  orderNames(limit: number): string[] {
    const sql =
      'SELECT order_name FROM jobs WHERE order_name IS NOT NULL GROUP BY 1 ORDER BY max(id) DESC LIMIT ?';
    return this.#prepared(sql).pluck().all(limit) as string[];
  }

  /** The uid and the holds of any roll: plain or not, open or deleted, and from whichever version. */
  identityOf(roll: number): { uid: string; holds: readonly Hold[] } | undefined {
    const verdict = this.entry(roll)?.verdict;
    if (verdict) return { uid: verdict.uid, holds: verdict.holds };
    const deleted = this.#prepared('SELECT uid FROM deleted_rolls WHERE id = ?').pluck().get(roll);
    const uid = (deleted as string | undefined) ?? storedUidOf(this.#db, roll);
    return uid === undefined ? undefined : { uid, holds: [] };
  }

  #jobsWhere(where: string, ...values: string[]): BookedJob[] {
    const ids = this.#prepared(`SELECT id FROM jobs WHERE ${where} ORDER BY id`)
      .pluck()
      .all(...values);
    return (ids as number[]).map(this.#jobOf);
  }

  #openRows(): EntryRow[] {
    if (!this.#prepared("SELECT 1 FROM sqlite_schema WHERE name = 'ledger'").get()) return [];
    return JSON.parse(String(this.#prepared('SELECT open_entries FROM head').pluck().get()));
  }

  /** `matches` is the same condition as `where`, for the entries that are stored with the checkpoint. */
  #entriesWhere(where: string, values: unknown[], matches: (entry: Entry) => boolean): Entry[] {
    const unpack = (row: EntryRow): Entry => unpackEntry(row, this.#jobOf);
    const open = this.#openRows().map(unpack);
    const rows = this.#prepared(`SELECT ${ENTRY_COLUMNS} FROM ledger WHERE ${where}`)
      .raw()
      .all(...values) as EntryRow[];
    return [
      ...rows.filter(([id]) => !open.some((entry) => entry.id === id)).map(unpack),
      ...open.filter(matches),
    ];
  }

  #prepared(sql: string): Statement {
    const statement = this.#statements.get(sql) ?? this.#db.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }
}

export type { StoredLedger };
