/** Where a roll begins, if the job's numbers continue from roll to roll and the reel is not the one that was expected. */

import { codeAt, formatCode } from '../job/codes.ts';
import { fromSpans, spans } from '../job/index-set.ts';
import { indexInRoll, type Job, stepsTo } from '../job/job.ts';
import type { Cause, CodeRange } from '../job/reasons.ts';
import { leewayOf, startingAt } from '../job/rolls.ts';
import type { Sticker } from '../job/sticker.ts';
import { expectedStart, type RollStart, rollFor } from '../ledger/next.ts';
import type { Outlook } from '../ledger/outlook.ts';
import { outlookOf } from './booking.ts';
import { type Context, chain, type Step } from './context.ts';
import { causeOf, causesWithoutReel, defect, withdraw } from './defects.ts';
import { changeRoll, findRoll, rollOf, withRoll } from './recent-rolls.ts';
import { loseRolls } from './restored.ts';
import { type Roll, skipped, withClaims, withThreaded } from './roll.ts';
import { recount, rejudge, see, stretchOf } from './seen.ts';
import { fits, MAX_DISPLACED } from './sequence.ts';
import { emptyTally } from './tally.ts';
import type { Stretch } from './web-order.ts';
import { behindOf, stretchesOf } from './web-order.ts';

export const indexFrom = (job: Job, { first }: RollStart, number: number): number =>
  stepsTo({ ...job, first }, number);

/**
 * Whether jobs like this one have fixed boundaries between their rolls. With markers and without an order, a roll
 * begins wherever its marker is.
 */
const hasFixedRolls = ({ markers, total }: Job): boolean => markers === 'none' || total !== undefined;

/**
 * The roll that this number begins, if one read is enough to believe that. It must be one of that roll's first
 * `leeway` numbers, as on a reel that has just been threaded. After a restore the web may be anywhere in a new roll.
 */
export function believedStart(
  context: Context,
  outlook: Outlook,
  number: number,
  leeway?: number,
): RollStart | null {
  const { job } = outlook;
  const start = job.continues ? rollFor(outlook, number) : null;
  if (start === null) return null;
  const isNew = start.kind === 'next' || start.kind === 'early';
  if (isNew && context.isRestored) return start;
  const index = indexFrom(job, start, number);
  if (start.kind === 'early' && !hasFixedRolls(job)) return index === 0 ? start : null;
  return index <= (leeway ?? leewayOf(job)) ? start : null;
}

/** What follows from the start of the open roll: the line stops once if rolls have been skipped, and they stay due. */
export function announceStart(context: Context, start: RollStart, sticker: Sticker): Step {
  const roll = rollOf(context);
  const job = roll.source;
  const expected = expectedStart(outlookOf(context, roll)) ?? start.first;
  const isOtherReel = start.kind !== 'next' && !(start.kind === 'early' && context.isRestored);
  const noted = changeRoll(roll.id, (current) => ({ ...current, isOtherReel }));
  if (start.kind !== 'early') return noted(context);
  const skippedCount = stepsTo({ ...job, first: expected }, start.first);
  if (context.isRestored)
    return chain(context, noted, (now) => loseRolls(now, job, expected, Math.max(0, skippedCount)));
  const range: CodeRange = [formatCode(job, 'enumerated', expected), codeAt(roll.job, -1)];
  const cause: Cause = {
    ...causeOf('out-of-order', sticker, formatCode(job, 'enumerated', expected)),
    reel: 'early',
    ...(skippedCount > 0 && { range }),
  };
  return chain(context, noted, (now) => defect(now, null, cause));
}

/** Two strays in a row show where the run really is. */
function startOfStrays(
  outlook: Outlook,
  { tally: { foreign }, source }: Roll,
  number: number,
): RollStart | null {
  if (foreign === null || number !== foreign + source.step) return null;
  const start = rollFor(outlook, number);
  if (start && (hasFixedRolls(source) || start.kind !== 'early')) return start;
  const isFree = (source.total ?? source.lane) === undefined;
  const isInLane = start !== null && rollFor(outlook, foreign) !== null;
  return isFree || isInLane
    ? { first: foreign, count: startingAt(source, foreign).count, kind: 'next' }
    : null;
}

