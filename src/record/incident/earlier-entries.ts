/**
 * Finds what the ledger knew before an incident, as far as a replay needs it. Rolls that lie near a number that is read
 * keep their own entries. Of the others it matters only that their numbers are not due, so those are joined.
 */

import type { Database } from 'better-sqlite3';
import { fromSpans, type IndexSet, type Span } from '../../../machines/job/index-set.ts';
import { type Job, storedJobOf } from '../../../machines/job/job.ts';
import { laneJobsOf } from '../../../machines/job/lanes.ts';
import { numbersLeft } from '../../../machines/job/rolls.ts';
import { type CodeState, type Entry, isScrapped } from '../../../machines/ledger/entry.ts';
import { emptyLedger, numbersOf, withEntries } from '../../../machines/ledger/ledger.ts';
import type { Mention } from '../../../machines/ledger/lookup.ts';
import { formatOf, type Numbers } from '../../../machines/ledger/numbers.ts';
import { hullOf, memberOf } from '../../../machines/ledger/runs.ts';
import { groupBy } from '../../base/group.ts';
import { storedLedger } from '../ledger/read.ts';
import { readMentions } from '../reports/mentions.ts';
import type { EarlierEntry } from './entry-lines.ts';
import type { Extent } from './extent.ts';
import type { NumberRange } from './number-ranges.ts';
import { prepareTakeBack } from './past-entry.ts';
import { numberFrom } from './query.ts';
import { isStillRestored } from './starts.ts';

/** One of the incident's jobs, with its order, and those of its numbers that are read or named. */
export interface Reading {
  job: Job;
  read: NumberRange[];
}

/** Consecutive numbers that the ledger is asked about. */
interface Window {
  job: Job;
  numbers: Numbers;
  /** They lie within a roll's length of a number that is read. */
  isNear: boolean;
}

interface Found {
  entry: Entry;
  job?: Job;
  isNear: boolean;
}

/** `latest` are entries from the start of the incident. They say which round is meant if the counter wraps. */
function windowsOf({ job, read }: Reading, latest: Entry[]): Window[] {
  const ledger = withEntries(emptyLedger, latest);
  const window = (numbers: Numbers, margin: number): Window => {
    const [low, high] = hullOf(numbers);
    const widened = { ...numbers, start: low - margin, step: 1, count: high - low + 1 + 2 * margin };
    return { job, numbers: widened, isNear: margin > 0 };
  };
  const margin = job.count * Math.abs(job.step);
  const joined: NumberRange[] = [];
  for (const [first, last] of read) {
    const before = joined.at(-1);
    if (before && first - before[1] <= margin) before[1] = last;
    else joined.push([first, last]);
  }
  return [
    ...laneJobsOf(job).map((lane) =>
      window(numbersOf(ledger, lane, lane.first, numbersLeft(lane, lane.first)), 0),
    ),
    ...joined.map(([first, last]) =>
      window({ ...numbersOf(ledger, job, first, last - first + 1), step: 1 }, margin),
    ),
  ];
}

/** An entry of another list or format, as if its roll had been made with the numbers that the windows have for its codes. */
function translated(said: [Window, Mention][]): Entry {
  const [[{ numbers }, { entry }]] = said as [[Window, Mention]];
  const found = said
    .filter(([window]) => window.numbers.format === numbers.format)
    .flatMap(([{ numbers: window }, { state, spans }]) =>
      spans.map(([from, to]) => ({ state, from: window.start + from, to: window.start + to })),
    );
  const start = found.reduce((low, { from }) => Math.min(low, from), Number.POSITIVE_INFINITY);
  const count = found.reduce((high, { to }) => Math.max(high, to), start) - start;
  const setOf = (...states: CodeState[]): IndexSet =>
    fromSpans(
      found.flatMap(({ state, from, to }): Span[] =>
        states.includes(state) ? [[from - start, to - start]] : [],
      ),
      count,
    );
  return {
    ...{ ...entry, format: numbers.format, start, step: 1, count },
    on: setOf('held', 'shippable', 'scrapped'),
    unknown: setOf('unknown'),
    removed: setOf('removed'),
    missing: setOf('missing'),
    extras: [],
  };
}

async function entriesIn(db: Database, dataDir: string, windows: Window[]): Promise<Found[]> {
  const { mentions } = await readMentions(
    db,
    dataDir,
    windows.map(({ job, numbers }) => ({ job: storedJobOf(job), numbers })),
  );
  const all = windows.flatMap((window, at) =>
    (mentions[at] ?? []).map((one): [Window, Mention] => [window, one]),
  );
  return [...groupBy(all, ([, { entry }]) => entry.id).values()].map((said) => {
    const [[{ job }, { entry }]] = said;
    const own = windows.find(({ numbers }) => numbers.format === entry.format);
    const isNear = said.some(([window]) => window.isNear);
    return own ? { entry, job: own.job, isNear } : { entry: translated(said), job, isNear };
  });
}

