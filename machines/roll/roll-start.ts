/** Where a roll begins, if the job's numbers continue from roll to roll and the reel is not the one that was expected. */

import { codeAt, formatCode } from '../job/codes.ts';
import { spans } from '../job/index-set.ts';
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
import { addStray, count, countAhead, type Roll, rebase, skipped, withThreaded } from './roll.ts';
import { fits, MAX_DISPLACED } from './sequence.ts';
import { edit } from './web-order.ts';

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
function startOfStrays(outlook: Outlook, { foreign, source }: Roll, number: number): RollStart | null {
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
  const { job, sequence, follows, closed, isOtherReel, earlierPass } = roll;
  const index = indexInRoll(job, number);
  const isLone =
    job.continues && follows !== null && !closed && !isOtherReel && !earlierPass && sequence.good === 1;
  return isLone && index >= 0 && index <= 1 && sequence.reach > index + 3 && roll.removed === false;
}

/** Where the open roll really begins, if this number shows that it is not where it was thought to. */
export function otherStart(context: Context, roll: Roll, number: number): RollStart | null {
  const { job, sequence, earlierPass, isOtherReel, closed } = roll;
  const index = indexInRoll(job, number);
  const stickers = sequence.good + numberInCopies(context, roll).length;
  if (showsStrayAtStart(roll, number)) return { first: job.first, count: job.count, kind: 'next' };
  if (!job.continues || closed || (index >= 0 && (stickers > 0 || fits(job, sequence, index)))) return null;
  if (isOtherReel ? stickers > MAX_DISPLACED : Math.max(stickers, earlierPass?.good ?? 0) > 1) return null;
  // On an unbroken web, a number that the roll before lacks at its end has just come late.
  const before = findRoll(context, roll.follows);
  if (before && indexInRoll(before.job, number) >= before.sequence.next) return null;
  const outlook = outlookOf(context, roll);
  const believed = believedStart(context, outlook, number, stickers + leewayOf(roll.source));
  const isExpected = (start: RollStart | null): boolean => start?.first === expectedStart(outlook);
  // One read is enough to move the roll only if its start is in doubt anyway. Otherwise it takes two strays in a row. A
  // roll that has had several stickers moves only to the start that was expected.
  const isInDoubt =
    stickers === 0 ||
    (stickers === 1 && sequence.reach > 1) ||
    (isOtherReel && (stickers === 1 || (stickers === 2 && isExpected(believed))));
  const start = (isInDoubt ? believed : null) ?? startOfStrays(outlook, roll, number);
  const isOther = start !== null && (start.first !== job.first || start.count !== job.count);
  return isOther && (stickers <= 1 || isExpected(start)) ? start : null;
}

/** The stickers that the roll has counted turn out to be strays. Together they are one defect. */
function giveUpStart(context: Context, start: RollStart): Step {
  const roll = rollOf(context);
  const { id, job, sequence } = roll;
  const codes = [...spans(sequence.read, job.count, true)].flatMap(([from, to]) =>
    Array.from({ length: to - from }, (_, offset) => codeAt(job, from + offset)),
  );
  codes.push(...numberInCopies(context, roll).map(({ number }) => formatCode(job, 'enumerated', number)));
  let scan: number | undefined;
  const webOrder = edit(context.webOrder, (all) =>
    all.map((stretch) => {
      const isCounted = stretch.kind === 'enumerated' && indexInRoll(job, stretch.number) >= 0;
      if (stretch.roll !== id || !isCounted || stretch.length === 0) return stretch;
      scan ??= stretch.scan;
      return { ...stretch, judgedAs: 'extra' };
    }),
  );
  const rebased = [...sequence.strays, ...codes].reduce(addStray, rebase(roll, start));
  const ofReel = roll.open.find(({ reel }) => reel);
  const { onRoll, detail } = ofReel ?? {};
  const cause: Cause = {
    reason: ofReel?.reason ?? 'out-of-order',
    scan: scan ?? numberInCopies(context, roll)[0]?.scan,
    code: codes[0],
    expected: codeAt(rebased.job, 0),
    ...(onRoll && { onRoll, detail }),
  };
  const step = chain(
    context,
    { set: { roll: rebased, webOrder, causes: causesWithoutReel(context) } },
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
  const code = formatCode(before.job, 'enumerated', stray);
  const rebased = before.sequence.strays
    .filter((other) => other !== code)
    .reduce(addStray, rebase(before, start));
  const index = indexInRoll(rebased.job, stray);
  const known = before.open.findLast((open) => open.code === code && open.reason !== 'no-roll');
  const webOrder = edit(context.webOrder, (all) =>
    all.map((stretch) =>
      stretch.scan === known?.scan && stretch.length > 0 ? { ...stretch, judgedAs: 'faulty' } : stretch,
    ),
  );
  if (index < 0) return { set: { roll: rebased } };
  const repeats = rebased.repeats.filter((other) => other !== code);
  const roll = withThreaded(
    { ...rebased, repeats, isOtherReel: start.kind === 'taken' || start.kind === 'reprint' },
    index,
  );
  if (index === 0 || !roll.hasKnownStart || known === undefined)
    return { set: { roll: count(roll, index), webOrder } };
  const gap: Cause = {
    reason: 'gap',
    scan: known.scan,
    code,
    expected: codeAt(roll.job, 0),
    range: skipped(roll, index),
  };
  const step = chain(
    context,
    { set: { roll: { ...countAhead(roll, index), alternative: null }, webOrder } },
    withdraw(roll.id, [known]),
    withRoll(roll.id, (now, current) => defect(now, current, gap)),
  );
  return { ...step, halts: [] };
}

/** Moves the open roll to its real start. The sticker itself is judged afterwards. */
export function beginElsewhere(context: Context, sticker: Sticker, start: RollStart): Step {
  const roll = rollOf(context);
  const { foreign, sequence, job } = roll;
  const followsStray = foreign !== null && sticker.number === foreign + job.step;
  const announce = (now: Context): Step => announceStart(now, start, sticker);
  const hasStickers = sequence.good + numberInCopies(context, roll).length > 0;
  const moved = hasStickers
    ? giveUpStart(context, start)
    : { set: { roll: sequence.strays.reduce(addStray, rebase(roll, start)) } };
  // This sticker has been judged at its first copy, because its number was not the one that was due.
  const { copies } = context;
  const early =
    copies?.left && copies.wasJudged ? { set: { copies: { ...copies, isCountedEarly: true } } } : {};
  if (!followsStray) return chain(context, moved, early, announce);
  // The line has stopped for the stray, and one jump causes one stop.
  return { ...chain(context, moved, (now) => countFirstStray(now, start, foreign), announce), halts: [] };
}
