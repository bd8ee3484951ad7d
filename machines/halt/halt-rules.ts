/** How a halt gathers its causes. */

import { type Cause, isRoutine, type Reason, reasons } from '../job/reasons.ts';
import type { Context, Notice, Step } from '../roll/context.ts';

/** A halt lists this many causes, and after that only the first of each further reason. */
export const MAX_LISTED_CAUSES = 50;

/** Names the halt as it is now. */
export function stopIdOf({ startId, causeCount }: Context): string {
  return `${startId}-${causeCount}`;
}

/** Every cause counts, also a second press of stop: it is no news, but it must overrule a resume that is under way. */
export function addCause(context: Context, cause: Cause): Step {
  const step = listCause(context, cause);
  return { ...step, set: { ...step.set, causeCount: context.causeCount + 1 } };
}

function listCause(context: Context, cause: Cause): Step {
  const { reason } = cause;
  const { kind } = reasons[reason];
  // Every lane comes to a QC block or to the end of its roll, and that is one thing to attend to.
  const isListed = (other: Cause): boolean => other.reason === reason && other.block === cause.block;
  if (context.job.lane !== undefined && isRoutine([reason]) && context.causes.some(isListed)) return {};
  const others = context.causes.filter((other) => other.reason !== 'startup');
  const earlier = others.findIndex((other) => other.reason === reason);
  const begins = kind === 'condition' && !context.lasting.includes(reason);
  const lasting = begins ? [...context.lasting, reason] : context.lasting;
  // A start-up gives up the headline, but stays on the list if it has something to say.
  const windBack = context.causes.filter(
    (other) => other.reason === 'startup' && (other.code || other.detail) && reason !== 'startup',
  );

  // Pressing stop twice, or losing the scanner twice, is still one thing to attend to.
  if (cause.scan === undefined && cause.defect === undefined && kind !== 'defect' && earlier >= 0) {
    const notices: Notice[] = begins ? [{ type: 'hold', cause }] : [];
    return { set: { causes: [...others.with(earlier, cause), ...windBack], lasting }, notices };
  }
  const notices: Notice[] = [];
  if (others.length === 0) notices.push({ type: 'stop', cause });
  else if (kind !== 'defect') notices.push({ type: 'hold', cause });

  if (earlier >= 0 && others.length >= MAX_LISTED_CAUSES)
    return { set: { unlisted: context.unlisted + 1 }, notices };
  return { set: { causes: [...others, cause, ...windBack], lasting }, notices };
}

export function clearCondition(context: Context, reason: Reason): Step {
  if (!context.lasting.includes(reason)) return {};
  const wasShown = context.causes.some((cause) => cause.reason === reason);
  return {
    set: { lasting: context.lasting.filter((other) => other !== reason) },
    notices: wasShown ? [{ type: 'cleared', reason }] : [],
  };
}

export function release(): Step {
  return { set: { causes: [], unlisted: 0, replacing: null }, notices: [{ type: 'resume' }] };
}
