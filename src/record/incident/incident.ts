/**
 * Writes an incident file: a stored roll as input for `rollcall replay`, together with its job and all else that the
 * replay needs.
 */

import type { Database } from 'better-sqlite3';
import { actions } from '../../../machines/actions/table.ts';
import { type CodeList, type Job, numberAt, storedJobOf } from '../../../machines/job/job.ts';
import { message } from '../../../machines/message.ts';
import { problemOf, UserError } from '../../base/errors.ts';
import { stickersIn } from '../../codes/row.ts';
import { namedSticker, toSticker } from '../../codes/sticker.ts';
import { english } from '../../locales/english.ts';
import { recallList } from '../../settings/jobs/library.ts';
import { loadSavedJob, savedJob } from '../checkpoint/saved-job.ts';
import { laneReadsOf } from '../journal/lane-reads.ts';
import type { RollRow } from '../reports/rows.ts';
import { beginningOf } from './beginning.ts';
import { type Extent, extentOf } from './extent.ts';
import type { ListPart } from './forms.ts';
import { rangesOf } from './number-ranges.ts';
import { numberFrom } from './query.ts';
import { sourceOf } from './source-job.ts';
import { withStandstills } from './standstills.ts';
import { inOrder, type StoredScan, scansOf, standstillsFrom, type Turn, turnsOf } from './steps.ts';

/** This many codes of a list go on one line, which keeps the line within the length that `replay` accepts. */
const CODES_PER_LINE = 100;
const CHUNK_LENGTH = 65_536;

interface RollJob {
  job: Job;
  source: Job;
  firstEvent: number;
}

async function listOf(dataDir: string, digest: string): Promise<CodeList> {
  return recallList(dataDir, digest).catch((error: unknown) => {
    throw new UserError(message('report.incidentListGone', { problem: problemOf(error) }));
  });
}

async function jobsOf(db: Database, dataDir: string, { opening, lastEvent }: Extent): Promise<RollJob[]> {
  const sql = 'SELECT id, job, first_event FROM rolls WHERE id >= ? AND first_event <= ? ORDER BY id';
  const lists = new Map<string, CodeList>();
  const jobs: RollJob[] = [];
  for (const [id, text, firstEvent] of db
    .prepare<unknown[], [number, string, number]>(sql)
    .raw()
    .all(opening.id, lastEvent)) {
    const saved = savedJob.parse(JSON.parse(text));
    if (saved.codes && !lists.has(saved.codes)) lists.set(saved.codes, await listOf(dataDir, saved.codes));
    const job = loadSavedJob(saved, lists);
    jobs.push({ job, source: sourceOf(db, id, job), firstEvent });
  }
  return jobs;
}

/** The fields in which a command can name a sticker. */
const CODE_FIELDS = Object.values(actions).flatMap(({ fields }) =>
  Object.entries(fields).flatMap(([name, { kind }]) =>
    kind === 'sticker' || kind === 'numberOrCode' ? name : [],
  ),
);

/** The job's numbers that were read in the extent, or that a command in it names. */
function* numbersIn(db: Database, extent: Extent, turns: Turn[], job: Job): Generator<number> {
  for (const { text } of scansOf(db, extent)) {
    for (const { kind, number } of stickersIn({ text }, job)) if (kind === 'enumerated') yield number;
  }
  for (const code of turns.flatMap(({ input }) => CODE_FIELDS.map((name) => input?.[name]))) {
    const sticker = typeof code === 'string' && namedSticker(code, job);
    if (sticker && sticker.kind === 'enumerated') yield sticker.number;
  }
}

/**
 * The `list` lines of the file. A list may be a customer's secret, so they hold only the rows that were read, the first
 * and last row of each roll, and the neighbours of these.
 */
function* partsOf(list: CodeList, job: Job, read: number[], firsts: number[]): Generator<{ list: ListPart }> {
  const ends = firsts.flatMap((first) => [
    first,
    Math.min(list.size, Math.max(1, numberAt({ ...job, first }, job.count - 1))),
  ]);
  const rows = [...read, ...ends].flatMap((row) => [row - job.step, row, row + job.step]);
  const { digest, size } = list;
  for (const [first, last] of rangesOf(
    rows.filter((row) => row >= 1 && row <= size),
    1,
  )) {
    for (let row = first; row <= last; row += CODES_PER_LINE) {
      const length = Math.min(CODES_PER_LINE, last - row + 1);
      yield {
        list: { digest, size, row, codes: Array.from({ length }, (_, index) => list.codeOf(row + index)) },
      };
    }
  }
}