/** The roll's number that has had only its first copies, and so has not been counted. */
function numberInCopies({ copies }: Context, { job }: Roll): Pick<Sticker, 'number' | 'scan'>[] {
  const uncounted = [copies?.unfinished, copies?.wasJudged === false ? copies : undefined];
  return uncounted.flatMap((one) => (one && indexInRoll(job, one.number) >= 0 ? one : [])).slice(0, 1);
}

/**
 * The roll's only sticker lies well into it, and now one of its first numbers comes. So that sticker was a stray between
 * two rolls, and no sign of a gap.
 */
export function showsStrayAtStart(roll: Roll, number: number): boolean {
  const { job, tally, follows, closed, isOtherReel, earlierPass } = roll;
  const index = indexInRoll(job, number);
  const isLone =
    job.continues && follows !== null && !closed && !isOtherReel && !earlierPass && tally.good === 1;
  return isLone && index >= 0 && index <= 1 && tally.reach > index + 3 && roll.removed === false;
}

/** Where the open roll really begins, if this number shows that it is not where it was thought to. */
export function otherStart(context: Context, roll: Roll, number: number): RollStart | null {
  const { job, tally, earlierPass, isOtherReel, closed } = roll;
  const index = indexInRoll(job, number);
  const stickers = tally.good + numberInCopies(context, roll).length;
  if (showsStrayAtStart(roll, number)) return { first: job.first, count: job.count, kind: 'next' };
  if (!job.continues || closed || (index >= 0 && (stickers > 0 || fits(job, tally, index)))) return null;
  if (isOtherReel ? stickers > MAX_DISPLACED : Math.max(stickers, earlierPass?.good ?? 0) > 1) return null;
  // On an unbroken web, a number that the roll before lacks at its end has just come late.
  const before = findRoll(context, roll.follows);
  if (before && indexInRoll(before.job, number) >= before.tally.next) return null;
  const outlook = outlookOf(context, roll);
  const believed = believedStart(context, outlook, number, stickers + leewayOf(roll.source));
  const isExpected = (start: RollStart | null): boolean => start?.first === expectedStart(outlook);
  // One read is enough to move the roll only if its start is in doubt anyway. Otherwise it takes two strays in a row. A
  // roll that has had several stickers moves only to the start that was expected.
  const isInDoubt =
    stickers === 0 ||
    (stickers === 1 && tally.reach > 1) ||
    (isOtherReel && (stickers === 1 || (stickers === 2 && isExpected(believed))));
  const start = (isInDoubt ? believed : null) ?? startOfStrays(outlook, roll, number);
  const isOther = start !== null && (start.first !== job.first || start.count !== job.count);
  return isOther && (stickers <= 1 || isExpected(start)) ? start : null;
}

/** Lets the open roll begin at another number. All its numbered stickers so far are then strays. */
function rebase({ first, count }: RollStart): (context: Context) => Step {
  return (context) => {
    const roll = rollOf(context);
    const { strays, strayCount, repeats } = roll.forgotten;
    const moved: Roll = {
      ...roll,
      job: startingAt(roll.source, first, count),
      forgotten: { ...emptyTally, strays, strayCount, repeats },
      earlierPass: null,
      acceptedMissing: false,
      // Stickers that have passed unread before the roll's first number are its first ones, wherever it begins.
      unknown: roll.tally.good === 0 && fromSpans([...spans(roll.unknown, roll.job.count, true)], count),
      lost: false,
    };
    const claims = roll.claims.map(({ removed, ...claim }) => claim);
    const isNumbered = (one: Stretch): boolean =>
      one.roll === roll.id &&
      one.kind === 'enumerated' &&
      one.judgedAs !== 'repeat' &&
      one.judgedAs !== 'apart';
    return chain(
      context,
      { set: { roll: withClaims(moved, claims) } },
      rejudge(isNumbered, { judgedAs: 'stray' }),
      recount(roll.id),
    );
  };
}

