/**
 * Reads the `lane_reads` table. If a job has lanes, one scan holds a whole row of stickers. That scan is stored in
 * `scans`, and the code and the verdict of each lane are stored here.
 */

import type { Database, Statement } from 'better-sqlite3';
import type { LaneReadRow } from './disk.ts';
import { hasTable } from './has-table.ts';

/** The statement is prepared once for each connection, because the audit chain needs it for every link of scans. */
const statements = new WeakMap<Database, Statement<[number, number], LaneReadRow>>();

/** The lanes' reads for the scans from `first` to `last`, both included. A journal of format 1 has none. */
export function laneReadsOf(db: Database, first: number, last = first): LaneReadRow[] {
  if (!statements.has(db) && hasTable(db, 'lane_reads')) {
    const sql =
      'SELECT seq, lane, text, quality, kind, verdict, roll FROM lane_reads WHERE seq BETWEEN ? AND ? ORDER BY seq, lane';
    statements.set(db, db.prepare<[number, number], LaneReadRow>(sql).raw());
  }
  return statements.get(db)?.all(first, last) ?? [];
}

/**
 * An SQL table expression with the columns of `scans`, which holds what one lane has read. Without a lane, it is
 * `scans` itself.
 */
export function scansIn(lane: number | null | undefined): string {
  return lane
    ? `(SELECT seq, time, reads.text, reads.quality, reads.kind, reads.verdict, reads.roll
        FROM lane_reads AS reads JOIN scans USING (seq) WHERE lane = ${Math.trunc(lane)})`
    : 'scans';
}
