/** Reads as much as it can of a journal that may be damaged, and leaves the file as it is. */

import { statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import Database from 'better-sqlite3';
import type { Entry } from '../../../machines/ledger/entry.ts';
import { emptyLedger, findEntry, type Ledger } from '../../../machines/ledger/ledger.ts';
import { parseSaved } from '../checkpoint/saved-checkpoint.ts';
import { hasTable } from '../journal/has-table.ts';
import { checkFormat } from '../journal/schema.ts';
import { digestOfRow, KINDS, sealedTables } from '../ledger/digests.ts';
import { ENTRY_COLUMNS, type EntryRow, unpackEntry } from '../ledger/packed.ts';
import { storedLedger } from '../ledger/read.ts';
import { JOB_COLUMNS, type JobRow, jobLoader } from '../ledger/stored-jobs.ts';
import { EVENT_LIMIT } from './numbering.ts';

/** The search for rows behind a damaged page begins at this id if no row has been read yet. */
const LOWEST_ID = -10_000;
const MAX_FAILED_READS = 50_000;

/** The two parts of a stored checkpoint, as JSON. */
export interface StoredCheckpoint {
  position: string;
  memory: string;
}

/** Whatever could not be read is 0, empty or absent. */
export interface Overview {
  db: Database.Database;
  /** The name of the line that wrote it. */
  line: string | undefined;
  lastEvent: number;
  lastRollId: number;
}

export interface Salvaged extends Overview {
  checkpoint: StoredCheckpoint | undefined;
  entries: Entry[];
  /** No entry is lost. */
  isWhole: boolean;
}

/** The result of `read`, or undefined if it fails. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The one value that a query gives, or undefined if there is none or it cannot be read. */
export function valueIn<T>(db: Database.Database, sql: string, ...values: unknown[]): T | undefined {
  const read = (): T | undefined =>
    db
      .prepare<unknown[], T>(sql)
      .pluck()
      .get(...values);
  return attempt(read) ?? undefined;
}

/** Whether two entries say the same about their rolls. The holds are left out, since they follow from other rolls. */
export function isSame(one: Entry, other: Entry): boolean {
  const factsOf = ({ sharesWith, job, verdict: { holds, ...verdict }, ...facts }: Entry): object => ({
    ...facts,
    verdict,
  });
  return isDeepStrictEqual(factsOf(one), factsOf(other));
}

/** A damaged page can hold any number, so those that no journal can have reached are ignored. */
function highestOf(db: Database.Database, ...queries: string[]): number {
  const numbers = queries.map((sql) => valueIn<number>(db, sql) ?? 0);
  return Math.max(0, ...numbers.filter((number) => Number.isInteger(number) && number < EVENT_LIMIT));
}

/** Gives null for each read that fails. After a failure it tries the following ids, until one is on a sound page. */
function* rowsOfLedger(db: Database.Database): Generator<EntryRow | null> {
  const sql = `SELECT ${ENTRY_COLUMNS} FROM ledger WHERE id >= ? ORDER BY id LIMIT 1`;
  const next = attempt(() => db.prepare<[number], EntryRow>(sql).raw());
  if (next === undefined) return yield null;
  for (let [after, failures] = [Number.MIN_SAFE_INTEGER, 0]; failures < MAX_FAILED_READS; ) {
    const rows = attempt(() => next.all(after + 1));
    if (rows?.length === 0) return;
    const row = rows?.find(([id]) => id > after);
    yield row ?? null;
    after = row ? row[0] : Math.max(after + 1, LOWEST_ID);
    if (!row) failures++;
  }
}

/** A row that differs from its digest is left out. The new journal would otherwise put its own seal on the change. */
function entriesIn(db: Database.Database, known: Ledger): Pick<Salvaged, 'entries' | 'isWhole'> {
  // For a journal of an older format, this builds the ledger in temporary tables.
  const isOpen = attempt(() => storedLedger(db)) !== undefined;
  const isSealed = attempt(() => hasTable(db, 'digests'));
  const jobOf = jobLoader((id) =>
    db.prepare<[number], JobRow>(`SELECT ${JOB_COLUMNS} FROM jobs WHERE id = ?`).get(id),
  );
  const digests = attempt(() =>
    db.prepare<[number], Buffer>('SELECT digest FROM digests WHERE id = ?').pluck(),
  );
  const isAltered = (row: EntryRow): boolean =>
    attempt(() => digests?.get(row[0] * KINDS + sealedTables.ledger.kind))?.equals(
      digestOfRow('ledger', row),
    ) === false;
  const byId = new Map<number, Entry>();
  let isWhole = isOpen;
  function add(row: EntryRow | null): void {
    const entry = row && attempt(() => unpackEntry(row, jobOf));
    const same = entry && findEntry(known, entry.id);
    if (entry) byId.set(entry.id, same && isSame(same, entry) ? same : entry);
    else isWhole = false;
  }
  for (const row of rowsOfLedger(db)) add(row && !isAltered(row) ? row : null);
  const sealedCount = `SELECT count(*) FROM digests WHERE (id - ${sealedTables.ledger.kind}) % ${KINDS} = 0`;
  if ((valueIn<number>(db, sealedCount) ?? 0) > byId.size) isWhole = false;
  const openRows = (): EntryRow[] => [...JSON.parse(valueIn(db, 'SELECT open_entries FROM head') ?? '')];
  if (isSealed) for (const row of attempt(openRows) ?? [null]) add(row);
  return { entries: [...byId.values()], isWhole };
}

function checkpointIn(db: Database.Database): StoredCheckpoint | undefined {
  const position = valueIn<string>(db, 'SELECT position FROM head') ?? '';
  const memory = valueIn<string>(db, 'SELECT value FROM memory') ?? '';
  return attempt(() => parseSaved(position, memory)) && { position, memory };
}

export function overviewOf(db: Database.Database): Overview {
  return {
    db,
    line: valueIn(db, "SELECT value ->> 'line' FROM settings WHERE scope = 'line'"),
    lastEvent: highestOf(db, 'SELECT last_event FROM head', 'SELECT max(seq) FROM events'),
    lastRollId: highestOf(
      db,
      'SELECT roll_floor FROM head',
      "SELECT position ->> 'lastRollId' FROM head",
      ...['rolls', 'deleted_rolls', 'ledger'].map((table) => `SELECT max(id) FROM ${table}`),
    ),
  };
}

/** An entry that `known` has too is taken from there, so that a large ledger is in memory only once. */
export function salvageFrom(db: Database.Database, known = emptyLedger): Salvaged {
  return { ...overviewOf(db), checkpoint: checkpointIn(db), ...entriesIn(db, known) };
}

/** Opens a journal for `salvageFrom`. It gives undefined if the file is missing, or is no journal that this version knows. */
export function openDamaged(path: string): Database.Database | undefined {
  // SQLite would take an empty file for a new database, and delete the log beside it.
  if (!attempt(() => statSync(path).size)) return undefined;
  const db = attempt(() => new Database(path, { readonly: true }));
  try {
    // With this setting SQLite reads a file that has lost its end. The connection still cannot write.
    db?.unsafeMode().pragma('writable_schema = ON');
    if (db) checkFormat(db);
    return db;
  } catch {
    db?.close();
    return undefined;
  }
}
