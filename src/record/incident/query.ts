import type { Database } from 'better-sqlite3';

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
