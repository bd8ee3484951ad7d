/** A job may have defects marked instead of stopping for them. Too many in a row still stop the line. */

import { MAX_MARKED } from '../job/constants.ts';
import type { Job } from '../job/job.ts';
import type { Cause } from '../job/reasons.ts';

/**
 * Counts how many stickers in a row were to be marked, and says whether this one still is. `earlier` must include the
 * latest defect that was to be marked, if there is one. A sticker with two defects counts once.
 */
export function markingOf(
  { maxMarked = MAX_MARKED, copies }: Job,
  { scan }: Cause,
  earlier: readonly (Cause | null)[],
): Pick<Cause, 'marked' | 'inRow'> {
  // A cause without a sticker cannot be marked, so it stops the line.
  if (scan === undefined) return {};
  let inRow = 1;
  for (const one of earlier) {
    if (one?.inRow === undefined || one.scan === undefined) continue;
    if (one.scan === scan) inRow = Math.max(inRow, one.inRow);
    else if (scan - one.scan <= copies) inRow = Math.max(inRow, one.inRow + 1);
  }
  return inRow > maxMarked ? { inRow } : { marked: true, inRow };
}
