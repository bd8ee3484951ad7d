/** Checks a journal against its chain. */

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
import { type Head, readHead } from './journal/open.ts';
import { hasTable } from './journal/schema.ts';

const MAX_LISTED = 100;

export interface Audit {
  ok: boolean;
  links: number;
  /** The first roll that retention has kept; null if it has deleted none. */
  keptFrom: number | null;
  /** The latest good scans, which have no link yet. */
  unlinkedScans: number;
  seal: string | null;
  problems: string[];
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

function* brokenLinks(db: Database, head: Head): Generator<string> {
  const chain = new AuditChain(db);
  const current = new Set(
    db
      .prepare("SELECT max(seq) FROM audit WHERE kind IN ('verdict', 'retention') GROUP BY kind, first")
      .pluck()
      .all(),
  );
  let previous: Pick<Link, 'seq' | 'hash'> = { seq: 0, hash: ORIGIN };
  for (const link of db.prepare<[], Link>('SELECT * FROM audit ORDER BY seq').iterate()) {
    const { seq } = link;
    const { kind, first, last } = rowsLinkedBy(link);
    const isKnown = Object.hasOwn(subjects, kind);
    const isSpent =
      isKnown && (isPastRetention({ kind, first }, head) || (subjects[kind].changes && !current.has(seq)));
    // Retention leaves one spent link for the rest to hang from.
    const isAnchor = previous.seq === 0 && isSpent && head.firstKeptRoll > 0;
    if (!isAnchor && seq !== previous.seq + 1)
      yield `${plural(seq - previous.seq - 1, 'link')} before link ${seq} of the chain: removed.`;
    else if (!isKnown || (!isAnchor && !hashOf(previous.hash, link).equals(link.hash)))
      yield `Link ${seq} of the chain: altered.`;
    previous = link;
    if (!isKnown || isSpent) continue;
    const rows = chain.rowsOf(kind, first, last);
    if (!chain.digestOf(rows).equals(link.digest))
      yield `${nameOf(kind, first, last)}: ${rows.length <= last - first ? 'removed' : 'altered'}.`;
  }
}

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

/** What the chain cannot show of itself: that its two ends are where they should be. */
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

/** `reached` is an event that the journal is known to have held. */
export function audit(db: Database, reached: number, seals: string[]): Audit {
  return db.transaction((): Audit => {
    const head = readHead(db);
    const problems: string[] = [];
    let count = 0;
    for (const check of [
      brokenLinks(db, head),
      unlinkedRows(db, head),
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