/** The stickers that the roll has counted turn out to be strays. Together they are one defect. */
function giveUpStart(context: Context, start: RollStart): Step {
  const roll = rollOf(context);
  const { id, job, source } = roll;
  const isOwn = (one: Stretch): boolean =>
    one.roll === id && one.length > 0 && one.kind === 'enumerated' && indexInRoll(job, one.number) >= 0;
  const inCopies = numberInCopies(context, roll).map(({ number, scan }) => {
    const code = formatCode(job, 'enumerated', number);
    return stretchOf(context, { kind: 'enumerated', number, scan, code, text: code, time: 0 }, id, 'stray');
  });
  const first = stretchesOf(context.webOrder).find(isOwn) ?? inCopies[0];
  const ofReel = roll.open.find(({ reel }) => reel);
  const { onRoll, detail } = ofReel ?? {};
  const cause: Cause = {
    reason: ofReel?.reason ?? 'out-of-order',
    scan: first?.scan,
    code: first && formatCode(job, 'enumerated', first.number),
    expected: formatCode(source, 'enumerated', start.first),
    ...(onRoll && { onRoll, detail }),
  };
  const step = chain(
    context,
    { set: { causes: causesWithoutReel(context) } },
    rebase(start),
    ...inCopies.map((stretch) => (now: Context) => see(now, stretch)),
    withdraw(
      id,
      roll.open.filter(({ reel, reason }) => reel || reason === 'gap'),
    ),
    withRoll(id, (now, current) => defect(now, current, cause)),
  );
  // The line has stopped for these stickers already, unless they looked like a reprint.
  return ofReel ? { ...step, halts: [] } : step;
}

/** The stray before this sticker was the first read of the run. If numbers are missing before it, that is its defect. */
function countFirstStray(context: Context, start: RollStart, stray: number): Step {
  const before = rollOf(context);
  const [code, index] = [formatCode(before.job, 'enumerated', stray), indexInRoll(before.job, stray)];
  if (index < 0) return {};
  const roll = withThreaded(
    { ...before, isOtherReel: start.kind === 'taken' || start.kind === 'reprint' },
    index,
  );
  const read = behindOf(context.webOrder).findLast(
    (one) => one.kind === 'enumerated' && one.number === stray,
  );
  const counted = chain(
    context,
    { set: { roll } },
    rejudge((one) => one === read, { judgedAs: 'faulty' }),
  );
  const known = before.open.findLast((open) => open.code === code && open.reason !== 'no-roll');
  if (index === 0 || !roll.hasKnownStart || known === undefined) return counted;
  const gap: Cause = {
    reason: 'gap',
    scan: known.scan,
    code,
    expected: codeAt(roll.job, 0),
    range: skipped(roll, index),
  };
  return chain(
    context,
    counted,
    withdraw(roll.id, [known]),
    withRoll(roll.id, (now, current) => defect(now, current, gap)),
  );
}

/** Moves the open roll to its real start. The sticker itself is judged afterwards. */
export function beginElsewhere(context: Context, sticker: Sticker, start: RollStart): Step {
  const roll = rollOf(context);
  const { tally, job } = roll;
  const { foreign } = tally;
  const followsStray = foreign !== null && sticker.number === foreign + job.step;
  const announce = (now: Context): Step => announceStart(now, start, sticker);
  const hasStickers = tally.good + numberInCopies(context, roll).length > 0;
  const moved = hasStickers ? giveUpStart(context, start) : rebase(start);
  // This sticker has been judged at its first copy, because its number was not the one that was due.
  const { copies } = context;
  const early =
    copies?.left && copies.wasJudged ? { set: { copies: { ...copies, isCountedEarly: true } } } : {};
  if (!followsStray) return chain(context, moved, early, announce);
  // The line has stopped for the stray, and one jump causes one stop.
  return { ...chain(context, moved, (now) => countFirstStray(now, start, foreign), announce), halts: [] };
}
