/**
 * Fills in the placeholders of a text. A text may hold:
 * - `{code}`, which is replaced by the value of that name. `{count:number}` adds the language's digit grouping. A list
 *   of messages is joined with spaces, or with commas in `{items:list}`, or with line breaks in `{items:lines}`.
 *   `words.ts` has further styles, such as `{key:label}` for the label of a form's field and `{file:name}` for a file's name.
 * - `[ where {expected} was due]`, a part that is left out when one of its values is missing. Of `[{a} to {b}|{a}]`, the
 *   first choice that has all its values is kept. Brackets with no placeholder in them are ordinary text.
 */
import type { Value, Values } from '../../machines/message.ts';

/** A text that depends on a number has one string for each plural form of its language. The value `count` chooses. */
export type Text = string | ({ other: string } & Partial<Record<Intl.LDMLPluralRule, string>>);

const PLACEHOLDER = /\{(\w+)(?::(\w+))?\}/g;
const OPTIONAL_PART = /\[([^[\]]*\{\w[^[\]]*)\]/g;

export function placeholdersIn(template: string): string[] {
  return [...template.matchAll(PLACEHOLDER)].map(([, name = '']) => name);
}

export function fill(
  template: string,
  values: Values,
  show: (value: Value, style: string | undefined) => string,
): string {
  // A value also counts as missing if its style leaves nothing of it.
  const isGiven = (value: Value, style: string | undefined): boolean =>
    (value ?? '') !== '' && (style === undefined || show(value, style) !== '');
  const isComplete = (choice: string): boolean =>
    [...choice.matchAll(PLACEHOLDER)].every(([, name = '', style]) => isGiven(values[name], style));
  // The values go in last and all at once, so that a bracket or a brace in a scanned code stays text.
  return template
    .replace(OPTIONAL_PART, (_, choices: string) => choices.split('|').find(isComplete) ?? '')
    .replace(PLACEHOLDER, (_, name: string, style?: string) => show(values[name], style));
}
