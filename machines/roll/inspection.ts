/** The checks beyond the sequence: a sticker's grade, and the site's rules. */

import type { Job } from '../job/job.ts';
import { laneOf } from '../job/lanes.ts';
import type { Cause } from '../job/reasons.ts';
import { type CompiledRule, compileRules, type Facts, type RollFacts } from '../job/site-rules.ts';
import type { Sticker } from '../job/sticker.ts';
import { type Context, chain, currentJob, type Step } from './context.ts';
import { causeOf, defect, faultOf, warn } from './defects.ts';
import { changeRoll, findRoll, runningRoll } from './recent-rolls.ts';
import type { Roll } from './roll.ts';
import { goodOf, missingCountOf } from './summary.ts';

export type Windows = Context['windows'];

const LETTERS = 'FDCBA';

export function hasChecks(job: Job): boolean {
  return job.grade?.min !== undefined || job.rules.length > 0;
}

export function failsGrade({ grade }: Job, { kind, quality }: Sticker): boolean {
  return grade?.min !== undefined && kind !== 'bad' && (quality === undefined || quality < grade.min);
}

/** What is wrong with a sticker's grade, if anything. */
export function gradeProblem(job: Job, sticker: Sticker): string | null {
  if (!failsGrade(job, sticker)) return null;
  if (sticker.quality === undefined)
    return "The scanner gave it no grade. Check the scanner's output format.";
  const shown = (value = 0): string => (job.grade?.scale === 'A-F' && LETTERS[value]) || String(value);
  return `Its grade is ${shown(sticker.quality)}, and the least is ${shown(job.grade?.min)}.`;
}

export function checkGrade(context: Context, roll: Roll | null, sticker: Sticker): Step {
  const detail = gradeProblem(roll?.job ?? currentJob(context), sticker);
  return detail === null ? {} : defect(context, roll, { ...causeOf('low-quality', sticker, null), detail });
}

type Subject = Facts & { roll: (Pick<Roll, 'id' | 'raised'> & RollFacts) | null; job: Job };

/** `more` good stickers are taken to have followed. */
function withFigures(roll: Roll | null, more = 0): Subject['roll'] {
  if (roll === null) return null;
  const { id, raised, marker, defects, replaced, splices } = roll;
  const [good, missing] = [goodOf(roll) + more, missingCountOf(roll)];
  return { id, raised, marker, defects, replaced, splices, good, missing };
}

function speak(rule: CompiledRule, { sticker, roll }: Subject): (context: Context) => Step {
  const about = sticker && { scan: sticker.scan, code: sticker.code };
  const cause: Cause = { reason: 'rule', ...about, rule: rule.code, detail: rule.reason };
  return (context) =>
    chain(
      context,
      roll && rule.isAboutRoll
        ? changeRoll(roll.id, (one) => ({ ...one, raised: [...one.raised, rule.code] }))
        : {},
      (now) => {
        if (rule.outcome === 'stop') return defect(now, findRoll(now, roll?.id) ?? null, cause);
        return warn({ ...cause, ...(roll && { roll: roll.id }), ...laneOf(now.job) });
      },
    );
}

function isSilenced(rule: CompiledRule, roll: Pick<Roll, 'raised'> | null): boolean {
  return rule.isAboutRoll && (roll === null || roll.raised.includes(rule.code));
}

/** The rules that a sticker meets, and their windows after it. */
function weigh(before: Windows, facts: Subject): { matches: CompiledRule[]; windows: Windows } {
  const stickers = before.stickers + 1;
  const hits: Record<string, readonly number[]> = {};
  const hitsOf = (key: string): number => hits[key]?.length ?? 0;
  const matches = compileRules(facts.job.rules).filter((rule) => {
    for (const { key, atLeast, ofLast, test } of rule.windows) {
      const recent = (before.hits[key] ?? []).filter((hit) => hit > stickers - ofLast);
      hits[key] = test(facts, hitsOf) ? [...recent, stickers].slice(-atLeast) : recent;
    }
    if (isSilenced(rule, facts.roll) || !rule.test(facts, hitsOf)) return false;
    // The stickers that have stopped the line once must not stop it again.
    for (const { key } of rule.windows) hits[key] = [];
    return true;
  });
  return { matches, windows: { stickers, hits } };
}

function applyRules(context: Context, facts: Subject): Step {
  const { matches, windows } = weigh(context.windows, facts);
  return chain(context, { set: { windows } }, ...matches.map((rule) => speak(rule, facts)));
}

/** For a sticker that has shown no defect, and that `roll` has just counted. */
export function meetsStopRule(context: Context, roll: Roll, sticker: Sticker): boolean {
  const { job } = roll;
  if (job.rules.length === 0) return false;
  const { matches } = weigh(context.windows, { sticker, verdict: 'ok', roll: withFigures(roll), job });
  return matches.some(({ outcome }) => outcome === 'stop');
}

/** The windows after a sticker that is the last of `count` due ones on `roll`. Null if it fails a check. */
export function passChecks(before: Windows, roll: Roll, count: number, sticker: Sticker): Windows | null {
  const { job } = roll;
  if (failsGrade(job, sticker)) return null;
  if (job.rules.length === 0) return before;
  const { matches, windows } = weigh(before, { sticker, verdict: 'ok', roll: withFigures(roll, count), job });
  return matches.length === 0 ? windows : null;
}

/** For a new sticker, once the sequence rules have had it. */
export function inspect(context: Context, sticker: Sticker): Step {
  const isWaste = context.waste > 0 && sticker.kind !== 'quality' && faultOf(context, sticker) === null;
  if (isWaste) return {};
  const rollIn = (now: Context): Roll | null => (sticker.kind === 'enumerated' ? now.roll : runningRoll(now));
  return chain(context, checkGrade(context, rollIn(context), sticker), (now) => {
    const verdict = faultOf(now, sticker) ?? 'ok';
    const job = currentJob(now);
    return job.rules.length > 0
      ? applyRules(now, { sticker, verdict, roll: withFigures(rollIn(now)), job })
      : {};
  });
}

/** For a roll that rework has changed. */
export function inspectRoll(id: number): (context: Context) => Step {
  return (context) => {
    const roll = findRoll(context, id);
    if (roll === undefined) return {};
    const facts: Subject = { sticker: undefined, verdict: 'ok', roll: withFigures(roll), job: roll.job };
    const matches = compileRules(roll.job.rules).filter(
      (rule) => rule.isAboutRoll && !isSilenced(rule, roll) && rule.test(facts, () => 0),
    );
    return chain(context, ...matches.map((rule) => speak(rule, facts)));
  };
}
