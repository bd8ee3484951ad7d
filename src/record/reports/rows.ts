/** Reads the journal's rolls and events for the reports. */

import type { Database } from 'better-sqlite3';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import type { Message } from '../../../machines/message.ts';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { version } from '../../base/version.ts';
import type { NumberedEvent } from '../../line/line-journal.ts';
import type { PublishedCause } from '../../line/published.ts';
import { AuditChain, sealOf } from '../journal/audit-chain.ts';
import { detailReader } from '../journal/messages.ts';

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
  openedAt: string;
  closedAt: string | null;
  firstScan: number;
  firstEvent: number;
  /** Null until the roll has its verdict. */
  summary: RollSummary | null;
}

/** Where and when a report was made, and the seal of the record at that time. */
export interface Provenance {
  line: string;
  madeAt: string;
  version: string;
  seal: string | null;
}

export const iso = (time: number): string => new Date(time).toISOString();

export function provenanceOf(db: Database, line: string, now: number): Provenance {
  const { latest } = new AuditChain(db);
  return { line, madeAt: iso(now), version, seal: latest ? sealOf(latest) : null };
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

export function rollsWhere(db: Database, clause: string, ...values: unknown[]): RollRow[] {
  type Row = Omit<RollRow, 'openedAt' | 'closedAt' | 'summary' | 'lane'> & {
    lane: number | null;
    openedAt: number;
    closedAt: number | null;
    summary: string | null;
  };
  return db
    .prepare<unknown[], Row>(
      `SELECT id, marker, job ->> 'name' AS job, job ->> 'count' AS count, opened_at AS openedAt, closed_at AS closedAt,
              first_scan AS firstScan, first_event AS firstEvent, summary, job ->> 'lane' AS lane,
              job ->> '$.order.name' AS "order", job ->> '$.order.customer' AS customer FROM rolls WHERE ${clause}`,
    )
    .all(...values)
    .map(({ order, customer, lane, ...row }) => ({
      ...row,
      ...(lane !== null && { lane }),
      ...orderedOf({ order, customer }),
      openedAt: iso(row.openedAt),
      closedAt: row.closedAt === null ? null : iso(row.closedAt),
      summary:
        row.summary === null
          ? null
          : { ...JSON.parse(row.summary), awaitingQuality: awaitsQuality(db, row.id) },
    }));
}

/** Finds the roll with this id, or the latest roll if no id is given. It throws if there is none. */
export function findRollRow(db: Database, id?: number): RollRow {
  const [roll] = rollsWhere(db, 'id = coalesce(?, (SELECT max(id) FROM rolls))', id ?? null);
  if (roll) return roll;
  const [first, last] =
    db.prepare<[], (number | null)[]>('SELECT min(id), max(id) FROM rolls').raw().get() ?? [];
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
}
