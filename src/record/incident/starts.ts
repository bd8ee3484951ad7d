/** What the controller started with, for the `begin` line and for each `restart` line. */

import type { Database } from 'better-sqlite3';
import { hasTable } from '../journal/has-table.ts';
import type { Extent } from './extent.ts';
import type { StartFacts } from './forms.ts';
import { numberFrom } from './query.ts';

/** All the rolls of one start have uids that begin alike. Rolls from before there were uids have none in their events. */
function startIdIn(db: Database, event: number, lastEvent: number): Pick<StartFacts, 'start'> {
  const sql = `SELECT payload ->> 'uid' FROM events WHERE seq BETWEEN @event AND @lastEvent AND type = 'roll-opened'
               AND run = (SELECT run FROM events WHERE seq >= @event LIMIT 1) LIMIT 1`;
  const uid = db.prepare<[object], string | null>(sql).pluck().get({ event, lastEvent });
  return uid ? { start: uid.split('-')[0] } : {};
}

/**
 * Whether one of the events from `first` to `last` is a restore that left the line in doubt about how far it had come.
 * There is no doubt if the restore says that it has kept the newer ledger, and that no roll may be lost.
 */
function hasDoubtfulRestore(db: Database, first: number, last: number): boolean {
  const sql = `SELECT 1 FROM event_messages JOIN events USING (seq) WHERE seq BETWEEN ? AND ? AND type = 'journal-replaced'
               AND (instr(message, '"restored.rollsPerhapsLost"') OR NOT instr(message, '"restored.ledgerKept"'))`;
  return hasTable(db, 'event_messages') && numberFrom(db, sql, first, last) !== null;
}

/** The doubt ends with the first sticker that is counted, so only a restore since the roll before can matter. */
export function isStillRestored(db: Database, { opening, firstEvent, firstScan }: Extent): boolean {
  const before = 'SELECT first_event FROM rolls WHERE id < ? ORDER BY id DESC LIMIT 1';
  const since = numberFrom(db, before, opening.id) ?? 0;
  if (!hasDoubtfulRestore(db, since, firstEvent)) return false;
  const counted = `SELECT 1 FROM scans WHERE seq < @firstScan AND kind = 'enumerated' AND roll IS NOT NULL AND seq >
    (SELECT after_scan FROM steps WHERE kind = 'event' AND key >
      (SELECT max(seq) FROM events WHERE seq BETWEEN @since AND @firstEvent AND type = 'journal-replaced')
     ORDER BY key LIMIT 1)`;
  return numberFrom(db, counted, { firstScan, firstEvent, since }) === null;
}

export function factsAtBeginning(db: Database, extent: Extent): StartFacts {
  return {
    ...startIdIn(db, extent.firstEvent, extent.lastEvent),
    ...(isStillRestored(db, extent) && { restored: true }),
  };
}

/** `event` is the start-up stop. The event of a restore comes just before it. */
export function factsAtRestart(db: Database, event: number, { lastEvent }: Extent): StartFacts {
  return {
    ...startIdIn(db, event, lastEvent),
    ...(hasDoubtfulRestore(db, event - 1, event) && { restored: true }),
  };
}
