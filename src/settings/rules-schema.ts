/** Checks the site rules that a job or the settings give. `machines/job/site-rules.ts` applies them. */

import * as z from 'zod';
import { letterGrade } from '../../machines/job/grades.ts';
import { defectReasons } from '../../machines/job/reasons.ts';
import { complainTo, saying } from '../../machines/job/schema-messages.ts';
import { type Condition, fields, operators, type Rule, type Value } from '../../machines/job/site-rules.ts';
import { type Message, message } from '../../machines/message.ts';
import { type Complaint, check } from './complaints.ts';

const MAX_RULES = 100;
const MAX_DEPTH = 8;
const MAX_CONDITIONS = 50;

const namesOf = <T extends object>(table: T): (keyof T & string)[] =>
  Object.keys(table) as (keyof T & string)[];
const inner = z.unknown().nonoptional();
const list = z.array(z.unknown()).min(1);

/** The schema for one level of each kind of condition. A kind is known by a key that only it has. */
export const forms = {
  all: z.strictObject({ all: list.describe('Holds if each of these conditions does.') }),
  any: z.strictObject({ any: list.describe('Holds if one of these conditions does.') }),
  not: z.strictObject({ not: inner.describe('Holds if this condition does not.') }),
  ofLast: z
    .strictObject({
      atLeast: z
        .int()
        .min(1)
        .max(100)
        .describe(
          'Holds if "where" has held for so many stickers. The count starts again once the rule has fired.',
        ),
      ofLast: z.int().min(1).max(10_000).describe('Among so many of the latest, across rolls.'),
      where: inner.describe('A condition with no ofLast of its own.'),
    })
    .refine(({ atLeast, ofLast }) => atLeast <= ofLast, {
      path: ['atLeast'],
      ...saying('siteRule.neverHolds'),
    }),
  field: z.strictObject({
    field: z
      .enum(namesOf(fields))
      .describe(
        "What to compare. No comparison holds for a field that has no value. kind is newRoll, enumerated, quality, endRoll or bad; verdict is ok or a defect's reason.",
      ),
    operator: z
      .enum(namesOf(operators))
      .describe("How to compare. Codes follow the job's case, and other text matches in any case."),
    value: inner.describe(
      'A number, or text of up to 200 characters; for "in", a list of up to 100. For quality, also a letter.',
    ),
  }),
};

/** The fields that can only take a few fixed values. */
const choices: Partial<Record<keyof typeof fields, string[]>> = {
  kind: ['newRoll', 'enumerated', 'quality', 'endRoll', 'bad'],
  verdict: ['ok', ...defectReasons],
};

type Fault = Pick<Complaint, 'path' | 'problem'>;

/** Ends the parsing of a condition at the first level that is wrong. */
class Refusal extends Error {
  readonly faults: Fault[];

  constructor(path: PropertyKey[], faults: Fault[]) {
    super();
    this.faults = faults.map((fault) => ({ ...fault, path: [...path, ...fault.path] }));
  }
}

const refusal = (path: PropertyKey[], problem: Message): Refusal =>
  new Refusal(path, [{ path: [], problem }]);

function checked<T>(schema: z.ZodType<T>, input: unknown, path: PropertyKey[]): T {
  const result = check(schema, input);
  if ('data' in result) return result.data;
  throw new Refusal(path, result.complaints);
}

function comparison(
  { field, operator, value }: z.output<typeof forms.field>,
  path: PropertyKey[],
): Condition {
  const { type } = fields[field];
  const { takes } = operators[operator];
  if (takes !== 'either' && takes !== type) {
    const fitting = namesOf(operators).filter((name) => [type, 'either'].includes(operators[name].takes));
    throw refusal(
      [...path, 'operator'],
      message('siteRule.wrongOperator', { operator, field, operators: fitting.join(', ') }),
    );
  }
  const grade = z.custom<Value>(
    (value) => Number.isFinite(value) || (typeof value === 'string' && letterGrade(value) !== undefined),
    saying('siteRule.notGrade'),
  );
  const number = field === 'quality' ? grade : z.number(saying('siteRule.notNumber'));
  const text = choices[field] && takes === 'either' ? z.enum(choices[field]) : z.string().max(200);
  const single: z.ZodType<Value> = type === 'number' ? number : text;
  const schema: z.ZodType<Value | Value[]> = operator === 'in' ? z.array(single).min(1).max(100) : single;
  return { field, operator, value: checked(schema, value, [...path, 'value']) };
}

