/**
 * The stored forms of an entry and of a verdict. Only what differs from a roll that has passed without a defect is
 * stored, so the values that are left out here are part of the journal's format.
 */
import { fromSpans, type IndexSet, type Span, spans } from '../../../machines/job/index-set.ts';
import type { StoredJob } from '../../../machines/job/job.ts';
import { type Entry, isScrapped } from '../../../machines/ledger/entry.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';

/** All empty lists are this one, which saves memory in a large ledger. */
const NONE = Object.freeze([]) as never[];

/** What a verdict's row says in its other columns. */
export interface VerdictOwner {
  id: number;
  uid: string;
  job: StoredJob;
  count: number;
}

type Codes = [firstCode: string | null, lastCode: string | null];

export function passedVerdict(
  { id, uid, job, count }: VerdictOwner,
  [firstCode, lastCode]: Codes,
): RollSummary {
  const { lane, order } = job;
  return {
    id,
    uid,
    ...(lane !== undefined && { lane }),
    marker: null,
    job: job.name,
    ...(order && { order: order.name }),
    ...(order?.customer && { customer: order.customer }),
    status: 'pass',
    holds: NONE,
    awaitingQuality: false,
    count,
    good: count,
    firstCode,
    lastCode,
    unread: 0,
    defects: 0,
    openDefects: 0,
    missingCount: 0,
    missing: NONE,
    removedCount: 0,
    removed: NONE,
    replaced: 0,
    splices: 0,
    duplicates: NONE,
    strayCount: 0,
    strays: NONE,
  };
}

/** The fields whose values are not the usual ones, or null if there are none. */
function unusualIn<T extends object>(value: T, usual: T): Partial<T> | null {
  const fields = Object.entries(value).filter(
    ([key, field]) => JSON.stringify(field) !== JSON.stringify(usual[key as keyof T]),
  );
  return fields.length > 0 ? (Object.fromEntries(fields) as Partial<T>) : null;
}

/** A passed roll's verdict is stored as `["NN0001","NN0100"]`. A third item has whatever else there is to say. */
export function packVerdict(owner: VerdictOwner, verdict: RollSummary): string {
  const codes: Codes = [verdict.firstCode, verdict.lastCode];
  const unusual = unusualIn(verdict, passedVerdict(owner, codes));
  return JSON.stringify(unusual ? [...codes, unusual] : codes);
}

export function unpackVerdict(owner: VerdictOwner, text: string): RollSummary {
  const [firstCode, lastCode, unusual]: [...Codes, Partial<RollSummary>?] = JSON.parse(text);
  return Object.assign(passedVerdict(owner, [firstCode, lastCode]), unusual);
}

type Details = Record<'on' | 'unknown' | 'removed' | 'missing', Span[]> &
  Pick<Entry, 'isRunning' | 'sharesWith'>;

export const ENTRY_COLUMNS = 'id, job, book, start, step, count, uid, verdict, details, extras, is_flagged';

export type EntryRow = [
  id: number,
  job: number,
  book: number,
  start: number,
  step: number,
  count: number,
  uid: string,
  verdict: string,
  details: string | null,
  extras: string | null,
  isFlagged: number,
];

/** A row of the `jobs` table. */
export interface BookedJob extends Pick<Entry, 'series' | 'format' | 'job'> {
  id: number;
  book: number;
}

export function packEntry(entry: Entry, { id: job, book }: Pick<BookedJob, 'id' | 'book'>): EntryRow {
  const { id, start, step, count, verdict, extras, isRunning, sharesWith } = entry;
  const listed = (set: IndexSet): Span[] => [...spans(set, count, true)];
  const details = unusualIn<Details>(
    {
      on: listed(entry.on),
      unknown: listed(entry.unknown),
      removed: listed(entry.removed),
      missing: listed(entry.missing),
      isRunning,
      sharesWith,
    },
    { on: [[0, count]], unknown: [], removed: [], missing: [], isRunning: false, sharesWith: [] },
  );
  const isFlagged = !isScrapped(entry) && (entry.unknown !== false || verdict.holds.length > 0);
  return [
    id,
    job,
    book,
    start,
    step,
    count,
    verdict.uid,
    packVerdict({ id, uid: verdict.uid, job: entry.job, count }, verdict),
    details && JSON.stringify(details),
    extras.length > 0 ? JSON.stringify(extras) : null,
    Number(isFlagged),
  ];
}

export function unpackEntry(row: EntryRow, jobOf: (id: number) => BookedJob): Entry {
  const [id, jobId, , start, step, count, uid, verdict, detailsText, extras] = row;
  const { series, format, job } = jobOf(jobId);
  const details: Partial<Details> = detailsText === null ? {} : JSON.parse(detailsText);
  return {
    series,
    format,
    start,
    step,
    count,
    id,
    job,
    on: details.on ? fromSpans(details.on, count) : true,
    unknown: fromSpans(details.unknown ?? NONE, count),
    removed: fromSpans(details.removed ?? NONE, count),
    missing: fromSpans(details.missing ?? NONE, count),
    extras: extras === null ? NONE : JSON.parse(extras),
    isRunning: details.isRunning ?? false,
    sharesWith: details.sharesWith ?? NONE,
    verdict: unpackVerdict({ id, uid, job, count }, verdict),
  };
}
