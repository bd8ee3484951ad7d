/** Gathers the data of a shift's report: its rolls, its yield, its downtime and who did what. */

import type { Database } from 'better-sqlite3';
import type { Reason } from '../../../machines/job/reasons.ts';
import { byState } from '../../../machines/ledger/account.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import { readHead } from '../journal/open.ts';
import { storedLedger } from '../ledger/read.ts';
import { actionsWhere, type LoggedAction } from './action-log.ts';
import { ClockRecord } from './clock-record.ts';
import type { Source } from './request.ts';
import {
  type Headline,
  headlineFor,
  type RollEntry,
  rollEntryOf,
  type StateCounts,
  sumOf,
  tally,
} from './roll-entry.ts';
import { allRollsWhere, CappedList, iso, type Provenance, provenanceOf } from './rows.ts';
import { shiftAround } from './shift-times.ts';
import { IS_STOP_OR_RESUME, stopsWhere } from './stops.ts';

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
  /** How many of them are on hold. */
  onHold: number;
  /** These five are the sums over the rolls. */
  count: number;
  good: number;
  defects: number;
  shippable: number;
  account: StateCounts;
  /** The stickers that should be on these rolls, which is their `count` without their `unread`. */
  due: number;
  yield: number | null;
  downtimeMs: number;
  /** The longest first. */
  downtime: { reason: Reason; stops: number; durationMs: number }[];
  actions: LoggedAction[];
  /** Retention has deleted the events before this time, so the downtime and the actions may lack some of the shift's. */
  eventsKeptFrom?: string;
  unlisted: { rolls: number; actions: number };
  /** This is not part of the JSON report. `hasEntries` says whether any of the rolls is in the ledger. */
  forPrint: { headlines: Partial<Record<Headline, number>>; hasEntries: boolean };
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

/** The time of the oldest event that retention has left, or null if it has deleted none. */
function eventsKeptFrom(db: Database): number | null {
  const { firstKeptEvent } = readHead(db);
  const time = db.prepare<[number], number>('SELECT time FROM events WHERE seq >= ? ORDER BY seq LIMIT 1');
  return firstKeptEvent > 0 ? (time.pluck().get(firstKeptEvent) ?? null) : null;
}

export function shiftReport(
  db: Database,
  source: Source,
  time: number,
  limit: number,
  now: number,
): ShiftReport {
  const [from, to] = shiftAround(time, source.shifts);
  const [clock, ledger] = [new ClockRecord(db), storedLedger(db)];
  const rows = allRollsWhere(db, 'closed_at >= ? AND closed_at < ? ORDER BY id', from, to);
  const rolls = rows.flatMap((row) => {
    const entry = row.continues ? ledger.entry(row.id) : undefined;
    const verdict = entry?.verdict ?? row.summary;
    return verdict ? rollEntryOf(row, verdict, entry, clock) : [];
  });
  const listed = new CappedList(limit, rolls);
  const sum = (countOf: (roll: RollEntry) => number): number => sumOf(rolls.map(countOf));
  const [due, shippable] = [sum(({ count, unread }) => count - unread), sum((roll) => roll.shippable)];
  const waiting = rolls.filter(({ awaitingQuality }) => awaitingQuality);
  const downtime = downtimeOf(db, from, to, now);
  const during: [string, number, number] = ['time >= ? AND time < ?', from, to];
  const actions = actionsWhere(db, limit, during, during);
  const keptFrom = eventsKeptFrom(db);
  return {
    ...provenanceOf(db, source.line, now),
    from: iso(from),
    to: iso(to),
    rolls: listed.items,
    statuses: tally(rolls.map(({ status }) => status)),
    awaitingQuality: waiting.length > 0,
    awaitingStatuses: tally(waiting.map(({ status }) => status)),
    clockUnsynchronised: clock.doubtsPeriod(from, to, now) || rolls.some((roll) => roll.clockUnsynchronised),
    onHold: rolls.filter(({ holds }) => holds.length > 0).length,
    count: sum(({ count }) => count),
    good: sum(({ good }) => good),
    defects: sum(({ defects }) => defects),
    account: byState((state) => sum(({ account }) => account[state])),
    due,
    shippable,
    yield: due > 0 ? shippable / due : null,
    downtimeMs: sumOf(downtime.map(({ durationMs }) => durationMs)),
    downtime,
    actions: actions.items,
    ...(keptFrom !== null && keptFrom >= from && { eventsKeptFrom: iso(keptFrom) }),
    unlisted: { rolls: listed.unlisted, actions: actions.unlisted },
    forPrint: {
      headlines: tally(rolls.map(headlineFor)),
      hasEntries: rows.some(({ continues }) => continues),
    },
  };
}
