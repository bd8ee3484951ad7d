/** Gives each code of a row to a lane. The reader's order says little, so it goes by what each lane expects. */
import { stepsTo } from '../job/job.ts';
import { rowsOf } from '../job/lanes.ts';
import type { Sticker } from '../job/sticker.ts';
import { type Context, currentJob } from '../roll/context.ts';
import { rollsOf } from '../roll/recent-rolls.ts';
import { stretchesOf } from '../roll/web-order.ts';
import { shareMarkers } from './markers.ts';

/** A sticker for each lane, from the first. */
export type Row = (Sticker | undefined)[];

/** The lane that a number is printed for, from 0. It is -1 for a number of no lane. */
export function ownerOf(lanes: readonly Context[], number: number): number {
  return lanes.findIndex(({ roll, job }) => {
    const source = roll?.source ?? job;
    const row = stepsTo(source, number);
    return Number.isInteger(row) && row >= 0 && row < rowsOf(source);
  });
}

/** The number that a lane has in the same row as a number of another. */
export function numberBeside(lane: Context, at: number, { number }: Sticker, from: number): number {
  return number + (at - from) * (currentJob(lane).lanes?.offset ?? 0);
}

/** How many rows lie between a number and the one that a lane has due. */
function rowsFromDue(lane: Context, { number }: Sticker): number {
  const rows = stepsTo(currentJob(lane), number) - (lane.roll?.sequence.next ?? 0);
  return Number.isInteger(rows) ? Math.abs(rows) : Number.POSITIVE_INFINITY;
}

/** It has been read in this lane before, where it showed a defect that a pass may come upon again. */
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

/** A lane with several of its numbers in the row takes the one that fits the others', and else the nearest. */
function giveNumbers(lanes: readonly Context[], codes: readonly Sticker[], row: Row): void {
  const claims = codes.flatMap((sticker) => {
    const at = sticker.kind === 'enumerated' ? ownerOf(lanes, sticker.number) : -1;
    const lane = lanes[at];
    return lane ? [{ sticker, at, lane, first: numberBeside(lane, 0, sticker, at) }] : [];
  });
  const ranked = claims
    .map((claim) => ({
      claim,
      peers: claims.reduce((sum, { at, first }) => sum + Number(first === claim.first && at !== claim.at), 0),
      rows: rowsFromDue(claim.lane, claim.sticker),
    }))
    .sort((one, other) => other.peers - one.peers || one.rows - other.rows);
  for (const { claim, peers } of ranked) {
    if (row[claim.at]) continue;
    // A stray stays where it was found, also when the lane that it is printed for has no read.
    const isStray =
      peers === 0 &&
      codes.length > 1 &&
      (ranked[0]?.peers ?? 0) > 0 &&
      lanes.some((lane, at) => at !== claim.at && !row[at] && wasFoundIn(lane, claim.sticker));
    if (!isStray) row[claim.at] = claim.sticker;
  }
}

/** For a code that no lane expects: the one that lacks its own, and of several the likeliest. -1 if none lacks it. */
function placeLeftOver(lanes: readonly Context[], row: Row, sticker: Sticker, field: number): number {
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

/** Nothing says which of the codes is on the web, so the lane that one is printed for has a bad code, or else each. */
function rejectSurplus(lanes: readonly Context[], row: Row, surplus: Sticker, codes: number): void {
  const owner = surplus.kind === 'enumerated' ? ownerOf(lanes, surplus.number) : -1;
  const detail = `The row has ${codes} codes, and the job ${lanes.length} lanes.`;
  const bad: Sticker = { ...surplus, kind: 'bad', number: -1, flaw: { reason: 'bad-code', detail } };
  if (owner < 0) row.fill(bad);
  else row[owner] = bad;
}

export interface Assignment {
  /** A lane that lacks its code has none. */
  row: Row;
  /** Bad codes in a row of markers, which opens or ends every roll all the same. */
  spoiled: { at: number; sticker: Sticker }[];
}

/** `read` is in the reader's order. A failed read is no code: it is the same whether the reader tells of it or not. */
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
    const at = placeLeftOver(lanes, row, sticker, read.indexOf(sticker));
    if (at < 0) rejectSurplus(lanes, row, sticker, codes.length);
    else if (markers && sticker.kind === 'bad') spoiled.push({ at, sticker });
    else row[at] = sticker;
  }
  return { row: markers ? row.map((own, at) => own ?? markers[at]) : row, spoiled };
}
