/** How a stop collects its causes, and how it ends. */

import { type Cause, isRoutine, type Reason, reasons } from '../job/reasons.ts';
import type { Context, Notice, Step } from '../roll/context.ts';

/**
 * A stop lists this many causes. After that it lists only the first cause of each further reason, and counts the rest.
 */
export const MAX_LISTED_CAUSES = 50;

/** The id of the stop with the causes that it has now. A resume names it, to show that its sender has seen them all. */
export function stopIdOf({ startId, causeCount }: Context): string {
  return `${startId}-${causeCount}`;
}

/**
 * Every cause changes the stop's id, even a second press of Stop. That press adds nothing to the list, but it must
 * still overrule a resume that is on its way.
 */
export function addCause(context: Context, cause: Cause): Step {
  const step = listCause(context, cause);
  return { ...step, set: { ...step.set, causeCount: context.causeCount + 1 } };
}

function listCause(context: Context, cause: Cause): Step {
  const { reason } = cause;
  const { kind } = reasons[reason];
  // Every lane reaches the same QC block or the end of its roll, and the operator needs to be told only once.
  const isListed = (other: Cause): boolean => other.reason === reason && other.block === cause.block;
  if (context.job.lane !== undefined && isRoutine([reason]) && context.causes.some(isListed)) return {};
  const others = context.causes.filter((other) => other.reason !== 'startup');
  const earlier = others.findIndex((other) => other.reason === reason);
  const begins = kind === 'condition' && !context.lasting.includes(reason);
  const lasting = begins ? [...context.lasting, reason] : context.lasting;
  // List the start-up cause last, and keep it only if it says where to wind back to or has a detail.
  const startup = context.causes.filter(
    (other) => other.reason === 'startup' && (other.code || other.detail) && reason !== 'startup',
  );

  // If Stop is pressed twice or the scanner is lost twice, the later cause replaces the earlier one.
  if (cause.scan === undefined && cause.defect === undefined && kind !== 'defect' && earlier >= 0) {
    const notices: Notice[] = begins ? [{ type: 'hold', cause }] : [];
    return { set: { causes: [...others.with(earlier, cause), ...startup], lasting }, notices };
  }
  const notices: Notice[] = [];
  if (others.length === 0) notices.push({ type: 'stop', cause });
  else if (kind !== 'defect') notices.push({ type: 'hold', cause });

  if (earlier >= 0 && others.length >= MAX_LISTED_CAUSES)
    return { set: { unlisted: context.unlisted + 1 }, notices };
  return { set: { causes: [...others, cause, ...startup], lasting }, notices };
}

export function clearCondition(context: Context, reason: Reason): Step {
  if (!context.lasting.includes(reason)) return {};
  const wasShown = context.causes.some((cause) => cause.reason === reason);
  return {
    set: { lasting: context.lasting.filter((other) => other !== reason) },
    notices: wasShown ? [{ type: 'cleared', reason }] : [],
  };
}

export function release({ winding }: Context): Step {
  // If the machine has not been at rest, no action of this stop says anything about a later winding.
  const evidence = winding.isLocating ? winding.evidence : null;
  return {
    set: { causes: [], unlisted: 0, replacing: null, undoable: [], winding: { ...winding, evidence } },
    notices: [{ type: 'resume' }],
  };
}
