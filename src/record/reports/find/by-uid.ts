/** Finds a roll by the uid on its label. */

import type { Database } from 'better-sqlite3';
import { type CodeState, type Entry, rollIdOf, stateOnRoll } from '../../../../machines/ledger/entry.ts';
import { storedLedger } from '../../ledger/read.ts';
import type { Found } from './found.ts';
import { PLAIN_COLUMNS, type PlainRoll, verdictOf } from './in-plain-rolls.ts';

function stateOf(entry: Entry): CodeState {
  if (entry.verdict.isTakenOff) return 'due';
  // Nothing is known to be on a roll that has no record, until somebody has looked in the stock.
  return entry.id < 0 && entry.verdict.status === 'open' ? 'unknown' : stateOnRoll(entry);
}

function foundOf(entry: Entry): Found {
  const { uid, order = null } = entry.verdict;
  return { roll: rollIdOf(entry), uid, order, state: stateOf(entry) };
}

/** The state is that of the codes on the roll. Letter case does not matter. */
export async function findByUid(db: Database, dataDir: string, text: string): Promise<Found | null> {
  const stored = storedLedger(db);
  // The uid of a roll on record ends in the roll's id. The others are few, and have negative ids.
  const [, digits = 0] = /-(\d{1,15})$/.exec(text) ?? [];
  const uid = stored.identityOf(Number(digits))?.uid;
  const id =
    uid?.toUpperCase() === text.toUpperCase()
      ? Number(digits)
      : db
          .prepare<[string], number>('SELECT id FROM ledger WHERE id < 0 AND uid = ? COLLATE NOCASE')
          .pluck()
          .get(text);
  if (id === undefined) return null;
  const entry = stored.entry(id);
  if (entry) return foundOf(entry);
  const roll = db.prepare<[number], PlainRoll>(`SELECT ${PLAIN_COLUMNS} FROM all_rolls WHERE id = ?`).get(id);
  const verdict = roll && (await verdictOf(db, dataDir, roll));
  return {
    roll: id,
    uid: uid ?? null,
    order: null,
    state: verdict ? stateOf({ id, verdict } as Entry) : 'held',
  };
}
