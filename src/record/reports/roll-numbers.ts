/** Works out from a roll's verdict which numbers are on the roll and which it lacks. */

import type { Database } from 'better-sqlite3';
import { codeAt, numberOfCode } from '../../../machines/job/codes.ts';
import {
  countIn,
  fromSpans,
  type IndexSet,
  merge,
  type Span,
  spans,
} from '../../../machines/job/index-set.ts';
import { type CodeList, type Job, stepsTo } from '../../../machines/job/job.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import { message } from '../../../machines/message.ts';
import { problemOf, UserError } from '../../base/errors.ts';
import { printable } from '../../base/text.ts';
import { recallList } from '../../settings/jobs/library.ts';
import { loadSavedJob, savedJob } from '../checkpoint/saved-job.ts';
import { earliestOf } from './code-numbers.ts';

/** Some of a job's numbers, as a set of indexes. Index 0 is the job's `first`. */
export interface Numbers {
  job: Job;
  indexes: IndexSet;
}

export function* codesOf(all: Iterable<Numbers>): Generator<string> {
  for (const { job, indexes } of all)
    for (const [start, end] of spans(indexes, job.count, true))
      for (let index = start; index < end; index++) yield codeAt(job, index);
}

/** Loads the jobs that rolls were opened with. It reads each list only once. */
export class StoredJobs {
  readonly #db: Database;
  readonly #dataDir: string;
  readonly #lists = new Map<string, CodeList>();

  constructor(db: Database, dataDir: string) {
    this.#db = db;
    this.#dataDir = dataDir;
  }

  async of(roll: number): Promise<Job> {
    const text = this.#db.prepare('SELECT job FROM rolls WHERE id = ?').pluck().get(roll);
    const saved = savedJob.parse(JSON.parse(String(text)));
    if (saved.codes && !this.#lists.has(saved.codes)) {
      const list = await recallList(this.#dataDir, saved.codes).catch((error: unknown) => {
        throw new UserError(
          message('report.listGone', { roll, job: printable(saved.name), problem: problemOf(error) }),
        );
      });
      this.#lists.set(saved.codes, list);
    }
    return loadSavedJob(saved, this.#lists);
  }
}

function indexesOn(
  stored: Job,
  summary: RollSummary,
): { job: Job } & Record<'good' | 'gone' | 'removed', IndexSet> {
  const { count, firstCode, lastCode, missing, removed } = summary;
  const job = { ...stored, count, first: earliestOf(stored, summary, (code) => numberOfCode(stored, code)) };
  const indexOf = (code: string): number => stepsTo(job, numberOfCode(job, code) ?? Number.NaN);
  const unfit = (): UserError => new UserError(message('report.verdictUnfit', { roll: summary.id }));
  const spanOf = ([from, to]: readonly [string, string]): Span => {
    const span: Span = [indexOf(from), indexOf(to) + 1];
    if (!span.every(Number.isInteger)) throw unfit();
    return span;
  };
  const gone = fromSpans([...missing, ...removed].map(spanOf), count);
  const seen = fromSpans(firstCode && lastCode ? [spanOf([firstCode, lastCode])] : [], count);
  const good = merge(seen, gone, count, false);
  if (countIn(good, count) !== summary.good) throw unfit();
  return { job, good, gone, removed: fromSpans(removed.map(spanOf), count) };
}

/** The numbers that were read on a roll or taken off it, which no later roll may have. */
export function takenOn(stored: Job, summary: RollSummary): Numbers {
  const { job, good, removed } = indexesOn(stored, summary);
  return { job, indexes: merge(good, removed, job.count, true) };
}

/**
 * The good numbers of a roll, and those that it lacks. A scrapped roll lacks them all. Numbers that were never reached
 * are in neither set.
 */
export function numbersOn(stored: Job, summary: RollSummary): { good: Numbers; lacking: Numbers } {
  const { job, good, gone } = indexesOn(stored, summary);
  return summary.status === 'scrapped'
    ? { good: { job, indexes: false }, lacking: { job, indexes: merge(good, gone, job.count, true) } }
    : { good: { job, indexes: good }, lacking: { job, indexes: gone } };
}

/**
 * The codes that a roll lacks. If the job's list is gone, the verdict may still name them all, as it does when no range
 * has more than two codes.
 */
export async function lackingCodesOf(jobs: StoredJobs, summary: RollSummary): Promise<Iterable<string>> {
  try {
    return codesOf([numbersOn(await jobs.of(summary.id), summary).lacking]);
  } catch (error) {
    const named = new Set([...summary.missing, ...summary.removed].flat());
    const isWhole =
      summary.status !== 'scrapped' && named.size === summary.missingCount + summary.removedCount;
    if (error instanceof UserError && isWhole) return named;
    throw error;
  }
}
