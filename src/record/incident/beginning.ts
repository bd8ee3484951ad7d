/** Works out what the line knew at the start of an incident, which becomes the `begin` line of its file. */

import type { Database } from 'better-sqlite3';
import { formatCode, numberOfCode } from '../../../machines/job/codes.ts';
import { type Span, spans } from '../../../machines/job/index-set.ts';
import { highestOf, indexInRoll, type Job, numberAt, roomFrom } from '../../../machines/job/job.ts';
import { laneJobsOf, wholeJobOf } from '../../../machines/job/lanes.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import { UserError } from '../../base/errors.ts';
import { takenOn } from '../reports/roll-numbers.ts';
import type { Extent } from './extent.ts';
import type { Beginning } from './forms.ts';
import { type NumberRange, rangesOf } from './number-ranges.ts';
import { numberFrom } from './query.ts';

const NO_NUMBERING = { starts: [], used: [] };

/**
 * The numbers that a roll has used according to its verdict, as ranges in the job's direction. A range is split where
 * the counter wraps. There are none if the roll's codes are not this job's.
 */
function rangesOn(summary: RollSummary, job: Job): NumberRange[] {
  const code = summary.firstCode ?? summary.removed[0]?.[0];
  const number = code === undefined ? undefined : numberOfCode(job, code);
  if (number === undefined || formatCode(job, 'enumerated', number) !== code) return [];
  try {
    const { job: rollJob, indexes } = takenOn(job, summary);
    return [...spans(indexes, rollJob.count, true)].flatMap(([start, end]): NumberRange[] => {
      const edge = rollJob.step > 0 ? highestOf(rollJob) : (rollJob.wrapTo ?? 0);
      const wrap = Math.min(end, start + Math.floor((edge - numberAt(rollJob, start)) / rollJob.step) + 1);
      const parts: Span[] = [
        [start, wrap],
        [wrap, end],
      ];
      return parts
        .filter(([from, to]) => from < to)
        .map(([from, to]) => [numberAt(rollJob, from), numberAt(rollJob, to - 1)]);
    });
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}

function* numbersOutside(job: Job, ranges: NumberRange[]): Generator<number> {
  for (const [first, last] of ranges)
    for (let number = first; number <= last; number += Math.abs(job.step))
      if (indexInRoll(job, number) < 0) yield number;
}

/**
 * For a job whose numbers continue, this finds the numbers that the first roll may begin with, and those that earlier
 * rolls have used. Of the used numbers, only those that are `read` again in the incident matter.
 */
function numberingOf(
  db: Database,
  { opening }: Extent,
  job: Job,
  read: NumberRange[],
): Pick<Beginning, 'starts' | 'used'> {
  const { order, step } = job;
  const [starts, used]: [number[], NumberRange[]] = [[job.first], []];
  const verdicts = db.prepare<unknown[], string>(
    `SELECT summary FROM rolls WHERE id < ? AND job ->> 'name' = ? AND job ->> 'lane' IS ? AND summary IS NOT NULL
     ORDER BY id DESC`,
  );
  // A number that belongs to the order is no duplicate just because a roll before the order had it.
  const ordered = order && { ...job, first: order.first, count: order.total };
  const foreign = ordered ? rangesOf(numbersOutside(ordered, read), Math.abs(step)) : read;
  // If the counter wraps, only the latest half of its cycle counts as used.
  let reach = job.wrapTo === undefined ? Number.POSITIVE_INFINITY : roomFrom(job, job.first) / 2;
  for (const text of verdicts.pluck().iterate(opening.id, job.name, job.lane ?? null)) {
    const summary: RollSummary = JSON.parse(text);
    const ranges = rangesOn(summary, job);
    const end = ranges.at(-1)?.[1];
    if (end === undefined) continue;
    const isBeforeOrder = summary.id <= (order?.afterRoll ?? 0);
    if (starts.length === 1 && !isBeforeOrder)
      starts.push(numberAt({ ...job, first: end }, 1), numberAt({ ...job, step: -step }, summary.count));
    if (summary.status === 'scrapped') continue;
    for (const [from, to] of ranges.map((range): NumberRange => [Math.min(...range), Math.max(...range)]))
      for (const [first, last] of isBeforeOrder ? foreign : read)
        if (first <= to && last >= from) used.push([Math.max(from, first), Math.min(to, last)]);
    reach -= summary.count;
    if (reach <= 0) break;
  }
  return { starts, used };
}

/**
 * The id before the first one that a defect or a QC block gets within the extent, so that a replay gives out the same
 * ids.
 */
function idBefore(db: Database, { firstEvent }: Extent, type: string, key: string): number {
  const sql =
    'SELECT payload ->> ? FROM events WHERE seq > ? AND type = ? AND payload ->> ? ORDER BY seq LIMIT 1';
  return (numberFrom(db, sql, key, firstEvent, type, key) ?? 1) - 1;
}

/** `jobs` are the jobs of the extent's rolls, and `read` holds the numbers that were read in the extent. */
export function beginningOf(db: Database, extent: Extent, jobs: [Job, ...Job[]], read: number[]): Beginning {
  const [job] = jobs;
  const whole = wholeJobOf(job);
  const numberingIn = (laneJob: Job): Pick<Beginning, 'starts' | 'used'> => {
    const numbers = laneJob.lane
      ? read.filter((number) => (number - laneJob.first) % laneJob.step === 0)
      : read;
    return laneJob.continues
      ? numberingOf(db, extent, laneJob, rangesOf(numbers, Math.abs(laneJob.step)))
      : NO_NUMBERING;
  };
  const lanes = laneJobsOf(whole).map((laneJob) =>
    numberingIn(jobs.find(({ lane }) => lane === laneJob.lane) ?? laneJob),
  );
  const { opening, firstScan } = extent;
  const hasLeadIn = firstScan < opening.firstScan;
  const opened = { ...extent, firstEvent: hasLeadIn ? extent.firstEvent - 1 : opening.firstEvent };
  return {
    job: job.name,
    scan: firstScan - 1,
    roll: opening.id - 1,
    defect: idBefore(db, opened, 'fault', 'defect'),
    block: idBefore(db, opened, 'block-opened', 'block'),
    order: whole.order,
    waste: opening.marker === null && !hasLeadIn ? job.leadIn : 0,
    ...NO_NUMBERING,
    ...(job.lanes ? { lanes } : lanes[0]),
  };
}
