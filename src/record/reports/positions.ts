/** Works out positions on a roll from its verdict, which names the missing and removed stickers only by their codes. */

import type { Database } from 'better-sqlite3';
import { numberOfCode } from '../../../machines/job/codes.ts';
import { type Job, numberAt, stepsTo } from '../../../machines/job/job.ts';
import { mayBeMissedRead } from '../../../machines/job/reasons.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import { rowsInList } from '../../settings/jobs/list-rows.ts';
import type { savedJob } from '../checkpoint/saved-job.ts';
import { earliestOf, type Lookup } from './code-numbers.ts';
import type { Fault, Found, Stretch } from './findings.ts';

type StoredJob = ReturnType<typeof savedJob.parse>;

/** The roll map is less than 1,000 dots wide, so it could not show more stretches apart from each other. */
const MAX_STRETCHES = 500;

/** The codes whose positions are known from the roll's events. Of two entries for one code, the later one counts. */
function landmarksOf({ faults, cuts, peeled }: Found, count: number): [code: string, position: number][] {
  return [
    ...faults.flatMap(({ reason, expected, range, position }): [string, number][] => {
      if (reason === 'short-roll' && range)
        return [
          [range[0], position],
          [range[1], count],
        ];
      return expected && mayBeMissedRead(reason) ? [[expected, position]] : [];
    }),
    ...[...cuts, ...peeled].flatMap(
      ({ range, position, until }) =>
        range?.map((code, end): [string, number] => [code, end ? (until ?? position) : position]) ?? [],
    ),
  ];
}

/**
 * Returns a function that gives a code's number. It returns null if the job has a list whose stored copy has been
 * deleted.
 */
async function numbersOf(
  job: Job,
  digest: string | undefined,
  codes: string[],
  dataDir: string,
): Promise<Lookup | null> {
  if (!digest) return (code) => numberOfCode(job, code);
  const rows = await rowsInList(dataDir, digest, codes).catch(() => null);
  return rows && ((code) => rows.get(code));
}

/**
 * The number at position 1 of the roll. The stored job is as it was when the roll opened. If its numbers continue from
 * roll to roll, the roll may then have begun with another number.
 */
function firstNumberOf(
  job: Job,
  summary: RollSummary,
  landmarks: [string, number][],
  numberOf: Lookup,
): number {
  if (!job.continues) return job.first;
  if (summary.marker !== null || summary.unread === 0) return earliestOf(job, summary, numberOf);
  for (const [code, position] of landmarks.toReversed()) {
    const number = numberOf(code);
    if (number !== undefined) return numberAt({ ...job, first: number, step: -job.step }, position - 1);
  }
  return job.first;
}

/** Joins stretches that touch. If more than `MAX_STRETCHES` are left, it also joins those that lie closest together. */
function joined(stretches: Stretch[]): Stretch[] {
  stretches.sort(([a], [b]) => a - b);
  const gaps = stretches.slice(1).map(([from], before) => from - (stretches[before]?.[1] ?? 0));
  const widest = new Set(
    [...gaps.keys()]
      .filter((index) => (gaps[index] ?? 0) > 1)
      .sort((a, b) => (gaps[b] ?? 0) - (gaps[a] ?? 0))
      .slice(0, MAX_STRETCHES - 1),
  );
  const all: Stretch[] = [];
  for (const [index, [from, to]] of stretches.entries()) {
    const last = all.at(-1);
    if (last && !widest.has(index - 1)) last[1] = Math.max(last[1], to);
    else all.push([from, to]);
  }
  return all;
}

/**
 * Returns a function that gives the position of the verdict's first code, and of each code at an end of one of its
 * ranges.
 */
async function positionsOf(
  db: Database,
  dataDir: string,
  summary: RollSummary,
  found: Found,
): Promise<Lookup> {
  const { codes: digest, ...job }: StoredJob = JSON.parse(
    String(db.prepare('SELECT job FROM rolls WHERE id = ?').pluck().get(summary.id)),
  );
  const landmarks = landmarksOf(found, summary.count);
  const known = new Map(landmarks);
  const codes = [summary.missing, summary.removed, [...known.keys()], summary.firstCode ?? []].flat(2);
  const numberOf = await numbersOf(job, digest, codes, dataDir);
  const first = numberOf ? firstNumberOf(job, summary, landmarks, numberOf) : 0;
  return (code) => {
    const number = numberOf?.(code);
    return number === undefined ? known.get(code) : stepsTo({ ...job, first }, number) + 1;
  };
}

/** The positions of the stickers that are missing or have been removed, in their order on the roll. */
export async function missingOf(
  db: Database,
  dataDir: string,
  summary: RollSummary | null,
  found: Found,
): Promise<Stretch[]> {
  const ranges = summary ? [...summary.missing, ...summary.removed] : [];
  if (summary === null || ranges.length === 0) return [];
  const positionOf = await positionsOf(db, dataDir, summary, found);
  return joined(
    ranges.flatMap((range): Stretch[] => {
      const [from, to] = range.map(positionOf);
      const [start, end] = [from ?? to, to ?? from];
      return start === undefined || end === undefined ? [] : [[start, end]];
    }),
  );
}

/**
 * The first position that the scanner saw. It is 1, unless the roll has no marker and checking began part of the way
 * along it.
 */
export async function firstPositionOf(
  db: Database,
  dataDir: string,
  summary: RollSummary,
  found: Found,
): Promise<number> {
  const { marker, unread, firstCode, removed } = summary;
  if (marker !== null || unread === 0) return 1;
  const positionOf = await positionsOf(db, dataDir, summary, found);
  const positions = [firstCode, removed[0]?.[0]].flatMap((code) => (code ? (positionOf(code) ?? []) : []));
  return positions.length > 0 ? Math.min(...positions, unread + 1) : 1;
}

/** Gives each marked defect its position counted from the outside of the roll, where the last sticker is 1. */
export function withFromEnd(
  faults: Fault[],
  { count, unread }: RollSummary,
  firstPosition: number,
  missingAt: readonly Stretch[],
): Fault[] {
  let last = firstPosition - 1 + count - unread;
  // Numbers that are missing at the end of a short roll take up no room on it.
  for (const [from, to] of missingAt.toReversed()) if (from <= last && to >= last) last = from - 1;
  return faults.map((fault) =>
    fault.marked ? { ...fault, fromEnd: Math.max(1, last - fault.position + 1) } : fault,
  );
}
