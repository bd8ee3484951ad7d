import * as z from 'zod';
import { letterGrade } from '../../machines/job/grades.ts';
import { defectReasons } from '../../machines/job/reasons.ts';
import { type Condition, fields, operators, type Rule, type Value } from '../../machines/job/site-rules.ts';
import { type Complaint, check } from './complaints.ts';

const MAX_RULES = 100;
const MAX_DEPTH = 8;
const MAX_CONDITIONS = 50;

const namesOf = <T extends object>(table: T): (keyof T & string)[] =>
  Object.keys(table) as (keyof T & string)[];
const inner = z.unknown().nonoptional();
const list = z.array(z.unknown()).min(1);

/** One level of a condition, by the key that says which kind it is. */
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
          'Holds if "where" has held for so many stickers. The count starts again once the rule has spoken.',
        ),
      ofLast: z.int().min(1).max(10_000).describe('Among so many of the latest, across rolls.'),
      where: inner.describe('A condition with no ofLast of its own.'),
    })
    .refine(({ atLeast, ofLast }) => atLeast <= ofLast, {
      path: ['atLeast'],
      message: 'is more than ofLast, so it can never hold. Lower it.',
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

/** The fields that have only certain values. */
const choices: Partial<Record<keyof typeof fields, string[]>> = {
  kind: ['newRoll', 'enumerated', 'quality', 'endRoll', 'bad'],
  verdict: ['ok', ...defectReasons],
};

class Refusal extends Error {
  readonly complaints: Complaint[];

  constructor(path: PropertyKey[], ...complaints: Complaint[]) {
    super();
    this.complaints = complaints.map((complaint) => ({ ...complaint, path: [...path, ...complaint.path] }));
  }
}

const refusal = (path: PropertyKey[], message: string): Refusal => new Refusal(path, { path: [], message });

function checked<T>(schema: z.ZodType<T>, input: unknown, path: PropertyKey[]): T {
  const result = check(schema, input);
  if ('data' in result) return result.data;
  throw new Refusal(path, ...result.complaints);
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
      `${operator} does not fit the field ${field}. Use one of: ${fitting.join(', ')}.`,
    );
  }
  const grade = z.custom<Value>(
    (one) => Number.isFinite(one) || (typeof one === 'string' && letterGrade(one) !== undefined),
    'must be a grade: a number, or a letter from A to F.',
  );
  const number = field === 'quality' ? grade : z.number('must be a number.');
  const text = choices[field] && takes === 'either' ? z.enum(choices[field]) : z.string().max(200);
  const one: z.ZodType<Value> = type === 'number' ? number : text;
  const schema: z.ZodType<Value | Value[]> = operator === 'in' ? z.array(one).min(1).max(100) : one;
  return { field, operator, value: checked(schema, value, [...path, 'value']) };
}

/** Goes down level by level, so that a condition past the limits is refused before it has been walked. */
function parseCondition(root: unknown): Condition {
  let count = 0;
  function parse(input: unknown, path: PropertyKey[], depth: number, isInWindow: boolean): Condition {
    if (depth > MAX_DEPTH) throw refusal(path, `is nested more than ${MAX_DEPTH} deep. Split the rule.`);
    if (++count > MAX_CONDITIONS)
      throw refusal([], `has more than ${MAX_CONDITIONS} conditions. Split the rule.`);
    const has = (key: string): boolean => key in Object(input);
    const down = (next: unknown, ...keys: PropertyKey[]): Condition =>
      parse(next, [...path, ...keys], depth + 1, isInWindow || has('where'));
    if (has('all'))
      return { all: checked(forms.all, input, path).all.map((next, index) => down(next, 'all', index)) };
    if (has('any'))
      return { any: checked(forms.any, input, path).any.map((next, index) => down(next, 'any', index)) };
    if (has('not')) return { not: down(checked(forms.not, input, path).not, 'not') };
    if (!has('ofLast') && !has('where')) return comparison(checked(forms.field, input, path), path);
    if (isInWindow) throw refusal(path, 'is a window within a window. Put them side by side, under "all".');
    const window = checked(forms.ofLast, input, path);
    return { ...window, where: down(window.where, 'where') };
  }
  return parse(root, [], 1, false);
}

/** For the scales that have no bands, where a letter stands for its number. */
export function withoutBands(condition: Condition): Condition {
  if ('all' in condition) return { all: condition.all.map(withoutBands) };
  if ('any' in condition) return { any: condition.any.map(withoutBands) };
  if ('not' in condition) return { not: withoutBands(condition.not) };
  if ('where' in condition) return { ...condition, where: withoutBands(condition.where) };
  if (condition.field !== 'quality') return condition;
  const numberOf = (one: Value): Value => (typeof one === 'string' ? (letterGrade(one) ?? one) : one);
  const { value } = condition;
  return { ...condition, value: Array.isArray(value) ? value.map(numberOf) : numberOf(value) };
}

export const rule = z.strictObject({
  code: z.coerce
    .string()
    .regex(/^(?!undefined$)[\w.-]{1,32}$/, 'must be 1 to 32 letters, digits, "-", "_" or ".", such as Q-17.')
    .describe(
      '1 to 32 letters, digits, "-", "_" or ".". A later rule with the same code takes this one\'s place.',
    ),
  when: inner
    .transform((input, context) => {
      try {
        return parseCondition(input);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        for (const { path, message } of error.complaints) context.addIssue({ code: 'custom', path, message });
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
        context.addIssue({
          code: 'custom',
          path: [index, 'code'],
          message: `${code} is given twice. Give each rule its own.`,
        });
    }
    return rules;
  });
