/** What each lane took from a row. The row itself is one of the scans. */

import type { Database, Statement } from 'better-sqlite3';
import type { LaneReadRow } from './disk.ts';
import { hasTable } from './schema.ts';

/** The audit chain asks with every link of scans. */
const statements = new WeakMap<Database, Statement<[number, number], LaneReadRow>>();

/** Both bounds are included. */
export function laneReadsOf(db: Database, first: number, last = first): LaneReadRow[] {
  if (!statements.has(db) && hasTable(db, 'lane_reads')) {
    const sql =
      'SELECT seq, lane, text, quality, kind, verdict, roll FROM lane_reads WHERE seq BETWEEN ? AND ? ORDER BY seq, lane';
    statements.set(db, db.prepare<[number, number], LaneReadRow>(sql).raw());
  }
  return statements.get(db)?.all(first, last) ?? [];
}

/** In SQL, the scans as one lane has had them. Without a lane, they are the scans themselves. */
export function scansIn(lane: number | null | undefined): string {
  return lane
    ? `(SELECT seq, time, own.text, own.quality, own.kind, own.verdict, own.roll
        FROM lane_reads AS own JOIN scans USING (seq) WHERE lane = ${Math.trunc(lane)})`
    : 'scans';
}
