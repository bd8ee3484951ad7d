/**
 * Lets a zod schema refuse a value with a message, although zod itself only knows finished sentences. The message is
 * attached to zod's issue as `problem`, where `check` in `src/settings/complaints.ts` picks it up.
 */
import type * as z from 'zod';
import { type Message, type MessageId, message, type ValuesFor } from '../message.ts';

/** One of zod's issues, with the message that has been attached to it. */
export interface Issue {
  code?: string;
  problem?: Message;
}

/** Goes where zod takes an error text, as in `z.string().regex(PATTERN, saying('value.notTimeOfDay'))`. */
export function saying<Id extends MessageId>(
  id: Id,
  ...values: ValuesFor<Id>
): { error(issue: Issue): undefined } {
  return {
    error(issue) {
      // zod asks the check that failed first, and then the schema around it. The check's message is the more exact one.
      issue.problem ??= message(id, ...values);
    },
  };
}

/** Reports what is wrong with a key. The key is dotted, as in `lanes.offset`, or is a list of its parts. */
export type Complain = (key: string | PropertyKey[], problem: Message) => void;

/** For a refinement or a transform that may find several things wrong. */
export function complainTo(context: Pick<z.RefinementCtx, 'addIssue'>): Complain {
  return (key, problem) =>
    context.addIssue({ code: 'custom', path: typeof key === 'string' ? key.split('.') : key, problem });
}
