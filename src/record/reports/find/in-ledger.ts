/** Looks a code up in the ledger, in every series and format. Each format is asked for itself, so no bridge is needed. */

import type { Database } from 'better-sqlite3';
import { indexInRoll, type StoredJob } from '../../../../machines/job/job.ts';
import { laneJobsOf, wholeJobOf } from '../../../../machines/job/lanes.ts';
import { accountFrom } from '../../../../machines/ledger/account.ts';
import { codeStates, rollIdOf } from '../../../../machines/ledger/entry.ts';
import { type Mention, mentionsOf } from '../../../../machines/ledger/lookup.ts';
import { roundOf, seriesOf } from '../../../../machines/ledger/numbers.ts';
import { single } from '../../../../machines/ledger/runs.ts';
import { savedJob } from '../../checkpoint/saved-job.ts';
import type { BookedJob } from '../../ledger/packed.ts';
import { storedLedger } from '../../ledger/read.ts';
import type { Found, PartResult } from './found.ts';
import { type CodeReader, counting, type Reading } from './readings.ts';

/** Of a counter that wraps, this many rounds are searched, from the latest back. */
const MAX_ROUNDS = 10_000;
/** A code that no roll has is looked for in this many of the latest orders. Each lane of an order counts as one. */
const MAX_ORDERS = 10_000;

/** `age` counts the later rounds of a wrapping counter that have the code too. */
type Hit = Mention & { age: number; code: string };

/** The ledger's numbers that are printed as this number, from the latest round back. */
function* roundsOf(db: Database, book: BookedJob, number: number): Generator<number> {
  const { job } = book;
  const round = Math.sign(job.step) * roundOf(job);
  if (round !== 0 && number >= (job.wrapTo ?? 0)) {
    const [low, high] = storedLedger(db).extentOf(book);
    const latest = Math.ceil(((round > 0 ? high : low) - number) / round);
    for (let rounds = latest; rounds > 0; rounds--) yield number + rounds * round;
  }
  yield number;
}

function hitsIn(db: Database, book: BookedJob, { code, number }: Reading): [Hit[], isCut: boolean] {
  const hits: Hit[] = [];
  let [age, rounds] = [0, 0];
  for (const start of roundsOf(db, book, number)) {
    if (++rounds > MAX_ROUNDS) return [hits, true];
    const numbers = { series: book.series, format: book.format, ...single(start) };
    const mentions = [...mentionsOf(storedLedger(db).overlapping(numbers), numbers)];
    for (const mention of mentions) hits.push({ ...mention, age, code });
    if (mentions.length > 0) age++;
  }
  return [hits, false];
}

/** Puts the hit that decides the code's state first. Of rolls that give it the same state, the latest comes first. */
function ranked(hits: Hit[]): Hit[] {
  const rounds = new Map<string, Hit[]>();
  const roundOfHit = ({ age, entry }: Hit): Hit[] => {
    const key = `${age} ${entry.series}`;
    if (!rounds.has(key)) rounds.set(key, []);
    return rounds.get(key) as Hit[];
  };
  for (const hit of hits) roundOfHit(hit).push(hit);
  // The account does not count a code as missing from one roll while the next is about to supply it.
  const counted = [...rounds.values()].flatMap((round) =>
    accountFrom(round, 1).coming ? round.filter(({ state }) => state !== 'missing') : round,
  );
  return counted.sort(
    (one, other) =>
      one.age - other.age ||
      codeStates.indexOf(one.state) - codeStates.indexOf(other.state) ||
      other.entry.id - one.entry.id,
  );
}

const dueIn = ({ order }: StoredJob): Found => ({
  roll: null,
  uid: null,
  order: order?.name ?? null,
  state: 'due',
});

function foundOf({ entry, state }: Hit): Found {
  if (state === 'due') return dueIn(entry.job);
  return { roll: rollIdOf(entry), uid: entry.verdict.uid, order: entry.verdict.order ?? null, state };
}

const parsed = (text: string): StoredJob => savedJob.parse(JSON.parse(text));

/** Whether a number is one of the job's order, or of its total, in any lane. */
function isPlanned(job: StoredJob, number: number): boolean {
  return laneJobsOf(wholeJobOf(counting(job))).some(
    (lane) => indexInRoll({ ...lane, count: lane.total ?? 0 }, number) >= 0,
  );
}

/** The jobs of a book whose orders may have the number. Parsing a job is slow, so SQLite leaves out the others. */
function ordersNear(db: Database, { book }: BookedJob, number: number): StoredJob[] {
  return db
    .prepare<[object], string>(
      `SELECT value FROM jobs
       WHERE id > (SELECT max(id) FROM jobs) - ${MAX_ORDERS} AND book = @book AND order_name IS NOT NULL
         AND (@number - (value ->> 'first')) / (value ->> 'step') BETWEEN 0 AND value ->> 'total'
       ORDER BY id DESC`,
    )
    .pluck()
    .all({ book, number })
    .map(parsed);
}

/** The job that the line has selected. It is the only trace of an order that has no roll yet. */
function selectedJob(db: Database): StoredJob[] {
  const text = db.prepare<[], string | null>("SELECT value -> '$.jobs[0]' FROM memory").pluck().get();
  return text ? [parsed(text)] : [];
}

export async function findInLedger(db: Database, reader: CodeReader): Promise<PartResult> {
  const read: [BookedJob, Reading][] = [];
  for (const book of storedLedger(db).books()) {
    const reading = await reader.read(book.job);
    if (reading) read.push([book, reading]);
  }
  const results = read.map(([book, reading]) => hitsIn(db, book, reading));
  const hits = ranked(results.flatMap(([some]) => some));
  const found = hits.map(foundOf);
  let code = hits[0]?.code;

  // A counter that wraps may have the code due again, although the rolls of an earlier order have had it.
  const hasRun = (job: StoredJob): boolean =>
    hits.some(
      ({ entry }) =>
        entry.series === seriesOf(job) && (roundOf(job) === 0 || entry.verdict.order === job.order?.name),
    );
  const orders = read.flatMap(([book, { number }]) => (hasRun(book.job) ? [] : ordersNear(db, book, number)));
  for (const job of [...selectedJob(db), ...orders]) {
    const reading = job.total === undefined || hasRun(job) ? null : await reader.read(job);
    if (reading === null || !isPlanned(job, reading.number)) continue;
    const due = dueIn(job);
    if (!found.some(({ order, state }) => order === due.order && state === 'due')) found.push(due);
    code ??= reading.code;
  }
  return { code, found, isIncomplete: results.some(([, isCut]) => isCut) };
}
