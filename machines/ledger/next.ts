/** Works out from the ledger which roll is due next, and which roll any other number would begin. */

import { has, merge, seek, spans } from '../job/index-set.ts';
import { type Job, numberAt, stepsTo } from '../job/job.ts';
import { isOrdered, leewayOf, numbersLeft, startingAt } from '../job/rolls.ts';
import { type Account, accountFrom, inStates } from './account.ts';
import { codeStates, type Entry, isScrapped, takenStates } from './entry.ts';
import { bookOf, latestEntry, numbersOf } from './ledger.ts';
import type { Mention } from './lookup.ts';
import { formatOf, printedNumber, roundOf, seriesOf } from './numbers.ts';
import { countsFor, earlierMentions, type Outlook } from './outlook.ts';
import { memberOf } from './runs.ts';
import { isCleared } from './verdict.ts';

/** Each window in which a number is sought is twice as long as the one before, so this many cover every counter. */
const MAX_WINDOWS = 54;

const from = (job: Job, first: number): Job => ({ ...job, first });

/** Strays are left out, because they say nothing about where rolls begin and end. */
function ownMentions(outlook: Outlook, first: number, count: number): Mention[] {
  const numbers = numbersOf(outlook.ledger, outlook.job, first, count);
  return earlierMentions(outlook, numbers).filter(({ isExtra }) => !isExtra);
}

export function accountAt(outlook: Outlook, first: number, count: number): Account {
  return accountFrom(ownMentions(outlook, first, count), count);
}

function firstDueFrom(outlook: Outlook, start: number): number | null {
  const { job } = outlook;
  let first = start;
  for (let window = 0; window < MAX_WINDOWS; window++) {
    const count = Math.min(job.count * 2 ** window, numbersLeft(job, first));
    if (count === 0) break;
    const { states, coming } = accountAt(outlook, first, count);
    const index = seek(merge(states.due, coming, count, false), count, 0, true);
    if (index < count) return numberAt(from(job, first), index);
    first = numberAt(from(job, first), count);
  }
  return null;
}

/** Whether an entry's numbers are counted in the same way as the job's. */
function isInStep(job: Job, entry: Entry): boolean {
  return entry.series === seriesOf(job) && entry.format === formatOf(job) && entry.step === job.step;
}

/** The latest roll that the job has made from its present first number or order. */
export function latestRollOf({ ledger, job, before }: Outlook): Entry | undefined {
  if (bookOf(ledger, { series: seriesOf(job), format: formatOf(job) }) === null) return undefined;
  const isOwn = (entry: Entry): boolean =>
    entry.id < before &&
    isInStep(job, entry) &&
    entry.job.first === job.first &&
    entry.job.lane === job.lane &&
    (entry.on !== false || entry.removed !== false);
  const isTooOld = (entry: Entry): boolean => entry.id < 0 || !countsFor(job, entry);
  const entry = latestEntry(ledger, (other) => isTooOld(other) || isOwn(other));
  return entry && !isTooOld(entry) ? entry : undefined;
}

/**
 * The number with which the next roll is expected to begin: the first that is due after the latest roll, or else the
 * first that has been skipped. Null if no number is due.
 */
export function expectedStart(outlook: Outlook): number | null {
  const { job } = outlook;
  const latest = latestRollOf(outlook);
  const onward = latest && firstDueFrom(outlook, printedNumber(job, memberOf(latest, latest.count)));
  return onward ?? firstDueFrom(outlook, job.first);
}

export interface RollStart {
  first: number;
  count: number;
  /**
   * - `next`: it follows numbers that have been run, or it is the first roll.
   * - `early`: the numbers before it are still due.
   * - `reprint`: its codes have been run before, and are gone.
   * - `taken`: another roll has its codes.
   */
  kind: 'next' | 'early' | 'reprint' | 'taken';
}

