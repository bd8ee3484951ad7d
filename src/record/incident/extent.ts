/** Finds the extent of an incident: the range of scans and events that a roll's verdict depends on. */

import type { Database } from 'better-sqlite3';
import { MAX_LANES } from '../../../machines/job/constants.ts';
import { MAX_EARLIER_ROLLS } from '../../../machines/roll/recent-rolls.ts';
import { MAX_DISPLACED } from '../../../machines/roll/sequence.ts';
import { scansIn } from '../journal/lane-reads.ts';
import { storedLedger } from '../ledger/read.ts';
import { NO_END, type RollRow, rollsWhere, startAfter } from '../reports/rows.ts';
import { isFirstOnWeb, isLeadInUsed, leadInOf } from './lead-in.ts';
import { hasSteps, numberFrom } from './query.ts';

/** All bounds are included. */
export interface Extent {
  /**
   * The first roll in the extent. It is an earlier roll if the web was wound back past the start of the one that was
   * asked for.
   */
  opening: RollRow;
  firstScan: number;
  lastScan: number;
  firstEvent: number;
  lastEvent: number;
}

function isStartedByHand(db: Database, { id, firstEvent }: RollRow): boolean {
  const action = "SELECT 1 FROM events WHERE seq = ? AND roll = ? AND payload ->> 'action' = 'start-roll'";
  return numberFrom(db, action, firstEvent + 1, id) !== null;
}

/**
 * Whether the roll begins with stickers that ran past the end of the order before. They are judged only when a command
 * says what comes next, so it is that command and no scan that has opened the roll.
 */
function beginsWithOverrun(db: Database, roll: RollRow): boolean {
  const sql = "SELECT 1 FROM steps WHERE kind = 'event' AND key = ?";
  return hasSteps(db) && numberFrom(db, sql, roll.firstEvent) !== null && !isStartedByHand(db, roll);
}

/** Where a roll begins. One that was started by hand begins with the `start-roll` command, and not with a scan. */
function startOf(db: Database, roll: RollRow): Pick<Extent, 'firstScan' | 'firstEvent'> {
  const { firstScan, firstEvent } = roll;
  if (!isStartedByHand(db, roll)) return { firstScan, firstEvent };
  const command =
    "SELECT max(after_event) FROM commands WHERE after_event < ? AND action = 'start-roll' AND ok";
  return {
    firstScan: firstScan + 1,
    firstEvent: (numberFrom(db, command, firstEvent) ?? firstEvent - 1) + 1,
  };
}

const isBooked = (db: Database, roll: number): boolean => storedLedger(db).entry(roll) !== undefined;

/** An SQL condition for an event that needs only the ledger's entry of its roll: a hold, a scrap or a settling. */
const IS_OF_LEDGER = `(type = 'roll-amended' OR type = 'action' AND payload ->> 'action' IN ('scrap-roll', 'settle'))`;

/**
 * The extent ends where the next roll begins, counting from the last scan or event that concerned this roll. The ledger
 * can change a roll at any time, so such a change is included only while the line may still keep the roll.
 */
function endOf(db: Database, roll: RollRow): Pick<Extent, 'lastScan' | 'lastEvent'> {
  const outOfReach = startAfter(db, roll, MAX_EARLIER_ROLLS + 1);
  const latest = `SELECT max(seq) FROM events WHERE roll = ? AND (seq < ? OR NOT ${IS_OF_LEDGER})`;
  const lastEvent = numberFrom(db, latest, roll.id, isBooked(db, roll.id) ? outOfReach.event : NO_END) ?? 0;
  const reach = [roll.firstScan, outOfReach.scan];
  const lastScan =
    numberFrom(
      db,
      `SELECT max(seq) FROM ${scansIn(roll.lane)} WHERE seq BETWEEN ? AND ? AND roll = ?`,
      ...reach,
      roll.id,
    ) ?? 0;
  const [last = roll] = rollsWhere(
    db,
    "(first_event <= ? OR first_scan < ?) AND coalesce(job ->> 'lane' = ?, TRUE) ORDER BY id DESC LIMIT 1",
    lastEvent,
    lastScan,
    roll.lane ?? null,
  );
  const { scan, event } = startAfter(db, last);
  return {
    lastScan: Math.min(scan, numberFrom(db, 'SELECT max(seq) FROM scans') ?? 0),
    lastEvent: event === NO_END ? (numberFrom(db, 'SELECT max(seq) FROM events') ?? 0) : event,
  };
}

