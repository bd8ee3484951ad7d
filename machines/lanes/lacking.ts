/** What it means that a lane has no code in a row, and which lanes are not checked at all. */

import { indexInRoll, roomFrom } from '../job/job.ts';
import type { Sticker } from '../job/sticker.ts';
import { type Context, currentJob } from '../roll/context.ts';
import { runningRoll } from '../roll/recent-rolls.ts';
import { isRemoved } from '../roll/roll.ts';
import { isWoundBack } from '../roll/web-order.ts';
import { startOf } from '../winding/first-read.ts';
import { placeFirstRead } from '../winding/other-reel.ts';
import { isJoggedOn } from '../winding/standstill.ts';
import { numberBeside, ownerOf, type Row } from './assign.ts';
import { rollBeside } from './line-context.ts';

/** Whether the lane should have no sticker in this row, because that has been peeled off or the list has ended. */
function isMeantEmpty(lanes: readonly Context[], row: Row, at: number): boolean {
  const lane = lanes[at];
  if (lane === undefined) return false;
  const rolls = [lane.roll, runningRoll(lane) ? null : lane.later[0]];
  const numbers = row.flatMap((sticker, from) =>
    sticker?.kind === 'enumerated' && ownerOf(lanes, sticker.number) === from
      ? numberBeside(lane, at, sticker, from)
      : [],
  );
  const empty = numbers.filter(
    (number) =>
      roomFrom(currentJob(lane), number) === 0 ||
      rolls.some((roll) => roll && isRemoved(roll, indexInRoll(roll.job, number))),
  );
  return 2 * empty.length > numbers.length;
}

/**
 * Whether a lane that has no code in this row has had a sticker pass unread. That cannot be concluded while the web is
 * wound by hand or a single sticker is held up to the scanner, nor in the row that a forward pass starts from.
 */
export function isUnread(lanes: readonly Context[], row: Row, at: number): boolean {
  const lane = lanes[at];
  if (lane === undefined || isMeantEmpty(lanes, row, at)) return false;
  const read = lanes.flatMap((other, from) => {
    const sticker = row[from];
    return sticker ? [[other, sticker] as const] : [];
  });
  if (read.length === 0) return true;
  if (lane.isAtRest)
    return !isWoundBack(lane.webOrder) && 2 * read.filter((one) => isJoggedOn(...one)).length > lanes.length;
  return (
    !lane.winding.isLocating ||
    read.every((one) => startOf(...one) === null && placeFirstRead(...one) === 'thisWeb')
  );
}

/** A lane whose roll has been scrapped runs on beside the others as waste, until their rolls end. */
export function isScrap(lanes: readonly Context[], lane: Context, { kind, number }: Sticker): boolean {
  const scrapped = lane.roll === null ? lane.earlier.at(-1) : undefined;
  if (!scrapped?.scrapped || kind === 'newRoll') return false;
  const beside = lanes.filter((other) => other.roll !== null && rollBeside(other, scrapped) === other.roll);
  const isItsOwn =
    kind !== 'enumerated' || (scrapped.job.continues && indexInRoll(scrapped.job, number) >= 0);
  return beside.some((other) => isItsOwn || runningRoll(other) !== null);
}
