/** The checks beyond the sequence: those of the sticker itself, such as its grade, and the site rules. */

import type { Job } from '../job/job.ts';
import { laneOf } from '../job/lanes.ts';
import type { Cause, Reason } from '../job/reasons.ts';
import { type CompiledRule, compileRules, type Facts, type RollFacts } from '../job/site-rules.ts';
import type { Sticker } from '../job/sticker.ts';
import { verbatim } from '../message.ts';
import { type Context, chain, currentJob, type Step } from './context.ts';
import { causeOf, defect, faultOf, warn } from './defects.ts';
import { changeRoll, findRoll, runningRoll } from './recent-rolls.ts';
import type { Roll } from './roll.ts';
import { failedCheck, type StickerCheck, stickerChecks } from './sticker-checks.ts';
import { goodOf, missingCountOf } from './summary.ts';

type Windows = Context['windows'];

/** What the site rules look at. */
type Subject = Facts & { roll: (Pick<Roll, 'id' | 'raised'> & RollFacts) | null; job: Job };

/** The site rules that a sticker meets, and the rules' windows once it has passed. */
interface RuleResults {
  subject: Subject;
  matches: CompiledRule[];
  windows: Windows;
}

export interface Inspection {
  failed: StickerCheck | null;
  /** Null if the job has no site rules. It is also null if a check has failed, since the rules must see that defect on the roll. */
  rules: RuleResults | null;
}

export const NOTHING_FOUND: Inspection = { failed: null, rules: null };

export function hasChecks(job: Job): boolean {
  return stickerChecks.some((check) => check.appliesTo(job)) || job.rules.length > 0;
}

/** The roll's figures as the rules see them, as if `moreGood` further good stickers had been counted. */
function figuresOf(roll: Roll | null, moreGood = 0): Subject['roll'] {
  if (roll === null) return null;
  const { id, raised, marker, defects, replaced, splices } = roll;
  const [good, missing] = [goodOf(roll) + moreGood, missingCountOf(roll)];
  return { id, raised, marker, defects, replaced, splices, good, missing };
}

/** A rule about a roll's figures applies only while there is a roll, and at most once to each. */
function isSilenced(rule: CompiledRule, roll: Pick<Roll, 'raised'> | null): boolean {
  return rule.isAboutRoll && (roll === null || roll.raised.includes(rule.code));
}

function tryRules(before: Windows, subject: Subject): RuleResults {
  const stickers = before.stickers + 1;
  const hits: Record<string, readonly number[]> = {};
  const hitsOf = (key: string): number => hits[key]?.length ?? 0;
  const matches = compileRules(subject.job.rules).filter((rule) => {
    for (const { key, atLeast, ofLast, test } of rule.windows) {
      const recent = (before.hits[key] ?? []).filter((hit) => hit > stickers - ofLast);
      hits[key] = test(subject, hitsOf) ? [...recent, stickers].slice(-atLeast) : recent;
    }
    if (isSilenced(rule, subject.roll) || !rule.test(subject, hitsOf)) return false;
    // The windows are emptied, so that the same stickers do not stop the line a second time.
    for (const { key } of rule.windows) hits[key] = [];
    return true;
  });
  return { subject, matches, windows: { stickers, hits } };
}

/** A numbered sticker counts against the latest roll even after its last number. Other stickers there lie between rolls. */
function rollUnder(context: Context, { kind }: Sticker): Roll | null {
  return kind === 'enumerated' ? context.roll : runningRoll(context);
}

function tryRulesOn(context: Context, sticker: Sticker): RuleResults | null {
  const job = currentJob(context);
  if (job.rules.length === 0) return null;
  const verdict = faultOf(context, sticker) ?? 'ok';
  return tryRules(context.windows, { sticker, verdict, roll: figuresOf(rollUnder(context, sticker)), job });
}

/** Checks the sticker itself, and then the site rules. The roll in `context` must have counted the sticker. */
export function examine(context: Context, sticker: Sticker): Inspection {
  const isWaste = context.waste > 0 && sticker.kind !== 'quality' && faultOf(context, sticker) === null;
  if (isWaste) return NOTHING_FOUND;
  const failed = failedCheck(currentJob(context), sticker);
  return { failed, rules: failed ? null : tryRulesOn(context, sticker) };
}

export function reasonsIn({ failed, rules }: Inspection): Reason[] {
  if (failed) return [failed.reason];
  return rules?.matches.some(({ outcome }) => outcome === 'stop') ? ['rule'] : [];
}

/** Records that a site rule is met, as a defect or as a warning. */
function recordRule(rule: CompiledRule, { sticker, roll }: Subject): (context: Context) => Step {
  const about = sticker && { scan: sticker.scan, code: sticker.code };
  const cause: Cause = { reason: 'rule', ...about, rule: rule.code, detail: verbatim(rule.reason) };
  return (context) =>
    chain(
      context,
      roll && rule.isAboutRoll
        ? changeRoll(roll.id, (before) => ({ ...before, raised: [...before.raised, rule.code] }))
        : {},
      (now) => {
        if (rule.outcome === 'stop') return defect(now, findRoll(now, roll?.id) ?? null, cause);
        return warn({ ...cause, ...(roll && { roll: roll.id }), ...laneOf(now.job) });
      },
    );
}

function recordRules(context: Context, results: RuleResults | null): Step {
  if (results === null) return {};
  const { subject, matches, windows } = results;
  return chain(context, { set: { windows } }, ...matches.map((rule) => recordRule(rule, subject)));
}

export function recordInspection(context: Context, sticker: Sticker, { failed, rules }: Inspection): Step {
  if (failed === null) return recordRules(context, rules);
  const detail = failed.detailOf?.(currentJob(context), sticker);
  const cause = { ...causeOf(failed.reason, sticker, null), detail };
  return chain(context, defect(context, rollUnder(context, sticker), cause), (now) =>
    recordRules(now, tryRulesOn(now, sticker)),
  );
}

/**
 * For a sticker in a batch, which has counted `counted` numbers on `roll` so far. Returns the rules' windows after the
 * sticker, or null if it fails a check and so cannot be in the batch.
 */
export function windowsAfterGoodSticker(
  before: Windows,
  roll: Roll,
  counted: number,
  sticker: Sticker,
): Windows | null {
  const { job } = roll;
  if (failedCheck(job, sticker)) return null;
  if (job.rules.length === 0) return before;
  const { matches, windows } = tryRules(before, {
    sticker,
    verdict: 'ok',
    roll: figuresOf(roll, counted),
    job,
  });
  return matches.length === 0 ? windows : null;
}

/** Tries the rules about a roll's figures after rework has changed them, for example by one more splice. */
export function inspectRoll(id: number): (context: Context) => Step {
  return (context) => {
    const roll = findRoll(context, id);
    if (roll === undefined) return {};
    const subject: Subject = { sticker: undefined, verdict: 'ok', roll: figuresOf(roll), job: roll.job };
    const matches = compileRules(roll.job.rules).filter(
      (rule) => rule.isAboutRoll && !isSilenced(rule, roll) && rule.test(subject, () => 0),
    );
    return chain(context, ...matches.map((rule) => recordRule(rule, subject)));
  };
}
