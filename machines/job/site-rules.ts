/**
 * Site rules are conditions that a plant adds to a job, such as "stop if 3 of the last 20 grades are below C". A rule is
 * data. Its condition is put together from the fields and operators in this file, and is never run as code.
 */

import { bandOf, letterGrade } from './grades.ts';
import type { Reason } from './reasons.ts';
import type { Sticker } from './sticker.ts';

export type Value = string | number;

/** For the field `quality`, a letter as the value means its whole band of the scale 0-4. */
type Comparison = { field: Field; operator: Operator; value: Value | Value[] };

export type Condition =
  | Comparison
  | { all: Condition[] }
  | { any: Condition[] }
  | { not: Condition }
  | { atLeast: number; ofLast: number; where: Condition };

export interface Rule {
  code: string;
  when: Condition;
  outcome: 'stop' | 'warn';
  reason: string;
}

/** What a rule can ask about a roll. */
export interface RollFacts {
  marker: string | null;
  good: number;
  missing: number;
  defects: number;
  replaced: number;
  splices: number;
}

export interface Facts {
  /** Absent when the rules are applied after an action, and not after a scan. */
  sticker: Sticker | undefined;
  verdict: Reason | 'ok';
  roll: RollFacts | null;
  job: { name: string; case: 'exact' | 'any' };
}

interface FieldRow {
  about: 'scan' | 'roll';
  type: 'text' | 'number';
  /** Returns undefined if there is no such value, as for the grade of an ungraded scan. No comparison holds for that. */
  read(facts: Facts): Value | undefined;
}

const ofScan = (
  type: FieldRow['type'],
  read: (sticker: Sticker, facts: Facts) => Value | undefined,
): FieldRow => ({
  about: 'scan',
  type,
  read: (facts) => facts.sticker && read(facts.sticker, facts),
});

const ofRoll = (type: FieldRow['type'], read: (roll: RollFacts) => Value | undefined): FieldRow => ({
  about: 'roll',
  type,
  read: ({ roll }) => (roll ? read(roll) : undefined),
});

export const fields = {
  text: ofScan('text', ({ text }) => text),
  code: ofScan('text', ({ code }) => code),
  kind: ofScan('text', ({ kind }) => kind),
  verdict: ofScan('text', (_, { verdict }) => verdict),
  number: ofScan('number', ({ number }) => (number < 0 ? undefined : number)),
  quality: ofScan('number', ({ quality }) => quality),
  job: { about: 'roll', type: 'text', read: ({ job }) => job.name },
  marker: ofRoll('text', ({ marker }) => marker ?? undefined),
  good: ofRoll('number', ({ good }) => good),
  missing: ofRoll('number', ({ missing }) => missing),
  defects: ofRoll('number', ({ defects }) => defects),
  replaced: ofRoll('number', ({ replaced }) => replaced),
  splices: ofRoll('number', ({ splices }) => splices),
} as const satisfies Record<string, FieldRow>;

export type Field = keyof typeof fields;

interface OperatorRow {
  takes: FieldRow['type'] | 'either';
  holds(actual: Value, wanted: Value): boolean;
}

/** Only `in` takes a list of values. It is tried with each of them, and holds if one of them matches. */
export const operators = {
  equals: { takes: 'either', holds: (actual, wanted) => actual === wanted },
  notEquals: { takes: 'either', holds: (actual, wanted) => actual !== wanted },
  in: { takes: 'either', holds: (actual, wanted) => actual === wanted },
  below: { takes: 'number', holds: (actual, wanted) => actual < wanted },
  atMost: { takes: 'number', holds: (actual, wanted) => actual <= wanted },
  above: { takes: 'number', holds: (actual, wanted) => actual > wanted },
  atLeast: { takes: 'number', holds: (actual, wanted) => actual >= wanted },
  contains: { takes: 'text', holds: (actual, wanted) => String(actual).includes(String(wanted)) },
  startsWith: { takes: 'text', holds: (actual, wanted) => String(actual).startsWith(String(wanted)) },
  endsWith: { takes: 'text', holds: (actual, wanted) => String(actual).endsWith(String(wanted)) },
} as const satisfies Record<string, OperatorRow>;

export type Operator = keyof typeof operators;

/** `hitsOf` tells how many stickers within a window have met its condition. */
type Test = (facts: Facts, hitsOf: (key: string) => number) => boolean;

/** A condition that counts: it holds if `test` has held for `atLeast` of the last `ofLast` stickers. */
export interface Window {
  key: string;
  atLeast: number;
  ofLast: number;
  test: Test;
}

export interface CompiledRule extends Rule {
  test: Test;
  windows: Window[];
  /** The rule looks at no sticker, so it fires at most once for each roll. */
  isAboutRoll: boolean;
}

const inCapitals = (value: Value): Value => (typeof value === 'string' ? value.toUpperCase() : value);

/** The fields that hold what is printed, and so follow the job's `case`. */
const PRINTED: readonly Field[] = ['text', 'code', 'marker'];

function compileComparison({ field, operator, value }: Comparison): Test {
  const { read } = fields[field];
  const { holds } = operators[operator];
  const isPrinted = PRINTED.includes(field);
  const tests = [value].flat().map((wanted): ((actual: Value, job: Facts['job']) => boolean) => {
    const band = field === 'quality' && typeof wanted === 'string' ? letterGrade(wanted) : undefined;
    if (band !== undefined) return (actual) => holds(bandOf(Number(actual)), band);
    const capitals = inCapitals(wanted);
    return (actual, job) =>
      isPrinted && job.case === 'exact' ? holds(actual, wanted) : holds(inCapitals(actual), capitals);
  });
  return (facts) => {
    const actual = read(facts);
    return actual !== undefined && tests.some((test) => test(actual, facts.job));
  };
}

function compileRule(rule: Rule): CompiledRule {
  const windows: Window[] = [];
  let isAboutRoll = true;
  function compile(condition: Condition): Test {
    if ('not' in condition) {
      const test = compile(condition.not);
      return (facts, hitsOf) => !test(facts, hitsOf);
    }
    if ('all' in condition) {
      const tests = condition.all.map(compile);
      return (facts, hitsOf) => tests.every((test) => test(facts, hitsOf));
    }
    if ('any' in condition) {
      const tests = condition.any.map(compile);
      return (facts, hitsOf) => tests.some((test) => test(facts, hitsOf));
    }
    if ('where' in condition) {
      const { atLeast, ofLast } = condition;
      const key = `${rule.code} ${windows.length}`;
      windows.push({ key, atLeast, ofLast, test: compile(condition.where) });
      isAboutRoll = false;
      return (_, hitsOf) => hitsOf(key) >= atLeast;
    }
    isAboutRoll &&= fields[condition.field].about === 'roll';
    return compileComparison(condition);
  }
  const test = compile(rule.when);
  return { ...rule, test, windows, isAboutRoll };
}

const compiled = new WeakMap<readonly Rule[], CompiledRule[]>();

/** Turns the conditions into functions. That happens once for each list of rules, when its job is loaded. */
export function compileRules(rules: readonly Rule[]): CompiledRule[] {
  const result = compiled.get(rules) ?? rules.map(compileRule);
  compiled.set(rules, result);
  return result;
}
