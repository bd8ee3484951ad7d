/**
 * Reads the scans, actions, stops, standstills and restarts of an extent from the journal, and puts them in the order in
 * which they happened, so that they can be replayed.
 */

import type { Database } from 'better-sqlite3';
import { isActionName } from '../../../machines/actions/table.ts';
import { traitsOf } from '../../../machines/job/reasons.ts';
import type { CommandRow, EventRow, StepRow } from '../journal/disk.ts';
import type { Extent } from './extent.ts';
import { hasSteps, numberFrom } from './query.ts';
import { factsAtRestart } from './starts.ts';

export interface StoredScan {
  seq: number;
  time: number;
  text: string;
  kind: string;
  verdict: string;
}

/** Something that happened between two scans. */
export interface Turn {
  turn: 'stop' | 'resume' | 'restart' | 'standstill' | 'action' | 'finding';
  /** The line of replay input that repeats it. It is absent for what the replay will find by itself, such as a gap. */
  input?: Record<string, unknown>;
  /** An event's number, or a fraction such as 7.5 for something that came between the events 7 and 8. */
  order: number;
  time: number;
  /** The last scan before it. Journals of format 1 do not record that. */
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

/** For each event, command or standstill in the extent, the number of the last scan before it. */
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
    const timing = {
      order: seq,
      time,
      afterScan: afterScans.get(seq),
      ...(scanTime === time && { byScan: scan }),
    };
    // The first event after the controller has started is its start-up stop.
    if (seq === run + 1)
      yield { ...timing, turn: 'restart', input: { restart: true, ...factsAtRestart(db, seq, extent) } };
    else if (type === 'resume') yield { ...timing, turn: 'resume', input: { action: 'resume' } };
    else if (type === 'stop' && comesFromOutside(reason))
      yield { ...timing, turn: 'stop', input: { action: 'stop', reason } };
    else yield { ...timing, turn: type === 'stop' ? 'stop' : 'finding' };
  }
}

function* actionTurns(db: Database, extent: Extent): Generator<Turn> {
  const afterScans = afterScansOf(db, extent, 'command');
  const commands = db.prepare<[number, number], CommandRow>(
    `SELECT *, after_event AS afterEvent FROM commands WHERE after_event >= ? AND after_event < ?
     AND ok ORDER BY seq`,
  );
  for (const { seq, time, action, user, details, afterEvent } of commands.all(
    extent.firstEvent - 1,
    extent.lastEvent,
  )) {
    // The table also holds sign-ins and changes of the set-up. Stops and resumes are taken from their events.
    if (!isActionName(action)) continue;
    const input = { action, ...JSON.parse(details), ...(user !== null && { user }) };
    yield { turn: 'action', input, order: afterEvent + 0.5, time, afterScan: afterScans.get(seq) };
  }
}

export function standstillAt(order: number, afterScan?: number): Turn {
  return { turn: 'standstill', input: { standstill: true }, order, time: 0, afterScan };
}

/** All turns of the extent in their order. The first one says whether the line was running when the extent began. */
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
    (a, b) => a.order - b.order,
  );
}

export function scansOf(db: Database, { firstScan, lastScan }: Extent): IterableIterator<StoredScan> {
  const sql = 'SELECT seq, time, text, kind, verdict FROM scans WHERE seq BETWEEN ? AND ? ORDER BY seq';
  return db.prepare<[number, number], StoredScan>(sql).iterate(firstScan, lastScan);
}

/**
 * Whether a scan came before a turn. If the record does not say, their times decide. A Pi's clock can jump back, above all
 * at a restart. So if only one of the two is earlier than the `latest` step so far, that one came after the jump.
 */
function isBefore(scan: StoredScan, turn: Turn, latest: number): boolean {
  const known = turn.afterScan ?? turn.byScan;
  if (known !== undefined) return scan.seq <= known;
  const isSameSideOfJump = scan.time < latest === turn.time < latest;
  return isSameSideOfJump ? scan.time <= turn.time : turn.time < latest;
}

/** Merges the scans and the turns, which are each in order already. */
export function* inOrder(scans: Iterable<StoredScan>, turns: Turn[]): Generator<Step> {
  // Whatever the times say, a turn must come before any scan that caused a later turn. `bounds` has that scan for each.
  let bound = Number.POSITIVE_INFINITY;
  const bounds = turns
    .toReversed()
    .map(({ byScan }) => {
      const boundOfTurn = byScan === undefined ? bound : Number.POSITIVE_INFINITY;
      bound = byScan ?? bound;
      return boundOfTurn;
    })
    .reverse();
  let [next, latest] = [0, 0];
  for (const scan of scans) {
    for (let turn = turns[next]; turn; turn = turns[++next]) {
      if (scan.seq < (bounds[next] ?? 0) && isBefore(scan, turn, latest)) break;
      latest = turn.time;
      yield turn;
    }
    latest = scan.time;
    yield scan;
  }
  yield* turns.slice(next);
}
