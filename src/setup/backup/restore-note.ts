import { join } from 'node:path';

/**
 * The path of a file that exists only while a restore is under way. Every start looks for it. This is a module of its
 * own so that a start need not load the rest of the restore's code.
 */
export const restoreNoteOf = (dataDir: string): string => join(dataDir, 'restoring.json');
