/** Gathers the data of a shift's report: its rolls, its yield, its downtime and who did what. */

import type { Database } from 'better-sqlite3';
import type { Reason } from '../../../machines/job/reasons.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import { actionsWhere, type LoggedAction } from './action-log.ts';
import { ClockRecord } from './clock-record.ts';
import type { Source } from './request.ts';
import {
  CappedList,
  iso,
  orderedOf,
  type Provenance,
  provenanceOf,
  type RollRow,
  rollsWhere,
} from './rows.ts';
import { shiftAround } from './shift-times.ts';
import { IS_STOP_OR_RESUME, stopsWhere } from './stops.ts';

type Counts = Pick<
  RollSummary,
  'status' | 'count' | 'good' | 'missingCount' | 'removedCount' | 'unread' | 'defects'
>;
/** A roll as one row of a summary. */
export type RollEntry = Counts &
  Pick<RollSummary, 'id' | 'lane' | 'marker' | 'job' | 'awaitingQuality'> &
  Pick<RollRow, 'order' | 'customer' | 'openedAt' | 'closedAt'> & { clockUnsynchronised: boolean };

export function rollEntryOf(row: RollRow, summary: RollSummary, clock: ClockRecord): RollEntry {
  const { id, marker, job, status, count, good, missingCount, removedCount, unread, defects } = summary;
  return {
    id,
    ...(row.lane && { lane: row.lane }),
    marker,
    job,
    ...orderedOf(row),
    openedAt: row.openedAt,
    closedAt: row.closedAt,
    status,
    count,
    good,
    missingCount,
    removedCount,
    unread,
    defects,
    awaitingQuality: summary.awaitingQuality,
    clockUnsynchronised: clock.doubtsRoll(row),
  };
}

export interface ShiftReport extends Provenance {
  from: string;
  to: string;
  /** The rolls that got their verdict during the shift. */
  rolls: RollEntry[];
  statuses: Partial<Record<RollSummary['status'], number>>;
  /** Whether any of them awaits a QC result, and how many of each status do. */
  awaitingQuality: boolean;
  awaitingStatuses: ShiftReport['statuses'];
  /** Some of its times are from a clock that no time server had set. */
  clockUnsynchronised: boolean;
  /**
   * `due` counts the stickers that should be on these rolls. `shippable` counts the good ones on rolls that passed or
   * were reworked.
   */
  due: number;
  shippable: number;
  yield: number | null;
  downtimeMs: number;
  /** The longest first. */
  downtime: { reason: Reason; stops: number; durationMs: number }[];
  actions: LoggedAction[];
  unlisted: { rolls: number; actions: number };
}

function downtimeOf(db: Database, from: number, to: number, now: number): ShiftReport['downtime'] {
  const stopOrResume = (which: string, when: string, ...times: number[]): number | null =>
    db
      .prepare<number[], number | null>(
        `SELECT ${which}(seq) FROM events WHERE ${IS_STOP_OR_RESUME} AND ${when}`,
      )
      .pluck()
      .get(...times) ?? null;
  const last = stopOrResume('max', 'time < ?', to) ?? 0;
  // Begin one event before the shift, because the line may already have been stopped when the shift began.
  const first =
    stopOrResume('max', 'seq < ?', stopOrResume('min', 'time >= ? AND time < ?', from, to) ?? last) ?? 0;
  const sums = new Map<Reason, { stops: number; durationMs: number }>();
  for (const { stop } of stopsWhere(db, now, 'seq BETWEEN ? AND ?', first, last)) {
    // The stop is measured back from its end, because a Pi's clock is more likely to be right then than just after a
    // start-up.
    const end = stop.to === null ? now : Date.parse(stop.to);
    if (end < from || end - stop.durationMs >= to) continue;
    const { stops = 0, durationMs = 0 } = sums.get(stop.reason) ?? {};
    const within = Math.min(end, to) - Math.max(end - stop.durationMs, from);
    sums.set(stop.reason, { stops: stops + 1, durationMs: durationMs + within });
  }
  return [...sums].map(([reason, sum]) => ({ reason, ...sum })).sort((a, b) => b.durationMs - a.durationMs);
}

export function shiftReport(
  db: Database,
  source: Source,
  time: number,
  limit: number,
  now: number,
): ShiftReport {
  const [from, to] = shiftAround(time, source.shifts);
  const rolls = new CappedList<RollEntry>(limit);
  const statuses: ShiftReport['statuses'] = {};
  const awaitingStatuses: ShiftReport['statuses'] = {};
  const clock = new ClockRecord(db);
  let clockUnsynchronised = clock.doubtsPeriod(from, to, now);
  let [due, shippable] = [0, 0];
  for (const row of rollsWhere(db, 'closed_at >= ? AND closed_at < ? ORDER BY id', from, to)) {
    const { summary } = row;
    if (summary === null) continue;
    const { status, count, good, unread } = summary;
    const entry = rollEntryOf(row, summary, clock);
    clockUnsynchronised ||= entry.clockUnsynchronised;
    rolls.add(entry);
    if (summary.awaitingQuality) awaitingStatuses[status] = (awaitingStatuses[status] ?? 0) + 1;
    statuses[status] = (statuses[status] ?? 0) + 1;
    due += count - unread;
    if (status === 'pass' || status === 'reworked') shippable += good;
  }
  const downtime = downtimeOf(db, from, to, now);
  const during: [string, number, number] = ['time >= ? AND time < ?', from, to];
  const actions = actionsWhere(db, limit, during, during);
  return {
    ...provenanceOf(db, source.line, now),
    from: iso(from),
    to: iso(to),
    rolls: rolls.items,
    statuses,
    awaitingQuality: Object.keys(awaitingStatuses).length > 0,
    awaitingStatuses,
    clockUnsynchronised,
    due,
    shippable,
    yield: due > 0 ? shippable / due : null,
    downtimeMs: downtime.reduce((sum, { durationMs }) => sum + durationMs, 0),
    downtime,
    actions: actions.items,
    unlisted: { rolls: rolls.unlisted, actions: actions.unlisted },
  };
}
