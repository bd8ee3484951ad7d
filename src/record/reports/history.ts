/** The queries behind the History tab: the list of rolls, and the search for a code. Each answer has a limited size. */

import type { Database } from 'better-sqlite3';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import { laneReadsOf } from '../journal/lane-reads.ts';
import { storedLedger } from '../ledger/read.ts';
import type { Finding } from './find.ts';
import type { Findings } from './findings.ts';
import { allRollsWhere, iso, NO_END, type RollRow } from './rows.ts';

const ROLLS_PER_PAGE = 30;
const MAX_HITS = 30;
const MAX_FOUND = 100;
/**
 * One search goes through at most this many scans. Their text has no index, because that would multiply the wear on the
 * card.
 */
const SCANS_PER_SEARCH = 500_000;

export interface ListedRoll
  extends Pick<RollRow, 'id' | 'lane' | 'marker' | 'job' | 'count' | 'openedAt' | 'order' | 'customer'> {
  uid: string;
  /** A roll can be on hold before it has its verdict. */
  holds: RollSummary['holds'];
  isTakenOff?: true;
  /** Retention has deleted the roll's scans and events, and left only its totals. */
  isDeleted?: true;
  /** It is null until the roll has its verdict. */
  verdict: Pick<
    RollSummary,
    'status' | 'holds' | 'isTakenOff' | 'awaitingQuality' | 'good' | 'unread' | 'defects'
  > | null;
}

export type MappedRoll = ListedRoll & Findings;

export interface ListedOrder {
  name: string;
  customer: string | null;
}

export interface Hit {
  scan: number;
  time: string;
  text: string;
  verdict: string;
  roll: number | null;
  lane?: number;
}

export function listed(db: Database, row: RollRow): ListedRoll {
  const { id, lane, marker, job, count, openedAt, summary, order, customer } = row;
  const { uid = '', holds = [] } = storedLedger(db).identityOf(id) ?? {};
  const takenOff = summary?.isTakenOff && { isTakenOff: summary.isTakenOff };
  const verdict = summary && {
    status: summary.status,
    holds,
    ...takenOff,
    awaitingQuality: summary.awaitingQuality,
    good: summary.good,
    unread: summary.unread,
    defects: summary.defects,
  };
  return {
    id,
    uid,
    holds,
    ...takenOff,
    ...(row.deleted && { isDeleted: true }),
    ...(lane && { lane }),
    marker,
    job,
    count: summary?.count ?? count,
    openedAt,
    verdict,
    order,
    customer,
  };
}

/** The view `all_rolls` would work out every roll before it applied a limit, so its two tables are asked instead. */
function latestIds(db: Database, before: number, limit: number): number[] {
  // This makes the second table, if the journal is of an older format.
  storedLedger(db);
  const sql = `SELECT id FROM rolls WHERE id < @before UNION SELECT id FROM deleted_rolls WHERE id < @before
    ORDER BY id DESC LIMIT @limit`;
  return db.prepare<[object], number>(sql).pluck().all({ before, limit });
}

/** If the hit is a row across lanes, this gives one hit for each lane whose code contains the text. */
function inLanes(db: Database, hit: Hit, sought: string): Hit[] {
  const laneHits = laneReadsOf(db, hit.scan).flatMap(([, lane, text, , , verdict, roll]) =>
    text.toUpperCase().includes(sought.toUpperCase())
      ? { ...hit, lane, text: text.slice(0, 200), verdict, roll }
      : [],
  );
  return laneHits.length > 0 ? laneHits : [hit];
}

export const historyQueries = {
  /** One page of the rolls with an id below `before`, the latest first. */
  rolls(db: Database, before = NO_END): { rolls: ListedRoll[]; hasMore: boolean } {
    const ids = latestIds(db, before, ROLLS_PER_PAGE + 1);
    const lowest = ids.slice(0, ROLLS_PER_PAGE).at(-1) ?? before;
    const rows = allRollsWhere(db, 'id >= ? AND id < ? ORDER BY id DESC', lowest, before);
    return { rolls: rows.map((row) => listed(db, row)), hasMore: ids.length > ROLLS_PER_PAGE };
  },

  /** The orders whose name or customer contains a text, in any letter case. The latest comes first. */
  orders(db: Database, text: string): { orders: ListedOrder[]; hasMore: boolean } {
    storedLedger(db);
    const sought = text.toLowerCase();
    const all = db.prepare<[], ListedOrder>(
      `SELECT order_name AS name, value ->> '$.order.customer' AS customer, max(id) AS latest FROM jobs
       WHERE order_name IS NOT NULL GROUP BY order_name ORDER BY latest DESC`,
    );
    const matches = ({ name, customer }: ListedOrder): boolean =>
      [name, customer].some((each) => each?.toLowerCase().includes(sought));
    const found = all.all().filter(matches);
    return {
      orders: found.slice(0, MAX_HITS).map(({ name, customer }) => ({ name, customer })),
      hasMore: found.length > MAX_HITS,
    };
  },

  /** The state of a whole code, or of the roll with a uid. */
  async find(db: Database, dataDir: string, text: string): Promise<Finding> {
    const { findCode } = await import('./find.ts');
    const finding = await findCode(db, dataDir, text);
    const { found } = finding;
    return found.length > MAX_FOUND
      ? { ...finding, found: found.slice(0, MAX_FOUND), isIncomplete: true }
      : finding;
  },

  /**
   * Finds scans that contain a text, the latest first. To search on, pass the returned `next` as `before`. `share` says
   * how much of the journal has been searched.
   *
   * Letter case is ignored, except for good codes of a job with `case: exact`, where another case means another
   * sticker. A bad code is found in any case, because it may be a misread of the code that is sought.
   */
  search(db: Database, text: string, before = NO_END): { hits: Hit[]; next: number | null; share: number } {
    const bound = (which: string): number =>
      Number(db.prepare(`SELECT ${which}(seq) FROM scans`).pluck().get());
    const [oldest, latest] = [bound('min'), bound('max')];
    const end = Math.min(before, latest + 1);
    const start = Math.max(oldest, end - SCANS_PER_SEARCH);
    const rows = db
      .prepare<[number, number, string, string], Omit<Hit, 'time'> & { time: number }>(
        `SELECT seq AS scan, time, substr(text, 1, 200) AS text, verdict, roll FROM scans
         WHERE seq >= ? AND seq < ? AND text LIKE ? ESCAPE '\\'
           AND (instr(text, ?) OR kind = 'bad'
             OR NOT EXISTS (SELECT 1 FROM rolls WHERE id = scans.roll AND job ->> 'case' = 'exact'))
         ORDER BY seq DESC LIMIT ${MAX_HITS}`,
      )
      .all(start, end, `%${text.replace(/[\\%_]/g, '\\$&')}%`, text);
    const reached = rows[MAX_HITS - 1]?.scan ?? start;
    return {
      hits: rows.flatMap((row) => inLanes(db, { ...row, time: iso(row.time) }, text)),
      next: reached > oldest ? reached : null,
      share: (latest + 1 - reached) / (latest + 1 - oldest),
    };
  },
};

export type HistoryQueries = {
  [Name in keyof typeof historyQueries]: (typeof historyQueries)[Name] extends (
    db: Database,
    ...args: infer Args
  ) => infer Answer
    ? (...args: Args) => Answer
    : never;
};
