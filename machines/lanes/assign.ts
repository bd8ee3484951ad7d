/**
 * Gives each code of a row to a lane. A reader may send them in any order, so this goes by the numbers that each lane
 * expects.
 */

import type { Job } from '../job/job.ts';
import { stepsTo } from '../job/job.ts';
import { rowsOf } from '../job/lanes.ts';
import type { Sticker } from '../job/sticker.ts';
import { message } from '../message.ts';
import { type Context, currentJob } from '../roll/context.ts';
import { rollsOf } from '../roll/recent-rolls.ts';
import { stretchesOf } from '../roll/web-order.ts';
import { shareMarkers } from './markers.ts';

/** A sticker for each lane, beginning with lane 1. A lane whose code is missing has none. */
export type Row = (Sticker | undefined)[];

/** The lane that a number is printed for, counted from 0. It is -1 for a number that belongs to no lane. */
export function ownerOf(lanes: readonly Context[], number: number): number {
  const isOf = (source: Job): boolean => {
    const row = stepsTo(source, number);
    return Number.isInteger(row) && row >= 0 && row < rowsOf(source);
  };
  const owner = lanes.findIndex(({ roll, job }) => isOf(roll?.source ?? job));
  // One web may carry two orders, and be wound back and forth between them.
  const isOfOtherOrder = (lane: Context): boolean =>
    lane.job.order !== undefined &&
    (isOf(lane.job) ||
      rollsOf(lane).some(
        ({ id, source }) => isOf(source) && stretchesOf(lane.webOrder).some(({ roll }) => roll === id),
      ));
  return owner >= 0 ? owner : lanes.findIndex(isOfOtherOrder);
}

/** The number that lane `at` should have in the row in which lane `from` has this sticker. */
export function numberBeside(lane: Context, at: number, { number }: Sticker, from: number): number {
  return number + (at - from) * (currentJob(lane).lanes?.offset ?? 0);
}

/** How many rows lie between a number and the one that a lane has due. */
function rowsFromDue(lane: Context, { number }: Sticker): number {
  const rows = stepsTo(currentJob(lane), number) - (lane.roll?.tally.next ?? 0);
  return Number.isInteger(rows) ? Math.abs(rows) : Number.POSITIVE_INFINITY;
}

/** Whether this sticker has shown a defect in this lane before. A forward pass must then find it in the same lane. */
function wasFoundIn(lane: Context, { kind, number, code }: Sticker): boolean {
  if (rollsOf(lane).every(({ defects }) => defects === 0)) return false;
  return stretchesOf(lane.webOrder).some(
    (one) =>
      one.judgedAs !== 'sound' &&
      one.length > 0 &&
      one.kind === kind &&
      (kind === 'bad' ? one.code === code : one.number === number),
  );
}

/**
 * Gives each number to the lane that it is printed for. If the row has several numbers of one lane, that lane takes the
 * one that matches the other lanes' numbers, or else the one nearest to what it expects.
 */
function giveNumbers(lanes: readonly Context[], codes: readonly Sticker[], row: Row): void {
  const candidates: { sticker: Sticker; at: number; lane: Context; first: number }[] = [];
  for (const sticker of codes) {
    const at = sticker.kind === 'enumerated' ? ownerOf(lanes, sticker.number) : -1;
    const lane = lanes[at];
    if (lane) candidates.push({ sticker, at, lane, first: numberBeside(lane, 0, sticker, at) });
  }
  const ranked = candidates
    .map((candidate) => ({
      candidate,
      peers: candidates.reduce(
        (sum, { at, first }) => sum + Number(first === candidate.first && at !== candidate.at),
        0,
      ),
      rows: rowsFromDue(candidate.lane, candidate.sticker),
    }))
    .sort((one, other) => other.peers - one.peers || one.rows - other.rows);
  for (const { candidate, peers } of ranked) {
    if (row[candidate.at]) continue;
    // A stray stays in the lane where it was found before, even if the lane that it is printed for has no read.
    const isStray =
      peers === 0 &&
      codes.length > 1 &&
      (ranked[0]?.peers ?? 0) > 0 &&
      lanes.some((lane, at) => at !== candidate.at && !row[at] && wasFoundIn(lane, candidate.sticker));
    if (!isStray) row[candidate.at] = candidate.sticker;
  }
}

/**
 * Chooses a lane for a code that no lane expects: the one that has no code yet, or the likeliest if there are several.
 * `field` is the code's turn in the scan. Returns -1 if every lane has a code.
 */
function laneForLeftOver(lanes: readonly Context[], row: Row, sticker: Sticker, field: number): number {
  const free = lanes.flatMap((lane, at) => (row[at] ? [] : [{ lane, at }]));
  if (free.length < 2) return free[0]?.at ?? -1;
  const isNext = ({ lane }: { lane: Context }): boolean =>
    sticker.kind === 'enumerated' && rowsFromDue(lane, sticker) === 0;
  const chosen =
    free.find(({ lane }) => wasFoundIn(lane, sticker)) ??
    free.find(isNext) ??
    free.find(({ at }) => at >= field) ??
    free.at(-1);
  return chosen?.at ?? -1;
}

/**
 * For a row with more codes than lanes. Nothing says which of them is really on the web, so the lane that the surplus
 * code is printed for gets a bad code. If it is printed for none, every lane does.
 */
function rejectSurplus(lanes: readonly Context[], row: Row, surplus: Sticker, codes: number): void {
  const owner = surplus.kind === 'enumerated' ? ownerOf(lanes, surplus.number) : -1;
  const detail = message('row.tooManyCodes', { codes, lanes: lanes.length });
  const bad: Sticker = { ...surplus, kind: 'bad', number: -1, flaw: { reason: 'bad-code', detail } };
  if (owner < 0) row.fill(bad);
  else row[owner] = bad;
}

export interface Assignment {
  row: Row;
  /** Bad codes in a row of markers. Such a row still opens or ends the roll in every lane. */
  spoiled: { at: number; sticker: Sticker }[];
}

/**
 * `read` is in the reader's order. Failed reads are left out, so that it makes no difference whether the reader reports
 * them.
 */
export function assign(lanes: readonly Context[], read: readonly Sticker[]): Assignment {
  const row: Row = lanes.map(() => undefined);
  const codes = read.filter(({ flaw }) => flaw?.reason !== 'no-read');
  giveNumbers(lanes, codes, row);
  const rest = codes.filter((sticker) => !row.includes(sticker));
  if (rest.length === 0) return { row, spoiled: [] };

  const markers = shareMarkers(lanes, codes);
  const spoiled: Assignment['spoiled'] = [];
  const isShared = ({ kind }: Sticker): boolean => kind === markers?.[0]?.kind;
  for (const sticker of rest.filter((one) => !isShared(one))) {
    const at = laneForLeftOver(lanes, row, sticker, read.indexOf(sticker));
    if (at < 0) rejectSurplus(lanes, row, sticker, codes.length);
    else if (markers && sticker.kind === 'bad') spoiled.push({ at, sticker });
    else row[at] = sticker;
  }
  return { row: markers ? row.map((own, at) => own ?? markers[at]) : row, spoiled };
}
