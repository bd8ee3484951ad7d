import { parseSaved } from '../../record/checkpoint/saved-checkpoint.ts';
import { journalPath } from '../../record/journal/files.ts';
import { inspect, readHead } from '../../record/journal/open.ts';
import { LINE_JOB } from '../../settings/job-schema.ts';

/** The job that the line has chosen, as its journal says. Null if the journal cannot be read. */
export function selectedJob(dataDir: string): string | null {
  try {
    return inspect(journalPath(dataDir), (db) => {
      const { position } = readHead(db);
      const memory = db.prepare<[], string>('SELECT value FROM memory').pluck().get() ?? '';
      return position === null ? LINE_JOB : parseSaved(position, memory).job;
    });
  } catch {
    return null;
  }
}
