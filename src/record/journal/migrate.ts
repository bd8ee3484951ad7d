/** Brings a journal of an older format up to date. */
import type { Database } from 'better-sqlite3';
import { amendCheckpoint } from '../ledger/older/checkpoint.ts';
import { convertLedger } from '../ledger/older/convert.ts';
import { keepRebuiltList } from '../ledger/older/lists.ts';
import { writeEntries } from '../ledger/write.ts';
import { hasTable } from './has-table.ts';
import { addTables, migrations } from './schema.ts';

/**
 * It takes one transaction, so that a power cut leaves either the old format or the new one. It changes no sealed row,
 * and only adds to the audit chain. The lists are expected in the folder `lists` beside the file.
 */
export function migrate(db: Database, steps = migrations): void {
  db.transaction(() => {
    const converted = hasTable(db, 'ledger') ? null : convertLedger(db, (list) => keepRebuiltList(db, list));
    addTables(db, steps);
    if (converted === null) return;
    writeEntries(db, converted.entries);
    amendCheckpoint(db, converted.keptRolls);
  })();
}
