/** Puts rolls on record whose scans and events are in another journal. */

import type { Database } from 'better-sqlite3';
import type { StoredJob } from '../../../machines/job/job.ts';
import type { Entry } from '../../../machines/ledger/entry.ts';
import { printedNumber } from '../../../machines/ledger/numbers.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import { AuditChain } from '../journal/audit-chain.ts';
import { prepareVerdicts } from '../journal/verdicts.ts';
import { prepareDeletedRolls } from '../ledger/deleted-rolls.ts';
import { packVerdict } from '../ledger/packed.ts';
import { storedLedger } from '../ledger/read.ts';
import type { LedgerWriter } from '../ledger/write.ts';
import { attempt } from './salvage.ts';

/** What a journal says about a roll, apart from its entry. */
export interface RollFacts {
  uid: string;
  /** The roll's own job, whose `first` and `count` are those of this roll. */
  job: StoredJob;
  marker: string | null;
  openedAt: number;
  closedAt: number | null;
  /** Null while the roll has no verdict. Its lists may be longer than those in the ledger. */
  verdict: RollSummary | null;
  isAcknowledged: boolean;
  isClockDoubted: boolean;
}

interface Row extends Pick<RollFacts, 'marker' | 'openedAt' | 'closedAt'> {
  job: string;
  summary: string | null;
  isAcknowledged: number | null;
  isClockDoubted: number | null;
}

/** Returns a function that gives undefined for a roll whose row cannot be read. */
export function rollReader(db: Database): (id: number) => RollFacts | undefined {
  const select = attempt(() =>
    db.prepare<[number], Row>(
      `SELECT marker, job, opened_at AS openedAt, closed_at AS closedAt, summary, is_clock_doubted AS isClockDoubted,
         coalesce(is_acknowledged, (SELECT type = 'action' FROM events
           WHERE roll = id AND (type = 'fault' OR type = 'action' AND payload ->> 'action' = 'acknowledge')
           ORDER BY seq DESC LIMIT 1)) AS isAcknowledged
       FROM all_rolls WHERE id = ?`,
    ),
  );
  return (id) =>
    attempt(() => {
      const found = select?.get(id);
      if (found === undefined) return undefined;
      const { job, summary, isAcknowledged, isClockDoubted, ...row } = found;
      return {
        ...row,
        uid: storedLedger(db).identityOf(id)?.uid ?? '',
        job: JSON.parse(job),
        verdict: summary === null ? null : JSON.parse(summary),
        isAcknowledged: !!isAcknowledged,
        isClockDoubted: !!isClockDoubted,
      };
    });
}

/** For a roll of which only the entry could be read. Its times are lost, so `time` stands in and is marked as doubtful. */
export function factsFrom({ job, start, count, verdict }: Entry, time: number): RollFacts {
  return {
    uid: verdict.uid,
    job: { ...job, first: printedNumber(job, start), count },
    marker: verdict.marker,
    openedAt: time,
    closedAt: null,
    verdict: null,
    isAcknowledged: false,
    isClockDoubted: true,
  };
}

/** The roll's verdict by its entry, with the longer lists of the stored verdict if that has the same quantities. */
export function verdictOf({ verdict, isRunning }: Entry, stored: RollSummary | null): RollSummary | null {
  if (isRunning) return null;
  const quantities = ['good', 'missingCount', 'removedCount', 'strayCount', 'defects'] as const;
  if (stored === null || quantities.some((key) => stored[key] !== verdict[key])) return verdict;
  const { missing, removed, duplicates, strays } = stored;
  return { ...verdict, missing, removed, duplicates, strays };
}

/** Where the record of a roll begins that the line goes on with. */
export interface Beginning {
  firstScan: number;
  firstEvent: number;
  time: number;
}

/**
 * Returns a function that stores a roll, or its newer verdict if it is on record already. A roll that has no verdict yet
 * gets a row like any open roll. Of the others only the totals are kept, as after retention.
 */
export function rollWriter(
  db: Database,
  writer: LedgerWriter,
  { time, ...beginning }: Beginning,
): (id: number, facts: RollFacts, entry: Entry | undefined) => void {
  const chain = new AuditChain(db);
  const [putVerdict, deleted] = [prepareVerdicts(db, chain), prepareDeletedRolls(db)(writer)];
  const isOnRecord = db.prepare('SELECT 1 FROM all_rolls WHERE id = ?');
  const open = db.prepare(
    `INSERT INTO rolls (id, marker, job, opened_at, first_scan, first_event)
     VALUES (@id, @marker, @job, @openedAt, @firstScan, @firstEvent)`,
  );
  const keep = db.prepare('INSERT INTO deleted_rolls VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)');
  return (id, facts, entry) => {
    const { uid, job, marker, openedAt, verdict } = facts;
    const closedAt = facts.closedAt ?? time;
    if (isOnRecord.get(id)) {
      if (verdict === null) return;
      putVerdict(
        { id, closedAt, status: verdict.status, summary: JSON.stringify(verdict), isFromLedger: false },
        deleted,
      );
    } else if (verdict === null) {
      open.run({ id, marker, job: JSON.stringify(job), openedAt, ...beginning });
      chain.add('roll', id);
    } else {
      const booked = entry ?? { series: '', format: '', job };
      const packed = packVerdict({ id, uid, job: booked.job, count: job.count }, verdict);
      const flags = [Number(facts.isAcknowledged), Number(facts.isClockDoubted)];
      keep.run(
        id,
        writer.putJob(booked).id,
        job.first,
        job.count,
        uid,
        marker,
        openedAt,
        closedAt,
        packed,
        ...flags,
      );
      writer.note('deleted_rolls', id);
    }
  };
}
