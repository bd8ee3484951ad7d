/**
 * Works out from a checkpoint what the line shows to the outside: the signals on its pins, and its state for the page
 * and the links. The fields of the state are released, so some keep older words, such as `mend` and `standing`.
 */

import { stopIdOf } from '../../machines/halt/halt-rules.ts';
import { codeAt } from '../../machines/job/codes.ts';
import type { Job } from '../../machines/job/job.ts';
import { laneOf } from '../../machines/job/lanes.ts';
import { type Cause, type CodeRange, isRoutine, type Reason, reasons } from '../../machines/job/reasons.ts';
import { laneFor, lanesOf, rollBeside } from '../../machines/lanes/line-context.ts';
import { holdsOf } from '../../machines/ledger/ledger.ts';
import type { RollSummary } from '../../machines/ledger/verdict.ts';
import type { Phase } from '../../machines/line.ts';
import { unacknowledgedRolls } from '../../machines/rework/acknowledge.ts';
import { type OrderProgress, progressOf } from '../../machines/rework/order.ts';
import { awaited } from '../../machines/rework/replace.ts';
import { latestUndoable } from '../../machines/rework/undo.ts';
import type { Context, Lane } from '../../machines/roll/context.ts';
import { currentJob } from '../../machines/roll/context.ts';
import { asCause, type OpenDefect, openDefects } from '../../machines/roll/defects.ts';
import { findRoll, rollsOf } from '../../machines/roll/recent-rolls.ts';
import type { Roll } from '../../machines/roll/roll.ts';
import { repairOf } from '../../machines/roll/roll.ts';
import { goodOf, isAwaitingQuality, orderOf, statusOf } from '../../machines/roll/summary.ts';
import type { Undoable } from '../../machines/roll/undoable.ts';
import { webIndexOf } from '../../machines/roll/web-index.ts';
import { isWoundBack } from '../../machines/roll/web-order.ts';
import { keyOf } from '../../machines/winding/defect-location.ts';
import { awaitingProof, reachOf, shortBy } from '../../machines/winding/proof.ts';
import type { Signals } from '../devices/pins/panel.ts';
import { expectedAt } from './engine.ts';
import type { Checkpoint } from './outcomes.ts';
import { type Stock, stockOf } from './stock.ts';

/** The state lists at most this many open defects, and keeps the latest. */
const MAX_LISTED_DEFECTS = 50;

/** Where a cause lies on the web. All of these are absent for a cause that has no sticker, such as a lost scanner. */
export interface Located {
  /** How many stickers have passed the scanner since this one. */
  passed?: number;
  /** How many stickers to wind back to have it at the scanner. It is negative once the web has been wound further. */
  distance?: number;
  /** For an open defect: how many stickers to wind back, so that a forward pass begins at its last good sticker. */
  windBack?: number;
  /** With a splice table: how many stickers to wind forward to have it on the table. If negative, wind back. */
  toTable?: number;
}

export interface TableState {
  distance: number;
  brakes: number;
  /** The machine is still running, to bring a defect or a QC block to the table. */
  isBringing: boolean;
  /**
   * For each of the latest stops at the table, how many stickers passed between the run output's drop and the
   * standstill.
   */
  braked: readonly number[];
}

/** A checkpoint with the state of the splice table, which the controller keeps outside the statechart. */
export type LineCheckpoint = Checkpoint & { table?: TableState };

/** `mend` is the kind of repair that has been claimed for an open defect, and that no forward pass has proved yet. */
export type LocatedCause = Cause & Located & { mend?: NonNullable<ReturnType<typeof repairOf>> };

export interface Stop extends Located {
  /** This changes whenever a cause joins the stop, and is never used again. */
  id: string;
  /** The stop is part of normal work, such as for a QC block, so the lamp is amber and not red. */
  isRoutine: boolean;
  reason: Reason;
  /** The lane of the first cause, if that is about one lane. */
  lane?: number;
  /** The reason of each cause, without repeats. The first is the same as `reason`. */
  causes: Reason[];
  details: LocatedCause[];
  /**
   * How many stickers to wind back, so that a forward pass covers this stop's open defects and every claimed repair.
   */
  windBack: number;
  /** How many stickers must still be wound back before a resume is accepted. It is 0 if a resume needs no winding. */
  shortBy: number;
  /** How many further causes there are, for which `details` had no room. */
  unlisted: number;
}

