/** Prepares a backup, or an empty journal, to take over from the journal in `dataDir`. */

import { basename, dirname } from 'node:path';
import Database from 'better-sqlite3';
import { changedEntries, emptyLedger, findEntry, withEntries } from '../../../machines/ledger/ledger.ts';
import { type Message, message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { numbered } from '../../line/line-journal.ts';
import { AuditChain } from '../journal/audit-chain.ts';
import { INSERT_EVENT } from '../journal/commit.ts';
import { journalPath, readWatermark } from '../journal/files.ts';
import { migrate } from '../journal/migrate.ts';
import { readHead } from '../journal/open.ts';
import { addMessageTables } from '../journal/schema.ts';
import { prepareWriters, writeEntries } from '../ledger/write.ts';
import { asEntered, type Beginning, rollReader, writeRolls } from './carried-rolls.ts';
import { type Carried, carry, type Predecessors } from './carry.ts';
import { scansIn, withFacts } from './checkpoints.ts';
import { fetchLists, listsNamedIn, unpackLists } from './lists.ts';
import type { Base } from './merge.ts';
import { noteFor } from './note.ts';
import { EVENT_LIMIT, nextEventNumber, rollFloorAfter } from './numbering.ts';
import { openDamaged, overviewOf, salvageFrom, valueIn } from './salvage.ts';
import { setAsideFolders } from './set-aside.ts';
import { rollCeiling, type Start } from './start-mark.ts';

/** What takes over: an empty journal for the line of that name, or a backup. */
export type Origin =
  | { emptyFor: string }
  | {
      /** How the `journal-replaced` event calls the backup. */
      name: string;
      /** Without it, the time of the backup's last scan or event is taken. */
      madeAt?: number | undefined;
      /** A folder that may have lists of the backup in its `lists` folder. */
      folder?: string;
    };

export interface Successor extends Start, Pick<Carried, 'goesOn'> {
  /** What the start-up stop will say. */
  note: Message;
}

function lastTimeIn(db: Database.Database): number | undefined {
  const lastOf = (table: string): string =>
    `SELECT (SELECT time FROM ${table} ORDER BY seq DESC LIMIT 1) AS time`;
  return valueIn(db, `SELECT max(time) FROM (${lastOf('events')} UNION ${lastOf('scans')})`);
}

/** Migrates the new journal, and reads it. The migration needs the lists, and adds links that no other journal has. */
function baseOf(db: Database.Database, listFolders: string[]): Base {
  const home = dirname(db.name);
  fetchLists(listsNamedIn(db), home, listFolders);
  unpackLists(db, home);
  const links = ['ASC', 'DESC'].flatMap((order) =>
    db.prepare<[], Base['links'][number]>(`SELECT seq, hash FROM audit ORDER BY seq ${order} LIMIT 1`).all(),
  );
  migrate(db);
  addMessageTables(db);
  const salvaged = salvageFrom(db);
  return { ...salvaged, links, ledger: withEntries(emptyLedger, salvaged.entries) };
}

function withPredecessors<T>(
  dataDir: string,
  origin: Origin,
  base: Base,
  use: (predecessors: Predecessors) => T,
): T {
  const [live, ...others] = [dataDir, ...setAsideFolders(dataDir)].map(journalPath).map(openDamaged);
  try {
    const replaced = live && salvageFrom(live, base.ledger);
    const older = others.flatMap((db) => (db ? overviewOf(db) : []));
    return use({
      replaced,
      isUpToDate: !!replaced && replaced.lastEvent >= Math.max(1, readWatermark(dataDir)?.reached ?? 0),
      journals: [
        ...(replaced ? [replaced] : []),
        ...older.sort((one, other) => other.lastEvent - one.lastEvent),
      ],
      emptyFor: 'emptyFor' in origin ? origin.emptyFor : undefined,
    });
  } finally {
    for (const db of [live, ...others]) db?.close();
  }
}

/** Stores the checkpoint, and returns how many scans it has counted. */
function writeCheckpoint(db: Database.Database, { checkpoint }: Carried): number {
  const { linkedScan } = readHead(db);
  const own = Math.max(linkedScan, valueIn<number>(db, 'SELECT max(seq) FROM scans') ?? 0);
  const scans = Math.max(own, scansIn(checkpoint));
  if (scans > own) {
    // The scans in between are in the replaced journal. This link seals that they are not in here.
    new AuditChain(db).add('scans', linkedScan + 1, scans);
    db.prepare('UPDATE head SET linked_scan = ?').run(scans);
  }
  const { position, memory } = withFacts(checkpoint, { scans });
  db.prepare('UPDATE head SET position = ?').run(position);
  db.prepare('INSERT OR REPLACE INTO memory VALUES (1, ?)').run(memory);
  return scans;
}

function writeEvent(db: Database.Database, seq: number, time: number, text: string, note: Message): void {
  const type = 'journal-replaced';
  const payload = JSON.stringify(numbered({ type, message: text }, seq, time));
  db.prepare(INSERT_EVENT).run({ seq, time, run: seq - 1, uptime: 0, type, roll: null, payload });
  db.prepare('INSERT INTO event_messages VALUES (?, ?)').run(seq, JSON.stringify(note));
  const chain = new AuditChain(db);
  chain.add('event', seq);
  chain.add('eventMessage', seq);
}

function writeLedger(db: Database.Database, { ledger, before, rolls }: Carried, beginning: Beginning): void {
  const entries = changedEntries(ledger, before);
  const readOwn = rollReader(db);
  const changed = [...new Set([...entries.map(({ id }) => id), ...rolls.keys()])].flatMap((id) => {
    const [roll, entry] = [rolls.get(id) ?? readOwn(id), findEntry(ledger, id)];
    return roll && entry ? asEntered(roll, entry) : (roll ?? []);
  });
  writeEntries(db, entries);
  const writer = prepareWriters(db)();
  writeRolls(db, writer, changed, beginning);
  writer.link();
}

function startOf(
  dataDir: string,
  base: Base,
  { journals, isUpToDate }: Predecessors,
  carried: Carried,
): Start {
  const { ceiling: marked = 0 } = readWatermark(dataDir) ?? {};
  const ceiling = marked < EVENT_LIMIT ? marked : 0;
  const known = Math.max(ceiling, base.lastEvent, ...journals.map(({ lastEvent }) => lastEvent));
  const event = nextEventNumber(known, Date.now(), lastTimeIn(base.db) ?? 0);
  if (event >= EVENT_LIMIT) throw new UserError(message('setup.restore.noEventNumbers', { known }));
  const { lastRollId, isTold } = carried;
  const rollFloor = isTold
    ? lastRollId
    : rollFloorAfter(lastRollId, isUpToDate ? 0 : rollCeiling(dataDir, ceiling));
  return { event, rollFloor };
}

/**
 * Changes only the file `draft` and the lists beside it. The caller then moves the old journal to `aside`, puts the draft
 * in its place, and writes the marks.
 */
export function prepareSuccessor(dataDir: string, draft: string, aside: string, origin: Origin): Successor {
  const backup = 'name' in origin ? origin : null;
  const listFolders = [dataDir, ...setAsideFolders(dataDir), ...(backup?.folder ? [backup.folder] : [])];
  const db = new Database(draft);
  try {
    const base = baseOf(db, listFolders);
    const madeAt = backup?.madeAt ?? lastTimeIn(db);
    const [carried, start] = withPredecessors(dataDir, origin, base, (predecessors) => {
      const carried = carry(base, predecessors);
      return [carried, startOf(dataDir, base, predecessors, carried)] as const;
    });
    const [note, time] = [noteFor(backup && { madeAt }, carried), Date.now()];
    const text = `The journal was moved to ${basename(aside)}, and replaced by ${backup?.name ?? 'an empty one'}.`;
    db.transaction(() => {
      const scans = writeCheckpoint(db, carried);
      writeEvent(db, start.event, time, text, note);
      writeLedger(db, carried, { firstScan: scans + 1, firstEvent: start.event, time });
      db.prepare('UPDATE head SET last_event = ?, roll_floor = ?').run(start.event, start.rollFloor);
    })();
    fetchLists(listsNamedIn(db), dirname(draft), listFolders);
    return { ...start, note, goesOn: carried.goesOn };
  } finally {
    db.close();
  }
}