/** The first number of the roll that has this number, if the numbers are divided into rolls of `count`. */
function plannedFirst(job: Job, expected: number | null, number: number): number | null {
  // A short roll may have moved the boundaries, so rolls that lie ahead are counted from the one that is expected.
  const stepsAhead = expected === null ? -1 : stepsTo(from(job, expected), number);
  const isAhead =
    stepsAhead >= 0 && (roundOf(job) === 0 || stepsAhead * Math.abs(job.step) < roundOf(job) / 2);
  const origin = from(job, expected !== null && isAhead ? expected : job.first);
  const steps = stepsTo(origin, number);
  if (!Number.isInteger(steps) || steps < 0 || numbersLeft(job, number) === 0) return null;
  return numberAt(origin, steps - (steps % job.count));
}

/** The index after the last one that a roll has come to, if it has ended early. Otherwise its count. */
function brokeOffAt({ on, removed, count }: Entry): number {
  return [...spans(merge(on, removed, count, true), count, true)].at(-1)?.[1] ?? count;
}

/** The longest roll that begins at `first` or later, has the number `index` steps on from there, and has no taken code. */
function freeRoll(outlook: Outlook, first: number, index: number): Omit<RollStart, 'kind'> {
  const { job } = outlook;
  const size = index + job.count;
  const taken = inStates(accountAt(outlook, first, size), takenStates);
  const start = [...spans(taken, size, true, 0, index)].at(-1)?.[1] ?? 0;
  const count = Math.min(job.count, seek(taken, size, index, true) - start);
  const roll = startingAt(job, numberAt(from(job, first), start), count);
  return { first: roll.first, count: roll.count };
}

/** The roll that a sticker with this number belongs to, if it begins a new one. Null if the order has no such number. */
export function rollFor(outlook: Outlook, number: number): RollStart | null {
  const { job } = outlook;
  const expected = expectedStart(outlook);
  const planned = plannedFirst(job, expected, number);
  if (planned === null) return null;
  const whole = (first: number, kind: RollStart['kind'], count = job.count): RollStart => ({
    first,
    count: startingAt(job, first, count).count,
    kind,
  });
  // A roll that has been scrapped has a say only if no other roll has.
  const rank = ({ entry, state }: Mention): number =>
    codeStates.indexOf(state) + (isScrapped(entry) ? codeStates.length : 0);
  const [mention] = ownMentions(outlook, number, 1).sort((one, other) => rank(one) - rank(other));
  if (mention === undefined || mention.state === 'due') {
    const before = numberAt(from(job, planned), -1);
    const isEarly =
      planned !== expected && isOrdered(job, before) && has(accountAt(outlook, before, 1).states.due, 1, 0);
    return whole(planned, isEarly ? 'early' : 'next');
  }

  // The code has been run before, and the roll that had it says best where a roll with it begins.
  const { entry, state } = mention;
  const start = printedNumber(job, entry.start);
  const isComparable = isInStep(job, entry) && isOrdered(job, start);
  const first = isComparable ? start : planned;
  const index = stepsTo(from(job, first), number);
  const isRest = isComparable && state === 'missing' && index >= brokeOffAt(entry);
  const isGoneForGood = isRest || isScrapped(entry) || isCleared(entry.verdict);
  const taken = whole(first, 'taken', isComparable ? entry.count : job.count);
  if (takenStates.includes(state) || !isGoneForGood) return taken;
  // The printer may go on from where a short roll broke off, even if that roll has been scrapped. But near the start of
  // a scrapped roll, this is likelier to be its reprint, whose first stickers were missed.
  const goesOn = !isScrapped(entry) || (index === brokeOffAt(entry) && index > leewayOf(job));
  const begin = isRest && goesOn ? brokeOffAt(entry) : 0;
  const free = freeRoll(outlook, numberAt(from(job, first), begin), index - begin);
  if (begin > 0) return { ...free, kind: 'next' };
  // If a roll lacks some of its first codes, a second print of the whole roll begins just like a reprint of those.
  const mayBeWholeRoll =
    free.count < taken.count && stepsTo(from(job, first), free.first) <= leewayOf(job) && !isScrapped(entry);
  return mayBeWholeRoll ? taken : { ...free, kind: 'reprint' };
}
