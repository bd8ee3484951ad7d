/** Keeps the totals of the rolls whose scans retention deletes, and any later change to their verdicts. */
import type { Database } from 'better-sqlite3';
import type { StoredJob } from '../../../machines/job/job.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import type { Sealer } from './digests.ts';
import { packVerdict, unpackVerdict } from './packed.ts';
import { storedUidOf } from './uids.ts';
import type { LedgerWriter } from './write.ts';

/** An SQL expression for a row of `rolls`. Older verdicts do not say it, so it is counted from the events. */
export const AWAITS_QUALITY = `status IS NOT 'scrapped' AND (
  SELECT total(type = 'block-opened') > total(type = 'action' AND payload ->> 'action' = 'quality-result')
  FROM events WHERE roll = rolls.id)`;

/** A roll that gets a further defect, such as a failed QC block, must be acknowledged again. */
export const IS_ACKNOWLEDGED = `coalesce((
  SELECT type = 'action' FROM events
  WHERE roll = rolls.id AND (type = 'fault' OR type = 'action' AND payload ->> 'action' = 'acknowledge')
  ORDER BY seq DESC LIMIT 1), 0)`;

/** What stays of a roll without its scans. The fields are the columns of the view `all_rolls`. */
export interface RollTotals {
  id: number;
  uid: string;
  marker: string | null;
  /** This and the verdict are JSON. */
  job: string;
  summary: string | null;
  openedAt: number;
  closedAt: number | null;
  isAcknowledged: boolean;
  isClockDoubted: boolean;
}

/** Puts rolls on record that have no row in `rolls`. Write their entries first, if they have any. */
export function putTotals(db: Database, writer: LedgerWriter, rolls: Iterable<RollTotals>): void {
  const entryJob = db.prepare<[number], number>('SELECT job FROM ledger WHERE id = ?').pluck();
  const put = db.prepare('INSERT OR REPLACE INTO deleted_rolls VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)');
  for (const roll of rolls) {
    const { id, uid, summary } = roll;
    const job: StoredJob = JSON.parse(roll.job);
    // A plain job has no codes in the ledger, so it needs no series and no format.
    const jobId = entryJob.get(id) ?? writer.putJob({ series: '', format: '', job }).id;
    const verdict = summary && packVerdict({ id, uid, job, count: job.count }, JSON.parse(summary));
    put.run(
      [id, jobId, job.first, job.count, uid, roll.marker, roll.openedAt, roll.closedAt, verdict],
      [Number(roll.isAcknowledged), Number(roll.isClockDoubted)],
    );
    writer.note('deleted_rolls', id);
  }
}

/** The totals of the rolls before `next`. Call it while their events are still there. */
export function totalsBefore(
  db: Database,
  next: number,
  doubtsClock: (roll: { id: number; firstEvent: number }) => boolean,
): RollTotals[] {
  return db
    .prepare<[number], RollTotals & { firstEvent: number }>(
      `SELECT id, marker, job, opened_at AS openedAt, closed_at AS closedAt, first_event AS firstEvent,
         json_set(summary, '$.awaitingQuality', json(iif(${AWAITS_QUALITY}, 'true', 'false'))) AS summary,
         ${IS_ACKNOWLEDGED} AS isAcknowledged FROM rolls WHERE id < ?`,
    )
    .all(next)
    .map((row) => ({ ...row, uid: storedUidOf(db, row.id) ?? '', isClockDoubted: doubtsClock(row) }));
}

export interface DeletedRolls {
  /** `change` gets the verdict as it is stored. It is not called unless retention has deleted the roll. */
  amend(id: number, closedAt: number, change: (verdict: RollSummary | null) => RollSummary | null): void;
  acknowledge(id: number): void;
}

export function prepareDeletedRolls(db: Database): (sealer: Sealer) => DeletedRolls {
  const find = db.prepare<[number], { uid: string; count: number; value: string; verdict: string | null }>(
    'SELECT uid, count, value, verdict FROM deleted_rolls JOIN jobs ON jobs.id = job WHERE deleted_rolls.id = ?',
  );
  const amend = db.prepare(
    `UPDATE deleted_rolls SET closed_at = coalesce(closed_at, ?), verdict = ?, is_acknowledged = is_acknowledged AND ?
     WHERE id = ?`,
  );
  const acknowledge = db.prepare('UPDATE deleted_rolls SET is_acknowledged = 1 WHERE id = ?');
  return (sealer) => ({
    amend(id, closedAt, change) {
      const row = find.get(id);
      if (row === undefined) return;
      const owner = { id, uid: row.uid, job: JSON.parse(row.value), count: row.count };
      const before = row.verdict === null ? null : unpackVerdict(owner, row.verdict);
      const verdict = change(before);
      if (verdict === null) return;
      amend.run(closedAt, packVerdict(owner, verdict), Number(verdict.defects === before?.defects), id);
      sealer.note('deleted_rolls', id);
    },
    acknowledge(id) {
      if (acknowledge.run(id).changes > 0) sealer.note('deleted_rolls', id);
    },
  });
}
