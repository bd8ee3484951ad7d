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
 * Takes the folder for this process. The lock is the kernel's, held through an open SQLite transaction, so it
 * ends with the process however that ends. `InUseError` means that another process has it.
 */
export function lockDataDir(dataDir: string): Lock {
  mkdirSync(dataDir, { recursive: true });
  const path = join(dataDir, 'controller.lock');
  // The file never has content. After a card fault it may, and SQLite would refuse it.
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
