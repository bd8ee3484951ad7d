/** Brings the whole ledger from the journal's thread to the controller's at start-up. */
import { setImmediate } from 'node:timers/promises';
import { emptyLedger, type Ledger, withEntries } from '../../../machines/ledger/ledger.ts';
import type { LedgerPages } from '../journal/disk.ts';
import { type EntryRow, unpackEntry } from './packed.ts';
import { jobLoader } from './stored-jobs.ts';

/** It pauses after each page, so that the heartbeat keeps toggling. */
export async function recallLedger({ jobs, pages }: LedgerPages): Promise<Ledger> {
  const rows = new Map(jobs.map((row) => [row.id, row]));
  const jobOf = jobLoader((id) => rows.get(id));
  let ledger = emptyLedger;
  for (const [index, page] of pages.entries()) {
    if (index > 0) await setImmediate();
    const entries = (JSON.parse(page) as EntryRow[]).map((row) => unpackEntry(row, jobOf));
    ledger = withEntries(ledger, entries);
  }
  return ledger;
}
