/**
 * Lists and counters are compared by their printed numbers, but the ledger gives each round of a counter that wraps
 * numbers of its own. This decides which round is meant: as within one format, a code is a duplicate for half a round.
 */

import type { StoredJob } from '../../../machines/job/job.ts';
import type { Entry } from '../../../machines/ledger/entry.ts';
import { type Ledger, latestEntry } from '../../../machines/ledger/ledger.ts';
import { formatOf, roundOf, seriesOf } from '../../../machines/ledger/numbers.ts';
import { meet, memberOf, type Pairing, pick, type Run } from '../../../machines/ledger/runs.ts';
import type { Hull, Pairings } from './pairings.ts';

/** Some printed numbers, and what must be added to them to get the ledger's. */
type Piece = Run & { shift: number };

const FIRST_ROUND: Piece[] = [{ start: 0, step: 1, count: Number.MAX_SAFE_INTEGER, shift: 0 }];

/** Where the job's counter stood when the other job's latest roll was made. If that has none, it is where it stands now. */
function endAt(ledger: Ledger, job: StoredJob, other: StoredJob): number | undefined {
  const isOf = (one: StoredJob, { series, format }: Entry): boolean =>
    format === formatOf(one) && series === seriesOf(one);
  const before = latestEntry(ledger, (entry) => isOf(other, entry))?.id ?? Number.POSITIVE_INFINITY;
  const latest = latestEntry(ledger, (entry) => entry.id < before && isOf(job, entry));
  return latest && memberOf(latest, latest.count);
}

function piecesOf(ledger: Ledger, job: StoredJob, other: StoredJob): Piece[] {
  const round = roundOf(job);
  const end = round === 0 ? undefined : endAt(ledger, job, other);
  if (end === undefined) return FIRST_ROUND;
  const [direction, lowest] = [Math.sign(job.step), job.wrapTo ?? 0];
  const shiftOf = (number: number): number =>
    direction * round * Math.max(0, direction * Math.round((end - number) / round));
  // The numbers up to this one are nearest in one round, and those after it in the round next to that.
  const turn = lowest + ((((Math.floor(end - round / 2) - lowest) % round) + round) % round);
  const hulls: Hull[] = [
    [0, lowest - 1],
    [lowest, turn],
    [turn + 1, lowest + round - 1],
  ];
  return hulls
    .filter(([low, high]) => low <= high)
    .map(([low, high]) => ({
      start: low,
      step: 1,
      count: high - low + 1,
      // A counter may start below `wrapTo`, but it never comes back there.
      shift: low < lowest ? 0 : shiftOf(low),
    }));
}

/** The part of a pairing whose numbers on one side lie in the piece, with the ledger's numbers on that side. */
function cut(pairing: Pairing | null, side: 0 | 1, piece: Piece): Pairing | null {
  const [indexes] = (pairing && meet(pairing[side], piece)) ?? [];
  if (!pairing || !indexes) return null;
  const part: Pairing = [pick(pairing[0], indexes), pick(pairing[1], indexes)];
  part[side].start += piece.shift;
  return part;
}

const printedIn = ({ start, count, shift }: Piece, [low, high]: Hull): Hull => [
  Math.max(start, low - shift),
  Math.min(start + count - 1, high - shift),
];

/** Turns pairings of printed numbers into pairings of the ledger's numbers. */
export function inRounds(printed: Pairings, from: StoredJob, to: StoredJob, ledger: Ledger): Pairings {
  const [ourPieces, theirPieces] = [piecesOf(ledger, from, to), piecesOf(ledger, to, from)];
  if (ourPieces === FIRST_ROUND && theirPieces === FIRST_ROUND) return printed;
  return function* (ourHull, theirHull) {
    for (const ours of ourPieces)
      for (const theirs of theirPieces) {
        const hulls = [printedIn(ours, ourHull), printedIn(theirs, theirHull)] as const;
        if (hulls.some(([low, high]) => low > high)) continue;
        for (const pairing of printed(...hulls)) {
          const part = cut(cut(pairing, 0, ours), 1, theirs);
          if (part) yield part;
        }
      }
  };
}
