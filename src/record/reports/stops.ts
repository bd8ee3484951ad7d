/**
 * Reads stops and their durations from the events. A stop lasts until the next `resume` or `stop` event. A second
 * `stop` comes without a resume when another cause takes over from the start-up.
 */
import type { Database } from 'better-sqlite3';
import type { Cause, Reason } from '../../../machines/job/reasons.ts';
import type { Author } from '../../../machines/roll/action-record.ts';
import type { EventRow } from '../journal/disk.ts';
import { iso, NO_END } from './rows.ts';

/** SQLite uses the index `turns` only if a query spells the condition exactly as the index does. */
export const IS_STOP_OR_RESUME = "type IN ('stop', 'resume')";

export interface Stop {
  reason: Reason;
  /** Each reason once, beginning with the one that the stop is named for. */
  causes: Reason[];
  from: string;
  /** Null while it lasts. */
  to: string | null;
  durationMs: number;
  resumedBy: Partial<Author> | null;
}

export interface RecordedStop {
  stop: Stop;
  cause: Cause;
  /** The numbers of its `stop` event and of the event that ended it. The second does not belong to the stop. */
  events: [first: number, end: number];
}

/**
 * Measures a stop by the controller's uptime, which cannot jump. If the controller restarted during the stop, the time
 * until that restart has to come from the wall clock.
 */
function durationOf(db: Database, start: EventRow, end: EventRow): number {
  if (start.run === end.run) return end.uptime - start.uptime;
  const restart =
    db.prepare<[number], EventRow>('SELECT * FROM events WHERE seq > ? ORDER BY seq LIMIT 1').get(end.run) ??
    end;
  return Math.max(0, restart.time - start.time) + end.uptime - restart.uptime;
}

/** The stops whose `stop` event meets an SQL condition. */
export function* stopsWhere(
  db: Database,
  now: number,
  where: string,
  ...values: unknown[]
): Generator<RecordedStop> {
  const starts = db.prepare<unknown[], EventRow>(
    `SELECT * FROM events WHERE type = 'stop' AND (${where}) ORDER BY seq`,
  );
  const next = db.prepare<[number], EventRow>(
    `SELECT * FROM events WHERE ${IS_STOP_OR_RESUME} AND seq > ? ORDER BY seq LIMIT 1`,
  );
  const joined = db
    .prepare<[number, number], Reason>(
      `SELECT payload ->> 'reason' FROM events WHERE seq > ? AND seq < ? AND type IN ('fault', 'hold')
       AND payload ->> 'warned' IS NULL GROUP BY 1 ORDER BY min(seq)`,
    )
    .pluck();
  const resumer = db.prepare<[number, number], Record<string, string | null>>(
    `SELECT source, role, user FROM commands WHERE after_event >= ? AND after_event < ? AND action = 'resume' AND ok
     ORDER BY seq LIMIT 1`,
  );
  for (const start of starts.iterate(...values)) {
    const end = next.get(start.seq);
    const events: RecordedStop['events'] = [start.seq, end?.seq ?? NO_END];
    const cause: Cause = JSON.parse(start.payload);
    const author = end?.type === 'resume' ? resumer.get(...events) : undefined;
    const stop: Stop = {
      reason: cause.reason,
      causes: [...new Set([cause.reason, ...joined.all(...events)])],
      from: iso(start.time),
      to: end ? iso(end.time) : null,
      durationMs: end ? durationOf(db, start, end) : Math.max(0, now - start.time),
      resumedBy: author
        ? Object.fromEntries(Object.entries(author).filter(([, value]) => value !== null))
        : null,
    };
    yield { stop, cause, events };
  }
}
