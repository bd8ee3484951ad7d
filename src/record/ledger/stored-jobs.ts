/** Reads the `jobs` table. */
import { savedJob } from '../checkpoint/saved-job.ts';
import type { BookedJob } from './packed.ts';

export const JOB_COLUMNS = 'id, book, series, format, value';
export type JobRow = Omit<BookedJob, 'job'> & { value: string };

/** Returns a function that parses each job once, so that all the entries of a job share one object. */
export function jobLoader(rowOf: (id: number) => JobRow | undefined): (id: number) => BookedJob {
  const jobs = new Map<number, BookedJob>();
  return (id) => {
    let booked = jobs.get(id);
    if (booked === undefined) {
      const row = rowOf(id);
      if (row === undefined) throw new Error(`the ledger lacks job ${id}`);
      const { value, ...keys } = row;
      booked = { ...keys, job: savedJob.parse(JSON.parse(value)) };
      jobs.set(id, booked);
    }
    return booked;
  };
}
