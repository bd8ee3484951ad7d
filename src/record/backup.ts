/** Makes backups of the journal, and replaces a damaged journal with a backup or with an empty one. */

import { copyFileSync, existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { message } from '../../machines/message.ts';
import { codeOf, messageOf, StorageError, UserError } from '../base/errors.ts';
import { replaceDurably } from '../base/files/durable.ts';
import { journalPath, readWatermark, writeWatermark } from './journal/files.ts';
import { lockDataDir } from './journal/lock.ts';
import { draftJournal, inspect } from './journal/open.ts';
import { packLists } from './restore/lists.ts';
import { setAsidePath, unusedStamp } from './restore/set-aside.ts';
import { writeMarks } from './restore/start-mark.ts';
import { prepareSuccessor, type Successor } from './restore/successor.ts';

/**
 * Copies a journal into a single file and checks the copy. The copy is consistent even while the controller is writing.
 */
function copy(source: string, draft: string, complete?: (db: Database.Database) => void): void {
  if (!existsSync(source)) throw new UserError(message('journal.nothingToCopy', { path: source }));
  rmSync(draft, { force: true });
  try {
    inspect(source, (db) => db.prepare('VACUUM INTO ?').run(draft));
    if (complete) {
      const db = new Database(draft);
      try {
        complete(db);
      } finally {
        db.close();
      }
    }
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

/** Where a backup lies until it is complete. */
export const draftOf = (target: string): string => `${target}.${process.pid}.partial`;

/** With `lists` set to `packed`, the copy also holds the lists that the journal names. */
export function backUp(dataDir: string, target: string, lists: 'packed' | 'apart' = 'packed'): void {
  if (existsSync(target)) throw new UserError(message('journal.copyExists', { path: target }));
  const draft = draftOf(target);
  copy(journalPath(dataDir), draft, lists === 'packed' ? (db) => packLists(db, dataDir) : undefined);
  replaceDurably(draft, target);
}

/**
 * The journal's latest commits may be in its log. The log is copied before the journal is moved, so that the two are
 * together wherever a power cut leaves the journal.
 */
function moveAside(path: string, aside: string): void {
  const [log, moved] = [`${path}-wal`, join(aside, basename(path))];
  mkdirSync(aside);
  if (existsSync(log)) {
    copyFileSync(log, `${moved}.new`);
    replaceDurably(`${moved}.new`, `${moved}-wal`);
  }
  if (existsSync(path)) renameSync(path, moved);
  for (const file of [log, `${path}-shm`]) rmSync(file, { force: true });
}

export interface Replaced extends Pick<Successor, 'note' | 'goesOn'> {
  /** The folder that the old journal is in. */
  aside: string;
}

/**
 * Moves the journal into a folder of its own. A copy of `backup` takes its place, or else an empty journal. For an empty
 * one, the name of the `line` tells which of the journals that were set aside earlier are this line's.
 */
export function replaceJournal(dataDir: string, backup?: string, line = ''): Replaced {
  const lock = lockDataDir(dataDir);
  try {
    const path = journalPath(dataDir);
    const draft = `${path}.new`;
    // An earlier try that was killed may have left these, and SQLite would apply them to the new draft.
    for (const ending of ['-journal', '-wal', '-shm']) rmSync(draft + ending, { force: true });
    if (backup === undefined) draftJournal(draft);
    else copy(backup, draft);

    const aside = setAsidePath(dataDir, unusedStamp(dataDir));
    const origin =
      backup === undefined
        ? { emptyFor: line }
        : { name: `the backup ${basename(backup)}`, folder: dirname(backup) };
    const { note, goesOn, ...start } = prepareSuccessor(dataDir, draft, aside, origin);
    // If the power fails while there is no journal, the watermark keeps the controller from starting an empty one.
    if (readWatermark(dataDir) === null) writeWatermark(dataDir, { reached: 0, ceiling: 0 });
    moveAside(path, aside);
    replaceDurably(draft, path);
    writeMarks(dataDir, start);
    return { aside, note, goesOn };
  } finally {
    lock.release();
  }
}
