/** The tables that retention never deletes from. They are part of journal format 3, and must not change. */

/**
 * In the schema `temp`, the tables stand in for those that a journal of an older format lacks.
 *
 * - `jobs` has each distinct job once. Jobs with the same series and format have the same `book`.
 * - `ledger` has the entries. `scale` is the number of digits of `high - low`. An entry with the scale 2 that has a given
 *   number begins less than 100 before it, so an index can find overlapping ranges.
 * - `deleted_rolls` has the totals of the rolls whose scans retention has deleted.
 */
export const lastingTables = (schema: 'main' | 'temp'): string => `
  CREATE TABLE ${schema}.jobs (
    id INTEGER PRIMARY KEY,
    hash INTEGER NOT NULL,
    book INTEGER NOT NULL,
    series TEXT NOT NULL,
    format TEXT NOT NULL,
    order_name TEXT,
    value TEXT NOT NULL
  ) STRICT;
  CREATE INDEX ${schema}.jobs_by_hash ON jobs (hash);
  CREATE INDEX ${schema}.books ON jobs (series, format) WHERE book = id;
  CREATE INDEX ${schema}.jobs_of_order ON jobs (order_name) WHERE order_name IS NOT NULL;
  CREATE TABLE ${schema}.ledger (
    id INTEGER PRIMARY KEY,
    job INTEGER NOT NULL,
    book INTEGER NOT NULL,
    start INTEGER NOT NULL,
    step INTEGER NOT NULL,
    count INTEGER NOT NULL,
    uid TEXT NOT NULL,
    verdict TEXT NOT NULL,
    details TEXT,
    extras TEXT,
    is_flagged INTEGER NOT NULL,
    low INTEGER AS (min(start, start + (count - 1) * step)),
    high INTEGER AS (max(start, start + (count - 1) * step)),
    scale INTEGER AS (length(high - low))
  ) STRICT;
  CREATE INDEX ${schema}.ledger_by_numbers ON ledger (book, scale, low);
  CREATE INDEX ${schema}.ledger_by_job ON ledger (job);
  CREATE INDEX ${schema}.ledger_with_extras ON ledger (book) WHERE extras IS NOT NULL;
  CREATE INDEX ${schema}.ledger_flagged ON ledger (id) WHERE is_flagged;
  CREATE TABLE ${schema}.deleted_rolls (
    id INTEGER PRIMARY KEY,
    job INTEGER NOT NULL,
    first INTEGER NOT NULL,
    count INTEGER NOT NULL,
    uid TEXT NOT NULL,
    marker TEXT,
    opened_at INTEGER NOT NULL,
    closed_at INTEGER,
    verdict TEXT,
    is_acknowledged INTEGER NOT NULL,
    is_clock_doubted INTEGER NOT NULL
  ) STRICT;`;
