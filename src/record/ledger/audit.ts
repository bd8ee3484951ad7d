/** The audit of the rows that outlast retention. `digests.ts` explains how they are sealed. */

import type { Database } from 'better-sqlite3';
import { codeOf } from '../../base/errors.ts';
import { hasTable } from '../journal/has-table.ts';
import {
  digestOfRow,
  KINDS,
  LATEST_SUM,
  numberIn,
  type SealedTable,
  sealedTables,
  sumAsDigest,
} from './digests.ts';
import { ENTRY_COLUMNS, type EntryRow } from './packed.ts';

const names: Record<SealedTable, (id: number) => string> = {
  jobs: (id) => `The ledger's job ${id}`,
  ledger: (id) => (id > 0 ? `The ledger's entry for roll ${id}` : `The ledger's entry ${id}`),
  deleted_rolls: (id) => `The totals of roll ${id}`,
};

function* changedRows(db: Database, table: SealedTable): Generator<string> {
  const { kind, columns } = sealedTables[table];
  const rows = db.prepare<[], [Buffer | null, number, ...unknown[]]>(
    `SELECT (SELECT digest FROM digests WHERE id = ${table}.id * ${KINDS} + ${kind}), ${columns} FROM ${table}`,
  );
  for (const [digest, ...row] of rows.raw().iterate())
    if (digest === null) yield `${names[table](row[0])}: added, or its digest removed.`;
    else if (!digest.equals(digestOfRow(table, row))) yield `${names[table](row[0])}: altered.`;
  const lost = db.prepare<[], number>(
    `SELECT (id - ${kind}) / ${KINDS} AS row FROM digests
     WHERE (id - ${kind}) % ${KINDS} = 0 AND row NOT IN (SELECT id FROM ${table})`,
  );
  for (const id of lost.pluck().iterate()) yield `${names[table](id)}: removed.`;
}

/** All that a row says, apart from its holds. */
function withoutHolds(row: EntryRow): string {
  const [first, last, { holds, ...unusual } = { holds: [] }] = JSON.parse(row[7]);
  const { sharesWith, ...details } = JSON.parse(row[8] ?? '{}');
  return JSON.stringify([row.slice(0, 7), first, last, unusual, details, row[9]]);
}

/**
 * The entries that are stored with the checkpoint have no digests, and readers prefer them to the sealed ones. Good stickers
 * can change only the checkpoint's own rolls, and put others on hold.
 */
function* overriddenEntries(db: Database): Generator<string> {
  const keptRolls = db.prepare<[], number>(
    `SELECT tree.value FROM (SELECT position AS saved FROM head UNION ALL SELECT value FROM memory),
       json_tree(iif(json_valid(saved), saved, '{}')) AS tree WHERE key = 'id'`,
  );
  const kept = new Set(keptRolls.pluck().all());
  const sealed = db.prepare<[number], EntryRow>(`SELECT ${ENTRY_COLUMNS} FROM ledger WHERE id = ?`).raw();
  const text = String(db.prepare('SELECT open_entries FROM head').pluck().get());
  try {
    for (const row of JSON.parse(text) as EntryRow[]) {
      const before = sealed.get(row[0]);
      const isOnlyHeld = before && withoutHolds(before) === withoutHolds(row) && JSON.parse(row[7])[2]?.holds;
      if (!kept.has(row[0]) && !isOnlyHeld) yield `${names.ledger(row[0])}: altered in the checkpoint.`;
    }
  } catch (error) {
    if (codeOf(error)) throw error;
    yield "The ledger's entries in the checkpoint: altered.";
  }
}

export function* ledgerProblems(db: Database): Generator<string> {
  const sealedSum = db.prepare<[], Buffer>(LATEST_SUM).pluck().get();
  if (!hasTable(db, 'ledger')) {
    if (sealedSum) yield 'The ledger: removed.';
    return;
  }
  for (const table of Object.keys(sealedTables) as SealedTable[]) yield* changedRows(db, table);
  yield* overriddenEntries(db);
  let sum = 0n;
  for (const digest of db.prepare<[], Buffer>('SELECT digest FROM digests').pluck().iterate())
    sum += numberIn(digest);
  if (!sumAsDigest(sum).equals(sealedSum ?? sumAsDigest(0n)))
    yield 'The ledger: a row was added, altered or removed together with its digest.';
}
