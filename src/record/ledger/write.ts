/** Writes entries, and the jobs that they name, into the ledger's tables. */
import { createHash } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import type { Entry } from '../../../machines/ledger/entry.ts';
import { prepareSealers, type Sealer } from './digests.ts';
import { type BookedJob, ENTRY_COLUMNS, type EntryRow, packEntry } from './packed.ts';

type JobKeys = Pick<BookedJob, 'id' | 'book'>;

export interface LedgerWriter extends Sealer {
  /** Stores a job, unless it is stored already. */
  putJob(job: Pick<Entry, 'series' | 'format' | 'job'>): JobKeys;
  /** The row for an entry. Its job is stored, but the row itself is not. */
  rowOf(entry: Entry): EntryRow;
  /** Adds an entry, or replaces the one with its id. If nothing differs, nothing is written. */
  put(entry: Entry): void;
}

/** Use a writer for one transaction only, and call its `link` at the end. */
export function prepareWriters(db: Database, newSealer = prepareSealers(db)): () => LedgerWriter {
  const findJob = db.prepare<[object], JobKeys>(
    `SELECT id, book FROM jobs INDEXED BY jobs_by_hash
     WHERE hash = @hash AND value = @value AND series = @series AND format = @format`,
  );
  const addJob = db.prepare<[object], JobKeys>(
    `INSERT INTO jobs SELECT next, @hash,
       coalesce((SELECT id FROM jobs WHERE book = id AND series = @series AND format = @format), next),
       @series, @format, @order, @value
     FROM (SELECT coalesce(max(id), 0) + 1 AS next FROM jobs) RETURNING id, book`,
  );
  const values = ENTRY_COLUMNS.replace(/\w+/g, '?');
  const isStored = db.prepare(`SELECT 1 FROM ledger WHERE (${ENTRY_COLUMNS}) IS (${values})`);
  const replace = db.prepare(`INSERT OR REPLACE INTO ledger (${ENTRY_COLUMNS}) VALUES (${values})`);
  return () => {
    const sealer = newSealer();
    const putJob: LedgerWriter['putJob'] = ({ series, format, job }) => {
      const value = JSON.stringify(job);
      const hash = createHash('sha256').update(value).digest().readInt32BE();
      const row = { hash, series, format, value, order: job.order?.name ?? null };
      const found = findJob.get(row);
      if (found) return found;
      const added = addJob.get(row) as JobKeys;
      sealer.note('jobs', added.id);
      return added;
    };
    const rowOf = (entry: Entry): EntryRow => packEntry(entry, putJob(entry));
    const put = (entry: Entry): void => {
      const row = rowOf(entry);
      if (isStored.get(row)) return;
      replace.run(row);
      sealer.note('ledger', entry.id);
    };
    return { ...sealer, putJob, rowOf, put };
  };
}

/**
 * Writes and seals entries in a journal of the present format that no controller has open. They are taken as they are,
 * so use `enter` first to work out their holds.
 */
export function writeEntries(db: Database, entries: Iterable<Entry>): void {
  db.transaction(() => {
    const writer = prepareWriters(db)();
    const ids: number[] = [];
    for (const entry of entries) {
      writer.put(entry);
      ids.push(entry.id);
    }
    writer.link();
    // A reader would otherwise prefer the checkpoint's version of an entry to the new one.
    db.prepare(
      `UPDATE head SET open_entries = (SELECT json_group_array(json(value)) FROM json_each(open_entries)
       WHERE value ->> 0 NOT IN (SELECT value FROM json_each(?)))`,
    ).run(JSON.stringify(ids));
  })();
}
