/** Turns what goes wrong with the journal into errors that say what a person can do about it. */
import { type Message, message } from '../../../machines/message.ts';
import { codeOf, messageOf, StorageError } from '../../base/errors.ts';

/** The error for a journal that cannot be trusted. Rollcall does not try it again, because writing could destroy evidence. */
export function unusable(finding: Message): StorageError {
  return new StorageError(message('journal.unusable', { finding }), true);
}

/** Explains an error of SQLite or of the file system. */
export function storageError(failure: unknown, path: string): StorageError {
  if (failure instanceof StorageError) return failure;
  const code = codeOf(failure) ?? '';
  const error = messageOf(failure);
  const temporary = (problem: Message): StorageError => new StorageError(problem, false);
  if (/^SQLITE_(CORRUPT|NOTADB|ERROR)/.test(code))
    return unusable(message('journal.damaged', { path, error }));
  if (/^(SQLITE_FULL|SQLITE_IOERR_SHMSIZE|ENOSPC|EDQUOT)/.test(code))
    return temporary(message('journal.diskFull', { path }));
  if (/^(SQLITE_READONLY|SQLITE_CANTOPEN|EROFS|EACCES|EPERM)/.test(code))
    return temporary(message('journal.readOnly', { path, error }));
  if (code.startsWith('SQLITE_BUSY')) return temporary(message('journal.locked', { path }));
  return temporary(message('journal.cannotWrite', { path, error }));
}
