/** Makes the entry of an old roll from its stored verdict. */
import { codeAt, numberOfCode } from '../../../../machines/job/codes.ts';
import {
  countIn,
  fill,
  fromSpans,
  has,
  type IndexSet,
  merge,
  type Span,
  spans,
} from '../../../../machines/job/index-set.ts';
import { indexInRoll, type Job, type StoredJob, stepsTo } from '../../../../machines/job/job.ts';
import type { CodeRange } from '../../../../machines/job/reasons.ts';
import { type Entry, MAX_LISTED } from '../../../../machines/ledger/entry.ts';
import { type Ledger, numbersOf } from '../../../../machines/ledger/ledger.ts';
import type { RollSummary } from '../../../../machines/ledger/verdict.ts';
import { isRepaired, type PastDefect, unreadIn } from './repairs.ts';

export interface OldRoll {
  id: number;
  uid: string;
  /** The job as the roll's row has it, but for its `first`. Rolls that differ in nothing else share one object. */
  job: StoredJob;
  /** The number that was expected when the roll was opened. */
  first: number;
  firstScan: number;
  summary: RollSummary | null;
  defects: PastDefect[];
}

/**
 * The number that a roll turned out to begin with. If the counter wraps, that need not be the lowest: of 9998 and 2, it
 * is 9998. So this takes the number from which the others are the fewest steps away.
 */
function firstOf(job: Job, { marker, firstCode, lastCode, missing, removed }: RollSummary): number {
  const codes = [firstCode, lastCode, missing[0]?.[0], removed[0]?.[0], missing.at(-1)?.[1]];
  const numbers = codes.flatMap((code) => (code ? (numberOfCode(job, code) ?? []) : []));
  const spreadFrom = (first: number): number => {
    const steps = numbers.map((number) => stepsTo({ ...job, first }, number));
    return steps.every((step) => Number.isInteger(step) && step >= 0)
      ? Math.max(...steps)
      : Number.MAX_SAFE_INTEGER;
  };
  const hasKnownStart = marker !== null || job.markers === 'none';
  if ((!hasKnownStart || numbers.includes(job.first)) && spreadFrom(job.first) < job.count) return job.first;
  return numbers.toSorted((one, other) => spreadFrom(one) - spreadFrom(other))[0] ?? job.first;
}

type Sets = Pick<Entry, 'on' | 'unknown' | 'removed' | 'missing'>;

/** Null if the verdict's codes do not add up to its counts. */
function setsOf(job: Job, summary: RollSummary): Omit<Sets, 'unknown'> | null {
  const { count, firstCode, lastCode } = summary;
  const indexOf = (code: string): number => indexInRoll(job, numberOfCode(job, code) ?? Number.NaN);
  const setOf = (ranges: CodeRange[]): IndexSet =>
    fromSpans(
      ranges.map(([from, to]): Span => [indexOf(from), indexOf(to) + 1]).filter(([start]) => start >= 0),
      count,
    );
  const [missing, removed] = [setOf(summary.missing), setOf(summary.removed)];
  const seen = setOf(firstCode && lastCode ? [[firstCode, lastCode]] : []);
  const on = merge(merge(seen, missing, count, false), removed, count, false);
  return countIn(on, count) === summary.good ? { on, removed, missing } : null;
}

/** The fields of a verdict that tell of unknown codes. */
export function unknownFields(job: Job, unknown: IndexSet): Pick<RollSummary, 'unknown' | 'unknownCount'> {
  if (unknown === false) return {};
  const ranges = [...spans(unknown, job.count, true)].slice(0, MAX_LISTED);
  return {
    unknownCount: countIn(unknown, job.count),
    unknown: ranges.map(([start, end]) => [codeAt(job, start), codeAt(job, end - 1)]),
  };
}

/** The numbers of the wrong stickers that nobody has taken off the roll. */
function extrasOf(
  ledger: Ledger,
  job: Job,
  start: number,
  on: IndexSet,
  { summary, defects }: OldRoll,
): number[] {
  const repaired = new Set(defects.filter(isRepaired).map(({ code }) => code));
  const surplus = defects.findLast(({ reason }) => reason === 'long-roll');
  return [...new Set([...(summary?.strays ?? []), ...(summary?.duplicates ?? [])])].flatMap((code) => {
    const number = numberOfCode(job, code);
    if (number === undefined || repaired.has(code)) return [];
    const index = indexInRoll(job, number);
    if (index >= 0) return has(on, job.count, index) ? [] : start + index * job.step;
    return surplus && isRepaired(surplus) ? [] : numbersOf(ledger, job, number, 1).start;
  });
}

/** `opened` is the roll's job with its list. `isNamed` is false for a row of a lost list whose code nothing tells. */
export function entryOfOldRoll(
  ledger: Ledger,
  roll: OldRoll,
  summary: RollSummary,
  opened: Job,
  isNamed?: (row: number) => boolean,
): Omit<Entry, 'job'> {
  const { count } = summary;
  const job = { ...opened, count, first: firstOf({ ...opened, count }, summary) };
  const numbers = numbersOf(ledger, job, job.first, count);
  const sets = setsOf(job, summary);
  const { on = false, removed = false, missing = false } = sets ?? {};
  // A verdict that does not fit its job proves nothing about any single code.
  let unknown = sets ? unreadIn(job, roll.defects) : fill(false, count, 0, count - summary.unread, true);
  unknown = merge(merge(unknown, on, count, false), removed, count, false);
  // A code that nobody can name cannot be printed again either.
  if (isNamed)
    for (const [start, end] of spans(merge(missing, removed, count, true), count, true))
      for (let index = start; index < end; index++)
        if (!isNamed(job.first + index * job.step)) unknown = fill(unknown, count, index, index + 1, true);
  if (summary.status === 'scrapped' && sets) unknown = false;
  const cut = <T>(list: T[]): T[] => list.slice(0, MAX_LISTED);
  return {
    ...numbers,
    id: roll.id,
    on,
    unknown,
    removed: merge(removed, unknown, count, false),
    missing: merge(missing, unknown, count, false),
    extras: extrasOf(ledger, job, numbers.start, on, roll),
    isRunning: false,
    sharesWith: [],
    verdict: {
      ...summary,
      ...{ uid: roll.uid, holds: [] },
      ...{ missing: cut(summary.missing), removed: cut(summary.removed) },
      ...{ duplicates: cut(summary.duplicates), strays: cut(summary.strays) },
      ...unknownFields(job, unknown),
    },
  };
}
