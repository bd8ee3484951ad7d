/** Works out a roll's quantities and its verdict. */

import { codeAt } from '../job/codes.ts';
import { countIn, type IndexSet, merge, type Span, seek, spans } from '../job/index-set.ts';
import type { Job } from '../job/job.ts';
import { laneOf } from '../job/lanes.ts';
import type { CodeRange } from '../job/reasons.ts';
import { holdsOf, type Ledger } from '../ledger/ledger.ts';
import type { RollSummary } from '../ledger/verdict.ts';
import { holesOf, isComplete, type Roll, withEarlierPass } from './roll.ts';

export function orderOf({ order }: Job): Pick<RollSummary, 'order' | 'customer'> {
  return order ? { order: order.name, ...(order.customer && { customer: order.customer }) } : {};
}

export function goodOf(roll: Roll): number {
  return withEarlierPass(roll).tally.good;
}

/**
 * The indexes that should have been read by now and were not. Nothing says where a roll without a marker begins or
 * ends, so only the holes within it count.
 */
export function missingOf(roll: Roll): Span[] {
  const { job, tally, hasKnownStart, ended } = roll;
  const from = hasKnownStart ? 0 : seek(tally.read, job.count, 0, true);
  const removed = merge(roll.removed, roll.lost, job.count, true);
  return holesOf({ ...roll, removed }, from, hasKnownStart && ended ? job.count : tally.reach);
}

/** The indexes that may be on the roll, although no scan proves it. */
export function unknownOf(passing: Roll): IndexSet {
  if (passing.scrapped || (passing.unknown === false && passing.lost === false)) return false;
  const { job, unknown, lost, tally, removed, inStock } = withEarlierPass(passing);
  return [tally.read, removed, inStock].reduce<IndexSet>(
    (rest, known) => merge(rest, known, job.count, false),
    merge(unknown, lost, job.count, true),
  );
}

export function missingCountOf(passing: Roll): number {
  const roll = withEarlierPass(passing);
  // Site rules ask for this at every sticker, so the usual case of nothing missing is answered without walking the set.
  if (!roll.ended && roll.tally.good === roll.tally.reach) return 0;
  return missingOf(roll).reduce((sum, [start, end]) => sum + end - start, 0);
}

/** The roll's verdict and quantities at this moment. Each list is cut off after `limit` entries. */
export function summarise(passing: Roll, ledger: Ledger, limit = Number.POSITIVE_INFINITY): RollSummary {
  const roll = withEarlierPass(passing);
  const { job, tally, sharedDefects } = roll;
  const ranges = (list: Span[]): CodeRange[] =>
    list.slice(0, limit).map(([start, end]) => [codeAt(job, start), codeAt(job, end - 1)]);
  const read = [...spans(tally.read, job.count, true)];
  const [first, last] = [read[0], read.at(-1)];
  const [missingCount, removedCount] = [missingCountOf(roll), countIn(roll.removed, job.count)];
  const unknown = unknownOf(roll);
  const duplicates = tally.repeats.slice(0, limit);
  for (const [start, end] of spans(tally.duplicates, job.count, true)) {
    if (duplicates.length >= limit) break;
    for (let index = start; index < end && duplicates.length < limit; index++)
      duplicates.push(codeAt(job, index));
  }
  return {
    id: roll.id,
    uid: roll.uid,
    ...laneOf(job),
    marker: roll.marker,
    job: job.name,
    ...orderOf(job),
    status: statusOf(roll),
    holds: holdsOf(ledger, roll.id),
    ...(roll.isTakenOff && { isTakenOff: true }),
    awaitingQuality: isAwaitingQuality(roll),
    count: job.count,
    good: tally.good,
    firstCode: first ? codeAt(job, first[0]) : null,
    lastCode: last ? codeAt(job, last[1] - 1) : null,
    unread: job.count - tally.good - missingCount - removedCount,
    defects: roll.defects + sharedDefects,
    openDefects: roll.defects - roll.resolved + sharedDefects,
    ...(sharedDefects > 0 && { sharedDefects }),
    missingCount,
    missing: ranges(missingOf(roll)),
    removedCount,
    removed: ranges([...spans(roll.removed, job.count, true)]),
    ...(unknown !== false && {
      unknownCount: countIn(unknown, job.count),
      unknown: ranges([...spans(unknown, job.count, true)]),
    }),
    replaced: roll.replaced,
    splices: roll.splices,
    duplicates,
    strayCount: tally.strayCount,
    strays: tally.strays.slice(0, limit),
  };
}

export function isAwaitingQuality({ pendingBlocks, scrapped }: Roll): boolean {
  return pendingBlocks > 0 && !scrapped;
}

export function statusOf(roll: Roll): RollSummary['status'] {
  if (roll.scrapped) return 'scrapped';
  if (roll.defects > roll.resolved || roll.sharedDefects > 0) return 'fail';
  if (!roll.ended && (!isComplete(withEarlierPass(roll)) || roll.job.endMarker === 'required')) return 'open';
  return roll.defects > 0 || roll.claims.length > 0 ? 'reworked' : 'pass';
}
