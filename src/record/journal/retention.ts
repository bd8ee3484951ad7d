/** Deletes the oldest records, to keep the journal within its size limit. */

import type { Database } from 'better-sqlite3';
import { REMEMBERED_COMMANDS } from '../../line/line-journal.ts';
import { putTotals, totalsBefore } from '../ledger/deleted-rolls.ts';
import { type LedgerWriter, prepareWriters } from '../ledger/write.ts';
import { ClockRecord } from '../reports/clock-record.ts';
import { NAMES_THE_LINE } from '../reports/line-names.ts';
import { AuditChain, isPastRetention, type Link, rowsLinkedBy } from './audit-chain.ts';
import type { Retention } from './disk.ts';
import { readHead } from './open.ts';

/** One step deletes at most this many rows, so that a commit of new scans never waits long for it. */
const ROWS_PER_STEP = 20_000;
const ROLLS_PER_STEP = 50;

function usedBytes(db: Database): number {
  const pragma = (name: string): number => Number(db.pragma(name, { simple: true }));
  return (pragma('page_count') - pragma('freelist_count')) * pragma('page_size');
}

/** Deletes up to `limit` scans and events of rolls that have been dropped, and returns how many it deleted. */
function sweep(db: Database, limit: number): number {
  const { firstKeptScan, firstKeptEvent } = readHead(db);
  let deleted = 0;
  for (const [table, first] of [
    ['lane_reads', firstKeptScan],
    ['scans', firstKeptScan],
    ['event_messages', firstKeptEvent],
    ['events', firstKeptEvent],
  ] as const) {
    const oldest = `SELECT seq FROM ${table} WHERE seq < ? ORDER BY seq LIMIT ?`;
    deleted += db
      .prepare(`DELETE FROM ${table} WHERE seq IN (${oldest})`)
      .run(first, Math.max(0, limit - deleted)).changes;
  }
  return deleted;
}

/**
 * Deletes the oldest links whose rows are gone. The last of them stays, because the next link's hash is made from it.
 */
function trimChain(db: Database): void {
  const head = readHead(db);
  const links = db.prepare<[], Link>(
    `SELECT seq, kind, first, last FROM audit ORDER BY seq LIMIT ${ROWS_PER_STEP}`,
  );
  let oldestKept = 0;
  for (const link of links.iterate()) {
    // A link about retention or the ledger does not end the search. Only the latest of each kind counts, and dropping a
    // roll adds one of both.
    if (link.kind === 'retention' || link.kind === 'ledger') continue;
    if (!isPastRetention(rowsLinkedBy(link), head)) break;
    oldestKept = link.seq;
  }
  db.prepare('DELETE FROM audit WHERE seq < ?').run(oldestKept);
}

/**
 * Drops the oldest roll but for its totals, and moves the floors up to the start of the roll after it. `sweep` then deletes the scans and
 * events below the floors. The latest roll of each lane is never dropped. It returns whether it dropped a roll.
 */
function dropOldestRoll(db: Database, keepsUnsent: boolean, keep: (next: number) => void): boolean {
  const next = db
    .prepare<[], { id: number; scan: number; event: number }>(
      `SELECT id, first_scan AS scan, first_event AS event FROM rolls AS next
       WHERE id > (SELECT min(id) FROM rolls) AND (job ->> 'lane' IS NULL OR EXISTS (
         SELECT 1 FROM rolls WHERE id < next.id AND coalesce(job ->> 'lane', next.job ->> 'lane') = next.job ->> 'lane'))
       ORDER BY id LIMIT 1`,
    )
    .get();
  if (next === undefined || (keepsUnsent && readHead(db).sentEvent < next.event - 1)) return false;
  keep(next.id);
  db.prepare('DELETE FROM rolls WHERE id < ?').run(next.id);
  db.prepare(
    `UPDATE head SET first_kept_scan = @scan, first_kept_event = @event, first_kept_roll = @id,
     first_kept_command = coalesce(
       (SELECT seq + 1 FROM commands WHERE after_event < @event - 1 ORDER BY after_event DESC, seq DESC LIMIT 1),
       first_kept_command)`,
  ).run(next);
  new AuditChain(db).add('retention', 1);
  // The first event's step stays, since it tells from when standstills are on record.
  db.prepare(
    `DELETE FROM steps WHERE after_scan < ? AND (kind, key) IS NOT
     (SELECT 'event', min(key) FROM steps WHERE kind = 'event')`,
  ).run(next.scan - 1);
  const remembered = `SELECT seq FROM commands WHERE id IS NOT NULL ORDER BY seq DESC LIMIT 1 OFFSET ${REMEMBERED_COMMANDS}`;
  db.prepare(
    `DELETE FROM commands WHERE after_event < ? AND (id IS NULL OR seq <= (${remembered})) AND NOT (${NAMES_THE_LINE})`,
  ).run(next.event - 1);
  db.exec('DELETE FROM command_messages WHERE seq NOT IN (SELECT seq FROM commands)');
  return true;
}

/** It prepares nothing until a roll is dropped, because a journal can stay over its limit for a long time. */
function totalsKeeper(db: Database): (next: number) => void {
  let writer: LedgerWriter | undefined;
  let clock: ClockRecord | undefined;
  return (next) => {
    writer ??= prepareWriters(db)();
    clock ??= new ClockRecord(db);
    putTotals(db, writer, totalsBefore(db, next, clock.doubtsRoll.bind(clock)));
    writer.link();
  };
}

/** Takes one small step towards the size limit. If there is nothing to delete, it writes nothing to the card. */
export function retain(db: Database, { retainMb, keepsUnsent }: Retention): void {
  db.transaction(() => {
    trimChain(db);
    let budget = ROWS_PER_STEP - sweep(db, ROWS_PER_STEP);
    const keep = totalsKeeper(db);
    for (let rolls = 0; rolls < ROLLS_PER_STEP && budget > 0; rolls++) {
      if (usedBytes(db) <= retainMb * 1e6 || !dropOldestRoll(db, keepsUnsent, keep)) return;
      budget -= sweep(db, budget);
    }
  })();
}
