/**
 * Checks that nothing in a journal has been altered, removed or added, by comparing its rows with the audit chain.
 * `journal/audit-chain.ts` explains the chain. The findings are English, because only `rollcall audit` prints them.
 */

import type { Database } from 'better-sqlite3';
import { plural } from '../base/text.ts';
import {
  AuditChain,
  hashOf,
  isPastRetention,
  type Kind,
  kinds,
  type Link,
  ORIGIN,
  rowsLinkedBy,
  sealOf,
  subjects,
} from './journal/audit-chain.ts';
import { hasTable } from './journal/has-table.ts';
import { type Head, readHead } from './journal/open.ts';
import { ledgerProblems } from './ledger/audit.ts';

const MAX_LISTED = 100;
const LINKS_PER_PROGRESS = 100;

export interface Audit {
  ok: boolean;
  links: number;
  /** The first roll that retention has kept. It is null if retention has deleted none. */
  keptFrom: number | null;
  /** How many of the latest good scans have no link yet. They get one with the next event, or when there are 1,000. */
  unlinkedScans: number;
  seal: string | null;
  problems: string[];
  /** How many more problems were found than `problems` lists. */
  unlisted: number;
}

const nouns = {
  scans: 'Scan',
  event: 'Event',
  command: 'Command',
  result: 'The result of command',
  eventMessage: 'The message of event',
  resultMessage: 'The message of command',
  roll: 'Roll',
  verdict: 'The verdict on roll',
  retention: 'The point where the record begins',
} satisfies Record<Kind, string>;

function nameOf(kind: Kind, first: number, last = first): string {
  if (kind === 'retention') return nouns.retention;
  return first === last ? `${nouns[kind]} ${first}` : `One of the scans ${first} to ${last}`;
}

/**
 * Finds links that are missing or do not follow from the link before, and rows that differ from their link's digest.
 */
function* brokenLinks(db: Database, head: Head, onProgress?: (share: number) => void): Generator<string> {
  const chain = new AuditChain(db);
  const links = Number(db.prepare('SELECT count(*) FROM audit').pluck().get());
  let checked = 0;
  const current = new Set(
    db
      .prepare("SELECT max(seq) FROM audit WHERE kind IN ('verdict', 'retention') GROUP BY kind, first")
      .pluck()
      .all(),
  );
  let previous: Pick<Link, 'seq' | 'hash'> = { seq: 0, hash: ORIGIN };
  for (const link of db.prepare<[], Link>('SELECT * FROM audit ORDER BY seq').iterate()) {
    if (++checked % LINKS_PER_PROGRESS === 0) onProgress?.(checked / links);
    const { seq } = link;
    const { kind, first, last } = rowsLinkedBy(link);
    const isKnown = kind === 'ledger' || Object.hasOwn(subjects, kind);
    // A link is obsolete if retention has deleted its rows, or if a later link describes the same row as it is today.
    const isObsolete =
      kind !== 'ledger' &&
      isKnown &&
      (isPastRetention({ kind, first }, head) || (subjects[kind].changes && !current.has(seq)));
    // Retention deletes the start of the chain, so the oldest link that it leaves has no predecessor to be checked
    // against.
    const isOldestKept = previous.seq === 0 && isObsolete && head.firstKeptRoll > 0;
    if (!isOldestKept && seq !== previous.seq + 1)
      yield `${plural(seq - previous.seq - 1, 'link')} before link ${seq} of the chain: removed.`;
    else if (!isKnown || (!isOldestKept && !hashOf(previous.hash, link).equals(link.hash)))
      yield `Link ${seq} of the chain: altered.`;
    previous = link;
    if (kind === 'ledger' || !isKnown || isObsolete) continue;
    const rows = chain.rowsOf(kind, first, last);
    if (!chain.digestOf(rows).equals(link.digest))
      yield `${nameOf(kind, first, last)}: ${rows.length <= last - first ? 'removed' : 'altered'}.`;
  }
}

