/** Works out what the line knew at the start of an incident, which becomes the `begin` line of its file. */

import type { Database } from 'better-sqlite3';
import type * as z from 'zod';
import type { Job } from '../../../machines/job/job.ts';
import { wholeJobOf } from '../../../machines/job/lanes.ts';
import type { Extent } from './extent.ts';
import type { beginning } from './forms.ts';
import { numberFrom } from './query.ts';
import { factsAtBeginning } from './starts.ts';

/**
 * The id before the first one that a defect or a QC block gets within the extent, so that a replay gives out the same
 * ids.
 */
function idBefore(db: Database, { firstEvent }: Extent, type: string, key: string): number {
  const sql =
    'SELECT payload ->> ? FROM events WHERE seq > ? AND type = ? AND payload ->> ? ORDER BY seq LIMIT 1';
  return (numberFrom(db, sql, key, firstEvent, type, key) ?? 1) - 1;
}

/** `job` is that of the extent's first roll. */
export function beginningOf(db: Database, extent: Extent, job: Job): z.input<typeof beginning> {
  const { opening, firstScan } = extent;
  const hasLeadIn = firstScan < opening.firstScan;
  const opened = { ...extent, firstEvent: hasLeadIn ? extent.firstEvent - 1 : opening.firstEvent };
  return {
    job: job.name,
    scan: firstScan - 1,
    roll: opening.id - 1,
    defect: idBefore(db, opened, 'fault', 'defect'),
    block: idBefore(db, opened, 'block-opened', 'block'),
    order: wholeJobOf(job).order,
    waste: opening.marker === null && !hasLeadIn ? job.leadIn : 0,
    ...factsAtBeginning(db, extent),
  };
}
