/** The one thing to do next at a stop. The page, `rollcall ctl` and the demo's hands all go by it. */

import type { CodeRange, Reason } from '../../../machines/job/reasons.ts';
import { reasons } from '../../../machines/job/reasons.ts';
import type { LineState, LocatedCause } from '../../line/state.ts';
import type { Task } from './tasks.ts';

export type NextStep = { cause: LocatedCause } & (
  | { is: 'wait' }
  | { is: 'windBack'; stickers: number }
  /** Forward, or back if `stickers` is negative. */
  | { is: 'toTable'; stickers: number }
  | { is: 'mend'; task: Task; defect: LocatedCause }
  | { is: 'show'; range: CodeRange }
  /** No mend is at hand, and the cause's own remedy says what to do. */
  | { is: 'remedy' }
  | { is: 'newOrder' }
  | { is: 'resume'; why: 'toProve' | 'onlyMissed' | 'done' | 'orderBegun' }
);

/** Once an order is complete, a stop for these leaves nothing to do but the next one. */
const isIdle = (reason: Reason): boolean =>
  reason === 'order-complete' || reasons[reason].isDeliberate === true;

/** A web that has gone this many stickers beyond a defect has been wound past it on purpose. */
export const WITHIN_REACH = 3;

/** A place this near lies on the table. The scanner cannot tell a web's position more closely once it has been rocked. */
export const ON_TABLE = 2;

/** On a line with a table the work is done there, until the scanner has read what was missing. */
export function isAtTable({ toTable, mend }: LocatedCause): boolean {
  return toTable !== undefined && mend === undefined;
}

export function openOf({ defects }: LineState, cause: LocatedCause): LocatedCause | undefined {
  return defects.find(({ defect }) => defect === cause.defect);
}

/** What is still to be done by hand about a cause. */
function taskOf(state: LineState, tasks: readonly Task[], cause: LocatedCause): Task | undefined {
  const open = openOf(state, cause);
  if (open === undefined || (open.mend && open.mend !== 'found')) return undefined;
  return tasks.find(({ defect }) => defect === cause.defect);
}

/** Where proof is required, a sticker that was shown to the scanner counts for nothing. */
function awaitedOf({ recheck, replacing }: LineState): LineState['replacing'] {
  return recheck === 'required' ? null : replacing;
}

/** Without a table the web goes back, so it comes to the latest defect first. */
function causeAtHand(state: LineState, tasks: readonly Task[]): LocatedCause | undefined {
  const own = state.stop?.details ?? [];
  const awaited = awaitedOf(state);
  const toMend = own
    .filter((cause) => taskOf(state, tasks, cause))
    .toSorted((one, other) => (one.distance ?? 0) - (other.distance ?? 0));
  const isUnsettled = (cause: LocatedCause): boolean => {
    const open = openOf(state, cause);
    return open !== undefined && open.mend === undefined;
  };
  // The web has come back this far for a pass, and the machine will bring the other places to the table.
  const isAboutToPass = (cause: LocatedCause): boolean =>
    cause.mend === 'found' && (cause.windBack ?? 0) <= WITHIN_REACH && !taskOf(state, tasks, cause);
  return (
    (awaited ? [...own, ...state.defects].find(({ defect }) => defect === awaited.defect) : undefined) ??
    (state.table && own.find(isAboutToPass)) ??
    // While stickers still pass, the first cause stays in view. It is also the first to come to a table.
    (state.web === 'braking' || (state.table && toMend.every(isAtTable))
      ? toMend.at(-1)
      : toMend.find(({ distance = 0 }) => distance >= -WITHIN_REACH)) ??
    toMend.at(-1) ??
    own.find(isUnsettled) ??
    own.find(({ defect, reason }) => defect === undefined && (reason !== 'startup' || own.length === 1)) ??
    own.find((cause) => openOf(state, cause)) ??
    own[0]
  );
}

/** How far this step's place is from the table, if that is where its work is done. */
export function toTableOf(step: NextStep): number | undefined {
  if (step.is === 'toTable') return step.stickers;
  const cause = step.is === 'mend' ? step.defect : step.cause;
  const isThere =
    step.is === 'mend' || step.is === 'wait' || (step.is === 'remedy' && cause.reason !== 'no-roll');
  return isThere && isAtTable(cause) && cause.reason !== 'unchecked' ? cause.toTable : undefined;
}

/** Stickers to wind back, so that the next pass covers every mend that waits for one. */
function owedOf({ stop, defects }: LineState): number {
  return Math.max(stop?.shortBy ?? 0, ...defects.map(({ mend, windBack = 0 }) => (mend ? windBack : 0)));
}

/** For the cause that somebody has chosen to look at, or else the one at hand. Null while the line runs. */
export function nextStepOf(state: LineState, tasks: readonly Task[], chosen?: LocatedCause): NextStep | null {
  const cause = chosen ?? causeAtHand(state, tasks);
  if (state.stop === null || cause === undefined) return null;
  const [open, task, awaited] = [openOf(state, cause), taskOf(state, tasks, cause), awaitedOf(state)];
  const stickers = task ? (open?.windBack ?? 0) : owedOf(state);
  if (state.table?.isBringing) return { cause, is: 'wait' };
  if (awaited && awaited.defect === cause.defect) return { cause, is: 'show', range: awaited.range };
  if (state.web === 'braking' && (task || stickers > 0)) return { cause, is: 'wait' };
  if (task && open && isAtTable(open)) {
    const { toTable = 0 } = open;
    return Math.abs(toTable) > ON_TABLE
      ? { cause, is: 'toTable', stickers: toTable }
      : { cause, is: 'mend', task, defect: open };
  }
  if (stickers > 0) return { cause, is: 'windBack', stickers };
  if (task && open) return { cause, is: 'mend', task, defect: open };
  if (state.order?.isComplete && isIdle(cause.reason)) return { cause, is: 'newOrder' };
  if (state.order?.done === 0 && state.order.name !== null && isIdle(cause.reason))
    return { cause, is: 'resume', why: 'orderBegun' };
  if (cause.defect === undefined || (open && !open.mend)) return { cause, is: 'remedy' };
  return { cause, is: 'resume', why: !open ? 'done' : open.mend === 'found' ? 'onlyMissed' : 'toProve' };
}
