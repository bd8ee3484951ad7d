/** The journal's tables, and the migrations from older formats. */

import type { Database } from 'better-sqlite3';
import { message } from '../../../machines/message.ts';
import { StorageError } from '../../base/errors.ts';
import { lastingTables } from '../ledger/tables.ts';
import { unusable } from './failures.ts';

/** This is "Roll" in ASCII. It tells a journal from any other SQLite file. */
const APPLICATION_ID = 0x526f6c6c;

/** Entry n takes a journal from format n to format n + 1. An entry that has been released must never change. */
export const migrations: readonly string[] = [
  `
  PRAGMA application_id = ${APPLICATION_ID};
  CREATE TABLE head (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    position TEXT,
    last_event INTEGER NOT NULL DEFAULT 0,
    sent_event INTEGER NOT NULL DEFAULT 0,
    roll_floor INTEGER NOT NULL DEFAULT 0,
    first_kept_scan INTEGER NOT NULL DEFAULT 0,
    first_kept_event INTEGER NOT NULL DEFAULT 0,
    first_kept_roll INTEGER NOT NULL DEFAULT 0,
    first_kept_command INTEGER NOT NULL DEFAULT 0,
    linked_scan INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  INSERT INTO head (id) VALUES (1);
  CREATE TABLE memory (id INTEGER PRIMARY KEY CHECK (id = 1), value TEXT NOT NULL) STRICT;
  CREATE TABLE scans (
    seq INTEGER PRIMARY KEY,
    time INTEGER NOT NULL,
    text TEXT NOT NULL,
    quality REAL,
    kind TEXT NOT NULL,
    verdict TEXT NOT NULL,
    roll INTEGER
  ) STRICT;
  CREATE TABLE events (
    seq INTEGER PRIMARY KEY,
    time INTEGER NOT NULL,
    run INTEGER NOT NULL,
    uptime INTEGER NOT NULL,
    type TEXT NOT NULL,
    roll INTEGER,
    payload TEXT NOT NULL
  ) STRICT;
  CREATE INDEX events_of_roll ON events (roll) WHERE roll IS NOT NULL;
  CREATE INDEX turns ON events (seq, time) WHERE type IN ('stop', 'resume');
  CREATE TABLE rolls (
    id INTEGER PRIMARY KEY,
    marker TEXT,
    job TEXT NOT NULL,
    opened_at INTEGER NOT NULL,
    first_scan INTEGER NOT NULL,
    first_event INTEGER NOT NULL,
    closed_at INTEGER,
    status TEXT,
    summary TEXT
  ) STRICT;
  CREATE TABLE commands (
    seq INTEGER PRIMARY KEY,
    time INTEGER NOT NULL,
    source TEXT NOT NULL,
    id TEXT,
    action TEXT NOT NULL,
    role TEXT,
    user TEXT,
    details TEXT NOT NULL,
    ok INTEGER,
    error TEXT,
    after_event INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX commands_with_id ON commands (seq) WHERE id IS NOT NULL;
  CREATE INDEX commands_by_event ON commands (after_event);
  CREATE TABLE settings (scope TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
  CREATE TABLE audit (
    seq INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    first INTEGER NOT NULL,
    last INTEGER NOT NULL,
    digest BLOB NOT NULL,
    hash BLOB NOT NULL
  ) STRICT;
  CREATE TRIGGER scans_stay BEFORE UPDATE ON scans BEGIN SELECT RAISE(ABORT, 'The record is append-only.'); END;
  CREATE TRIGGER events_stay BEFORE UPDATE ON events BEGIN SELECT RAISE(ABORT, 'The record is append-only.'); END;
  `,
  // Format 2 also stores forward passes in the checkpoint, which a version for format 1 would misread.
  `
  CREATE TABLE steps (
    kind TEXT NOT NULL,
    key INTEGER NOT NULL,
    after_scan INTEGER NOT NULL,
    PRIMARY KEY (kind, key)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX steps_by_scan ON steps (after_scan);
  CREATE TABLE lane_reads (
    seq INTEGER NOT NULL,
    lane INTEGER NOT NULL,
    text TEXT NOT NULL,
    quality REAL,
    kind TEXT NOT NULL,
    verdict TEXT NOT NULL,
    roll INTEGER,
    PRIMARY KEY (seq, lane)
  ) STRICT, WITHOUT ROWID;
  CREATE TRIGGER lane_reads_stay BEFORE UPDATE ON lane_reads BEGIN SELECT RAISE(ABORT, 'The record is append-only.'); END;
  `,
  // Format 3 has the ledger. `open_entries` has the entries that good stickers have changed since they were last sealed.
  `
  ${lastingTables('main')}
  CREATE TABLE digests (id INTEGER PRIMARY KEY, digest BLOB NOT NULL) STRICT;
  CREATE INDEX ledger_links ON audit (seq) WHERE kind = 'ledger';
  ALTER TABLE head ADD COLUMN open_entries TEXT NOT NULL DEFAULT '[]';
  `,
];

/**
 * These tables hold the message behind the English in `events.payload` and `commands.error`. They need no new format,
 * because a version that does not know them can ignore them. So a journal of any format may lack them.
 */
export function addMessageTables(db: Database): void {
  const create = (table: string): string => `
    CREATE TABLE IF NOT EXISTS ${table} (seq INTEGER PRIMARY KEY, message TEXT NOT NULL) STRICT;
    CREATE TRIGGER IF NOT EXISTS ${table}_stay BEFORE UPDATE ON ${table}
      BEGIN SELECT RAISE(ABORT, 'The record is append-only.'); END;`;
  db.transaction(() => db.exec(create('event_messages') + create('command_messages')))();
}

function versionOf(db: Database): number {
  return Number(db.pragma('user_version', { simple: true }));
}

/** Throws if the file is no journal, or is a journal in a newer format than this version knows. */
export function checkFormat(db: Database): void {
  const version = versionOf(db);
  if (version > migrations.length) {
    throw new StorageError(
      message('journal.newerFormat', { path: db.name, version, known: migrations.length }),
      true,
    );
  }
  if (version < 1 || db.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
    throw unusable(message('journal.foreign', { path: db.name }));
  }
}

export const isOutdated = (db: Database): boolean => versionOf(db) < migrations.length;

/** Makes the tables that a journal lacks. Only an empty journal needs nothing more, and `migrate` is for all others. */
export function addTables(db: Database, steps = migrations): void {
  for (const step of steps.slice(versionOf(db))) db.exec(step);
  db.pragma(`user_version = ${steps.length}`);
}
