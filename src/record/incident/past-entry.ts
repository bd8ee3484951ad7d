/** The journal keeps only the latest version of an entry. The events say how it differed before an incident. */

import type { Database } from 'better-sqlite3';
import { numberOfCode } from '../../../machines/job/codes.ts';
import { fromSpans, type IndexSet, merge, type Span } from '../../../machines/job/index-set.ts';
import { type Job, stepsTo } from '../../../machines/job/job.ts';
import type { CodeRange } from '../../../machines/job/reasons.ts';
import type { Entry } from '../../../machines/ledger/entry.ts';
import { printedNumber } from '../../../machines/ledger/numbers.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';

/** `job` prints the entry's codes. Without it, only the verdict is taken back. */
export type TakeBack = (entry: Entry, job?: Job) => Entry;

function indexesOf(ranges: CodeRange[], { start, step, count }: Entry, job: Job): IndexSet {
  const run = { ...job, first: printedNumber(job, start), step };
  const found = ranges.flatMap((range): Span[] => {
    const ends = range.map((code) => stepsTo(run, numberOfCode(job, code) ?? Number.NaN));
    return ends.every(Number.isInteger) ? [[Math.min(...ends), Math.max(...ends) + 1]] : [];
  });
  return fromSpans(found, count);
}

/** Codes that have since been settled, accepted or replaced go back to where the earlier verdict lists them. */
function withSetsOf(verdict: RollSummary, entry: Entry, job: Job): Entry {
  const { missingCount, unknownCount } = entry.verdict;
  const isScrappedSince = entry.verdict.status === 'scrapped';
  if (missingCount === verdict.missingCount && unknownCount === verdict.unknownCount && !isScrappedSince)
    return entry;
  const without = (set: IndexSet, other: IndexSet): IndexSet => merge(set, other, entry.count, false);
  const unknown = indexesOf(verdict.unknown ?? [], entry, job);
  const missing = missingCount === verdict.missingCount ? false : indexesOf(verdict.missing, entry, job);
  const lacking = [missing, entry.missing, entry.unknown].reduce(
    (all, set) => merge(all, set, entry.count, true),
    unknown,
  );
  const [on, removed] = [without(entry.on, lacking), without(entry.removed, lacking)];
  return { ...entry, on, removed, unknown, missing: without(lacking, unknown) };
}

/** If retention has deleted the earlier verdict, the counts of defects still tell what a scrapped roll was before. */
function beforeScrap(verdict: RollSummary): RollSummary {
  const cleared = verdict.defects > 0 ? 'reworked' : 'pass';
  return { ...verdict, status: verdict.openDefects > 0 ? 'fail' : cleared };
}

/** Returns a function that gives an entry as it was just before the event `seq`. */
export function prepareTakeBack(db: Database, seq: number): TakeBack {
  const texts = (sql: string) => db.prepare<[object], string>(sql).pluck();
  const isVerdict = "roll = @id AND type IN ('roll-closed', 'roll-amended')";
  const later = texts(`SELECT 1 FROM events WHERE ${isVerdict} AND seq >= @seq`);
  const earlier = texts(`SELECT payload FROM events WHERE ${isVerdict} AND seq < @seq ORDER BY seq DESC`);
  const scrap = texts(
    "SELECT 1 FROM events WHERE roll = @id AND seq >= @seq AND payload ->> 'action' = 'scrap-roll'",
  );
  const settling = texts(
    `SELECT payload FROM events WHERE seq >= @seq AND type = 'action' AND payload ->> 'action' = 'settle'
     AND coalesce(payload ->> 'label', payload ->> 'uid') = @uid`,
  );

  /** An entry without a roll on record changes only once, when it is settled. */
  function ofLostRoll(entry: Entry): Entry {
    const payload = entry.unknown === false && settling.get({ seq, uid: entry.verdict.uid });
    if (!payload) return entry;
    const { uid, range }: { uid: string; range: CodeRange } = JSON.parse(payload);
    const { count } = entry;
    const { isTakenOff, ...verdict } = entry.verdict;
    const unsettled = { uid, good: 0, unread: count, unknownCount: count, unknown: [range] };
    return { ...entry, on: false, unknown: true, verdict: { ...verdict, ...unsettled, status: 'open' } };
  }

  return (entry, job) => {
    const { id } = entry;
    if (id < 0) return ofLostRoll(entry);
    if (!later.get({ id, seq })) return entry;
    const payload = earlier.get({ id, seq });
    if (payload === undefined)
      return scrap.get({ id, seq }) ? { ...entry, verdict: beforeScrap(entry.verdict) } : entry;
    const { unknown, unknownCount, isTakenOff, sharedDefects, ...lasting } = entry.verdict;
    const { type, roll, seq: _seq, time, ...fields } = JSON.parse(payload);
    const verdict: RollSummary = { ...lasting, ...fields };
    return { ...(job ? withSetsOf(verdict, entry, job) : entry), verdict };
  };
}
