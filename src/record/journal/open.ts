/** Opens the journal, or makes a new one, and refuses one that cannot be trusted. */

import { existsSync, mkdirSync, rmSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { message } from '../../../machines/message.ts';
import { codeOf, messageOf, StorageError, UserError } from '../../base/errors.ts';
import { replaceDurably } from '../../base/files/durable.ts';
import type { RetentionFloors } from './audit-chain.ts';
import { unusable } from './failures.ts';
import { journalPath, readWatermark } from './files.ts';
import { addMessageTables, addTables, checkFormat, isOutdated } from './schema.ts';

/** Small pages keep down how much each commit writes to the card. */
const PAGE_BYTES = 2048;
const BUSY_TIMEOUT_MS = 1000;

/** The one row of the `head` table. `position` is the stored checkpoint. */
export interface Head extends RetentionFloors {
  position: string | null;
  lastEvent: number;
  sentEvent: number;
  rollFloor: number;
  /** The chain covers the scans up to this one. */
  linkedScan: number;
}

export function readHead(db: Database.Database): Head {
  const head = db
    .prepare<[], Head>(
      `SELECT position, last_event AS lastEvent, sent_event AS sentEvent, roll_floor AS rollFloor,
              first_kept_scan AS firstKeptScan, first_kept_event AS firstKeptEvent,
              first_kept_roll AS firstKeptRoll, first_kept_command AS firstKeptCommand,
              linked_scan AS linkedScan FROM head`,
    )
    .get();
  if (head === undefined) throw unusable(message('journal.lostCheckpoint', { path: db.name }));
  return head;
}

/**
 * Makes an empty journal under a temporary name. The caller then renames it, so that a half-made journal is never
 * found.
 */
export function draftJournal(draft: string): void {
  rmSync(draft, { force: true });
  const db = new Database(draft);
  try {
    db.pragma(`page_size = ${PAGE_BYTES}`);
    // The draft needs no syncs of its own, because the caller syncs it when it renames it.
    db.pragma('journal_mode = MEMORY');
    db.pragma('synchronous = OFF');
    db.transaction(addTables)(db);
    addMessageTables(db);
    db.pragma('journal_mode = WAL');
  } finally {
    db.close();
  }
}

/**
 * Opens a journal so that even a damaged one stays as it is. Closing a writable connection would merge the write-ahead
 * log into the file.
 */
function openReadOnly(path: string): Database.Database {
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (size === undefined) throw unusable(message('journal.missing', { path }));
  // SQLite would take an empty file for a new database, and delete the log beside it.
  if (size === 0) throw unusable(message('journal.empty', { path }));
  return new Database(path, { readonly: true, timeout: BUSY_TIMEOUT_MS });
}

/** Looks at a journal without changing it. */
export function inspect<T>(path: string, look: (db: Database.Database) => T): T {
  const db = openReadOnly(path);
  try {
    checkFormat(db);
    return look(db);
  } finally {
    db.close();
  }
}

/** Like `inspect`, but `look` may be asynchronous, and each failure becomes a `UserError` for the person who asked. */
export async function readJournal<T>(
  path: string,
  look: (db: Database.Database) => T | Promise<T>,
): Promise<T> {
  if (!existsSync(path)) throw new UserError(message('journal.notFound', { path }));
  let db: Database.Database | undefined;
  try {
    db = openReadOnly(path);
    db.pragma('cache_size = -1000');
    checkFormat(db);
    return await look(db);
  } catch (error) {
    if (error instanceof StorageError) throw new UserError(error.problem);
    if (codeOf(error)?.startsWith('SQLITE_'))
      throw new UserError(message('journal.cannotRead', { path, error: messageOf(error) }));
    throw error;
  } finally {
    db?.close();
  }
}

/**
 * Opens the journal of a folder for writing, after `check` has looked at it. It makes a new journal only if the folder
 * has never had one.
 */
export async function openJournal(
  dataDir: string,
  check: (db: Database.Database) => void,
): Promise<Database.Database> {
  mkdirSync(dataDir, { recursive: true });
  const path = journalPath(dataDir);
  const watermark = readWatermark(dataDir);
  if (watermark === null && !existsSync(path) && !existsSync(`${path}-wal`)) {
    draftJournal(`${path}.new`);
    replaceDurably(`${path}.new`, path);
  }
  inspect(path, (db) => {
    if (readHead(db).lastEvent < (watermark?.reached ?? 0))
      throw unusable(message('journal.lostEvents', { path }));
    check(db);
  });
  const db = new Database(path, { fileMustExist: true, timeout: BUSY_TIMEOUT_MS });
  try {
    db.pragma('journal_mode = WAL');
    db.pragma('synchronous = FULL');
    // The cache is small because the journal mostly appends, and so needs few pages twice.
    db.pragma('cache_size = -500');
    db.pragma(`journal_size_limit = ${4 * 1024 * 1024}`);
    // The code for older formats is large, and a line that does not need it should not keep it in memory.
    if (isOutdated(db)) (await import('./migrate.ts')).migrate(db);
    addMessageTables(db);
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}
