import { codeAt } from './job.ts';
import { seek, spans } from './places.ts';
import type { CodeRange } from './reasons.ts';
import type { Roll } from './roll.ts';

export interface RollSummary {
  id: number;
  marker: string | null;
  status: 'pass' | 'fail' | 'open';
  count: number;
  good: number;
  defects: number;
  missingCount: number;
  missing: CodeRange[];
  duplicates: string[];
  strayCount: number;
  strays: string[];
}

/** The verdict on a roll as it stands. Each list is cut after `limit` entries. */
export function summarise(roll: Roll, limit = Number.POSITIVE_INFINITY): RollSummary {
  const { job, track } = roll;
  // Without a marker nothing says where the roll begins or ends, so only holes in what was read count.
  const from = roll.marker === null && track.good > 0 ? seek(track.read, job.count, 0, true) : 0;
  const to = roll.marker !== null && roll.ended ? job.count : track.reach;

  const missing: CodeRange[] = [];
  for (const [start, end] of spans(track.read, job.count, false, from, to)) {
    if (missing.length >= limit) break;
    missing.push([codeAt(job, start), codeAt(job, end - 1)]);
  }
  const duplicates: string[] = [];
  for (const [start, end] of spans(roll.duplicates, job.count, true)) {
    if (duplicates.length >= limit) break;
    for (let place = start; place < end && duplicates.length < limit; place++)
      duplicates.push(codeAt(job, place));
  }
  return {
    id: roll.id,
    marker: roll.marker,
    status: statusOf(roll),
    count: job.count,
    good: track.good,
    defects: roll.defects,
    missingCount: to - from - track.good,
    missing,
    duplicates,
    strayCount: track.strayCount,
    strays: track.strays.slice(0, limit),
  };
}

export function statusOf(roll: Roll): RollSummary['status'] {
  if (roll.defects > 0) return 'fail';
  return roll.track.good === roll.job.count ? 'pass' : 'open';
}
