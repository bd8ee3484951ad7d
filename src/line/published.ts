/**
 * The forms in which other programs are told about the line. Their texts are English, as they were released. Their keys
 * keep the released order too, because `rollcall replay` prints them in that order.
 */

import type { Cause } from '../../machines/job/reasons.ts';
import type { Message } from '../../machines/message.ts';
import { verbatim } from '../../machines/message.ts';
import { english } from '../locales/english.ts';
import { type Explanation, explain } from './explain.ts';
import type { LineState, LocatedCause, Stop } from './state.ts';

export type PublishedCause<Given extends Cause = Cause> = Omit<Given, 'detail'> & {
  detail?: string;
} & Explanation;

export type PublishedStop = Omit<Stop, 'details'> & Explanation & { details: PublishedCause<LocatedCause>[] };

export interface PublishedState extends Omit<LineState, 'stop' | 'defects' | 'warning'> {
  stop: PublishedStop | null;
  defects: PublishedCause<LocatedCause>[];
  warning: PublishedCause | null;
}

/** How a command has ended. Inside Rollcall the error is a message, and in a payload it is a sentence. */
export type Result<Error = Message> = { ok: true } | { ok: false; error: Error };

export function publishedCause(cause: Cause): PublishedCause {
  return { ...cause, detail: cause.detail && english.say(cause.detail), ...explain(english, cause) };
}

function publishedLocated(located: LocatedCause): PublishedCause<LocatedCause> {
  const { passed, distance, toTable, windBack, mend, ...cause } = located;
  return { ...publishedCause(cause), passed, distance, toTable, windBack, mend };
}

function publishedStop({ id, isRoutine, reason, lane, causes, ...rest }: Stop): PublishedStop {
  const details = rest.details.map(publishedLocated);
  const { message = '', remedy = '' } = details[0] ?? {};
  return { id, isRoutine, reason, lane, causes, message, remedy, ...rest, details };
}

export function publishedState(state: LineState): PublishedState {
  return {
    ...state,
    stop: state.stop && publishedStop(state.stop),
    defects: state.defects.map(publishedLocated),
    warning: state.warning && publishedCause(state.warning),
  };
}

/** The way back, for a program that has only the published state. Each detail stays the sentence that it is. */
export function fromPublishedState(state: PublishedState): LineState {
  const toCause = <Given extends { detail?: string }>(cause: Given) => ({
    ...cause,
    detail: cause.detail === undefined ? undefined : verbatim(cause.detail),
  });
  return {
    ...state,
    stop: state.stop && { ...state.stop, details: state.stop.details.map(toCause) },
    defects: state.defects.map(toCause),
    warning: state.warning && toCause(state.warning),
  };
}

export function publishedResult(result: Result): Result<string> {
  return result.ok ? result : { ok: false, error: english.say(result.error) };
}