/** Finds rows that no link covers. The scans are counted by `lostEnds`, because their links cover ranges. */
function* unlinkedRows(db: Database, head: Head): Generator<string> {
  for (const kind of kinds) {
    const { table, key, filter = 'TRUE', floor, messagesOf } = subjects[kind];
    if (kind === 'scans' || (messagesOf && !hasTable(db, table))) continue;
    const rows = db.prepare<[number, string], number>(
      `SELECT ${key} FROM ${table} WHERE ${key} >= ? AND (${filter})
       AND ${messagesOf ? '-' : ''}${key} NOT IN (SELECT first FROM audit WHERE kind = ?)`,
    );
    for (const row of rows.pluck().iterate(floor ? head[floor] : 0, messagesOf ?? kind))
      yield `${nameOf(kind, row)}: added, or its link removed.`;
  }
}

/**
 * A chain that has been cut off at either end is still valid in itself, so its ends are compared with the `head` table.
 */
function* lostEnds(db: Database, head: Head, reached: number): Generator<string> {
  const number = (sql: string): number => Number(db.prepare(sql).pluck().get());
  const event = number('SELECT max(seq) FROM events');
  const due = Math.max(head.lastEvent, reached);
  if (event < due) yield `The events after ${event}, up to ${due}: removed.`;
  if (
    head.firstKeptRoll > 0 &&
    number("SELECT count(*) FROM audit, head WHERE kind = 'roll' AND first = first_kept_roll") === 0
  )
    yield `The start of the record, roll ${head.firstKeptRoll}: removed.`;
  const linked = number("SELECT max(last) FROM audit WHERE kind = 'scans'");
  if (linked !== head.linkedScan && head.linkedScan >= head.firstKeptScan)
    yield `The links of the scans after ${linked}: removed.`;
  const tail = number('SELECT count(*) FROM scans, head WHERE seq > linked_scan');
  const scans = number("SELECT iif(json_valid(position), position ->> 'scans', 0) FROM head");
  if (tail !== scans - head.linkedScan) yield `Scans after ${head.linkedScan}: added or removed.`;
}

function* unknownSeals(db: Database, seals: string[]): Generator<string> {
  const oldest = Number(db.prepare('SELECT min(seq) FROM audit').pluck().get());
  for (const seal of seals) {
    const seq = Number.parseInt(seal, 10);
    const link = db.prepare<[number], Link>('SELECT * FROM audit WHERE seq = ?').get(seq);
    if (seq < oldest)
      yield `The seal ${seal} is older than what the journal still holds. Check it against a backup.`;
    else if (link === undefined || sealOf(link) !== seal)
      yield `The seal ${seal} is not this journal's: what led up to it has been changed or removed.`;
  }
}

/**
 * `reached` is the number of an event that the journal once held, according to its watermark. `seals` are seals that a
 * person has noted down, each of which must still be part of the chain.
 */
export function audit(
  db: Database,
  reached: number,
  seals: string[],
  onProgress?: (share: number) => void,
): Audit {
  return db.transaction((): Audit => {
    const head = readHead(db);
    const problems: string[] = [];
    let count = 0;
    for (const check of [
      brokenLinks(db, head, onProgress),
      unlinkedRows(db, head),
      ledgerProblems(db),
      lostEnds(db, head, reached),
      unknownSeals(db, seals),
    ])
      for (const problem of check) if (++count <= MAX_LISTED) problems.push(problem);
    const { latest } = new AuditChain(db);
    const countOf = (rows: string): number =>
      Number(db.prepare(`SELECT count(*) FROM ${rows}`).pluck().get());
    return {
      ok: count === 0,
      links: countOf('audit'),
      keptFrom: head.firstKeptRoll || null,
      unlinkedScans: countOf('scans, head WHERE seq > linked_scan'),
      seal: latest ? sealOf(latest) : null,
      problems,
      unlisted: count - problems.length,
    };
  })();
}
