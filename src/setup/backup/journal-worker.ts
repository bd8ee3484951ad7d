/**
 * The entry point of the thread that copies, checks and prepares journals for the set-up. SQLite does that in calls that
 * can last a minute, during which the set-up's own thread could answer nothing.
 */
import { join } from 'node:path';
import { parentPort } from 'node:worker_threads';
import Database from 'better-sqlite3';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { Peer } from '../../base/threads.ts';
import { type Audit, audit } from '../../record/audit.ts';
import { backUp } from '../../record/backup.ts';
import { readJournal } from '../../record/journal/open.ts';
import { checkFormat, migrations } from '../../record/journal/schema.ts';
import { writeMarks } from '../../record/restore/start-mark.ts';
import { type Origin, prepareSuccessor } from '../../record/restore/successor.ts';
import { JOURNAL } from './manifest.ts';

export interface JournalFacts {
  rolls: number;
  lastEventAt: string | null;
}

const onProgress = (share: number): void => void peer.call('progress', share);

/** Refuses a journal that is foreign, newer, damaged or altered. */
function checkUpload(path: string): JournalFacts {
  const db = new Database(path, { readonly: true });
  try {
    const queryValue = (sql: string): unknown => db.prepare(sql).pluck().get();
    if (queryValue("SELECT count(*) FROM sqlite_schema WHERE name IN ('head', 'audit')") !== 2)
      throw new UserError(message('setup.backup.notABackup'));
    if (Number(queryValue('PRAGMA user_version')) > migrations.length)
      throw new UserError(message('setup.backup.newer'));
    checkFormat(db);
    const verdict = queryValue('PRAGMA quick_check');
    if (verdict !== 'ok') throw new Error(String(verdict));
    const [problem] = audit(db, 0, [], onProgress).problems;
    if (problem) throw new UserError(message('setup.backup.altered', { problem }));
    const time = queryValue('SELECT time FROM events ORDER BY seq DESC LIMIT 1');
    return {
      rolls: Number(queryValue('SELECT count(*) FROM rolls')),
      lastEventAt: typeof time === 'number' ? new Date(time).toISOString() : null,
    };
  } finally {
    db.close();
  }
}

const work = {
  checkUpload,
  copy: (dataDir: string, target: string): void => backUp(dataDir, target, 'apart'),
  audit: (path: string, reached: number): Promise<Audit> =>
    readJournal(path, (db) => audit(db, reached, [], onProgress)),
  /** Readies the journal in `folder` to take over from that in `dataDir`. */
  prepare: (dataDir: string, folder: string, aside: string, origin: Origin): void =>
    writeMarks(folder, prepareSuccessor(dataDir, join(folder, JOURNAL), aside, origin)),
};
export type JournalWork = typeof work;

const peer = new Peer<{ progress(share: number): void }>(parentPort, work);
