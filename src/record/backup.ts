/** Backups, and the way out of a damaged journal. */

import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import Database from 'better-sqlite3';
import { message } from '../../machines/message.ts';
import { codeOf, messageOf, StorageError, UserError } from '../base/errors.ts';
import { replaceDurably } from '../base/files/durable.ts';
import type { EventBody } from '../line/events.ts';
import { numbered } from '../line/line-journal.ts';
import { AuditChain } from './journal/audit-chain.ts';
import { INSERT_EVENT } from './journal/commit.ts';
import { journalPath, readWatermark, type Watermark, writeWatermark } from './journal/files.ts';
import { lockDataDir } from './journal/lock.ts';
import { draftJournal, inspect, readHead } from './journal/open.ts';
import { migrate } from './journal/schema.ts';

/** Copies one moment of a journal, which may be in use, into a single file, and checks the copy. */
function copy(source: string, draft: string): void {
  if (!existsSync(source)) throw new UserError(message('journal.nothingToCopy', { path: source }));
  rmSync(draft, { force: true });
  try {
    inspect(source, (db) => db.prepare('VACUUM INTO ?').run(draft));
    const result = inspect(draft, (db) => db.pragma('quick_check', { simple: true }));
    if (result !== 'ok') throw new Error(String(result));
  } catch (error) {
    rmSync(draft, { force: true });
    if (error instanceof StorageError) throw new UserError(error.problem);
    throw new UserError(
      codeOf(error) === 'SQLITE_CANTOPEN'
        ? message('journal.cannotCopyFolder', { path: source })
        : message('journal.cannotCopy', { path: source, error: messageOf(error) }),
    );
  }
}

export function backUp(dataDir: string, target: string): void {
  if (existsSync(target)) throw new UserError(message('journal.copyExists', { path: target }));
  const draft = `${target}.${process.pid}.partial`;
  copy(journalPath(dataDir), draft);
  replaceDurably(draft, target);
}

function lastEventOf(path: string): number {
  try {
    return inspect(path, readHead).lastEvent;
  } catch {
    return 0;
  }
}

/** Puts the news of the change into a new journal, as an event with a number above `ceiling`. */
function announce(draft: string, ceiling: number, text: string): number {
  const db = new Database(draft);
  try {
    migrate(db);
    const seq = Math.max(ceiling, readHead(db).lastEvent) + 1;
    const body: EventBody = { type: 'journal-replaced', message: text };
    const time = Date.now();
    const payload = JSON.stringify(numbered(body, seq, time));
    db.prepare(INSERT_EVENT).run({
      seq,
      time,
      run: seq - 1,
      uptime: 0,
      type: body.type,
      roll: null,
      payload,
    });
    new AuditChain(db).add('event', seq);
    // Every roll has an event, so no roll has had an id above the last event's.
    db.prepare('UPDATE head SET last_event = ?, roll_floor = ?').run(seq, seq - 1);
    return seq;
  } finally {
    db.close();
  }
}

/** Makes `draft` fit to follow the journal of `dataDir`, and gives the watermark that goes with it. */
export function succeed(dataDir: string, draft: string, aside: string, origin: string): Watermark {
  const ceiling = Math.max(readWatermark(dataDir)?.ceiling ?? 0, lastEventOf(journalPath(dataDir)));
  const seq = announce(
    draft,
    ceiling,
    `The journal was moved to ${basename(aside)}, and replaced by ${origin}.`,
  );
  return { reached: seq, ceiling: seq };
}

export const stampOfNow = (): string => new Date().toISOString().replaceAll(':', '');

/** Moves the journal into a folder of its own, whose path is returned, and starts a new one or a backup's copy. */
export function replaceJournal(dataDir: string, backup?: string): string {
  const lock = lockDataDir(dataDir);
  try {
    const path = journalPath(dataDir);
    const draft = `${path}.new`;
    if (backup === undefined) draftJournal(draft);
    else copy(backup, draft);

    const aside = join(dataDir, `set-aside-${stampOfNow()}`);
    const origin = backup === undefined ? 'an empty one' : `the backup ${basename(backup)}`;
    // From here a power cut leaves a journal that is refused, and never a silent fresh start.
    writeWatermark(dataDir, succeed(dataDir, draft, aside, origin));
    mkdirSync(aside);
    for (const file of [path, `${path}-wal`, `${path}-shm`].filter(existsSync))
      renameSync(file, join(aside, basename(file)));
    replaceDurably(draft, path);
    return aside;
  } finally {
    lock.release();
  }
}
