/** Loads stored jobs with their lists, so that a report can spell out their codes. */
import { codeAt } from '../../../machines/job/codes.ts';
import { type IndexSet, spans } from '../../../machines/job/index-set.ts';
import type { CodeList, Job, StoredJob } from '../../../machines/job/job.ts';
import type { CodeRange } from '../../../machines/job/reasons.ts';
import { message } from '../../../machines/message.ts';
import { problemOf, UserError } from '../../base/errors.ts';
import { printable } from '../../base/text.ts';
import { recallList } from '../../settings/jobs/library.ts';
import { loadSavedJob } from '../checkpoint/saved-job.ts';

/** Some of a job's codes, as a set of indexes. Index 0 is the job's `first`, and the set's size is its `count`. */
export interface Codes {
  job: Job;
  indexes: IndexSet;
}

export function* codesOf(all: Iterable<Codes>): Generator<string> {
  for (const { job, indexes } of all)
    for (const [start, end] of spans(indexes, job.count, true))
      for (let index = start; index < end; index++) yield codeAt(job, index);
}

export function* rangesOf(all: Iterable<Codes>): Generator<CodeRange> {
  for (const { job, indexes } of all)
    for (const [start, end] of spans(indexes, job.count, true))
      yield [codeAt(job, start), codeAt(job, end - 1)];
}

/** It reads each list only once. */
export class StoredJobs {
  readonly #dataDir: string;
  readonly #lists = new Map<string, CodeList>();

  constructor(dataDir: string) {
    this.#dataDir = dataDir;
  }

  /** If the job's list is gone, the error names the roll, if one is given. */
  async load(stored: StoredJob, roll?: number): Promise<Job> {
    if (stored.codes && !this.#lists.has(stored.codes)) {
      const list = await recallList(this.#dataDir, stored.codes).catch((error: unknown) => {
        const values = { job: printable(stored.name), problem: problemOf(error) };
        throw new UserError(
          roll === undefined
            ? message('report.orderListGone', values)
            : message('report.listGone', { roll, ...values }),
        );
      });
      this.#lists.set(stored.codes, list);
    }
    return loadSavedJob(stored, this.#lists);
  }
}
