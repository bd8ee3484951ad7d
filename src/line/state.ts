/** What a position looks like from outside: on the pins, and as the published state. */

import { stopIdOf } from '../../machines/halt/halt-rules.ts';
import type { Job } from '../../machines/job/job.ts';
import { laneOf } from '../../machines/job/lanes.ts';
import { type Cause, type CodeRange, isRoutine, type Reason, reasons } from '../../machines/job/reasons.ts';
import { laneFor, lanesOf, rollBeside } from '../../machines/lanes/line-context.ts';
import type { Phase } from '../../machines/line.ts';
import { unacknowledgedRolls } from '../../machines/rework/acknowledge.ts';
import { keyOf } from '../../machines/rework/defect-location.ts';
import { type OrderProgress, progressOf } from '../../machines/rework/order.ts';
import { awaitingProof, reachOf, shortBy } from '../../machines/rework/recheck.ts';
import { awaited } from '../../machines/rework/replace.ts';
import type { Context, Lane } from '../../machines/roll/context.ts';
import { currentJob } from '../../machines/roll/context.ts';
import { type OpenDefect, openDefects } from '../../machines/roll/defects.ts';
import { findRoll, rollsOf } from '../../machines/roll/recent-rolls.ts';
import type { Repair, Roll } from '../../machines/roll/roll.ts';
import {
  goodOf,
  isAwaitingQuality,
  orderOf,
  type RollSummary,
  statusOf,
} from '../../machines/roll/summary.ts';
import { webIndexOf } from '../../machines/roll/web-index.ts';
import { isWoundBack } from '../../machines/roll/web-order.ts';
import type { Signals } from '../devices/pins/panel.ts';
import { type Checkpoint, expectedAt } from './engine.ts';

/** The state lists this many open defects, the latest. */
const MAX_LISTED_DEFECTS = 50;

/** Both are absent for a cause that has no sticker. */
export interface Located {
  /** Stickers that have passed since. */
  passed?: number;
  /** Stickers to wind back, to have it at the scanner; negative once the web has gone back further. */
  distance?: number;
  /** For an open defect: stickers to wind back, so that a forward pass covers it from the good one before. */
  windBack?: number;
  /** With a splice table: stickers to wind forward, to have it on the table; negative is back. */
  toTable?: number;
}

export interface TableState {
  distance: number;
  brakes: number;
  /** The machine runs on, to bring a place to the table. */
  isBringing: boolean;
  /** The stickers that passed between the permit's fall and the standstill, at the latest stops for the table. */
  braked: readonly number[];
}

/** The controller adds the table, of which the chart knows nothing. */
export type LineCheckpoint = Checkpoint & { table?: TableState };

/** `mend` is what is said to have been done about an open defect, which no pass has proved yet. */
export type LocatedCause = Cause & Located & { mend?: Repair['how'] };

export interface Stop extends Located {
  /** Changes whenever a cause joins the halt, and is never reused. */
  id: string;
  /** The halt is part of the work: amber, and not red. */
  isRoutine: boolean;
  reason: Reason;
  /** The headline's, if it is about one lane. */
  lane?: number;
  /** Each reason once, the headline first. */
  causes: Reason[];
  details: LocatedCause[];
  /** Stickers to wind back, so that a forward pass covers every open defect of this stop and every mend. */
  windBack: number;
  /** The same if `resume` is refused until that is done, else 0. */
  shortBy: number;
  /** Causes that `details` had no room for. */
  unlisted: number;
}

export type Verdict = Pick<
  RollSummary,
  'id' | 'lane' | 'marker' | 'status' | 'awaitingQuality' | 'good' | 'count' | 'order' | 'customer'
>;

export interface LaneState extends Pick<LineState, 'roll' | 'expected' | 'good' | 'verdict' | 'replacing'> {
  lane: number;
}

