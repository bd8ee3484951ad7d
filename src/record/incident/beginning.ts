/** What the line knew as an extent began. */

import type { Database } from 'better-sqlite3';
import { formatCode } from '../../../machines/job/codes.ts';
import { type Span, spans } from '../../../machines/job/index-set.ts';
import { highestOf, indexInRoll, type Job, numberAt, roomFrom } from '../../../machines/job/job.ts';
import { laneJobsOf, wholeJobOf } from '../../../machines/job/lanes.ts';
import type { RollSummary } from '../../../machines/roll/summary.ts';
import { UserError } from '../../base/errors.ts';
import { numberOfCode } from '../reports/code-places.ts';
import { takenOn } from '../reports/roll-numbers.ts';
import type { Extent } from './extent.ts';
import type { Beginning } from './forms.ts';
import { numberFrom } from './query.ts';
import { type Run, runsOf } from './runs.ts';

const NO_NUMBERING = { starts: [], used: [] };

/** The numbers that a roll has used, by its verdict, as runs in the job's direction. None if its codes are not the job's. */
function runsOn(summary: RollSummary, job: Job): Run[] {
  const code = summary.firstCode ?? summary.removed[0]?.[0];
  const number = code === undefined ? undefined : numberOfCode(job, code);
  if (number === undefined || formatCode(job, 'enumerated', number) !== code) return [];
  try {
    const { job: run, places } = takenOn(job, summary);
    return [...spans(places, run.count, true)].flatMap(([start, end]): Run[] => {
      const edge = run.step > 0 ? highestOf(run) : (run.wrapTo ?? 0);
      const wrap = Math.min(end, start + Math.floor((edge - numberAt(run, start)) / run.step) + 1);
      const parts: Span[] = [
        [start, wrap],
        [wrap, end],
      ];
      return parts
        .filter(([from, to]) => from < to)
        .map(([from, to]) => [numberAt(run, from), numberAt(run, to - 1)]);
    });
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}

function* numbersOutside(job: Job, runs: Run[]): Generator<number> {
  for (const [first, last] of runs)
    for (let number = first; number <= last; number += Math.abs(job.step))
      if (indexInRoll(job, number) < 0) yield number;
}

/** Of the numbers on earlier rolls, only those that were read again matter. */
function numberingOf(
  db: Database,
  { opening }: Extent,
  job: Job,
  read: Run[],
): Pick<Beginning, 'starts' | 'used'> {
  const { order, step } = job;
  const [starts, used]: [number[], Run[]] = [[job.first], []];
  const verdicts = db.prepare<unknown[], string>(
    `SELECT summary FROM rolls WHERE id < ? AND job ->> 'name' = ? AND job ->> 'lane' IS ? AND summary IS NOT NULL
     ORDER BY id DESC`,
  );
  // An order's numbers are its own, whoever had them before it.
  const ordered = order && { ...job, first: order.first, count: order.total };
  const foreign = ordered ? runsOf(numbersOutside(ordered, read), Math.abs(step)) : read;
  // A counter that wraps has only the last half of its round as used.
  let reach = job.wrapTo === undefined ? Number.POSITIVE_INFINITY : roomFrom(job, job.first) / 2;
  for (const text of verdicts.pluck().iterate(opening.id, job.name, job.lane ?? null)) {
    const summary: RollSummary = JSON.parse(text);
    const runs = runsOn(summary, job);
    const end = runs.at(-1)?.[1];
    if (end === undefined) continue;
    const isBeforeOrder = summary.id <= (order?.afterRoll ?? 0);
    if (starts.length === 1 && !isBeforeOrder)
      starts.push(numberAt({ ...job, first: end }, 1), numberAt({ ...job, step: -step }, summary.count));
    if (summary.status === 'scrapped') continue;
    for (const [from, to] of runs.map((run): Run => [Math.min(...run), Math.max(...run)]))
      for (const [first, last] of isBeforeOrder ? foreign : read)
        if (first <= to && last >= from) used.push([Math.max(from, first), Math.min(to, last)]);
    reach -= summary.count;
    if (reach <= 0) break;
  }
  return { starts, used };
}

/** One less than the first id that is given out within the extent. */
function idBefore(db: Database, { firstEvent }: Extent, type: string, key: string): number {
  const sql =
    'SELECT payload ->> ? FROM events WHERE seq > ? AND type = ? AND payload ->> ? ORDER BY seq LIMIT 1';
  return (numberFrom(db, sql, key, firstEvent, type, key) ?? 1) - 1;
}

/** `jobs` are those of the extent's rolls, and `read` the numbers that it has. */
export function beginningOf(db: Database, extent: Extent, jobs: [Job, ...Job[]], read: number[]): Beginning {
  const [job] = jobs;
  const whole = wholeJobOf(job);
  const numberingIn = (own: Job): Pick<Beginning, 'starts' | 'used'> => {
    const numbers = own.lane ? read.filter((number) => (number - own.first) % own.step === 0) : read;
    return own.continues ? numberingOf(db, extent, own, runsOf(numbers, Math.abs(own.step))) : NO_NUMBERING;
  };
  const lanes = laneJobsOf(whole).map((own) =>
    numberingIn(jobs.find(({ lane }) => lane === own.lane) ?? own),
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