export type Verdict = Pick<
  RollSummary,
  'id' | 'lane' | 'marker' | 'status' | 'awaitingQuality' | 'good' | 'count' | 'order' | 'customer'
> &
  // A controller of an older version does not send these to the monitor.
  Partial<Pick<RollSummary, 'uid' | 'holds' | 'isTakenOff'>>;

export interface LaneState extends Pick<LineState, 'roll' | 'expected' | 'good' | 'verdict' | 'replacing'> {
  lane: number;
}

/** With lanes, `roll`, `expected` and `good` are those of the lane that the line has stopped for, or else the first. */
export interface LineState extends Stock {
  phase: Phase;
  expected: string | null;
  good: number;
  stop: Stop | null;
  last: string | null;
  scans: number;
  roll: Omit<Verdict, 'good'> | null;
  /**
   * The latest roll that has closed. With lanes, it is the one with the worst verdict among the lanes' latest rolls.
   */
  verdict: Verdict | null;
  /** Failed rolls that nobody has acknowledged, oldest first. */
  unacknowledged: Verdict[];
  job: string;
  /** Null unless the job has a total. */
  order: OrderProgress | null;
  /** Whether a repair counts only once a forward pass has proved it. */
  recheck: Job['recheck'];
  web: 'advancing' | 'braking' | 'standing' | 'reverifying';
  defects: LocatedCause[];
  replacing: { defect: number; range: CodeRange } | null;
  samples: Context['samples'];
  warning: Cause | null;
  /** A backup has been restored, and no sticker has yet shown how far the line had come after it was made. */
  isRestored?: true;
  /** So many stickers, or rows, have run past the order's last code, after which the web is to be cut. */
  overrun?: { count: number; cutAfter: string };
  /** The action that Undo would take back. For one on several lanes, the rest is about the first of them. */
  undoable?: Pick<Undoable, 'action' | 'roll' | 'defect' | 'range'>;
  /** Only on a line that has a splice table. */
  table?: TableState;
  /** Only if the job has lanes. Lane 1 comes first. */
  lanes?: LaneState[];
}

const RUNNING: Signals = { run: true, lamp: 'green', buzzer: false };

