import type { Database } from 'better-sqlite3';

/** Reports and the audit read a journal without migrating it, so they ask before they use one of the newer tables. */
export function hasTable(db: Database, name: string): boolean {
  return db.prepare('SELECT 1 FROM sqlite_schema WHERE name = ?').get(name) !== undefined;
}
