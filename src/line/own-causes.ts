/** The causes of a stop that lie in the controller, and not on the web. */

import { addCause } from '../../machines/halt/halt-rules.ts';
import type { Cause } from '../../machines/job/reasons.ts';
import { type Message, message } from '../../machines/message.ts';
import { expectedAt } from './engine.ts';
import type { Checkpoint } from './outcomes.ts';

export const deadManMissing = (why: Message | null): Message => message('detail.deadManMissing', { why });

export function startupCause(checkpoint: Checkpoint, note: Message | undefined): Cause {
  const expected = expectedAt(checkpoint);
  return {
    reason: 'startup',
    ...(checkpoint.last && { code: checkpoint.last }),
    ...(expected && { expected }),
    ...(note && { detail: note }),
  };
}

/**
 * The state that may be published while the disk fails. It is the last checkpoint that reached the disk, stopped for
 * the failure. `causeCount` is the count of the line itself.
 */
export function withStorageFailure(durable: Checkpoint, failure: Cause, causeCount: number): Checkpoint {
  const context = { ...durable.context, ...addCause(durable.context, failure).set };
  if (durable.context.lasting.includes('storage')) context.causeCount--;
  // The line may have further causes that are not on disk and so are not published. The stop then gets another id, so
  // that nobody can resume without having seen them.
  if (context.causeCount !== causeCount) context.startId += '-unrecorded';
  return { ...durable, context, halted: true };
}
