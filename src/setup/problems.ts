/** Prepares what went wrong in a call of the set-up, so that it can be shown or recorded. */

import type * as z from 'zod';
import type { Issue } from '../../machines/job/schema-messages.ts';
import { type Message, message, verbatim } from '../../machines/message.ts';
import { clip } from '../base/text.ts';
import { english } from '../locales/english.ts';

/**
 * Limits a message that may quote a file or a request. If its English sentence has at most `length` characters and `clean`
 * finds nothing to change in it, the message stays as it is. Otherwise the cut and cleaned sentence takes its place.
 */
export function shortened(problem: Message, length: number, clean = (text: string) => text): Message {
  const sentence = english.say(problem);
  const short = clean(clip(sentence, length));
  return short === sentence ? problem : verbatim(short);
}

/** Gives one message for each thing that a schema has refused. Each begins with its key, such as `gpio.run.pin`. */
export function complaintsOf({ issues }: z.ZodError, keysAbove: string[] = []): Message[] {
  return issues.map((issue: z.core.$ZodIssue & Issue) =>
    message('settings.atKey', {
      key: [...keysAbove, ...issue.path].join('.'),
      problem: issue.problem ?? issue.message,
    }),
  );
}