/** With lanes, `roll`, `expected` and `good` are those of the lane that the line has stopped for, or else the first. */
export interface LineState {
  phase: Phase;
  expected: string | null;
  good: number;
  stop: Stop | null;
  last: string | null;
  scans: number;
  roll: Omit<Verdict, 'good'> | null;
  /** The latest roll that has closed. Of several lanes', one that has failed comes first. */
  verdict: Verdict | null;
  /** Failed rolls that nobody has acknowledged, oldest first. */
  unacknowledged: Verdict[];
  job: string;
  /** Null unless the job has a total. */
  order: OrderProgress | null;
  /** Whether a mend counts only once a forward pass has proved it. */
  recheck: Job['recheck'];
  web: 'advancing' | 'braking' | 'standing' | 'reverifying';
  defects: LocatedCause[];
  replacing: { defect: number; range: CodeRange } | null;
  samples: Context['samples'];
  warning: Cause | null;
  /** Only on a line that has one. */
  table?: TableState;
  /** Only where the job has lanes, from the first. */
  lanes?: LaneState[];
}

const RUNNING: Signals = { run: true, lamp: 'green', buzzer: false };

/** The end of a roll that has failed is no routine. */
function isRoutineHalt(context: Context): boolean {
  const endsFailedRoll = ({ reason, roll: id }: Cause): boolean => {
    const roll = reason !== 'quality-control' && findRoll(laneFor(context, { roll: id }), id);
    if (!roll) return false;
    const rolls = context.lanes?.flatMap((lane) => rollBeside(lane.context, roll) ?? []) ?? [roll];
    return rolls.some((one) => statusOf(one) === 'fail');
  };
  return isRoutine(context.causes.map(({ reason }) => reason)) && !context.causes.some(endsFailedRoll);
}

export function signalsOf({ halted, context }: Checkpoint): Signals {
  if (!halted) return RUNNING;
  return {
    run: false,
    lamp: isRoutineHalt(context) ? 'amber' : 'red',
    buzzer: context.causes.some(({ reason }) => !reasons[reason].isDeliberate),
  };
}

function standingOf(roll: Roll): Omit<Verdict, 'good'> {
  const { id, marker, job } = roll;
  return {
    id,
    ...laneOf(job),
    marker,
    status: statusOf(roll),
    awaitingQuality: isAwaitingQuality(roll),
    count: job.count,
    ...orderOf(job),
  };
}

function verdictOf(roll: Roll): Verdict {
  return { ...standingOf(roll), good: goodOf(roll) };
}

export function phaseOf(checkpoint: Checkpoint): Phase {
  return checkpoint.halted ? 'halted' : checkpoint.phase;
}

function locatedIn(
  context: Context,
  cause: Cause,
  open: OpenDefect | undefined,
  table: TableState | undefined,
): LocatedCause {
  const key = open ? keyOf(open.defect) : cause.scan;
  const spot = key && webIndexOf(context.webOrder).locate(key);
  const { copies } = currentJob(context);
  const reach = open && reachOf(context, open);
  const mend = open?.defect.repair?.how;
  const located: LocatedCause = Object.assign({}, cause);
  if (spot) {
    located.passed = spot.passed * copies;
    located.distance = spot.distance * copies;
    if (table) located.toTable = table.distance - located.distance;
  }
  if (reach) located.windBack = reach.windBack;
  if (mend) located.mend = mend;
  return located;
}

function located(line: Context, cause: Cause, table?: TableState): LocatedCause {
  const context = laneFor(line, cause);
  const open =
    cause.defect === undefined
      ? undefined
      : openDefects(context).find(({ defect }) => defect.defect === cause.defect);
  return locatedIn(context, cause, open, table);
}

function locatedDefect(line: Context, open: OpenDefect, table?: TableState): LocatedCause {
  const { defect } = open;
  const { repair, recheck, ...cause } = defect;
  return locatedIn(laneFor(line, defect), cause, open, table);
}

