/** The causes of a halt that lie in the controller, and not on the web. */
import { addCause } from '../../machines/halt/halt-rules.ts';
import type { Cause } from '../../machines/job/reasons.ts';
import { type Checkpoint, expectedAt } from './engine.ts';

export const deadManMissing = (why: string | null): string => `The guard is missing: ${why}.`;

export function startupCause(checkpoint: Checkpoint, note: string | undefined): Cause {
  const expected = expectedAt(checkpoint);
  return {
    reason: 'startup',
    ...(checkpoint.last && { code: checkpoint.last }),
    ...(expected && { expected }),
    ...(note && { detail: note }),
  };
}

/** What may be told while the disk fails: the last position on it, halted for that. `causeCount` is the line's own. */
export function withStorageFailure(durable: Checkpoint, failure: Cause, causeCount: number): Checkpoint {
  const context = { ...durable.context, ...addCause(durable.context, failure).set };
  if (durable.context.lasting.includes('storage')) context.causeCount--;
  // Causes that are not on disk are not told, so this stop may be another than the line's, and must not pass for it.
  if (context.causeCount !== causeCount) context.startId += '-unrecorded';
  return { ...durable, context, halted: true };
}
