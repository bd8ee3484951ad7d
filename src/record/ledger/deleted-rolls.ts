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
const IS_ACKNOWLEDGED = `coalesce((
  SELECT type = 'action' FROM events
  WHERE roll = rolls.id AND (type = 'fault' OR type = 'action' AND payload ->> 'action' = 'acknowledge')
  ORDER BY seq DESC LIMIT 1), 0)`;

export interface DroppedRoll {
  id: number;
  firstEvent: number;
}

interface Row extends DroppedRoll {
  job: string;
  summary: string | null;
  entryJob: number | null;
  awaitsQuality: number;
}

/** Keeps the totals of the rolls before `next`. Call it while their events are still there. */
export function keepTotals(
  db: Database,
  writer: LedgerWriter,
  next: number,
  isClockDoubted: (roll: DroppedRoll) => boolean,
): void {
  const rows = db.prepare<[number], Row>(
    `SELECT id, first_event AS firstEvent, rolls.job, summary, ledger.job AS entryJob, ${AWAITS_QUALITY} AS awaitsQuality
     FROM rolls LEFT JOIN ledger USING (id) WHERE id < ?`,
  );
  const keep = db.prepare(
    `INSERT OR REPLACE INTO deleted_rolls
     SELECT id, @job, job ->> 'first', job ->> 'count', @uid, marker, opened_at, closed_at, @verdict,
       ${IS_ACKNOWLEDGED}, @isClockDoubted FROM rolls WHERE id = @id`,
  );
  for (const row of rows.all(next)) {
    const { id, summary } = row;
    const job: StoredJob = JSON.parse(row.job);
    const owner = { id, uid: storedUidOf(db, id) ?? '', job, count: job.count };
    keep.run({
      id,
      uid: owner.uid,
      // A plain job has no codes in the ledger, so it needs no series and no format.
      job: row.entryJob ?? writer.putJob({ series: '', format: '', job }).id,
      verdict:
        summary && packVerdict(owner, { ...JSON.parse(summary), awaitingQuality: row.awaitsQuality > 0 }),
      isClockDoubted: Number(isClockDoubted(row)),
    });
    writer.note('deleted_rolls', id);
  }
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
