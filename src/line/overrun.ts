/** Decides what becomes of the scans that have run past the end of an order. The engine carries it out. */

import { forAnyOrder } from '../../machines/job/elements.ts';
import { indexInRoll, type Job } from '../../machines/job/job.ts';
import { laneJobsOf } from '../../machines/job/lanes.ts';
import { startingAt } from '../../machines/job/rolls.ts';
import type { Sticker } from '../../machines/job/sticker.ts';
import { lanesOf, lineContextOf, sharedOf } from '../../machines/lanes/line-context.ts';
import type { Context, Step } from '../../machines/roll/context.ts';
import { MAX_DISPLACED } from '../../machines/roll/sequence.ts';
import {
  beginsOverrun,
  blameOverrun,
  isTakenOrOrdered,
  leavesOverrun,
  MAX_OVERRUN,
} from '../../machines/winding/overrun.ts';
import { stickersIn } from '../codes/row.ts';
import type { Scan } from '../codes/scan.ts';

type Overrun = Context['overrun'];

/** The overrun begins with a job if one of this many first scans does. The others may be a marker or strays. */
const FIRST_SCANS = 4;

/** The labels after the end of an order may be those of the next, which has another lot. */
export const stickersAfterOrder = (read: Scan, job: Job): Sticker[] => stickersIn(read, forAnyOrder(job));

function firstNumbersIn(overrun: Overrun, job: Job): Sticker[] {
  const stickers = overrun.slice(0, FIRST_SCANS).flatMap(({ text }) => stickersAfterOrder({ text }, job));
  return stickers.filter(({ kind }) => kind === 'enumerated');
}

export function isAfterOrder({ causes, overrun }: Context): boolean {
  return overrun.length > 0 || causes.some(({ reason }) => reason === 'order-complete');
}

/**
 * - `keep`: the scan joins the overrun, or begins it.
 * - `forget`: the web has been wound back before the overrun.
 * - `judge`: the scan is judged as usual, after any overrun.
 */
export function fateOfScan(context: Context, read: Scan): 'keep' | 'forget' | 'judge' {
  const { overrun, job } = context;
  const stickers = stickersAfterOrder(read, job).filter(({ kind }) => kind !== 'bad');
  const lanes = lanesOf(context);
  if (overrun.length === 0) {
    const isPastEnd = (sticker: Sticker): boolean => lanes.every((lane) => beginsOverrun(lane, sticker));
    return stickers.length > 0 && stickers.every(isPastEnd) ? 'keep' : 'judge';
  }
  if (stickers.some((sticker) => lanes.some((lane) => leavesOverrun(lane, sticker)))) return 'forget';
  // A marker may also be that of a second reel or of a reprint, which its first number shows.
  const isFirstNumber = firstNumbersIn(overrun, job).length === 0;
  const isOld = ({ kind, number }: Sticker): boolean =>
    kind === 'enumerated' && lanes.some((lane) => isTakenOrOrdered(lane, number));
  return overrun.length < MAX_OVERRUN && !(isFirstNumber && stickers.some(isOld)) ? 'keep' : 'judge';
}

/** Whether a job begins with the overrun. A few of its first stickers may have been missed. */
export function beginsWith(job: Job, overrun: Overrun): boolean {
  const firstRolls = laneJobsOf(job).map((lane) => startingAt(lane, lane.first, MAX_DISPLACED));
  const stickers = firstNumbersIn(overrun, job);
  const isFirst = ({ number }: Sticker): boolean => firstRolls.some((roll) => indexInRoll(roll, number) >= 0);
  const isOnlyMarker =
    stickers.length === 0 && stickersIn({ text: overrun[0]?.text ?? '' }, job)[0]?.kind === 'newRoll';
  return isOnlyMarker || stickers.some(isFirst);
}

/** The step that counts the overrun against the last roll of each lane. After a marker, it was no part of that roll. */
export function blameFor(context: Context, overrun: Overrun, job: Job): Step {
  const [{ scan, text } = { scan: 0, text: '' }] = overrun;
  const [sticker] = stickersAfterOrder({ text }, job);
  if (sticker?.kind !== 'enumerated') return {};
  let shared = sharedOf(context);
  const lanes = lanesOf(context).map((lane) => {
    const step = blameOverrun({ ...lane, ...shared }, { scan, code: sticker.code });
    shared = sharedOf({ ...shared, ...step.set });
    return step;
  });
  return context.lanes ? { lanes } : (lanes[0] ?? {});
}

/** The context as it was while the machine was still braking, and without the overrun. */
export function whileBraking(context: Context): Context {
  const moving = (lane: Context): Context => ({ ...lane, isAtRest: false, overrun: [] });
  const lanes = context.lanes?.map((lane) => ({ ...lane, context: moving(lane.context) }));
  return lanes ? lineContextOf(context.job, lanes, moving(context)) : moving(context);
}
