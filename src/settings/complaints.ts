/** Checks a value against a schema, and turns each of zod's issues into a message that names the fault and the way out. */
import * as z from 'zod';
import type { Issue } from '../../machines/job/schema-messages.ts';
import { type LabelId, type Message, message } from '../../machines/message.ts';
import { clip, printable } from '../base/text.ts';
import { english } from '../locales/english.ts';

// Code that calls a schema's own `parse` gets the English sentence of an attached message, as zod's `issue.message`.
// Every other issue is explained here too, so that `complaintsIn` can take the error of any schema.
z.config({
  customError(issue: z.core.$ZodRawIssue & Issue) {
    const { problem } = issue;
    explain(issue);
    return problem && english.say(problem);
  },
});

export interface Complaint {
  /** The key that it is about, such as `['gpio', 'run', 'pin']`. */
  path: PropertyKey[];
  /** It reads on from the key's name, as in "is missing. Add it, as text." */
  problem: Message;
  /** The problem in English. */
  message: string;
}

/** What a person calls each of zod's types. */
const typeNames: Record<string, LabelId> = {
  int: 'type.wholeNumber',
  number: 'type.wholeNumber',
  array: 'type.list',
  nonoptional: 'type.valueOrCondition',
  string: 'type.text',
  boolean: 'type.boolean',
  object: 'type.group',
};

/** A wrong value as a complaint quotes it. */
function shown(value: unknown): Message | string {
  if (value === null) return message('type.empty');
  if (typeof value === 'object') return message(Array.isArray(value) ? 'type.list' : 'type.group');
  // An address with an "@" may have a password in it.
  if (typeof value === 'string' && value.includes('@')) return message('type.text');
  return typeof value === 'string' ? `"${printable(clip(value, 40))}"` : String(value);
}

/** How many characters must be added, removed or replaced to turn one text into the other. */
function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (const [i, left] of [...from].entries()) {
    const next = [i + 1];
    for (const [j, right] of [...to].entries()) {
      next.push(
        Math.min((row[j + 1] ?? 0) + 1, (next[j] ?? 0) + 1, (row[j] ?? 0) + (left === right ? 0 : 1)),
      );
    }
    row = next;
  }
  return row.at(-1) ?? 0;
}

function unknownKey(key: string, known: string[]): Message {
  const distance = (name: string): number => editDistance(clip(key, 40).toLowerCase(), name.toLowerCase());
  const [nearest] = known.filter((name) => distance(name) <= 2).sort((a, b) => distance(a) - distance(b));
  return nearest
    ? message('value.misspeltKey', { key: `"${nearest}"` })
    : message('value.unknownKey', { keys: known.join(', ') });
}

function notAChoice(value: unknown, allowed: readonly unknown[]): Message {
  const choices = allowed.join(', ');
  return value === undefined
    ? message('value.missingChoice', { choices })
    : message('value.notAChoice', { value: shown(value), choices });
}

function wrongType(value: unknown, expected: string, known: string[]): Message {
  if (expected === 'int' || expected === 'number') {
    if (value === undefined) return message('value.missingNumber');
    return value === null
      ? message('value.emptyNumber')
      : message('value.notNumber', { value: shown(value) });
  }
  if (expected === 'string') {
    if (value === undefined) return message('value.missingText');
    if (typeof value !== 'object') return message('value.needsQuotes', { value: shown(value) });
  }
  const name = typeNames[expected];
  const wanted = { type: name ? message(name) : expected, keys: known.join(', ') };
  return value === undefined
    ? message('value.missing', wanted)
    : message('value.wrongType', { value: shown(value), ...wanted });
}

function knownKeysOf({ inst: schema }: z.core.$ZodRawIssue): string[] {
  return schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
}

/** The message for an issue whose schema has none of its own. */
function usualProblem(issue: z.core.$ZodRawIssue): Message | undefined {
  const { input } = issue;
  switch (issue.code) {
    case 'invalid_type':
      return wrongType(input, issue.expected, knownKeysOf(issue));
    case 'invalid_value':
      return notAChoice(input, issue.values);
    case 'invalid_union':
      return notAChoice(
        Object(input)[issue.discriminator ?? ''],
        Array.isArray(issue.options) ? issue.options : [],
      );
    case 'too_small':
      return typeof input === 'string' || Array.isArray(input)
        ? message('value.empty')
        : message('value.tooSmall', { value: shown(input), limit: String(issue.minimum) });
    case 'too_big': {
      const limit = String(issue.maximum);
      if (Array.isArray(input)) return message('value.tooManyEntries', { count: input.length, limit });
      return typeof input === 'string'
        ? message('value.tooLong', { limit })
        : message('value.tooLarge', { value: shown(input), limit });
    }
    default:
      return undefined;
  }
}

interface ExplainedIssue extends Issue {
  knownKeys?: string[];
}

/** zod calls this while an issue still has its input and its schema. It drops both before it returns the issue. */
function explain(issue: z.core.$ZodRawIssue & ExplainedIssue): undefined {
  issue.problem ??= usualProblem(issue);
  if (issue.code === 'unrecognized_keys') issue.knownKeys = knownKeysOf(issue);
}

const complaintOf = (path: PropertyKey[], problem: Message): Complaint => ({
  path,
  problem,
  message: english.say(problem),
});

function complaintsOf(issue: z.core.$ZodIssue & ExplainedIssue): Complaint[] {
  // zod reports all unknown keys of a group as one issue, but each of them has its own line in the file.
  if (issue.code === 'unrecognized_keys')
    return issue.keys.map((key) => complaintOf([...issue.path, key], unknownKey(key, issue.knownKeys ?? [])));
  return [complaintOf(issue.path, issue.problem ?? message('value.invalid', { text: issue.message }))];
}

export const complaintsIn = ({ issues }: z.ZodError): Complaint[] => issues.flatMap(complaintsOf);

export function check<T>(schema: z.ZodType<T>, value: unknown): { data: T } | { complaints: Complaint[] } {
  const result = schema.safeParse(value, { error: explain });
  return result.success ? { data: result.data } : { complaints: complaintsIn(result.error) };
}

/** Puts the key in front of a problem, as in "web.port: is missing.", for a value that comes from no file. */
export function atKey(key: string, problem: Message): Message {
  return key === '' ? problem : message('settings.atKey', { key, problem });
}
