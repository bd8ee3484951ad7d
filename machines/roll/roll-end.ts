/** What the stickers after a roll's last number tell about that roll. */

import { codeAt } from '../job/codes.ts';
import { indexInRoll } from '../job/job.ts';
import type { Sticker } from '../job/sticker.ts';
import { message } from '../message.ts';
import { type Context, chain, type Step } from './context.ts';
import { causeOf, close, defect, listedOn } from './defects.ts';
import { amending, rollOf } from './recent-rolls.ts';
import type { Roll } from './roll.ts';
import { moveToRoll } from './seen.ts';
import { MAX_DISPLACED } from './sequence.ts';
import { behindOf, currentOf, indexOfScan, lengthOf } from './web-order.ts';

/**
 * When a roll's first number comes again after its last, that is taken to be the next roll, whose marker was missed. If
 * a marker then follows after only a few stickers, those were in fact surplus stickers of the roll before, and this
 * step gives them back to it. Returns null if that is not the case.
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

  const moveBack = moveToRoll((one) => trailers.includes(one), before.id, 'duplicate');
  const ofTrailers = roll.open.filter(({ scan = 0 }) => indexOfScan(trailers, scan) >= 0);
  const cause = { reason: 'duplicate', scan: first.scan, code: codeAt(before.job, 0) } as const;
  return chain(
    context,
    amending(context, chain(context, defect(context, before, cause), moveBack)),
    marker.kind === 'newRoll' ? close(roll.id, ofTrailers, { how: 'superseded' }) : {},
  );
}

/**
 * Where all rolls have the same numbers, the web may be pulled back unread into the roll before. That roll's stickers
 * are then mistaken for this roll's, and seem to prove its repairs. The mistake shows when this roll's own marker comes
 * after them, provided that each roll has a different marker.
 */
export function doubtRework(context: Context, sticker: Sticker): Step {
  const { earlier } = context;
  const [before, last] = [earlier.at(-2), earlier.at(-1)];
  if (last?.marker !== sticker.code || last.resolved === 0 || last.job.continues || last.scrapped) return {};
  // The web is pulled back that far only for a defect of the roll before, and that defect would still be open.
  if (!before?.open.length || new Set(earlier.map(({ marker }) => marker)).size < earlier.length) return {};
  if (listedOn(last).some(({ code }) => code === sticker.code)) return {};
  const cause = { ...causeOf('duplicate', sticker, null), detail: message('detail.onEarlierRoll') };
  return amending(context, defect(context, last, cause));
}

/**
 * The roll that a bad sticker after the last number counts against. Usually that is none, because it lies between
 * rolls. But if the job requires proof, it counts against the roll while the end marker is still to come, or if the
 * roll has had a defect: it may be the very sticker that a repair should have taken off. Without markers it always does.
 */
export function trailedRoll({ roll, webOrder }: Context): Roll | null {
  if (roll?.job.markers === 'none') return roll;
  const isDoubted = roll?.job.recheck === 'required' && (roll.defects > 0 || !roll.closed);
  return isDoubted && currentOf(webOrder)?.kind !== 'quality' ? roll : null;
}
