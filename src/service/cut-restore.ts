/** A restore that a kill or a power cut has ended is settled before anything reads the line's files. */
import { existsSync } from 'node:fs';
import { restoreNoteOf } from '../setup/backup/restore-note.ts';
import type { Folders } from '../setup/places.ts';

export async function settleCutRestore(folders: Folders): Promise<void> {
  if (existsSync(restoreNoteOf(folders.dataDir)))
    await (await import('../setup/backup/swap.ts')).settleRestore(folders);
}
