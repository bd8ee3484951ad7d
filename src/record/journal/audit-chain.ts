/**
 * The audit chain, which shows whether the record has been changed. Each link names some rows and holds their digest.
 * Its hash also covers the hash of the link before it, so no link can be changed without changing all later ones.
 *
 * The digests are part of the journal's format, so the lists of columns below must never change.
 */

import { createHash } from 'node:crypto';
import type { Database, Statement } from 'better-sqlite3';
import { hasTable } from './has-table.ts';
import { laneReadsOf } from './lane-reads.ts';

/** The first row of each kind that retention has kept. Each is 0 until retention has deleted something. */
export interface RetentionFloors {
  firstKeptScan: number;
  firstKeptEvent: number;
  firstKeptRoll: number;
  firstKeptCommand: number;
}

/** Which rows one kind of link covers. */
interface Subject {
  table: string;
  key: string;
  columns: string;
  /** An SQL condition for the rows that must have a link. Without it, all rows must. */
  filter?: string;
  /** Names the floor below which retention has deleted these rows. */
  floor?: keyof RetentionFloors;
  /** The row may be updated. Each update adds a link, and only the latest link describes the row. */
  changes?: boolean;
  /** The rows are the messages of rows of this kind. `storedFormOf` tells how their links are stored. */
  messagesOf?: 'event' | 'result';
}

const table = {
  scans: {
    table: 'scans',
    key: 'seq',
    columns: 'seq, time, text, quality, kind, verdict, roll',
    floor: 'firstKeptScan',
  },
  event: {
    table: 'events',
    key: 'seq',
    columns: 'seq, time, run, uptime, type, roll, payload',
    floor: 'firstKeptEvent',
  },
  command: {
    table: 'commands',
    key: 'seq',
    columns: 'seq, time, source, id, action, role, user, details, after_event',
    floor: 'firstKeptCommand',
  },
  result: {
    table: 'commands',
    key: 'seq',
    columns: 'seq, ok, error',
    filter: 'ok IS NOT NULL OR error IS NOT NULL',
    floor: 'firstKeptCommand',
  },
  eventMessage: {
    table: 'event_messages',
    key: 'seq',
    columns: 'seq, message',
    floor: 'firstKeptEvent',
    messagesOf: 'event',
  },
  resultMessage: {
    table: 'command_messages',
    key: 'seq',
    columns: 'seq, message',
    floor: 'firstKeptCommand',
    messagesOf: 'result',
  },
  roll: {
    table: 'rolls',
    key: 'id',
    columns: 'id, marker, job, opened_at, first_scan, first_event',
    floor: 'firstKeptRoll',
  },
  verdict: {
    table: 'rolls',
    key: 'id',
    columns: 'id, closed_at, status, summary',
    filter: 'coalesce(closed_at, status, summary) IS NOT NULL',
    floor: 'firstKeptRoll',
    changes: true,
  },
  retention: {
    table: 'head',
    key: 'id',
    columns: 'first_kept_scan, first_kept_event, first_kept_roll, first_kept_command',
    filter: 'first_kept_scan OR first_kept_event OR first_kept_roll OR first_kept_command',
    changes: true,
  },
} satisfies Record<string, Subject>;

export type Kind = keyof typeof table;
/** A link of the kind `ledger` covers no rows directly. `ledger/digests.ts` explains it. */
export type LinkKind = Kind | 'ledger';
export const subjects: Record<Kind, Subject> = table;
export const kinds = Object.keys(table) as Kind[];

/** The rows that one link covers: those of one kind with keys from `first` to `last`, both included. */
export interface LinkedRows {
  kind: LinkKind;
  first: number;
  last: number;
}

/** A link as it is stored. Use `rowsLinkedBy` to learn which rows it covers. */
export interface Link extends LinkedRows {
  seq: number;
  digest: Buffer;
  hash: Buffer;
}

