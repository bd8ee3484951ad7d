/** The rolls in an old checkpoint. The line goes on with them, and enters them in the ledger again when it starts. */
import type { Database } from 'better-sqlite3';
import { merge, spans } from '../../../../machines/job/index-set.ts';
import type { Job } from '../../../../machines/job/job.ts';
import { lanesOf } from '../../../../machines/lanes/line-context.ts';
import { rollsOf } from '../../../../machines/roll/recent-rolls.ts';
import type { Roll } from '../../../../machines/roll/roll.ts';
import { parseSaved } from '../../checkpoint/saved-checkpoint.ts';
import { storedUidOf, uidWithoutRoll } from '../uids.ts';
import { readKeptList } from './lists.ts';
import { defectReader, unreadIn } from './repairs.ts';

interface Stored {
  position: string | null;
  memory: string | null;
}

const storedIn = (db: Database): Stored | undefined =>
  db.prepare<[], Stored>('SELECT position, (SELECT value FROM memory) AS memory FROM head').get();

export interface OldCheckpoint {
  /** Its rolls, with their uids and their unknown codes. Those whose list is lost are left out. */
  rolls: Roll[];
  /** The job of each lane for its next roll. */
  jobs: Job[];
  /** The digests of the lists that it names. */
  lists: string[];
}

/** A checkpoint that cannot be read counts as empty here. Recovery reports it. */
export function readOldCheckpoint(db: Database): OldCheckpoint {
  const { position, memory } = storedIn(db) ?? {};
  let [lists, rolls, jobs]: [string[], Roll[], Job[]] = [[], [], []];
  try {
    const saved = parseSaved(position ?? '', memory ?? '');
    lists = [...new Set(saved.lists.map(({ digest }) => digest))];
    const found = lists.flatMap((digest) => readKeptList(db, digest) ?? []);
    const lanes = lanesOf(saved.load(new Map(found.map((list) => [list.digest, list]))).context);
    const hasList = (job: Job): boolean => !('codes' in job) || job.codes !== undefined;
    rolls = lanes.flatMap(rollsOf).filter(({ source }) => hasList(source));
    jobs = lanes.map(({ job }) => job).filter(hasList);
  } catch {}
  const defectsOf = defectReader(db);
  const completed = rolls.map((roll) => {
    const unknown = merge(roll.unknown, unreadIn(roll.job, defectsOf(roll.id)), roll.job.count, true);
    return { ...roll, uid: uidOf(db, roll.id), unknown };
  });
  return { rolls: completed, jobs, lists };
}

/** The checkpoint may keep a roll that retention has deleted. */
function uidOf(db: Database, id: number): string {
  return storedUidOf(db, id) ?? uidWithoutRoll(db, id);
}

interface SavedLane {
  roll?: { id?: number } | null;
  earlier?: { id: number }[];
  later?: { id: number }[];
  lanes?: SavedLane[];
}

/** Writes the uids and the unknown codes into the stored checkpoint, and leaves the rest of it as it is. */
export function amendCheckpoint(db: Database, rolls: readonly Roll[]): void {
  const amend = (lane: SavedLane): SavedLane => {
    for (const saved of [lane.roll, ...(lane.earlier ?? []), ...(lane.later ?? [])]) {
      if (saved?.id === undefined) continue;
      const roll = rolls.find(({ id }) => id === saved.id);
      const unknown = roll ? [...spans(roll.unknown, roll.job.count, true)] : [];
      Object.assign(saved, { uid: uidOf(db, saved.id), unknown });
    }
    lane.lanes?.forEach(amend);
    return lane;
  };
  const amended = (text: string | null | undefined): string | null | undefined => {
    try {
      return text && JSON.stringify(amend(JSON.parse(text)));
    } catch (error) {
      if (error instanceof SyntaxError) return text;
      throw error;
    }
  };
  const { position, memory } = storedIn(db) ?? {};
  db.prepare('UPDATE head SET position = ?').run(amended(position));
  if (memory) db.prepare('UPDATE memory SET value = ?').run(amended(memory));
}
