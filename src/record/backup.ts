/** Makes backups of the journal, and replaces a damaged journal with a backup or with an empty one. */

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

/**
 * Copies a journal into a single file and checks the copy. The copy is consistent even while the controller is writing.
 */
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

/** Adds a `journal-replaced` event to a new journal, with a number above `ceiling`, and returns that number. */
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
    // Roll ids must not be used twice either. Each roll has at least one event, so no id can have exceeded the event
    // numbers.
    db.prepare('UPDATE head SET last_event = ?, roll_floor = ?').run(seq, seq - 1);
    return seq;
  } finally {
    db.close();
  }
}

/**
 * Prepares the journal file `draft` to take over from the one in `dataDir`, so that no event number or roll id is used
 * twice. It returns the watermark that must be written with it.
 */
export function prepareSuccessor(dataDir: string, draft: string, aside: string, origin: string): Watermark {
  const ceiling = Math.max(readWatermark(dataDir)?.ceiling ?? 0, lastEventOf(journalPath(dataDir)));
  const seq = announce(
    draft,
    ceiling,
    `The journal was moved to ${basename(aside)}, and replaced by ${origin}.`,
  );
  return { reached: seq, ceiling: seq };
}

export const stampOfNow = (): string => new Date().toISOString().replaceAll(':', '');

/**
 * Moves the journal into a folder of its own, and returns that folder. A copy of `backup` takes its place, or else an
 * empty journal.
 */
export function replaceJournal(dataDir: string, backup?: string): string {
  const lock = lockDataDir(dataDir);
  try {
    const path = journalPath(dataDir);
    const draft = `${path}.new`;
    if (backup === undefined) draftJournal(draft);
    else copy(backup, draft);

    const aside = join(dataDir, `set-aside-${stampOfNow()}`);
    const origin = backup === undefined ? 'an empty one' : `the backup ${basename(backup)}`;
    // The watermark is written first. If the power fails after this, the controller refuses to run, instead of silently
    // starting with an empty journal.
    writeWatermark(dataDir, prepareSuccessor(dataDir, draft, aside, origin));
    mkdirSync(aside);
    for (const file of [path, `${path}-wal`, `${path}-shm`].filter(existsSync))
      renameSync(file, join(aside, basename(file)));
    replaceDurably(draft, path);
    return aside;
  } finally {
    lock.release();
  }
}
