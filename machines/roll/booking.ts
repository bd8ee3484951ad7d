/** Keeps the ledger in step with the rolls that the context has. */

import { numberOfCode } from '../job/codes.ts';
import { fromSpans, type IndexSet, merge } from '../job/index-set.ts';
import { indexInRoll, storedJobOf } from '../job/job.ts';
import { type Entry, MAX_LISTED } from '../ledger/entry.ts';
import { enter } from '../ledger/holds.ts';
import { changedEntries, findEntry, type Ledger, numbersOf } from '../ledger/ledger.ts';
import { type Numbers, printedNumber } from '../ledger/numbers.ts';
import type { Outlook } from '../ledger/outlook.ts';
import type { Context, Notice, Step } from './context.ts';
import { rollsOf } from './recent-rolls.ts';
import { isOverlong, type Roll, repairOf, withEarlierPass } from './roll.ts';
import { hasRead } from './sequence.ts';
import { missingOf, summarise, unknownOf } from './summary.ts';

/** The numbers that a roll should have. If the counter wraps, a roll stays in the round in which it was first entered. */
export function numbersOnRoll(ledger: Ledger, { id, job }: Roll): Numbers {
  const entry = findEntry(ledger, id);
  if (entry === undefined || printedNumber(job, entry.start) !== job.first)
    return numbersOf(ledger, job, job.first, job.count);
  return { series: entry.series, format: entry.format, start: entry.start, step: job.step, count: job.count };
}

/** The numbers of the wrong stickers that are still on the roll, unless it has the right ones with those numbers too. */
function extrasOf(ledger: Ledger, roll: Roll, { start, step }: Numbers): number[] {
  const { job, tally, closedDefects } = roll;
  const repaired = closedDefects.filter((defect) => repairOf(roll, defect));
  const isSurplusOff = repaired.some(({ reason }) => reason === 'long-roll') && !isOverlong(roll);
  return [...new Set([...tally.strays, ...tally.repeats])].flatMap((code) => {
    const number = numberOfCode(job, code);
    if (number === undefined || repaired.some((defect) => defect.code === code)) return [];
    const index = indexInRoll(job, number);
    if (index >= 0) return hasRead(job, tally, index) ? [] : start + index * step;
    return isSurplusOff ? [] : numbersOf(ledger, job, number, 1).start;
  });
}

/** What the ledger is to know about a roll. `enter` adds which other rolls share its codes. */
export function entryOf(ledger: Ledger, passing: Roll): Entry {
  const roll = withEarlierPass(passing);
  const { id, job, source, tally, isTakenOff } = roll;
  const numbers = numbersOnRoll(ledger, roll);
  const unknown = unknownOf(roll);
  const own = (set: IndexSet): IndexSet => !isTakenOff && set;
  return {
    ...numbers,
    id,
    job: storedJobOf(source),
    on: own(merge(tally.read, roll.inStock, job.count, true)),
    unknown: own(unknown),
    removed: own(roll.removed),
    missing: own(
      [unknown, roll.inStock].reduce(
        (rest, set) => merge(rest, set, job.count, false),
        fromSpans(missingOf(roll), job.count),
      ),
    ),
    extras: isTakenOff ? [] : extrasOf(ledger, roll, numbers),
    isRunning: !roll.closed,
    sharesWith: [],
    verdict: summarise(roll, ledger, MAX_LISTED),
  };
}

const factsOf = ({ job, sharesWith, ...facts }: Entry): string => JSON.stringify(facts);

/** For a roll that has been compared with the ledger, the entry that it was found to match. */
const matched = new WeakMap<Roll, Entry | undefined>();

/** The ledger with the present state of each of these rolls. It is the same object if none of them has changed. */
export function withRolls(before: Ledger, rolls: readonly Roll[]): Ledger {
  let ledger = before;
  for (const roll of rolls) {
    if (!roll.job.continues) continue;
    const old = findEntry(ledger, roll.id);
    if (old && matched.get(roll) === old) continue;
    const entry = entryOf(ledger, roll);
    if (old === undefined || factsOf(old) !== factsOf(entry)) ledger = enter(ledger, entry);
    matched.set(roll, findEntry(ledger, roll.id));
  }
  return ledger;
}

/**
 * The ledger with every sticker that has been read so far. The context's own ledger lags behind during a run of good
 * stickers, because those are counted without touching it.
 */
export function currentLedger(context: Context): Ledger {
  const lanes = context.lanes?.map((lane) => lane.context) ?? [context];
  return withRolls(context.ledger, lanes.flatMap(rollsOf));
}

/** The ledger as a roll sees it, or else as the roll that opens next will. */
export function outlookOf(context: Context, roll?: Roll): Outlook {
  const ledger = withRolls(context.ledger, rollsOf(context));
  return {
    ledger,
    job: roll?.source ?? context.job,
    before: roll?.id ?? context.later[0]?.id ?? Number.POSITIVE_INFINITY,
  };
}

/** The step to another version of the ledger. It announces each finished roll that has gone on hold or come off it. */
export function changeLedger({ ledger: before }: Context, ledger: Ledger): Step {
  if (ledger === before) return {};
  const notices = changedEntries(ledger, before).flatMap(({ id, verdict }): Notice[] => {
    const old = findEntry(before, id);
    const isNews = id > 0 && old && !old.isRunning && String(old.verdict.holds) !== String(verdict.holds);
    return isNews ? [{ type: 'verdict-changed', verdict }] : [];
  });
  return { set: { ledger }, notices };
}

export function enterRolls(context: Context): Step {
  return changeLedger(context, withRolls(context.ledger, rollsOf(context)));
}
