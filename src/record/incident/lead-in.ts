/**
 * Decides whether an incident needs the lead-in of its first roll. That is what lies on the web before the roll and
 * belongs to no roll: waste, misprints, a QC block or the end marker of the roll before.
 */

import type { Database } from 'better-sqlite3';
import type { RollRow } from '../reports/rows.ts';
import { hasSteps, numberFrom } from './query.ts';

/**
 * Whether the lead-in matters to the roll. It does if the web was wound back into it and the roll was read again, or if
 * a QC block in it got its result during the roll.
 */
export function isLeadInUsed(
  db: Database,
  { id, firstScan, firstEvent }: RollRow,
  lanes: number,
  { lastScan, lastEvent }: { lastScan: number; lastEvent: number },
): boolean {
  const isWoundTo = `SELECT 1 FROM scans WHERE roll IS NULL AND seq > @firstScan AND seq <
    (SELECT max(seq) FROM scans WHERE seq BETWEEN @firstScan AND @lastScan AND +roll < @nextId)`;
  const isAnswered = `SELECT 1 FROM events AS result WHERE seq > @firstEvent AND seq <= @lastEvent
    AND +roll IS NULL AND payload ->> 'action' = 'quality-result' AND NOT EXISTS
    (SELECT 1 FROM events WHERE seq > @firstEvent AND seq < result.seq AND type = 'block-opened'
     AND payload ->> 'block' = result.payload ->> 'block')`;
  return (
    numberFrom(db, isWoundTo, { firstScan, lastScan, nextId: id + lanes }) !== null ||
    numberFrom(db, isAnswered, { firstEvent, lastEvent }) !== null
  );
}

/** Whether this is the first roll since the job or the order last changed, which is when a new web is threaded. */
export function isFirstOnWeb(db: Database, { id, firstEvent }: RollRow): boolean {
  const before = numberFrom(db, 'SELECT first_event FROM rolls WHERE id < ? ORDER BY id DESC LIMIT 1', id);
  const isThreaded = `SELECT 1 FROM events WHERE seq > ? AND seq <= ? AND type = 'action'
                      AND payload ->> 'action' IN ('select-job', 'start-order')`;
  return before === null || numberFrom(db, isThreaded, before, firstEvent) !== null;
}

/**
 * Where the lead-in of a web's first roll begins. It goes back only as far as the scans were judged by the roll's job.
 * It is null if there are no such scans.
 */
export function leadInOf(db: Database, roll: RollRow): Pick<RollRow, 'firstScan' | 'firstEvent'> | null {
  if (!hasSteps(db) || !isFirstOnWeb(db, roll)) return null;
  // An action makes an event of its own, which comes before the lead-in. A change of settings makes none.
  const change = db
    .prepare<[number], { scan: number; event: number }>(
      `SELECT after_scan AS scan, after_event + (action != 'settings') AS event
       FROM commands JOIN steps ON kind = 'command' AND key = seq
       WHERE after_event < ? AND ok AND action IN ('select-job', 'start-order', 'settings')
       ORDER BY after_event DESC, event DESC, seq DESC LIMIT 1`,
    )
    .get(roll.firstEvent);
  const firstScan = numberFrom(db, 'SELECT min(seq) FROM scans WHERE seq > ?', change?.scan ?? 0);
  if (firstScan === null || firstScan >= roll.firstScan) return null;
  return { firstScan, firstEvent: (change?.event ?? 0) + 1 };
}
