/** Finds a roll's uid, and gives one to the rolls of formats 1 and 2, which had none. */
import { createHash } from 'node:crypto';
import type { Database, Statement } from 'better-sqlite3';

const statements = new WeakMap<Database, Statement<[number], [string | null, ...unknown[]]>>();

/**
 * The uid of a roll that retention has not deleted. An old roll's is a hash of the moment at which it was opened, by the
 * wall clock and by the controller's uptime. Every copy of its journal gives the same one, and no other line does. What
 * is hashed must never change.
 */
export function storedUidOf(db: Database, roll: number): string | undefined {
  const statement =
    statements.get(db) ??
    db
      .prepare<[number], [string | null, ...unknown[]]>(
        `SELECT coalesce(summary ->> 'uid', payload ->> 'uid'), opened_at, uptime, first_scan, first_event, marker, job
         FROM rolls LEFT JOIN events ON seq = first_event WHERE id = ?`,
      )
      .raw();
  statements.set(db, statement);
  const row = statement.get(roll);
  if (row === undefined) return undefined;
  const [uid, ...opening] = row;
  return uid || madeUpUid(opening, roll);
}

/** A uid that looks like those that the line gives out. */
export function madeUpUid(facts: unknown, suffix: number | string): string {
  return `${createHash('sha256').update(JSON.stringify(facts)).digest('hex').slice(0, 12).toUpperCase()}-${suffix}`;
}

/** A uid for something that an old journal has no roll for. It begins like the uid of the oldest roll that is left. */
export function uidWithoutRoll(db: Database, suffix: number | string): string {
  const oldest = Number(db.prepare('SELECT min(id) FROM rolls').pluck().get());
  return madeUpUid(storedUidOf(db, oldest), suffix);
}
