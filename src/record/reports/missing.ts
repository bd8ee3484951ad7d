/** Where along a roll the stickers lie that its verdict has as missing or removed. The verdict gives them as codes. */

import type { Database } from 'better-sqlite3';
import { type Job, numberAt, stepsTo } from '../../../machines/job/job.ts';
import { mayBeMissedRead } from '../../../machines/job/reasons.ts';
import type { RollSummary } from '../../../machines/roll/summary.ts';
import { rowsInList } from '../../settings/jobs/list-rows.ts';
import type { savedJob } from '../checkpoint/saved-job.ts';
import { earliestOf, type Lookup, numberOfCode } from './code-places.ts';
import type { Found, Stretch } from './findings.ts';

type SavedJob = ReturnType<typeof savedJob.parse>;

/** A map is under 1,000 dots wide, so more could not be told apart. */
const MAX_STRETCHES = 500;

/** The codes whose positions the roll's events give, the latest last. */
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

/** Null for a list whose copy has been deleted. */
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

/** The job on record is as the roll opened, but numbers that continue may then have begun elsewhere. */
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

/** Joins those that touch, and then those that lie closest, until few enough are left. */
function joined(stretches: Stretch[]): Stretch[] {
  stretches.sort(([one], [other]) => one - other);
  const gaps = stretches.slice(1).map(([from], before) => from - (stretches[before]?.[1] ?? 0));
  const widest = new Set(
    [...gaps.keys()]
      .filter((at) => (gaps[at] ?? 0) > 1)
      .sort((one, other) => (gaps[other] ?? 0) - (gaps[one] ?? 0))
      .slice(0, MAX_STRETCHES - 1),
  );
  const all: Stretch[] = [];
  for (const [at, [from, to]] of stretches.entries()) {
    const last = all.at(-1);
    if (last && !widest.has(at - 1)) last[1] = Math.max(last[1], to);
    else all.push([from, to]);
  }
  return all;
}

/** Gives the position of the verdict's first code, and of the ends of its ranges. */
async function positionsOf(
  db: Database,
  dataDir: string,
  summary: RollSummary,
  found: Found,
): Promise<Lookup> {
  const { codes: digest, ...job }: SavedJob = JSON.parse(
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

/** A roll with no marker may have been joined part of the way along. */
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
