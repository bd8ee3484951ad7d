/** Finds out which of the journal's times were taken from a clock that no time server had set. */
import type { Database, Statement } from 'better-sqlite3';
import type { RollRow } from './rows.ts';

/** The same as in `rows.ts`. The journal's thread uses this file, and must not load the reports' code with it. */
const NO_END = Number.MAX_SAFE_INTEGER;

/**
 * An SQL condition for the commands that record whether the clock is synchronised. The line records that as a change to
 * the settings `clock`, but reports do not list it as anybody's action.
 */
export const IS_ABOUT_CLOCK = "action = 'settings' AND ok IS NOT 0 AND details ->> 'scope' IS 'clock'";

/** A range of event numbers, with both ends included. */
type Events = [first: number, last: number];

/**
 * The ranges of events that were recorded while the clock was not synchronised. Events from a version that did not
 * record this are not among them.
 */
function unsynchronisedIn(db: Database): Events[] {
  const changes = db
    .prepare<[], { after: number; was: number | null; is: number }>(
      `SELECT after_event AS after, details ->> '$.changes[0].from' AS was, details ->> '$.changes[0].to' AS "is"
       FROM commands WHERE ${IS_ABOUT_CLOCK} ORDER BY seq`,
    )
    .all();
  // Retention may have deleted the earlier changes, so the first state comes from the oldest change that is left, or
  // else from the current settings.
  const atFirst = changes[0]
    ? changes[0].was
    : db.prepare("SELECT value ->> 'isSynchronised' FROM settings WHERE scope = 'clock'").pluck().get();
  return [{ after: 0, is: atFirst }, ...changes].flatMap(({ after, is }, index): Events[] =>
    is === 0 ? [[after + 1, changes[index]?.after ?? NO_END]] : [],
  );
}

export class ClockRecord {
  readonly #db: Database;
  readonly #unsynchronised: Events[];
  readonly #closing: Statement<[roll: number], number | null>;
  readonly #eventsAfter: Statement<[roll: number, seq: number], number>;

  constructor(db: Database) {
    this.#db = db;
    this.#unsynchronised = unsynchronisedIn(db);
    this.#closing = db
      .prepare<[number], number | null>("SELECT min(seq) FROM events WHERE roll = ? AND type = 'roll-closed'")
      .pluck();
    this.#eventsAfter = db
      .prepare<[number, number], number>('SELECT seq FROM events WHERE roll = ? AND seq > ?')
      .pluck();
  }

  /** Whether the clock was unsynchronised while the roll ran, or at a later event of the roll, such as a QC result. */
  doubtsRoll({ id, firstEvent, deleted }: Pick<RollRow, 'id' | 'firstEvent' | 'deleted'>): boolean {
    if (deleted) return deleted.isClockDoubted;
    if (!this.doubtsEvents([firstEvent, NO_END])) return false;
    const closed = this.#closing.get(id) ?? NO_END;
    return (
      this.doubtsEvents([firstEvent, closed]) ||
      this.#eventsAfter.all(id, closed).some((seq) => this.doubtsEvents([seq, seq]))
    );
  }

  doubtsEvents([first, last]: Events): boolean {
    return this.#unsynchronised.some(([from, to]) => from <= last && to >= first);
  }

  doubtsPeriod(from: number, to: number, now: number): boolean {
    const isGoingOn = now >= from && now < to && this.#unsynchronised.at(-1)?.[1] === NO_END;
    const any = this.#db.prepare(
      'SELECT 1 FROM events WHERE seq BETWEEN ? AND ? AND time >= ? AND time < ? LIMIT 1',
    );
    return isGoingOn || this.#unsynchronised.some((events) => any.get(...events, from, to) !== undefined);
  }
}