/**
 * The link for the message of event 12 is stored as a link for event -12. A plant may go back to a version from before
 * messages, whose audit would report a link of an unknown kind as tampering. That version takes a negative key for a row
 * that retention has deleted, so it checks only that the link fits into the chain.
 */
function storedFormOf({ kind, first, last }: LinkedRows): LinkedRows {
  const messagesOf = kind !== 'ledger' && subjects[kind].messagesOf;
  return messagesOf ? { kind: messagesOf, first: -first, last: -last } : { kind, first, last };
}

/** Reverses `storedFormOf`. */
export function rowsLinkedBy({ kind, first, last }: LinkedRows): LinkedRows {
  const messageKind = first < 0 && kinds.find((other) => subjects[other].messagesOf === kind);
  return messageKind ? { kind: messageKind, first: -first, last: -last } : { kind, first, last };
}

/** The hash that stands in for the predecessor of the first link. */
export const ORIGIN = Buffer.alloc(32);

export function hashOf(previous: Buffer, { seq, kind, first, last, digest }: Omit<Link, 'hash'>): Buffer {
  return createHash('sha256')
    .update(previous)
    .update(`${seq} ${kind} ${first} ${last} `)
    .update(digest)
    .digest();
}

/** A seal is a link in a form that people can note down. It vouches for the whole record up to that link. */
export function sealOf({ seq, hash }: Pick<Link, 'seq' | 'hash'>): string {
  return `${seq}-${hash.toString('hex', 0, 16)}`;
}

export function isPastRetention(
  { kind, first }: Pick<Link, 'kind' | 'first'>,
  floors: RetentionFloors,
): boolean {
  const floor = kind === 'ledger' ? undefined : subjects[kind].floor;
  return floor !== undefined && first < floors[floor];
}

export class AuditChain {
  readonly #db: Database;
  readonly #statements = new Map<string, Statement>();

  constructor(db: Database) {
    this.#db = db;
  }

  get latest(): Link | undefined {
    return this.#prepared('SELECT * FROM audit ORDER BY seq DESC LIMIT 1').get() as Link | undefined;
  }

  /** Reads the rows that a link covers. If the job has lanes, each scan is followed by what each lane read in it. */
  rowsOf(kind: Kind, first: number, last: number): unknown[] {
    const { table, key, columns, messagesOf } = subjects[kind];
    if (messagesOf && !hasTable(this.#db, table)) return [];
    const rows = this.#prepared(
      `SELECT ${columns} FROM ${table} WHERE ${key} BETWEEN ? AND ? ORDER BY ${key}`,
    )
      .raw()
      .all(first, last) as unknown[][];
    const reads = kind === 'scans' ? laneReadsOf(this.#db, first, last) : [];
    if (reads.length === 0) return rows;
    const bySeq = new Map(rows.map((row) => [row[0], row]));
    for (const [seq, ...read] of reads) bySeq.get(seq)?.push(read);
    return rows;
  }

  digestOf(rows: unknown[]): Buffer {
    return createHash('sha256').update(JSON.stringify(rows)).digest();
  }

  /**
   * Adds a link for some rows. Call it in the transaction that wrote them, so that no row is ever on disk without its
   * link.
   */
  add(kind: Kind, first: number, last = first, rows = this.rowsOf(kind, first, last)): void {
    this.addDigest(kind, this.digestOf(rows), first, last);
  }

  addDigest(kind: LinkKind, digest: Buffer, first = 1, last = first): void {
    const { seq = 0, hash = ORIGIN } = this.latest ?? {};
    const link = { seq: seq + 1, ...storedFormOf({ kind, first, last }), digest };
    this.#prepared('INSERT INTO audit VALUES (@seq, @kind, @first, @last, @digest, @hash)').run({
      ...link,
      hash: hashOf(hash, link),
    });
  }

  #prepared(sql: string): Statement {
    const statement = this.#statements.get(sql) ?? this.#db.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }
}