export function stopOf({ context, table }: LineCheckpoint): Stop | null {
  const details = context.causes.map((cause) => located(context, cause, table));
  const [headline] = details;
  if (headline === undefined) return null;
  const { reason, passed, distance, toTable, lane } = headline;
  const owed = lanesOf(context).flatMap((own) =>
    awaitingProof(own).map((open) => reachOf(own, open)?.windBack ?? 0),
  );
  const windBack = Math.max(0, ...owed, ...details.map((cause) => cause.windBack ?? 0));
  const causes = [...new Set(details.map((cause) => cause.reason))];
  return {
    id: stopIdOf(context),
    isRoutine: isRoutineHalt(context),
    reason,
    ...(lane !== undefined && { lane }),
    causes,
    passed,
    distance,
    ...(toTable !== undefined && { toTable }),
    details,
    windBack,
    shortBy: shortBy(context),
    unlisted: context.unlisted,
  };
}

function webOf({ halted, context }: Checkpoint): LineState['web'] {
  if (halted) return context.isAtRest ? 'standing' : 'braking';
  return lanesOf(context).some(({ webOrder, later }) => isWoundBack(webOrder) || later.length > 0)
    ? 'reverifying'
    : 'advancing';
}

function laneStateOf(lane: Lane): Omit<LaneState, 'lane'> {
  const { context } = lane;
  const { roll, replacing } = context;
  const range = awaited(context);
  const closed = rollsOf(context).findLast((one) => one.closed);
  return {
    roll: roll && standingOf(roll),
    expected: expectedAt(lane),
    good: roll ? goodOf(roll) : 0,
    verdict: closed ? verdictOf(closed) : null,
    replacing: replacing && range && { defect: replacing.defect, range },
  };
}

const WORST_FIRST: readonly Verdict['status'][] = ['fail', 'scrapped', 'open', 'reworked', 'pass'];

export function stateOf(checkpoint: LineCheckpoint): LineState {
  const { context, table } = checkpoint;
  const all = lanesOf(context);
  const lead = laneStateOf(checkpoint);
  const lanes = context.lanes?.map((lane, at) => ({ lane: at + 1, ...laneStateOf(lane) }));
  const [verdict = null] = (lanes ?? [lead])
    .flatMap((lane) => lane.verdict ?? [])
    .sort((one, other) => WORST_FIRST.indexOf(one.status) - WORST_FIRST.indexOf(other.status));
  const open = all.flatMap(openDefects);
  const unacknowledged = all.flatMap(unacknowledgedRolls);
  let { samples, warning } = context;
  if (lanes) {
    open.sort((one, other) => one.defect.defect - other.defect.defect);
    unacknowledged.sort((one, other) => one.id - other.id);
    // A block lies across the web, and is listed once.
    const waiting = all.flatMap((lane) => lane.samples).sort((one, other) => one.block - other.block);
    samples = waiting.filter(({ block }, at) => block !== waiting[at - 1]?.block);
    const warnings = all.flatMap((lane) => lane.warning ?? []);
    warning = warnings.sort((one, other) => (one.scan ?? 0) - (other.scan ?? 0)).at(-1) ?? null;
  }
  return {
    phase: phaseOf(checkpoint),
    expected: lead.expected,
    good: lead.good,
    stop: stopOf(checkpoint),
    last: checkpoint.last,
    scans: checkpoint.scans,
    roll: lead.roll,
    verdict,
    unacknowledged: unacknowledged.map(verdictOf),
    job: currentJob(context).name,
    order: progressOf(context),
    recheck: currentJob(context).recheck,
    web: webOf(checkpoint),
    defects: open.slice(-MAX_LISTED_DEFECTS).map((one) => locatedDefect(context, one, table)),
    replacing: lead.replacing ?? lanes?.find(({ replacing }) => replacing)?.replacing ?? null,
    samples,
    warning,
    ...(table && { table }),
    ...(lanes && { lanes }),
  };
}
