import { codeAt } from '../job/codes.ts';
import { countIn, type Span, seek, spans } from '../job/index-set.ts';
import type { Job } from '../job/job.ts';
import { laneOf } from '../job/lanes.ts';
import type { CodeRange } from '../job/reasons.ts';
import { holesOf, isComplete, type Roll, withEarlierPass } from './roll.ts';

/** `count` is the sum of `good`, `missingCount`, `removedCount` and `unread`. */
export interface RollSummary {
  id: number;
  /** Only where the job has lanes, from 1. */
  lane?: number;
  marker: string | null;
  job: string;
  /** Only where an order has been started. */
  order?: string;
  customer?: string;
  status: 'pass' | 'fail' | 'open' | 'reworked' | 'scrapped';
  /** A QC block of this roll has no result yet, so the roll may still fail. */
  awaitingQuality: boolean;
  count: number;
  good: number;
  /** The good stickers at either end. */
  firstCode: string | null;
  lastCode: string | null;
  /** Numbers that are not yet due, or lie outside what was seen of a roll with no marker. */
  unread: number;
  defects: number;
  openDefects: number;
  missingCount: number;
  missing: CodeRange[];
  removedCount: number;
  removed: CodeRange[];
  /** Of the good ones. */
  replaced: number;
  splices: number;
  duplicates: string[];
  strayCount: number;
  strays: string[];
}

export function orderOf({ order }: Job): Pick<RollSummary, 'order' | 'customer'> {
  return order ? { order: order.name, ...(order.customer && { customer: order.customer }) } : {};
}

export function goodOf(roll: Roll): number {
  return withEarlierPass(roll).sequence.good;
}

/** The places that should have been read by now, and were not. Without a marker, nothing says where the roll begins or ends. */
export function missingOf(roll: Roll): Span[] {
  const { job, sequence, hasKnownStart, ended } = roll;
  const from = hasKnownStart ? 0 : seek(sequence.read, job.count, 0, true);
  return holesOf(roll, from, hasKnownStart && ended ? job.count : sequence.reach);
}

export function missingCountOf(passing: Roll): number {
  const roll = withEarlierPass(passing);
  // A site's rules ask at every sticker, and nearly always each place so far has been read.
  if (!roll.ended && roll.sequence.good === roll.sequence.reach) return 0;
  return missingOf(roll).reduce((sum, [start, end]) => sum + end - start, 0);
}

/** The verdict on a roll as it stands. Each list is cut after `limit` entries. */
export function summarise(passing: Roll, limit = Number.POSITIVE_INFINITY): RollSummary {
  const roll = withEarlierPass(passing);
  const { job, sequence } = roll;
  const ranges = (list: Span[]): CodeRange[] =>
    list.slice(0, limit).map(([start, end]) => [codeAt(job, start), codeAt(job, end - 1)]);
  const read = [...spans(sequence.read, job.count, true)];
  const [first, last] = [read[0], read.at(-1)];
  const [missingCount, removedCount] = [missingCountOf(roll), countIn(roll.removed, job.count)];
  const duplicates = roll.repeats.slice(0, limit);
  for (const [start, end] of spans(roll.duplicates, job.count, true)) {
    if (duplicates.length >= limit) break;
    for (let index = start; index < end && duplicates.length < limit; index++)
      duplicates.push(codeAt(job, index));
  }
  return {
    id: roll.id,
    ...laneOf(job),
    marker: roll.marker,
    job: job.name,
    ...orderOf(job),
    status: statusOf(roll),
    awaitingQuality: isAwaitingQuality(roll),
    count: job.count,
    good: sequence.good,
    firstCode: first ? codeAt(job, first[0]) : null,
    lastCode: last ? codeAt(job, last[1] - 1) : null,
    unread: job.count - sequence.good - missingCount - removedCount,
    defects: roll.defects,
    openDefects: roll.defects - roll.resolved,
    missingCount,
    missing: ranges(missingOf(roll)),
    removedCount,
    removed: ranges([...spans(roll.removed, job.count, true)]),
    replaced: roll.replaced,
    splices: roll.splices,
    duplicates,
    strayCount: sequence.strayCount,
    strays: sequence.strays.slice(0, limit),
  };
}

export function isAwaitingQuality({ pendingBlocks, scrapped }: Roll): boolean {
  return pendingBlocks > 0 && !scrapped;
}

export function statusOf(roll: Roll): RollSummary['status'] {
  if (roll.scrapped) return 'scrapped';
  if (roll.defects > roll.resolved) return 'fail';
  if (!roll.ended && (!isComplete(withEarlierPass(roll)) || roll.job.endMarker === 'required')) return 'open';
  return roll.defects > 0 || roll.touched ? 'reworked' : 'pass';
}
