/** Writes a roll's verdict into its row, or into its totals if retention has deleted the roll. */
import type { Database } from 'better-sqlite3';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import type { DeletedRolls } from '../ledger/deleted-rolls.ts';
import type { AuditChain } from './audit-chain.ts';
import type { ClosedRoll } from './disk.ts';

/** The ledger's verdict has its lists cut off, so only what the ledger itself can change is taken from it. */
function amended(before: RollSummary, news: RollSummary): RollSummary {
  const { uid, status, holds, awaitingQuality, isTakenOff, unknownCount } = news;
  const { unknownCount: countBefore, unknown: listedBefore, ...rest } = before;
  const unknown = (unknownCount === countBefore && listedBefore) || news.unknown;
  return {
    ...rest,
    ...{ uid, status, holds, awaitingQuality },
    ...(isTakenOff && { isTakenOff }),
    ...(unknownCount && unknown && { unknownCount, unknown }),
  };
}

export function prepareVerdicts(
  db: Database,
  chain: AuditChain,
): (row: ClosedRoll, deleted: DeletedRolls) => void {
  const stored = db.prepare<[number], string | null>('SELECT summary FROM rolls WHERE id = ?').pluck();
  const update = db.prepare(
    `UPDATE rolls SET closed_at = coalesce(closed_at, @closedAt), status = @status, summary = @summary
     WHERE id = @id AND summary IS NOT @summary`,
  );
  return (row, deleted) => {
    const { id, closedAt, isFromLedger } = row;
    const before = stored.get(id);
    if (before === undefined) {
      const news: RollSummary = JSON.parse(row.summary);
      return deleted.amend(id, closedAt, (old) => (isFromLedger ? old && amended(old, news) : news));
    }
    const summary = isFromLedger
      ? before && JSON.stringify(amended(JSON.parse(before), JSON.parse(row.summary)))
      : row.summary;
    if (summary && update.run({ id, closedAt, status: row.status, summary }).changes > 0)
      chain.add('verdict', id);
  };
}
