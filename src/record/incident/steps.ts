/** All that reached the controller within an extent, in its order: scans, commands, stops, standstills and restarts. */

import type { Database } from 'better-sqlite3';
import { traitsOf } from '../../../machines/job/reasons.ts';
import type { CommandRow, EventRow, StepRow } from '../journal/disk.ts';
import type { Extent } from './extent.ts';
import { hasSteps, numberFrom } from './query.ts';

export interface StoredScan {
  seq: number;
  time: number;
  text: string;
  kind: string;
  verdict: string;
}

/** What came between two scans. A `stop` that is no input was the controller's own doing. */
export interface Turn {
  turn: 'stop' | 'resume' | 'restart' | 'standstill' | 'action' | 'finding';
  input?: Record<string, unknown>;
  /** Its place among the events. */
  order: number;
  time: number;
  /** Journals of format 1 do not say. */
  afterScan: number | undefined;
  /** The scan that caused it. */
  byScan?: number;
}

export type Step = StoredScan | Turn;

/** No scan causes such a stop, so a replay has to be told of it. */
function comesFromOutside(reason: string): boolean {
  const { isDeliberate, isFailure } = traitsOf(reason);
  return Boolean(isDeliberate || isFailure);
}

/** The first event from which standstills are on record. */
export function standstillsFrom(db: Database): number {
  const first = hasSteps(db) ? numberFrom(db, "SELECT min(key) FROM steps WHERE kind = 'event'") : null;
  return first ?? Number.POSITIVE_INFINITY;
}

function afterScansOf(db: Database, { firstScan, lastScan }: Extent, kind: StepRow[0]): Map<number, number> {
  if (!hasSteps(db)) return new Map();
  const sql = 'SELECT key, after_scan FROM steps WHERE kind = ? AND after_scan BETWEEN ? AND ?';
  return new Map(
    db
      .prepare<unknown[], [number, number]>(sql)
      .raw()
      .all(kind, firstScan - 1, lastScan),
  );
}

function* eventTurns(db: Database, extent: Extent): Generator<Turn> {
  const afterScans = afterScansOf(db, extent, 'event');
  const events = db.prepare<[number, number], EventRow & { scanTime: number | null }>(
    `SELECT *, (SELECT time FROM scans WHERE seq = payload ->> 'scan') AS scanTime FROM events
     WHERE seq BETWEEN ? AND ? AND type IN ('stop', 'hold', 'resume', 'fault') ORDER BY seq`,
  );
  for (const { seq, time, run, type, payload, scanTime } of events.all(extent.firstEvent, extent.lastEvent)) {
    const { reason, scan } = JSON.parse(payload);
    const place = {
      order: seq,
      time,
      afterScan: afterScans.get(seq),
      ...(scanTime === time && { byScan: scan }),
    };
    if (seq === run + 1) yield { ...place, turn: 'restart', input: { restart: true } };
    else if (type === 'resume') yield { ...place, turn: 'resume', input: { action: 'resume' } };
    else if (type === 'stop' && comesFromOutside(reason))
      yield { ...place, turn: 'stop', input: { action: 'stop', reason } };
    else yield { ...place, turn: type === 'stop' ? 'stop' : 'finding' };
  }
}

function* actionTurns(db: Database, extent: Extent): Generator<Turn> {
  const afterScans = afterScansOf(db, extent, 'command');
  const commands = db.prepare<[number, number], CommandRow>(
    `SELECT *, after_event AS afterEvent FROM commands WHERE after_event >= ? AND after_event < ?
     AND ok AND action NOT IN ('stop', 'resume', 'settings', 'sign-in') AND action NOT LIKE 'setup-%' ORDER BY seq`,
  );
  for (const { seq, time, action, user, details, afterEvent } of commands.all(
    extent.firstEvent - 1,
    extent.lastEvent,
  )) {
    const input = { action, ...JSON.parse(details), ...(user !== null && { user }) };
    yield { turn: 'action', input, order: afterEvent + 0.5, time, afterScan: afterScans.get(seq) };
  }
}

export function standstillAt(order: number, afterScan?: number): Turn {
  return { turn: 'standstill', input: { standstill: true }, order, time: 0, afterScan };
}

export function turnsOf(db: Database, extent: Extent): Turn[] {
  const lastResume =
    "SELECT max(seq) FROM events WHERE type IN ('stop', 'resume') AND +type = 'resume' AND seq < ?";
  const resumed = numberFrom(db, lastResume, extent.firstEvent) ?? 0;
  const stopped = "SELECT min(seq) FROM events WHERE type IN ('stop', 'resume') AND seq > ? AND seq < ?";
  const isRunning = resumed > 0 && numberFrom(db, stopped, resumed, extent.firstEvent) === null;
  const before = {
    order: extent.firstEvent - 1,
    time: Date.parse(extent.opening.openedAt),
    afterScan: extent.firstScan - 1,
  };
  const standstills = [...afterScansOf(db, { ...extent, firstScan: 0 }, 'standstill')]
    .filter(([event]) => event > resumed && event <= extent.lastEvent)
    .map(([event, scan]) => standstillAt(Math.max(event, before.order) + 0.25, scan));
  const first: Turn = isRunning
    ? { ...before, turn: 'resume', input: { action: 'resume' } }
    : { ...before, turn: 'stop' };
  return [first, ...standstills, ...eventTurns(db, extent), ...actionTurns(db, extent)].sort(
    (one, other) => one.order - other.order,
  );
}

export function scansOf(db: Database, { firstScan, lastScan }: Extent): IterableIterator<StoredScan> {
  const sql = 'SELECT seq, time, text, kind, verdict FROM scans WHERE seq BETWEEN ? AND ? ORDER BY seq';
  return db.prepare<[number, number], StoredScan>(sql).iterate(firstScan, lastScan);
}

/** Where the record does not say which came first, the times do. A Pi's clock can jump back, above all at a restart. */
function isBefore(scan: StoredScan, turn: Turn, latest: number): boolean {
  const known = turn.afterScan ?? turn.byScan;
  if (known !== undefined) return scan.seq <= known;
  const isSameEra = scan.time < latest === turn.time < latest;
  return isSameEra ? scan.time <= turn.time : turn.time < latest;
}

export function* inOrder(scans: Iterable<StoredScan>, turns: Turn[]): Generator<Step> {
  // No turn comes after the scan that caused a later one.
  let bound = Number.POSITIVE_INFINITY;
  const bounds = turns
    .toReversed()
    .map(({ byScan }) => {
      const own = byScan === undefined ? bound : Number.POSITIVE_INFINITY;
      bound = byScan ?? bound;
      return own;
    })
    .reverse();
  let [at, latest] = [0, 0];
  for (const scan of scans) {
    for (let turn = turns[at]; turn; turn = turns[++at]) {
      if (scan.seq < (bounds[at] ?? 0) && isBefore(scan, turn, latest)) break;
      latest = turn.time;
      yield turn;
    }
    latest = scan.time;
    yield scan;
  }
  yield* turns.slice(at);
}
