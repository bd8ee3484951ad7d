/** Puts rolls on record whose scans and events are in another journal. */

import type { Database } from 'better-sqlite3';
import type { Entry } from '../../../machines/ledger/entry.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import { AuditChain } from '../journal/audit-chain.ts';
import { prepareVerdicts } from '../journal/verdicts.ts';
import { IS_ACKNOWLEDGED, prepareDeletedRolls, putTotals, type RollTotals } from '../ledger/deleted-rolls.ts';
import { storedLedger } from '../ledger/read.ts';
import type { LedgerWriter } from '../ledger/write.ts';
import { ClockRecord } from '../reports/clock-record.ts';
import { attempt } from './salvage.ts';

/** Returns a function that gives undefined for a roll that is not on record, or whose row cannot be read. */
export function rollReader(db: Database): (id: number) => RollTotals | undefined {
  const clock = attempt(() => new ClockRecord(db));
  const select = attempt(() =>
    db.prepare<[number], RollTotals & { firstEvent: number | null }>(
      `SELECT id, marker, json(job) AS job, json(summary) AS summary, opened_at AS openedAt, closed_at AS closedAt,
         first_event AS firstEvent, is_clock_doubted AS isClockDoubted, is_acknowledged AS isAcknowledged
       FROM all_rolls WHERE id = ?`,
    ),
  );
  const acknowledged = attempt(() => db.prepare(`SELECT ${IS_ACKNOWLEDGED} FROM rolls WHERE id = ?`).pluck());
  return (id) => {
    const row = attempt(() => select?.get(id));
    if (row === undefined) return undefined;
    const { firstEvent, ...roll } = row;
    const uid = attempt(() => storedLedger(db).identityOf(id)?.uid) ?? '';
    if (firstEvent === null) return { ...roll, uid };
    // These two come from the events, which may be damaged although the roll's row is not.
    const isAcknowledged = !!attempt(() => acknowledged?.get(id));
    const isClockDoubted = attempt(() => clock?.doubtsRoll({ id, firstEvent })) ?? true;
    return { ...roll, uid, isAcknowledged, isClockDoubted };
  };
}

/** The roll's verdict by its entry, with the longer lists of the stored verdict if that has the same quantities. */
function verdictOf({ verdict }: Entry, summary: string | null): RollSummary {
  const stored: RollSummary | null = JSON.parse(summary ?? 'null');
  const quantities = ['good', 'missingCount', 'removedCount', 'strayCount', 'defects'] as const;
  if (stored === null || quantities.some((key) => stored[key] !== verdict[key])) return verdict;
  const { missing, removed, duplicates, strays } = stored;
  return { ...verdict, missing, removed, duplicates, strays };
}

/** The roll under the id and with the verdict that it has in the new journal's ledger. */
export function asEntered(roll: RollTotals, entry: Entry): RollTotals {
  const summary = entry.isRunning ? null : JSON.stringify(verdictOf(entry, roll.summary));
  return { ...roll, id: entry.id, uid: entry.verdict.uid, summary };
}

/** Where the record of a roll begins that the line goes on with. */
export interface Beginning {
  firstScan: number;
  firstEvent: number;
  time: number;
}

/**
 * Stores rolls, or their newer verdicts if they are on record already. A roll that has no verdict yet gets a row like any
 * open roll. Of the others only the totals are kept, as after retention. Write their entries first.
 */
export function writeRolls(
  db: Database,
  writer: LedgerWriter,
  rolls: RollTotals[],
  { time, ...beginning }: Beginning,
): void {
  const chain = new AuditChain(db);
  const [putVerdict, deleted] = [prepareVerdicts(db, chain), prepareDeletedRolls(db)(writer)];
  const isOnRecord = db.prepare('SELECT 1 FROM all_rolls WHERE id = ?');
  const open = db.prepare(
    `INSERT INTO rolls (id, marker, job, opened_at, first_scan, first_event)
     VALUES (@id, @marker, @job, @openedAt, @firstScan, @firstEvent)`,
  );
  const finished: RollTotals[] = [];
  for (const roll of rolls) {
    const { id, summary } = roll;
    const closedAt = roll.closedAt ?? time;
    if (isOnRecord.get(id)) {
      if (summary)
        putVerdict(
          { id, closedAt, status: JSON.parse(summary).status, summary, isFromLedger: false },
          deleted,
        );
    } else if (summary) finished.push({ ...roll, closedAt });
    else {
      open.run({ ...roll, ...beginning });
      chain.add('roll', id);
    }
  }
  putTotals(db, writer, finished);
}
