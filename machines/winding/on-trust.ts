/**
 * A job with `recheck: optional` takes a person's word for a repair, and counts a sticker that is read by hand. Everything
 * else works the same for both kinds of job, so these steps only come on top of the others.
 */

import { indexInRoll } from '../job/job.ts';
import type { Sticker } from '../job/sticker.ts';
import type { Claim } from '../roll/claims.ts';
import { claimOn } from '../roll/claims.ts';
import type { Context, Step } from '../roll/context.ts';
import { chain } from '../roll/context.ts';
import { closeOnTrust, idsOf } from '../roll/defects.ts';
import { changeRoll, rollsOf, withRoll } from '../roll/recent-rolls.ts';
import type { Defect, Roll } from '../roll/roll.ts';
import { updateReplacement } from '../roll/roll.ts';
import { revise, stretchOf } from '../roll/seen.ts';
import { hasRead } from '../roll/sequence.ts';
import type { Stretch } from '../roll/web-order.ts';
import { indexOfScan, lengthOf, positionOf, split, stretchesOf } from '../roll/web-order.ts';
import { keyOf, locationOf, peelOff, peelOffWrong } from './defect-location.ts';
import { needsProof } from './proof.ts';
import { countedIndex, slotOf } from './web-position.ts';

/** A sticker that its roll lacks, or that a defect needs anew, and that has just been read by hand. */
export interface Shown {
  roll: number;
  sticker: Sticker;
  /** The defect that it replaces a sticker for, if a person has said so. */
  replaces?: Defect;
}

/** Counts a sticker that has been shown, and closes the defects that are now repaired. Call it after each claim and each read at rest. */
export function takeOnTrust(context: Context, shown?: Shown): Step {
  const steps = rollsOf(context)
    .filter((roll) => !needsProof(roll) && roll.open.length > 0)
    .flatMap(({ id }) => [
      id === shown?.roll ? withRoll(id, (now, roll) => countShown(now, roll, shown)) : {},
      withRoll(id, closeRepaired),
    ]);
  return chain(context, ...steps);
}

/** Puts a sticker into the web order at its own index, as if it had been read there. */
function putIn(context: Context, roll: Roll, sticker: Sticker, claim?: Claim): Step {
  const stretch = { ...stretchOf(context, sticker, roll.id, 'sound'), scan: 0, putInBy: claim?.id };
  return revise((all) => {
    const [before, after] = split(all, slotOf(all, roll, indexInRoll(roll.job, sticker.number)));
    // If an unreadable sticker is on record at this place, it is the one that has now been read. So it must no longer excuse a
    // missing number.
    const unread = after.find(({ length }) => length > 0);
    const isFound = (one: Stretch): boolean => one === unread && one.judgedAs === 'unreadable';
    return [
      ...before,
      stretch,
      ...after.map((one): Stretch => (isFound(one) ? { ...one, judgedAs: 'apart' } : one)),
    ];
  })(context);
}

function countShown(context: Context, roll: Roll, { sticker, replaces }: Shown): Step {
  const claim = replaces && claimOn(roll, replaces);
  const location = replaces && locationOf(context, roll, replaces);
  if (!claim || !location) return putIn(context, roll, sticker);
  // For these defects the old sticker had the right number, which therefore counts already.
  const isLikeForLike = replaces.reason === 'low-quality' || replaces.reason === 'rule';
  const isMoved = location.lacks.length === 0 && !isLikeForLike;
  // Any other gap that lacked only this sticker is repaired with it.
  const index = indexInRoll(roll.job, sticker.number);
  const filled = roll.open.filter((other) => {
    const gap = other.reason === 'gap' && other !== replaces ? locationOf(context, roll, other) : null;
    return gap?.isWrong === false && String(gap.lacks) === String([index, index + 1]);
  });
  const change = { defects: [...claim.defects, ...idsOf(filled)], counted: (claim.counted ?? 0) + 1 };
  return chain(
    context,
    changeRoll(roll.id, (current) => updateReplacement(current, claim.id, change)),
    location.isWrong || isMoved ? peelOff(roll, location, claim.id) : {},
    isLikeForLike ? {} : withRoll(roll.id, (now, current) => putIn(now, current, sticker, claim)),
  );
}

/**
 * Whether the reads by hand show that a defect was only a missed read. They must include everything that it lacked, and
 * a sticker from before it.
 */
function isOnlyMissed(context: Context, roll: Roll, defect: Defect): boolean {
  if (defect.reason === 'no-roll') return hasRead(roll.job, roll.tally, 0);
  const isMiss = defect.reason === 'gap' || defect.reason === 'no-read';
  if (!isMiss || locationOf(context, roll, defect)?.lacks.length !== 0) return false;
  const all = stretchesOf(context.webOrder);
  const index = indexOfScan(all, keyOf(defect));
  const [own = -1, ...later] = all.slice(index).map((one) => countedIndex(roll, one));
  const hasLateOne = later.some((index) => index >= 0 && index < own);
  const before = all.slice(
    0,
    all.slice(0, index).findLastIndex(({ scan, kind }) => scan > 0 || kind === 'newRoll') + 1,
  );
  return !hasLateOne && positionOf(context.webOrder) <= lengthOf(before);
}

/** Whether the new stickers have been shown to the scanner, be it after Replace or before it. */
function isReplaced(context: Context, roll: Roll, defect: Defect, claim: Claim): boolean {
  const location = locationOf(context, roll, defect);
  if (location === null || (!claim.counted && defect.found === undefined)) return false;
  return location.lacks.length === 0 || location.stretch.takenOff !== undefined;
}

function closeRepaired(context: Context, roll: Roll): Step {
  const steps: (Step | ((context: Context) => Step))[] = [];
  for (const claim of new Set(roll.open.map((defect) => claimOn(roll, defect)))) {
    const own = roll.open.filter((defect) => claimOn(roll, defect) === claim);
    if (claim === undefined) {
      const missed = own.filter(
        (defect) => defect.found !== undefined && isOnlyMissed(context, roll, defect),
      );
      steps.push(...missed.map((defect) => closeOnTrust(roll.id, [defect], 'found')));
    } else if (claim.how === 'remove') steps.push(closeRemoved(roll, own, claim));
    else
      steps.push(
        closeReplaced(
          context,
          roll,
          own.filter((one) => isReplaced(context, roll, one, claim)),
          claim,
        ),
      );
  }
  return chain(context, ...steps);
}

/** A cut that repairs no defect is on the list only so that a forward pass can prove it. It is no defect of the roll. */
function closeRemoved(
  { id }: Roll,
  defects: readonly Defect[],
  { author }: Claim,
): (context: Context) => Step {
  const closing = closeOnTrust(id, defects, 'remove', author);
  if (defects[0]?.reason !== 'unchecked') return closing;
  const uncount = changeRoll(id, (roll) => ({
    ...roll,
    defects: roll.defects - 1,
    resolved: roll.resolved - 1,
  }));
  return (context) => ({ ...chain(context, closing, uncount), notices: [] });
}

function closeReplaced(
  context: Context,
  roll: Roll,
  defects: readonly Defect[],
  claim: Claim,
): (context: Context) => Step {
  if (defects.length === 0) return () => ({});
  const counted = claim.counted || 1;
  return (now) =>
    chain(
      now,
      changeRoll(roll.id, (current) => updateReplacement(current, claim.id, { counted })),
      ...peelOffWrong(context, roll, defects, claim.id),
      closeOnTrust(roll.id, defects, 'replace', claim.author),
    );
}
