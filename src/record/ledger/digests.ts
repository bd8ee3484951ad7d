/**
 * Seals the rows that outlast retention. They cannot have audit links of their own, because retention cuts off the
 * start of the chain. So each has a digest in the `digests` table, and a link of the kind `ledger` holds the sum of all
 * those digests. Only the latest such link counts. A row that differs from its digest can be named, and a digest that
 * has been changed or removed shows in the sum.
 *
 * The digests are part of the journal's format, so the lists of columns below must never change.
 */
import { createHash } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import { AuditChain } from '../journal/audit-chain.ts';
import { ENTRY_COLUMNS } from './packed.ts';

export const sealedTables = {
  jobs: { kind: 0, columns: 'id, hash, book, series, format, order_name, value' },
  ledger: { kind: 1, columns: ENTRY_COLUMNS },
  deleted_rolls: {
    kind: 2,
    columns:
      'id, job, first, count, uid, marker, opened_at, closed_at, verdict, is_acknowledged, is_clock_doubted',
  },
};
export type SealedTable = keyof typeof sealedTables;

/** The id of a row's digest is `KINDS` times the row's id, plus the `kind` of its table. */
export const KINDS = 4;
const DIGEST_BYTES = 16;

export function digestOfRow(table: SealedTable, row: unknown): Buffer {
  return createHash('sha256').update(table).update(JSON.stringify(row)).digest().subarray(0, DIGEST_BYTES);
}

export const numberIn = (digest: Buffer | undefined): bigint => BigInt(`0x0${digest?.toString('hex') ?? ''}`);

export const sumAsDigest = (sum: bigint): Buffer =>
  Buffer.from(
    BigInt.asUintN(8 * DIGEST_BYTES, sum)
      .toString(16)
      .padStart(2 * DIGEST_BYTES, '0'),
    'hex',
  );

export const LATEST_SUM = "SELECT digest FROM audit WHERE kind = 'ledger' ORDER BY seq DESC LIMIT 1";

export interface Sealer {
  /** Call it after a row has been written. */
  note(table: SealedTable, id: number): void;
  /** Adds one link for all the rows that have been noted. Call it in the transaction that wrote them. */
  link(): void;
}

/** Use a sealer for one transaction only, since it would not notice a rollback. */
export function prepareSealers(db: Database): () => Sealer {
  const chain = new AuditChain(db);
  const rows = new Map(
    Object.entries(sealedTables).map(([table, { columns }]) => [
      table,
      db.prepare(`SELECT ${columns} FROM ${table} WHERE id = ?`).raw(),
    ]),
  );
  const stored = db.prepare<[number], Buffer>('SELECT digest FROM digests WHERE id = ?').pluck();
  const put = db.prepare('INSERT OR REPLACE INTO digests VALUES (?, ?)');
  const latestSum = db.prepare<[], Buffer>(LATEST_SUM).pluck();
  return () => {
    let change = 0n;
    return {
      note(table, id) {
        const key = id * KINDS + sealedTables[table].kind;
        const digest = digestOfRow(table, rows.get(table)?.get(id));
        change += numberIn(digest) - numberIn(stored.get(key));
        put.run(key, digest);
      },
      link() {
        if (change !== 0n) chain.addDigest('ledger', sumAsDigest(numberIn(latestSum.get()) + change));
        change = 0n;
      },
    };
  };
}
