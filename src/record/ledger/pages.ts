/** Reads the whole ledger as text, which passes between threads much faster than objects do. */
import type { Database } from 'better-sqlite3';
import type { LedgerPages } from '../journal/disk.ts';
import { ENTRY_COLUMNS } from './packed.ts';

/** The controller's thread turns one page into entries without a pause. */
const ENTRIES_PER_PAGE = 250;

export function ledgerPagesOf(db: Database): LedgerPages {
  const page = db.prepare<[number], { rows: string; last: number | null }>(
    `SELECT json_group_array(json_array(${ENTRY_COLUMNS})) AS rows, max(id) AS last
     FROM (SELECT * FROM ledger WHERE id > ? ORDER BY id LIMIT ${ENTRIES_PER_PAGE})`,
  );
  const pages: string[] = [];
  for (let read = page.get(Number.MIN_SAFE_INTEGER); read && read.last !== null; read = page.get(read.last))
    pages.push(read.rows);
  const jobs = db.prepare<[], LedgerPages['jobs'][number]>(
    "SELECT id, book, series, format, value FROM jobs WHERE format != ''",
  );
  const lists = db.prepare<[], string>(
    "SELECT DISTINCT value ->> 'codes' AS list FROM jobs WHERE format != '' AND list IS NOT NULL",
  );
  return { jobs: jobs.all(), lists: lists.pluck().all(), pages };
}
