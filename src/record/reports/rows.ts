/** Reads the journal's rolls and events for the reports. */

import type { Database } from 'better-sqlite3';
import type { StoredJob } from '../../../machines/job/job.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import type { Message } from '../../../machines/message.ts';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { localTimeZone } from '../../base/time-zone.ts';
import { version } from '../../base/version.ts';
import type { NumberedEvent } from '../../line/line-journal.ts';
import type { PublishedCause } from '../../line/published.ts';
import { savedJob } from '../checkpoint/saved-job.ts';
import { AuditChain, sealOf } from '../journal/audit-chain.ts';
import { detailReader } from '../journal/messages.ts';
import { storedLedger } from '../ledger/read.ts';

/** The upper bound of a range that has no end yet, such as the events of a roll that is still running. */
export const NO_END = Number.MAX_SAFE_INTEGER;

/**
 * A cause as the journal gives it back. Its texts are the English that was published, and JSON reports show those. To put
 * it into another language, use `detailMessage`, the message behind `detail`.
 */
export type RecordedCause = PublishedCause & { detailMessage?: Message };

export type StoredEvent = NumberedEvent & Pick<RecordedCause, 'detailMessage'>;

/** Both are absent if the roll belongs to no order. */
export interface Ordered {
  order?: string | undefined;
  customer?: string | undefined;
}

export const orderedOf = ({ order, customer }: Ordered): Ordered => ({
  ...(order && { order }),
  ...(customer && { customer }),
});

export interface RollRow extends Ordered {
  id: number;
  /** It is present only if the roll's job has lanes. */
  lane?: number;
  marker: string | null;
  job: string;
  count: number;
  /** The numbers of its job continue, so it has an entry in the ledger. */
  continues: boolean;
  openedAt: string;
  closedAt: string | null;
  firstScan: number;
  firstEvent: number;
  /** Null until the roll has its verdict. Its holds are those that the roll has now. */
  summary: RollSummary | null;
  /** It is present only if retention has deleted the roll's scans and events. `firstScan` and `firstEvent` are then 0. */
  deleted?: { isClockDoubted: boolean };
}

/** Where and when a report was made, and the seal of the record at that time. */
export interface Provenance {
  /** The name that the line had at the time that the report is about. */
  line: string;
  /** The zone of the times that are printed, and of the shifts. Times in JSON and CSV are in UTC. */
  timeZone: string;
  madeAt: string;
  version: string;
  seal: string | null;
}

export const iso = (time: number): string => new Date(time).toISOString();

export function provenanceOf(db: Database, line: string, now: number): Provenance {
  const { latest } = new AuditChain(db);
  return { line, timeZone: localTimeZone(), madeAt: iso(now), version, seal: latest ? sealOf(latest) : null };
}

export function* eventsWhere(db: Database, where: string, ...values: unknown[]): Generator<StoredEvent> {
  const detailOf = detailReader(db);
  const rows = db.prepare<unknown[], string>(`SELECT payload FROM events WHERE ${where} ORDER BY seq`);
  for (const payload of rows.pluck().iterate(...values)) {
    const event = JSON.parse(payload);
    yield event.detail ? { ...event, detailMessage: detailOf(event.seq, event.detail) } : event;
  }
}

/**
 * Whether a QC block of the roll still waits for its result. This is counted from the events, because verdicts from
 * earlier versions do not say. Each block gets exactly one result.
 */
export function awaitsQuality(db: Database, roll: number): boolean {
  const waiting = db.prepare<[number], number>(
    `SELECT total(type = 'block-opened') - total(type = 'action' AND payload ->> 'action' = 'quality-result')
     FROM events WHERE roll = (SELECT id FROM rolls WHERE id = ? AND status IS NOT 'scrapped')`,
  );
  return (waiting.pluck().get(roll) ?? 0) > 0;
}

/** A verdict with the roll's uid and present holds. One from an earlier version has neither. */
export function withIdentity(db: Database, verdict: RollSummary): RollSummary {
  return { ...verdict, ...storedLedger(db).identityOf(verdict.id) };
}

/** The columns of `all_rolls` that `timesOf` needs. */
export const TIME_COLUMNS = `opened_at AS openedAt, closed_at AS closedAt, first_scan AS firstScan,
  first_event AS firstEvent, is_clock_doubted AS isClockDoubted`;

export interface TimeColumns
  extends Record<'closedAt' | 'firstScan' | 'firstEvent' | 'isClockDoubted', number | null> {
  openedAt: number;
}

