/** Prepares what went wrong in a call of the set-up, so that it can be shown or recorded. */

import type * as z from 'zod';
import { type Message, type Value, verbatim } from '../../machines/message.ts';
import { clip } from '../base/text.ts';
import { english } from '../locales/english.ts';
import { atKey, complaintsIn } from '../settings/complaints.ts';

/** A value that is cut shorter than this no longer tells the reader anything. */
const MIN_VALUE_LENGTH = 20;

type Clean = (text: string) => string;

/** Cuts each text in a message to `length` characters, and each list of messages in proportion. */
function withShortValues({ id, values }: Message, length: number, clean: Clean): Message {
  function cut(value: Value): Value {
    if (typeof value === 'string') return clean(clip(value, length));
    if (typeof value !== 'object' || value === null) return value;
    if ('id' in value) return withShortValues(value, length, clean);
    return value.slice(0, length / MIN_VALUE_LENGTH).map((inner) => withShortValues(inner, length, clean));
  }
  if (!values) return { id };
  return {
    id,
    values: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, cut(value)])),
  };
}

/**
 * Limits a message that may quote a file or a request, so that its English sentence has at most `length` characters and
 * `clean` finds nothing to change in it. The values are cut and cleaned, so that the message can still be translated.
 * Only if that is not enough does the cut and cleaned English sentence take its place.
 */
export function shortened(problem: Message, length: number, clean: Clean = (text) => text): Message {
  function fits(candidate: Message): boolean {
    const sentence = english.say(candidate);
    return clean(clip(sentence, length)) === sentence;
  }
  if (fits(problem)) return problem;
  for (let each = length; each >= MIN_VALUE_LENGTH; each = Math.floor(each / 2)) {
    const shorter = withShortValues(problem, each, clean);
    if (fits(shorter)) return shorter;
  }
  return verbatim(clean(clip(english.say(problem), length)));
}

/** Gives one message for each thing that a schema has refused. Each begins with its key, such as `gpio.run.pin`. */
export function complaintsOf(error: z.ZodError, keysAbove: string[] = []): Message[] {
  return complaintsIn(error).map(({ path, problem }) => atKey([...keysAbove, ...path].join('.'), problem));
}
