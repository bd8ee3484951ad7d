/** Keeps a second controller out of `dataDir`. */

import { mkdirSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { message } from '../../../machines/message.ts';
import { codeOf, InUseError } from '../../base/errors.ts';

export interface Lock {
  release(): void;
}

/**
 * Locks the folder for this process, or throws `InUseError` if another process has it. The lock is a file lock that an
 * open SQLite transaction holds, so the kernel releases it however the process ends.
 */
export function lockDataDir(dataDir: string): Lock {
  mkdirSync(dataDir, { recursive: true });
  const path = join(dataDir, 'controller.lock');
  // The file should be empty. A faulty card can leave noise in it, which SQLite would refuse to open.
  if (statSync(path, { throwIfNoEntry: false })?.size) truncateSync(path);
  const db = new Database(path, { timeout: 0 });
  try {
    db.pragma('journal_mode = MEMORY');
    db.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    db.close();
    if (codeOf(error) !== 'SQLITE_BUSY') throw error;
    throw new InUseError(message('journal.folderInUse', { dataDir }));
  }
  return { release: () => db.close() };
}
