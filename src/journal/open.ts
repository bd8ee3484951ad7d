import { existsSync, mkdirSync, rmSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { damaged } from './failures.ts';
import { install, journalPath, readWatermark } from './files.ts';
import { checkFormat, migrate } from './schema.ts';

/** A small page keeps down what each commit writes to the card. */
const PAGE_BYTES = 2048;
const BUSY_TIMEOUT_MS = 1000;

export interface Head {
  position: string | null;
  lastEvent: number;
  sentEvent: number;
  rollFloor: number;
  firstKeptScan: number;
  firstKeptEvent: number;
}

export function readHead(db: Database.Database): Head {
  const head = db
    .prepare<[], Head>(
      `SELECT position, last_event AS lastEvent, sent_event AS sentEvent, roll_floor AS rollFloor,
              first_kept_scan AS firstKeptScan, first_kept_event AS firstKeptEvent FROM head`,
    )
    .get();
  if (head === undefined) throw damaged(db.name, 'has lost its position');
  return head;
}

/** Makes an empty journal, under a name that is not yet the real one. */
export function draftJournal(draft: string): void {
  rmSync(draft, { force: true });
  const db = new Database(draft);
  try {
    db.pragma(`page_size = ${PAGE_BYTES}`);
    // Installing the draft is what makes it durable.
    db.pragma('journal_mode = MEMORY');
    db.pragma('synchronous = OFF');
    migrate(db);
    db.pragma('journal_mode = WAL');
  } finally {
    db.close();
  }
}

/** Looks at a journal without changing it: closing a connection that can write would fold the log into it. */
export function inspect<T>(path: string, look: (db: Database.Database) => T): T {
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (size === undefined) throw damaged(path, 'is missing');
  // SQLite would take an empty file for a new database, and delete the log beside it.
  if (size === 0) throw damaged(path, 'is empty');
  const db = new Database(path, { readonly: true, timeout: BUSY_TIMEOUT_MS });
  try {
    checkFormat(db);
    return look(db);
  } finally {
    db.close();
  }
}

/** Opens the journal of a folder. A new one is made only where there has never been one. */
export function openJournal(dataDir: string, check: (db: Database.Database) => void): Database.Database {
  mkdirSync(dataDir, { recursive: true });
  const path = journalPath(dataDir);
  const mark = readWatermark(dataDir);
  if (mark === null && !existsSync(path) && !existsSync(`${path}-wal`)) {
    draftJournal(`${path}.new`);
    install(`${path}.new`, path);
  }
  inspect(path, (db) => {
    if (readHead(db).lastEvent < (mark?.reached ?? 0))
      throw damaged(path, 'has lost events that it once held');
    check(db);
  });
  const db = new Database(path, { fileMustExist: true, timeout: BUSY_TIMEOUT_MS });
  try {
    db.pragma('journal_mode = WAL');
    db.pragma('synchronous = FULL');
    db.pragma('cache_size = -2000');
    db.pragma(`journal_size_limit = ${4 * 1024 * 1024}`);
    migrate(db);
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}
