/** What the stickers after a roll's last number tell about that roll. */

import { codeAt } from '../job/codes.ts';
import { indexInRoll } from '../job/job.ts';
import type { Sticker } from '../job/sticker.ts';
import { message } from '../message.ts';
import { type Context, chain, type Step } from './context.ts';
import { causeOf, close, defect, listedOn } from './defects.ts';
import { amending, changeRoll, rollOf } from './recent-rolls.ts';
import { addDuplicate, type Roll } from './roll.ts';
import { emptySequence, MAX_DISPLACED } from './sequence.ts';
import { behindOf, currentOf, indexOfScan, lengthOf, webOrderOf } from './web-order.ts';

/**
 * A first number after a whole roll is taken to open the next one, whose marker was missed. If a marker then comes after
 * only a few stickers, they were too many on the roll before. Null if that is not so.
 */
export function returnTrailers(context: Context, marker: Sticker): Step | null {
  const [roll, before] = [rollOf(context), context.earlier.at(-1)];
  if (roll.hasKnownStart || roll.closed || roll.job.continues || !before || before.scrapped) return null;
  const behind = behindOf(context.webOrder);
  const start = behind.findLastIndex((one) => one.roll === before.id || one.kind === 'endRoll') + 1;
  const trailers = behind.slice(start).filter(({ length }) => length > 0);
  const [first] = trailers;
  const isFew = lengthOf(trailers) <= Math.min(MAX_DISPLACED, roll.job.count / 2);
  if (
    !first ||
    !isFew ||
    behind[start - 1]?.roll !== before.id ||
    indexInRoll(before.job, first.number) !== 0
  )
    return null;

  const ofTrailers = roll.open.filter(({ scan = 0 }) => indexOfScan(trailers, scan) >= 0);
  const moved = behind.map((one) =>
    trailers.includes(one) ? { ...one, roll: before.id, judgedAs: 'extra' as const } : one,
  );
  const cause = { reason: 'duplicate', scan: first.scan, code: codeAt(before.job, 0) } as const;
  return chain(
    context,
    amending(context, defect(context, addDuplicate(before, 0), cause)),
    { set: { webOrder: webOrderOf(moved, context.webOrder.ahead) } },
    marker.kind === 'newRoll' ? close(roll.id, ofTrailers, { how: 'superseded' }) : {},
    changeRoll(roll.id, (one) => ({
      ...one,
      sequence: emptySequence,
      alternative: null,
      last: -1,
      duplicates: false,
    })),
  );
}

/**
 * Where rolls share their numbers, an unread pull can end in the roll before, whose stickers then pass for this one's.
 * It shows when this roll's own marker follows them, provided that rolls have markers of their own.
 */
export function doubtRework(context: Context, sticker: Sticker): Step {
  const { earlier } = context;
  const [before, last] = [earlier.at(-2), earlier.at(-1)];
  if (last?.marker !== sticker.code || last.resolved === 0 || last.job.continues || last.scrapped) return {};
  // Such a pull is made for a defect of the roll before, and leaves it open.
  if (!before?.open.length || new Set(earlier.map(({ marker }) => marker)).size < earlier.length) return {};
  if (listedOn(last).some(({ code }) => code === sticker.code)) return {};
  const cause = { ...causeOf('duplicate', sticker, null), detail: message('detail.onEarlierRoll') };
  return amending(context, defect(context, last, cause));
}

/**
 * A bad sticker after the last number lies between rolls. Where proof is wanted it is the roll's, if the end marker is still
 * to come or the roll has had a defect: it may be the one that a mend should have taken off.
 */
export function trailedRoll({ roll, webOrder }: Context): Roll | null {
  const isDoubted = roll?.job.recheck === 'required' && (roll.defects > 0 || !roll.closed);
  return isDoubted && currentOf(webOrder)?.kind !== 'quality' ? roll : null;
}
