/** Questions about the stickers on record, and about where among them the scanner is. */

import { codeAt, formatCode } from '../job/codes.ts';
import { indexInRoll } from '../job/job.ts';
import type { Sticker } from '../job/sticker.ts';
import { type Context, currentJob } from '../roll/context.ts';
import { findRoll } from '../roll/recent-rolls.ts';
import type { Roll } from '../roll/roll.ts';
import { hasRead } from '../roll/sequence.ts';
import {
  behindOf,
  edit,
  isExtra,
  isWoundBack,
  lengthOf,
  type Stretch,
  split,
  type WebOrder,
} from '../roll/web-order.ts';

/** The index of a stretch's first sticker if its roll counts that as good, and otherwise -1. */
export function countedIndex(roll: Roll | undefined, stretch: Stretch): number {
  if (!roll || stretch.roll !== roll.id || stretch.kind !== 'enumerated') return -1;
  const index = indexInRoll(roll.job, stretch.number);
  if (index < 0 || isExtra(stretch) || stretch.length === 0 || !hasRead(roll.job, roll.tally, index))
    return -1;
  return stretch.judgedAs !== 'sound' && roll.tally.strays.includes(codeAt(roll.job, index)) ? -1 : index;
}

export function beginsWith(
  stretch: Stretch | null | undefined,
  { kind, number }: Sticker | Stretch,
): boolean {
  return stretch?.kind === kind && stretch.number === number;
}

/** Whether these are good stickers that lie where they belong, so that a forward pass can start from them. */
export function isGoodAndInOrder(context: Context, stretch: Stretch): boolean {
  if (stretch.length === 0 || stretch.judgedAs !== 'sound') return false;
  return stretch.kind === 'newRoll' || countedIndex(findRoll(context, stretch.roll), stretch) >= 0;
}

/**
 * A forward pass was broken off, and nothing shows that the web has gone back since. The next one continues from there.
 */
export function isPaused({ webOrder, winding }: Context): boolean {
  return isWoundBack(webOrder) && !winding.isWound;
}

/**
 * On a web without markers nothing lies before the first good sticker, so nobody can be asked to wind back further than
 * that.
 */
export function isAtWebStart(context: Context): boolean {
  const { markers, copies } = currentJob(context);
  if (markers !== 'none' || copies > 1 || !context.winding.isWound) return false;
  return lengthOf(behindOf(context.webOrder).filter((one) => isGoodAndInOrder(context, one))) <= 1;
}

/** The code of the next good sticker, if the web has been wound back. */
export function expectedAhead(context: Context): string | null {
  for (const stretch of context.webOrder.ahead) {
    const roll = findRoll(context, stretch.roll);
    if (roll && countedIndex(roll, stretch) >= 0) return formatCode(roll.job, 'enumerated', stretch.number);
  }
  return null;
}

/** The position at which an index belongs: after the last lower index, or else after the roll's marker. */
export function slotOf(all: readonly Stretch[], roll: Roll, index: number): number {
  let [before, slot] = [0, -1];
  for (const stretch of all) {
    const first = countedIndex(roll, stretch);
    if (first >= index) break;
    if (first >= 0) slot = before + Math.min(stretch.length, index - first);
    else if (slot < 0 && stretch.roll === roll.id) slot = before + Number(stretch.kind === 'newRoll');
    before += stretch.length;
  }
  return slot < 0 ? before : slot;
}

/** Puts a stretch into the web order at the position where an index belongs. */
export function withStretchAt(webOrder: WebOrder, roll: Roll, index: number, stretch: Stretch): WebOrder {
  return edit(webOrder, (all) => {
    const [before, after] = split(all, slotOf(all, roll, index));
    return [...before, stretch, ...after];
  });
}
