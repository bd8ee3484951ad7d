/**
 * Writes one batch to the journal in one transaction. A row gets its audit link only if it is new, so it does no harm
 * to write a batch again after a failure.
 */

import type { Database, RunResult, Statement } from 'better-sqlite3';
import { prepareDeletedRolls } from '../ledger/deleted-rolls.ts';
import { prepareWriters } from '../ledger/write.ts';
import { AuditChain, type Kind } from './audit-chain.ts';
import type { Batch, LaneReadRow, ScanRow } from './disk.ts';
import { prepareVerdicts } from './verdicts.ts';

/**
 * Good scans get one link for this many, which saves writes to the card. An event causes all scans before it to be
 * linked at once.
 */
export const SCANS_PER_LINK = 1000;

export const INSERT_EVENT =
  'INSERT OR IGNORE INTO events VALUES (@seq, @time, @run, @uptime, @type, @roll, @payload)';

/** A call into SQLite takes longer than storing one row, so the scans of a burst are inserted this many at a time. */
const ROWS_PER_INSERT = 50;

/** Returns a function that inserts rows into a table, and returns how many of them were new. */
function prepareInsert(db: Database, table: string): (rows: readonly (ScanRow | LaneReadRow)[]) => number {
  const statementFor = (rows: number): Statement =>
    db.prepare(`INSERT OR IGNORE INTO ${table} VALUES ${Array(rows).fill('(?, ?, ?, ?, ?, ?, ?)')}`);
  const [single, many] = [statementFor(1), statementFor(ROWS_PER_INSERT)];
  return (rows) => {
    let [next, added] = [0, 0];
    for (; next + ROWS_PER_INSERT <= rows.length; next += ROWS_PER_INSERT)
      added += many.run(...rows.slice(next, next + ROWS_PER_INSERT)).changes;
    for (const row of rows.slice(next)) added += single.run(row).changes;
    return added;
  };
}

/** SQLite stores half of a surrogate pair as another character, so such a text does not read back as it was written. */
const SURROGATE = /[\ud800-\udfff]/;

/**
 * Whether the batch's scans will read back exactly as they are. If so, their digest can be made from the batch itself.
 * Reading them back would take as long as writing them.
 */
function readsBackUnchanged({ scans, laneReads }: Batch): boolean {
  const first = scans[0]?.[0] ?? 0;
  return !laneReads && scans.every((row, index) => row[0] === first + index && !SURROGATE.test(row[2]));
}

export function prepareCommit(db: Database): (batch: Batch) => void {
  const chain = new AuditChain(db);
  const [addScans, addLaneReads] = [prepareInsert(db, 'scans'), prepareInsert(db, 'lane_reads')];
  const event = db.prepare(INSERT_EVENT);
  const opened = db.prepare(
    `INSERT OR IGNORE INTO rolls (id, marker, job, opened_at, first_scan, first_event)
     VALUES (@id, @marker, @job, @openedAt, @firstScan, @firstEvent)`,
  );
  const putVerdict = prepareVerdicts(db, chain);
  const [newWriter, deletedRolls] = [prepareWriters(db), prepareDeletedRolls(db)];
  const command = db.prepare(
    'INSERT OR IGNORE INTO commands VALUES (@seq, @time, @source, @id, @action, @role, @user, @details, NULL, NULL, @afterEvent)',
  );
  const result = db.prepare('UPDATE commands SET ok = @ok, error = @error WHERE seq = @seq AND ok IS NULL');
  const eventMessage = db.prepare('INSERT OR IGNORE INTO event_messages VALUES (@seq, @message)');
  const resultMessage = db.prepare('INSERT OR IGNORE INTO command_messages VALUES (@seq, @message)');
  const settings = db.prepare('INSERT OR REPLACE INTO settings VALUES (?, ?)');
  const step = db.prepare('INSERT OR IGNORE INTO steps VALUES (?, ?, ?)');
  const memory = db.prepare('INSERT OR REPLACE INTO memory VALUES (1, ?)');
  const scans = db.prepare<[], { linked: number; last: number }>(
    'SELECT linked_scan AS linked, (SELECT coalesce(max(seq), 0) FROM scans) AS last FROM head',
  );
  const head = db.prepare(
    'UPDATE head SET position = ?, last_event = ?, sent_event = ?, linked_scan = ?, open_entries = ?',
  );

  /**
   * The rows of the scans from `first` to `last`. They are taken from `known` as far as it has them, and otherwise from
   * the database.
   */
  function storedScans(first: number, last: number, known: readonly ScanRow[]): unknown[] {
    const start = known[0]?.[0] ?? 0;
    if (last < start || last >= start + known.length) return chain.rowsOf('scans', first, last);
    const earlier = first < start ? chain.rowsOf('scans', first, start - 1) : [];
    return earlier.concat(known.slice(Math.max(0, first - start), last + 1 - start));
  }

  /**
   * Adds the links that are due for scans, and returns the last scan that has one. No link spans the start of a roll,
   * because retention deletes up to there.
   */
  function linkScans(batch: Batch, known: readonly ScanRow[]): number {
    let { linked, last } = scans.get() ?? { linked: 0, last: 0 };
    const end = batch.events.length > 0 ? last : last - ((last - linked) % SCANS_PER_LINK);
    for (const until of [...batch.opened.map(({ firstScan }) => firstScan - 1), end]) {
      while (linked < until) {
        const first = linked + 1;
        linked = Math.min(until, linked + SCANS_PER_LINK);
        chain.add('scans', first, linked, storedScans(first, linked, known));
      }
    }
    return linked;
  }

  function link({ changes }: RunResult, kind: Kind, key: number): void {
    if (changes > 0) chain.add(kind, key);
  }

  return db.transaction((batch: Batch) => {
    const areNew = addScans(batch.scans) === batch.scans.length;
    addLaneReads(batch.laneReads ?? []);
    const linked = linkScans(batch, areNew && readsBackUnchanged(batch) ? batch.scans : []);
    for (const row of batch.commands) {
      link(command.run(row), 'command', row.seq);
      if (row.ok !== null) link(result.run(row), 'result', row.seq);
      if (row.message) link(resultMessage.run(row), 'resultMessage', row.seq);
    }
    const ledger = newWriter();
    const deleted = deletedRolls(ledger);
    for (const row of batch.events) {
      link(event.run(row), 'event', row.seq);
      if (row.message) link(eventMessage.run(row), 'eventMessage', row.seq);
    }
    for (const row of batch.opened) link(opened.run(row), 'roll', row.id);
    for (const row of batch.closed) putVerdict(row, deleted);
    for (const { type, roll, payload } of batch.events)
      if (type === 'action' && roll && JSON.parse(payload).action === 'acknowledge')
        deleted.acknowledge(roll);
    for (const entry of batch.entries) ledger.put(entry);
    const openEntries = JSON.stringify(batch.openEntries.map(ledger.rowOf));
    ledger.link();
    for (const row of batch.settings) settings.run(row);
    for (const row of batch.steps) step.run(row);
    if (batch.memory !== null) memory.run(batch.memory);
    head.run(batch.checkpoint, batch.lastEvent, batch.sentEvent, linked, openEntries);
  }).immediate;
}
