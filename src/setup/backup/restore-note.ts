import { join } from 'node:path';

/** It is there only while a restore is under way. Every start looks for it, and so must load no more than this. */
export const restoreNoteOf = (dataDir: string): string => join(dataDir, 'restoring.json');