/** A stop at the end of a roll is routine, unless that roll or one beside it has failed. */
function isRoutineHalt(context: Context): boolean {
  const endsFailedRoll = ({ reason, roll: id }: Cause): boolean => {
    const roll = reason !== 'quality-control' && findRoll(laneFor(context, { roll: id }), id);
    if (!roll) return false;
    const rolls = context.lanes?.flatMap((lane) => rollBeside(lane.context, roll) ?? []) ?? [roll];
    return rolls.some((beside) => statusOf(beside) === 'fail');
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

function rollStateOf({ ledger }: Context, roll: Roll): Omit<Verdict, 'good'> {
  const { id, uid, marker, job } = roll;
  return {
    id,
    uid,
    ...laneOf(job),
    marker,
    status: statusOf(roll),
    holds: holdsOf(ledger, id),
    ...(roll.isTakenOff && { isTakenOff: true }),
    awaitingQuality: isAwaitingQuality(roll),
    count: job.count,
    ...orderOf(job),
  };
}

function verdictOf(context: Context, roll: Roll): Verdict {
  return { ...rollStateOf(context, roll), good: goodOf(roll) };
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
  const position = key ? webIndexOf(context.webOrder).locate(key) : undefined;
  const { copies } = currentJob(context);
  const reach = open && reachOf(context, open);
  const repair = open && repairOf(open.roll, open.defect);
  return {
    ...cause,
    ...(position && { passed: position.passed * copies, distance: position.distance * copies }),
    ...(position && table && { toTable: table.distance - position.distance * copies }),
    ...(reach && { windBack: reach.windBack }),
    ...(repair && { mend: repair }),
  };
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
  return locatedIn(laneFor(line, defect), asCause(defect), open, table);
}

export function stopOf({ context, table }: LineCheckpoint): Stop | null {
  const details = context.causes.map((cause) => located(context, cause, table));
  const [headline] = details;
  if (headline === undefined) return null;
  const { reason, passed, distance, toTable, lane } = headline;
  const windBacks = lanesOf(context).flatMap((laneContext) =>
    awaitingProof(laneContext).map((open) => reachOf(laneContext, open)?.windBack ?? 0),
  );
  const windBack = Math.max(0, ...windBacks, ...details.map((cause) => cause.windBack ?? 0));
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
  const closed = rollsOf(context).findLast(({ closed }) => closed);
  return {
    roll: roll && rollStateOf(context, roll),
    expected: expectedAt(lane),
    good: roll ? goodOf(roll) : 0,
    verdict: closed ? verdictOf(context, closed) : null,
    replacing: replacing && range && { defect: replacing.defect, range },
  };
}

function undoableOf(context: Context): Pick<LineState, 'undoable'> {
  const [latest] = latestUndoable(context.undoable);
  if (latest === undefined) return {};
  const { action, roll, defect, range } = latest;
  return { undoable: { action, ...(roll && { roll }), ...(defect && { defect }), ...(range && { range }) } };
}

const WORST_FIRST: readonly Verdict['status'][] = ['fail', 'scrapped', 'open', 'reworked', 'pass'];

/** A cleared roll that is on hold is worse than any other cleared one. */
function rankOf({ status, holds }: Verdict): number {
  const rank = WORST_FIRST.indexOf(status);
  return holds?.length ? Math.min(rank, WORST_FIRST.indexOf('open')) : rank;
}

export function stateOf(checkpoint: LineCheckpoint): LineState {
  const { context, table } = checkpoint;
  const all = lanesOf(context);
  const lead = laneStateOf(checkpoint);
  const lanes = context.lanes?.map((lane, index) => ({ lane: index + 1, ...laneStateOf(lane) }));
  const [verdict = null] = (lanes ?? [lead])
    .flatMap((lane) => lane.verdict ?? [])
    .sort((a, b) => rankOf(a) - rankOf(b));
  const open = all.flatMap(openDefects);
  const order = progressOf(context);
  const { job } = all[0] ?? context;
  const braked = context.overrun.filter(({ isAtRest }, index) => !isAtRest || index === 0).length;
  const unacknowledged = all.flatMap(unacknowledgedRolls);
  let { samples, warning } = context;
  if (lanes) {
    open.sort((a, b) => a.defect.defect - b.defect.defect);
    unacknowledged.sort((a, b) => a.id - b.id);
    // A QC block lies across all the lanes, so list it only once.
    const waiting = all.flatMap((lane) => lane.samples).sort((a, b) => a.block - b.block);
    samples = waiting.filter(({ block }, index) => block !== waiting[index - 1]?.block);
    const warnings = all.flatMap((lane) => lane.warning ?? []);
    warning = warnings.sort((a, b) => (a.scan ?? 0) - (b.scan ?? 0)).at(-1) ?? null;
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
    unacknowledged: unacknowledged.map((roll) => verdictOf(context, roll)),
    job: currentJob(context).name,
    order,
    recheck: currentJob(context).recheck,
    web: webOf(checkpoint),
    defects: open.slice(-MAX_LISTED_DEFECTS).map((defect) => locatedDefect(context, defect, table)),
    replacing: lead.replacing ?? lanes?.find(({ replacing }) => replacing)?.replacing ?? null,
    samples,
    warning,
    ...stockOf(context.ledger),
    ...(context.isRestored && job.continues && { isRestored: true }),
    ...(braked > 0 && { overrun: { count: braked, cutAfter: codeAt(job, (job.total ?? job.count) - 1) } }),
    ...undoableOf(context),
    ...(table && { table }),
    ...(lanes && { lanes }),
  };
}
