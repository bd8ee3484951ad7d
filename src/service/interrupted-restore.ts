/**
 * A kill or a power cut can interrupt the restore of a backup. It has to be finished or undone before anything reads
 * the line's files. The code for that is imported only if there is such a restore.
 */
import { existsSync } from 'node:fs';
import { restoreNoteOf } from '../setup/backup/restore-note.ts';
import type { Folders } from '../setup/places.ts';

export async function finishInterruptedRestore(folders: Folders): Promise<void> {
  if (existsSync(restoreNoteOf(folders.dataDir)))
    await (await import('../setup/backup/swap.ts')).settleRestore(folders);
}