/** Checks one level at a time, so that a condition that is too deep or too large is refused before all of it is read. */
function parseCondition(root: unknown): Condition {
  let count = 0;
  function parse(input: unknown, path: PropertyKey[], depth: number, isInWindow: boolean): Condition {
    if (depth > MAX_DEPTH) throw refusal(path, message('siteRule.tooDeep', { depth: MAX_DEPTH }));
    if (++count > MAX_CONDITIONS)
      throw refusal([], message('siteRule.tooManyConditions', { most: MAX_CONDITIONS }));
    const has = (key: string): boolean => key in Object(input);
    const parseInner = (next: unknown, ...keys: PropertyKey[]): Condition =>
      parse(next, [...path, ...keys], depth + 1, isInWindow || has('where'));
    if (has('all'))
      return {
        all: checked(forms.all, input, path).all.map((next, index) => parseInner(next, 'all', index)),
      };
    if (has('any'))
      return {
        any: checked(forms.any, input, path).any.map((next, index) => parseInner(next, 'any', index)),
      };
    if (has('not')) return { not: parseInner(checked(forms.not, input, path).not, 'not') };
    if (!has('ofLast') && !has('where')) return comparison(checked(forms.field, input, path), path);
    if (isInWindow) throw refusal(path, message('siteRule.nestedWindow'));
    const window = checked(forms.ofLast, input, path);
    return { ...window, where: parseInner(window.where, 'where') };
  }
  return parse(root, [], 1, false);
}

/**
 * Replaces each grade letter by its number, so that "C" means exactly 2. This is for jobs whose scale is not 0-4. On
 * that scale the letter is kept, and means the whole band from 1.5 up to 2.5.
 */
export function withoutBands(condition: Condition): Condition {
  if ('all' in condition) return { all: condition.all.map(withoutBands) };
  if ('any' in condition) return { any: condition.any.map(withoutBands) };
  if ('not' in condition) return { not: withoutBands(condition.not) };
  if ('where' in condition) return { ...condition, where: withoutBands(condition.where) };
  if (condition.field !== 'quality') return condition;
  const numberOf = (grade: Value): Value =>
    typeof grade === 'string' ? (letterGrade(grade) ?? grade) : grade;
  const { value } = condition;
  return { ...condition, value: Array.isArray(value) ? value.map(numberOf) : numberOf(value) };
}

export const rule = z.strictObject({
  code: z.coerce
    .string()
    .regex(/^(?!undefined$)[\w.-]{1,32}$/, saying('siteRule.notCode'))
    .describe(
      '1 to 32 letters, digits, "-", "_" or ".". A later rule with the same code takes this one\'s place.',
    ),
  when: inner
    .transform((input, context) => {
      try {
        return parseCondition(input);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        for (const { path, problem } of error.faults) complainTo(context)(path, problem);
        return z.NEVER;
      }
    })
    .describe('The condition: at most 50 in all, nested 8 deep.'),
  outcome: z
    .enum(['stop', 'warn'])
    .default('stop')
    .describe('With stop it makes a "rule" defect; warn only tells.'),
  reason: z.string().min(1).max(200).describe('What the operator is told.'),
});

export const rulesSchema: z.ZodType<Rule[]> = z
  .array(z.unknown())
  .max(MAX_RULES)
  .pipe(z.array(rule))
  .transform((rules, context) => {
    for (const [index, { code }] of rules.entries()) {
      if (rules.findIndex((other) => other.code === code) < index)
        complainTo(context)([index, 'code'], message('siteRule.codeTwice', { code }));
    }
    return rules;
  });
