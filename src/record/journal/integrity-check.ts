import type { Database } from 'better-sqlite3';
import { hasTable } from './has-table.ts';

const ROWS_PER_STEP = 10_000;

/** For each table, a column near the end of its rows. To get at that value, SQLite has to read the whole row. */
const COLUMNS = {
  scans: 'verdict',
  events: 'payload',
  rolls: 'summary',
  commands: 'error',
  event_messages: 'message',
  command_messages: 'message',
  audit: 'hash',
  jobs: 'value',
  ledger: 'is_flagged',
  digests: 'digest',
  deleted_rolls: 'is_clock_doubted',
};

const LATER_TABLES = new Set([
  'event_messages',
  'command_messages',
  'jobs',
  'ledger',
  'deleted_rolls',
  'digests',
]);

/**
 * Reads through the journal once, a step at a time, so that SQLite throws an error if a page is damaged. Checking the
 * whole file at start-up would make the start slower with every roll.
 */
export class IntegrityCheck {
  readonly #cursors = new Map(
    Object.entries(COLUMNS).map(([table, column]) => [table, { column, after: Number.MIN_SAFE_INTEGER }]),
  );

  step(db: Database): void {
    for (const [table, cursor] of this.#cursors) {
      // The first step looks at the journal before it has been migrated.
      if (LATER_TABLES.has(table) && !hasTable(db, table)) continue;
      const rows = `SELECT rowid AS row, ${cursor.column} AS value FROM ${table} WHERE rowid > ? ORDER BY rowid LIMIT ${ROWS_PER_STEP}`;
      const read = db
        .prepare<[number], { count: number; last: number }>(
          `SELECT count(*) AS count, max(row) AS last, sum(length(value)) FROM (${rows})`,
        )
        .get(cursor.after);
      if (read?.count === ROWS_PER_STEP) cursor.after = read.last;
      else this.#cursors.delete(table);
    }
  }
}
