/** The audit of the rows that outlast retention. `digests.ts` explains how they are sealed. */
import type { Database } from 'better-sqlite3';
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

export function* ledgerProblems(db: Database): Generator<string> {
  const sealedSum = db.prepare<[], Buffer>(LATEST_SUM).pluck().get();
  if (!hasTable(db, 'ledger')) {
    if (sealedSum) yield 'The ledger: removed.';
    return;
  }
  for (const table of Object.keys(sealedTables) as SealedTable[]) yield* changedRows(db, table);
  let sum = 0n;
  for (const digest of db.prepare<[], Buffer>('SELECT digest FROM digests').pluck().iterate())
    sum += numberIn(digest);
  if (!sumAsDigest(sum).equals(sealedSum ?? sumAsDigest(0n)))
    yield 'The ledger: a row was added, altered or removed together with its digest.';
}
