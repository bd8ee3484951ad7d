/** What a position looks like from outside: on the pins, and as the published state. */

import type { Context } from '../../machines/context.ts';
import { currentJob } from '../../machines/context.ts';
import { openDefects } from '../../machines/defects.ts';
import type { Phase } from '../../machines/line.ts';
import { type Cause, type CodeRange, isRoutine, type Reason } from '../../machines/reasons.ts';
import { awaited } from '../../machines/replace.ts';
import { goodOf, type RollSummary, statusOf } from '../../machines/summary.ts';
import { isWoundBack, locate } from '../../machines/trail.ts';
import type { Signals } from '../gpio/panel.ts';
import { expectedAt, type Position } from './engine.ts';
import { type ExplainedCause, explain } from './messages.ts';

/** The state lists this many open defects, the latest. */
const MAX_LISTED_DEFECTS = 50;

/** Both are absent for a cause that has no sticker. */
export interface Located {
  /** Stickers that have passed since. */
  passed?: number;
  /** Stickers to wind back, to have it at the scanner; negative once the web has gone back further. */
  distance?: number;
}

export type LocatedCause = ExplainedCause & Located;

export interface Stop extends Located {
  reason: Reason;
  /** Each reason once, the headline first. */
  causes: Reason[];
  message: string;
  remedy: string;
  details: LocatedCause[];
  /** Causes that `details` had no room for. */
  unlisted: number;
}

export interface LineState {
  phase: Phase;
  expected: string | null;
  good: number;
  stop: Stop | null;
  last: string | null;
  scans: number;
  roll: Pick<RollSummary, 'id' | 'marker' | 'status' | 'count'> | null;
  job: string;
  web: 'advancing' | 'braking' | 'standing' | 'reverifying';
  defects: LocatedCause[];
  replacing: { defect: number; range: CodeRange } | null;
  samples: Context['samples'];
  warning: ExplainedCause | null;
}

const RUNNING: Signals = { run: true, lamp: 'green', buzzer: false };

export function signalsOf({ halted, context: { causes } }: Position): Signals {
  if (!halted) return RUNNING;
  const reasons = causes.map(({ reason }) => reason);
  return {
    run: false,
    lamp: isRoutine(reasons) ? 'amber' : 'red',
    buzzer: reasons.some((reason) => reason !== 'operator' && reason !== 'startup'),
  };
}

export function phaseOf(position: Position): Phase {
  return position.halted ? 'halted' : position.phase;
}

function located({ trail }: Context, cause: Cause): LocatedCause {
  return { ...explain(cause), ...(cause.scan !== undefined && locate(trail, cause.scan)) };
}

function stopOf({ context }: Position): Stop | null {
  const details = context.causes.map((cause) => located(context, cause));
  const [headline] = details;
  if (headline === undefined) return null;
  const { reason, message, remedy, passed, distance } = headline;
  const causes = [...new Set(details.map((cause) => cause.reason))];
  return { reason, causes, message, remedy, passed, distance, details, unlisted: context.unlisted };
}

function webOf({ halted, context }: Position): LineState['web'] {
  if (halted) return context.isStanding ? 'standing' : 'braking';
  return isWoundBack(context.trail) ? 'reverifying' : 'advancing';
}

export function stateOf(position: Position): LineState {
  const { context } = position;
  const { roll, replacing, warning } = context;
  const range = awaited(context);
  const open = openDefects(context).slice(-MAX_LISTED_DEFECTS);
  return {
    phase: phaseOf(position),
    expected: expectedAt(position),
    good: roll ? goodOf(roll) : 0,
    stop: stopOf(position),
    last: position.last,
    scans: position.scans,
    roll: roll && { id: roll.id, marker: roll.marker, status: statusOf(roll), count: roll.job.count },
    job: currentJob(context).name,
    web: webOf(position),
    defects: open.map(({ defect: { isFound, ...cause } }) => located(context, cause)),
    replacing: replacing && range && { defect: replacing.defect, range },
    samples: context.samples,
    warning: warning && explain(warning),
  };
}