/**
 * Two jobs for which this gives the same text are the same job. If the numbers continue, each roll stores its own
 * `first` and `count`, so those are ignored.
 */
function identityOf(job: Job): string {
  return JSON.stringify({ ...storedJobOf(job), ...(job.continues && { first: 0, count: 0, total: 0 }) });
}

/**
 * Whether the scanner had reported this bad scan as incomplete. The journal does not store that, so it is inferred:
 * either the text would be a good code, or every lane got the whole text as its code.
 */
function isGarbled(db: Database, { seq, text }: StoredScan, jobs: Job[]): boolean {
  const reads = jobs.some(({ lanes }) => lanes) ? laneReadsOf(db, seq) : [];
  if (reads.length > 0)
    return text !== '' && reads.length > 1 && reads.every(([, , laneText]) => laneText === text);
  return jobs.every((job) => toSticker({ text }, job, 0, 0).kind !== 'bad');
}

function scanInput(db: Database, scan: StoredScan, jobs: Job[]): object {
  return {
    scan: scan.text,
    ...(scan.kind === 'bad' && isGarbled(db, scan, jobs) && { problem: english('replay.garbled') }),
  };
}

function* inputsOf(db: Database, extent: Extent, turns: Turn[], rolls: RollJob[]): Generator<object> {
  const jobs = rolls.map(({ job }) => job);
  const [opening] = rolls as [RollJob];
  let { job } = opening;
  const read = job.continues ? [...numbersIn(db, extent, turns, job)] : [];
  const begin = beginningOf(db, extent, [job, ...jobs.slice(1)], read);
  const starts = (begin.lanes ?? [begin]).flatMap((lane) => lane.starts);
  const listed = new Map(jobs.map((rollJob) => [rollJob.codes, rollJob]));
  for (const [list, listJob] of listed) {
    if (list === undefined) continue;
    const jobsOfList = jobs.filter(({ codes }) => codes === list);
    const firsts = jobsOfList.flatMap((roll) => [roll.first, numberAt(roll, roll.count - 1)]);
    const numbers = [...numbersIn(db, extent, turns, listJob)];
    yield* partsOf(list, jobsOfList[0] ?? listJob, numbers, [...firsts, ...starts, ...numbers.slice(0, 2)]);
  }
  let hasOrder = job.order !== undefined;
  job = opening.source;
  yield { job: storedJobOf(job) };
  yield { begin };

  const brakeMs = numberFrom(db, "SELECT value ->> 'brakeMs' FROM settings WHERE scope = 'line'") ?? 0;
  for (const step of withStandstills(inOrder(scansOf(db, extent), turns), brakeMs, standstillsFrom(db))) {
    if ('verdict' in step) {
      yield scanInput(db, step, jobs);
      continue;
    }
    const { turn, input, order } = step;
    const name = String(input?.job ?? job.name);
    const isSelected = input?.action === 'select-job';
    if (turn === 'restart' || isSelected || name !== job.name) {
      // A restart or a change of job reads the job's file again. What the file then said is known from the next roll's
      // stored job.
      const next = rolls.find(({ firstEvent }) => firstEvent > order)?.source ?? job;
      const fresh = next.name === name ? next : { ...job, name };
      // While an order ran, the stored job had the order's first number in place of its own, so the job is given again.
      if (identityOf(fresh) !== identityOf(job) || (isSelected && hasOrder)) {
        job = fresh;
        yield { job: storedJobOf(job) };
      }
    }
    hasOrder = input?.action === 'start-order' || (hasOrder && !isSelected);
    if (input) yield input;
  }
}

function* chunksOf(inputs: Iterable<object>): Generator<string> {
  let chunk = '';
  for (const input of inputs) {
    chunk += `${JSON.stringify(input)}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

/** Call it within a transaction. The scans are read later, as the caller goes through the content. */
export async function incidentOf(db: Database, dataDir: string, roll: RollRow): Promise<Iterable<string>> {
  const extent = extentOf(db, roll);
  return chunksOf(inputsOf(db, extent, turnsOf(db, extent), await jobsOf(db, dataDir, extent)));
}

/** The incident files of several rolls in one, with a `reset` line between each and the next. */
export async function* incidentsOf(db: Database, dataDir: string, rolls: RollRow[]): AsyncGenerator<string> {
  for (const [index, roll] of rolls.entries()) {
    if (index > 0) yield '{"reset":true}\n';
    db.exec('BEGIN');
    yield* await incidentOf(db, dataDir, roll).finally(() => db.exec('ROLLBACK'));
  }
}
