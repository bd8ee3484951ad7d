/** Works out from a verdict which numbers are on a roll and which it lacks. It is for rolls that are not in the ledger. */

import { numberOfCode } from '../../../machines/job/codes.ts';
import { countIn, fromSpans, type IndexSet, merge, type Span } from '../../../machines/job/index-set.ts';
import { type Job, stepsTo } from '../../../machines/job/job.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { earliestOf } from './code-numbers.ts';
import type { Codes } from './stored-jobs.ts';

function indexesOn(stored: Job, summary: RollSummary): { job: Job; good: IndexSet; gone: IndexSet } {
  const { count, firstCode, lastCode, missing, removed, unknown = [] } = summary;
  const job = { ...stored, count, first: earliestOf(stored, summary, (code) => numberOfCode(stored, code)) };
  const indexOf = (code: string): number => stepsTo(job, numberOfCode(job, code) ?? Number.NaN);
  const unfit = (): UserError => new UserError(message('report.verdictUnfit', { roll: summary.id }));
  const spanOf = ([from, to]: readonly [string, string]): Span => {
    const span: Span = [indexOf(from), indexOf(to) + 1];
    if (!span.every(Number.isInteger)) throw unfit();
    return span;
  };
  const absent = fromSpans([...missing, ...removed].map(spanOf), count);
  const gone = merge(absent, fromSpans(unknown.map(spanOf), count), count, false);
  const seen = fromSpans(firstCode && lastCode ? [spanOf([firstCode, lastCode])] : [], count);
  const good = merge(seen, absent, count, false);
  if (countIn(good, count) !== summary.good) throw unfit();
  return { job, good, gone };
}

/**
 * The good numbers of a roll, and those that it lacks. A scrapped roll lacks them all. Numbers that are unknown or were
 * never reached are in neither set.
 */
export function numbersOn(stored: Job, summary: RollSummary): { good: Codes; lacking: Codes } {
  const { job, good, gone } = indexesOn(stored, summary);
  return summary.status === 'scrapped'
    ? { good: { job, indexes: false }, lacking: { job, indexes: merge(good, gone, job.count, true) } }
    : { good: { job, indexes: good }, lacking: { job, indexes: gone } };
}
