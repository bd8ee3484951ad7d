/** What a position looks like from outside: on the pins, and as the published state. */
import type { Phase } from '../../machines/line.ts';
import type { Reason } from '../../machines/reasons.ts';
import { type RollSummary, statusOf } from '../../machines/summary.ts';
import type { Signals } from '../gpio/panel.ts';
import { expectedAt, type Position } from './engine.ts';
import { type ExplainedCause, explain } from './messages.ts';

export interface Stop {
  reason: Reason;
  /** Each reason once, the headline first. */
  causes: Reason[];
  message: string;
  remedy: string;
  details: ExplainedCause[];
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
}

const RUNNING: Signals = { run: true, lamp: 'green', buzzer: false };

export function signalsOf({ halted, context: { causes } }: Position): Signals {
  if (!halted) return RUNNING;
  const reasons = causes.map(({ reason }) => reason).filter((reason) => reason !== 'startup');
  const onlyQuality = reasons.length > 0 && reasons.every((reason) => reason === 'quality-control');
  return {
    run: false,
    lamp: onlyQuality ? 'amber' : 'red',
    buzzer: reasons.some((reason) => reason !== 'operator'),
  };
}

export function phaseOf(position: Position): Phase {
  return position.halted ? 'halted' : position.phase;
}

function stopOf({ context }: Position): Stop | null {
  const details = context.causes.map(explain);
  const [headline] = details;
  if (headline === undefined) return null;
  const { reason, message, remedy } = headline;
  const causes = [...new Set(details.map((cause) => cause.reason))];
  return { reason, causes, message, remedy, details, unlisted: context.unlisted };
}

export function stateOf(position: Position): LineState {
  const { roll } = position.context;
  return {
    phase: phaseOf(position),
    expected: expectedAt(position),
    good: roll?.track.good ?? 0,
    stop: stopOf(position),
    last: position.last,
    scans: position.scans,
    roll: roll && { id: roll.id, marker: roll.marker, status: statusOf(roll), count: roll.job.count },
  };
}