export type RollTimes = Pick<RollRow, 'openedAt' | 'closedAt' | 'firstScan' | 'firstEvent' | 'deleted'>;

export function timesOf({
  openedAt,
  closedAt,
  firstScan,
  firstEvent,
  isClockDoubted,
}: TimeColumns): RollTimes {
  return {
    openedAt: iso(openedAt),
    closedAt: closedAt === null ? null : iso(closedAt),
    firstScan: firstScan ?? 0,
    firstEvent: firstEvent ?? 0,
    ...(isClockDoubted !== null && { deleted: { isClockDoubted: isClockDoubted === 1 } }),
  };
}

function rollsIn(db: Database, table: string, clause: string, values: unknown[]): RollRow[] {
  type Row = Pick<RollRow, 'id' | 'marker' | 'job' | 'count' | 'order' | 'customer'> &
    TimeColumns & { lane: number | null; continues: number; summary: string | null };
  storedLedger(db);
  return db
    .prepare<unknown[], Row>(
      `SELECT id, marker, job ->> 'name' AS job, job ->> 'count' AS count, job ->> 'continues' AS continues,
              ${TIME_COLUMNS}, summary, job ->> 'lane' AS lane,
              job ->> '$.order.name' AS "order", job ->> '$.order.customer' AS customer FROM ${table} WHERE ${clause}`,
    )
    .all(...values)
    .map((row) => {
      const { id, lane, marker, job, count, continues, summary } = row;
      const times = timesOf(row);
      return {
        id,
        ...(lane !== null && { lane }),
        marker,
        job,
        count,
        continues: continues === 1,
        ...orderedOf(row),
        ...times,
        summary:
          summary === null
            ? null
            : withIdentity(db, {
                ...JSON.parse(summary),
                ...(!times.deleted && { awaitingQuality: awaitsQuality(db, id) }),
              }),
      };
    });
}

/** Finds only rolls whose scans and events are still kept. */
export function rollsWhere(db: Database, clause: string, ...values: unknown[]): RollRow[] {
  return rollsIn(db, '(SELECT *, NULL AS is_clock_doubted FROM rolls) AS rolls', clause, values);
}

/** Also finds the rolls of which retention has left only the totals. */
export function allRollsWhere(db: Database, clause: string, ...values: unknown[]): RollRow[] {
  return rollsIn(db, 'all_rolls', clause, values);
}

/** Finds the roll with this id, or the latest roll if no id is given. It throws if there is none. */
export function findRollRow(db: Database, id?: number): RollRow {
  const [roll] = allRollsWhere(db, 'id = ?', id ?? db.prepare('SELECT max(id) FROM rolls').pluck().get());
  if (roll) return roll;
  const [first, last] =
    db.prepare<[], (number | null)[]>('SELECT min(id), max(id) FROM all_rolls').raw().get() ?? [];
  throw new UserError(
    first === null ? message('report.noRolls') : message('report.noSuchRoll', { roll: id, first, last }),
  );
}

/**
 * The first scan and the first event of the next roll in the same lane. With `rolls` set to 2 it is the roll after
 * that, and so on.
 */
export function startAfter(db: Database, { id, lane }: RollRow, rolls = 1): { scan: number; event: number } {
  return (
    db
      .prepare<unknown[], { scan: number; event: number }>(
        `SELECT first_scan AS scan, first_event AS event FROM rolls
         WHERE id > ? AND coalesce(job ->> 'lane' = ?, TRUE) ORDER BY id LIMIT 1 OFFSET ?`,
      )
      .get(id, lane ?? null, rolls - 1) ?? { scan: NO_END, event: NO_END }
  );
}

/** A list that keeps its first `limit` items, and only counts the rest. */
export class CappedList<T> {
  readonly items: T[] = [];
  readonly #limit: number;
  unlisted = 0;

  constructor(limit: number, items: Iterable<T> = []) {
    this.#limit = limit;
    for (const item of items) this.add(item);
  }

  get isFull(): boolean {
    return this.items.length >= this.#limit;
  }

  add(item: T): void {
    if (this.isFull) this.unlisted++;
    else this.items.push(item);
  }

  /** Takes back the latest `add`. */
  dropLast(): void {
    if (this.unlisted > 0) this.unlisted--;
    else this.items.pop();
  }
}

export function jobOfRoll(db: Database, id: number): StoredJob {
  return savedJob.parse(
    JSON.parse(String(db.prepare('SELECT job FROM all_rolls WHERE id = ?').pluck().get(id))),
  );
}
