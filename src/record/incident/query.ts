/** Small queries that the files in this folder share. */
import type { Database } from 'better-sqlite3';

/** The first column of the first row that a query gives, or null if there is none. */
export function numberFrom(db: Database, sql: string, ...values: unknown[]): number | null {
  return (
    db
      .prepare<unknown[], number | null>(sql)
      .pluck()
      .get(...values) ?? null
  );
}

/** Journals of format 1 do not say which scan an event or a command came after. */
export function hasSteps(db: Database): boolean {
  return numberFrom(db, "SELECT 1 FROM sqlite_schema WHERE name = 'steps'") !== null;
}