/**
 * Whether there was a defect near the start of a roll that has no markers, or whose numbers continue. The stickers before
 * the roll then helped to decide where it begins.
 */
function hasUncertainStart(db: Database, { id, firstScan }: RollRow): boolean {
  const followsOn =
    "SELECT 1 FROM rolls WHERE id = ? AND (job ->> 'markers' = 'none' OR job ->> 'continues')";
  const hasDefect = "SELECT 1 FROM scans WHERE seq BETWEEN ? AND ? AND verdict != 'ok'";
  return (
    numberFrom(db, followsOn, id) !== null &&
    numberFrom(db, hasDefect, firstScan - MAX_DISPLACED, firstScan + MAX_DISPLACED) !== null
  );
}

function beginsOrder(db: Database, { id }: RollRow): boolean {
  const sql = "SELECT 1 FROM rolls WHERE id = ? AND coalesce(job ->> '$.order.afterRoll', 0) >= id - 1";
  return numberFrom(db, sql, id) !== null;
}

/** A replay runs all lanes together, so this finds the first of the rolls that lie side by side with this one. */
function firstBeside(db: Database, roll: RollRow): RollRow {
  if (roll.lane === undefined) return roll;
  const near = rollsWhere(
    db,
    'id BETWEEN ? AND ? ORDER BY id DESC',
    roll.id - MAX_LANES,
    roll.id + MAX_LANES,
  );
  const inRow = near.filter(({ firstScan, lane }) => lane && firstScan === roll.firstScan);
  const lanes = new Set(inRow.map(({ lane }) => lane));
  let first = inRow.at(-1) ?? roll;
  // A lane may have opened its roll a few rows before the others.
  for (const other of near.slice(near.indexOf(first) + 1)) {
    if (!other.lane || lanes.has(other.lane) || other.firstScan < roll.firstScan - MAX_DISPLACED) break;
    lanes.add(other.lane);
    first = other;
  }
  return first;
}

/**
 * The earliest roll whose scans the events up to `lastEvent` depend on. If a roll only goes on hold, or is
 * scrapped or settled, its entry in the ledger is enough, unless it is the roll just before.
 */
function earliestInEvents(db: Database, opening: RollRow, lanes: number, lastEvent: number): number {
  const named = db
    .prepare<[number, number], [number | null, number | null, number]>(
      `SELECT DISTINCT roll, iif(payload ->> 'reel' = 'uncertain', payload ->> '$.onRoll.roll', NULL), ${IS_OF_LEDGER}
       FROM events WHERE seq > ? AND seq <= ?`,
    )
    .raw()
    .all(opening.firstEvent, lastEvent);
  return named.reduce((earliest, [roll, askedAbout, isOfLedger]) => {
    const isLeftOut = roll === null || (isOfLedger && roll < opening.id - lanes && isBooked(db, roll));
    return Math.min(earliest, isLeftOut ? NO_END : roll, askedAbout ?? NO_END);
  }, NO_END);
}

/** Begins with the roll itself, and takes in earlier rolls for as long as something in the extent depends on one. */
export function extentOf(db: Database, roll: RollRow): Extent {
  const end = endOf(db, roll);
  const lanes = numberFrom(db, "SELECT job ->> '$.lanes.count' FROM rolls WHERE id = ?", roll.id) ?? 1;
  let opening = firstBeside(db, roll);
  for (;;) {
    const isUncertain = hasUncertainStart(db, opening);
    const isUsed = isLeadInUsed(db, opening, lanes, end);
    const leadIn = isUncertain || isUsed ? leadInOf(db, opening) : null;
    const needsRollBefore =
      (isUncertain && !beginsOrder(db, opening)) ||
      (isUsed && !isFirstOnWeb(db, opening)) ||
      beginsWithOverrun(db, opening);
    const earliest = Math.min(
      needsRollBefore ? opening.id - 1 : NO_END,
      numberFrom(
        db,
        'SELECT min(roll) FROM scans WHERE seq > ? AND seq <= ?',
        leadIn ? leadIn.firstScan - 1 : opening.firstScan,
        end.lastScan,
      ) ?? NO_END,
      earliestInEvents(db, opening, lanes, end.lastEvent),
    );
    const [earlier] = rollsWhere(
      db,
      'id >= ? AND id < ? ORDER BY id LIMIT 1',
      Math.max(earliest, roll.id - lanes * MAX_EARLIER_ROLLS),
      opening.id,
    );
    if (earlier === undefined) {
      return { opening, ...(leadIn ?? startOf(db, opening)), ...end };
    }
    opening = firstBeside(db, earlier);
  }
}