/** The earlier entries that the incident's events are about. The replay needs their whole verdicts to repeat those events. */
function entriesNamed(db: Database, { opening, firstEvent, lastEvent }: Extent): Entry[] {
  const ledger = storedLedger(db);
  const named = db
    .prepare<[number, number, number], [number | null, string | null]>(
      `SELECT DISTINCT roll, iif(roll IS NULL, coalesce(payload ->> 'label', payload ->> 'uid'), NULL) FROM events
       WHERE seq BETWEEN ? AND ? AND (+roll < ? OR payload ->> 'action' = 'settle')`,
    )
    .raw()
    .all(firstEvent, lastEvent, opening.id);
  const withoutRoll = 'SELECT id FROM ledger WHERE id < 0 AND uid = ?';
  return named.flatMap(([roll, uid]) => ledger.entry(roll ?? numberFrom(db, withoutRoll, uid) ?? 0) ?? []);
}

/**
 * No event says when the codes of a lost roll became unknown. That has happened once the line has gone on past them,
 * either to another order or to one of the rolls in `passed`.
 */
function wasLostBefore(lost: Entry, passed: Entry[], opening: Entry | undefined, openingId: number): boolean {
  const afterRoll = lost.job.order?.afterRoll;
  const isSameOrder = ({ series, job }: Entry): boolean =>
    series === lost.series && job.order?.afterRoll === afterRoll;
  if (opening === undefined || !isSameOrder(opening)) return (afterRoll ?? 0) < openingId;
  const isBeyond = (entry: Entry): boolean => (entry.start - lost.start) * lost.step > 0;
  return passed.some((entry) => isSameOrder(entry) && entry.job.lane === lost.job.lane && isBeyond(entry));
}

/** A list may be a customer's secret, so a verdict keeps only what the rules ask about, which includes no code. */
function brief(entry: Entry): EarlierEntry {
  const { uid, lane, status, isTakenOff } = entry.verdict;
  return { ...entry, verdict: { uid, lane, status, isTakenOff } };
}

/** Joins rolls that follow each other. Their numbers count as removed, so that they are neither due nor duplicates. */
function joinFar(entries: Entry[]): EarlierEntry[] {
  const runOf = ({ series, format, step, job }: Entry): string =>
    JSON.stringify([series, format, step, job.first, job.lane, job.order?.afterRoll]);
  return [...groupBy(entries, runOf).values()].flatMap((run) => {
    const joined: EarlierEntry[] = [];
    for (const entry of run) {
      const last = joined.at(-1);
      const before = last && memberOf(last, last.count) === entry.start ? joined.pop() : undefined;
      joined.push({
        ...{ ...entry, start: before?.start ?? entry.start, count: (before?.count ?? 0) + entry.count },
        ...{ on: false, unknown: false, removed: true, missing: false, extras: [] },
        verdict: { lane: entry.verdict.lane },
      });
    }
    return joined;
  });
}

export async function earlierEntries(
  db: Database,
  dataDir: string,
  extent: Extent,
  readings: Reading[],
): Promise<EarlierEntry[]> {
  const { id: openingId } = extent.opening;
  const ledger = storedLedger(db);
  const lanes = readings[0]?.job.lanes?.count ?? 1;
  const entriesAt = (first: number): Entry[] =>
    Array.from({ length: lanes }, (_, at) => (first + at > 0 && ledger.entry(first + at)) || []).flat();
  const latest = entriesAt(openingId - lanes);
  const opening = ledger.entry(openingId);
  const named = entriesNamed(db, extent);
  const windows = readings.flatMap((reading) => windowsOf(reading, opening ? [opening] : latest));
  const jobOf = ({ format }: Entry): Job | undefined =>
    readings.find(({ job }) => formatOf(job) === format)?.job;
  const found = new Map<number, Found>();
  for (const entry of [...latest, ...named]) found.set(entry.id, { entry, job: jobOf(entry), isNear: true });
  for (const one of await entriesIn(db, dataDir, windows))
    found.set(one.entry.id, { ...one, isNear: one.isNear || found.has(one.entry.id) });

  const takeBack = prepareTakeBack(db, extent.firstEvent);
  const earlier = [...found.values()]
    .filter(({ entry }) => entry.id < openingId)
    .sort((one, other) => one.entry.id - other.entry.id)
    .map(({ entry, job }) => takeBack(entry, job));
  // Just after a restore, it is the incident's own first rolls that show which codes have been lost.
  const firstRolls = isStillRestored(db, extent) ? [] : entriesAt(openingId);
  const passed = [...earlier.filter(({ id }) => id > 0), ...firstRolls];
  const known = earlier.filter((entry) => entry.id > 0 || wasLostBefore(entry, passed, opening, openingId));
  const isFar = (entry: Entry): boolean => entry.id > 0 && !found.get(entry.id)?.isNear && !isScrapped(entry);
  const own = known
    .filter((entry) => !isFar(entry))
    .map((entry): EarlierEntry => {
      const { id, ...verdict } = entry.verdict;
      return named.some((other) => other.id === entry.id) ? { ...entry, verdict } : brief(entry);
    });
  return [...joinFar(known.filter(isFar)), ...own].sort((one, other) => one.id - other.id);
}
