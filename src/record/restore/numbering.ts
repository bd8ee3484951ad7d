/** Chooses the event number and the roll id from which a journal goes on after it has replaced another. */

import { randomInt } from 'node:crypto';

/** Event numbers jump by at least this much. No line makes as many events in the life of a card. */
export const MIN_JUMP = 1e9;

/** Event numbers stay below this, so that JSON readers hold them exactly, and reports can sort by `seq + 0.5`. */
export const EVENT_LIMIT = 2 ** 52;

const NUMBERS_PER_MS = 1000;
const NUMBERS_PER_DAY = NUMBERS_PER_MS * 86_400_000;
const [FIRST_DAY, LAST_DAY] = [Date.UTC(2026, 0, 1), Date.UTC(2100, 0, 1)];

/**
 * The number of the first event after a replacement. `known` is the highest number that is known to have been used,
 * and `lastEventAt` is the time of the backup's last event.
 *
 * Another card may have gone on from the same backup, and nothing here tells how far. The clock lifts the number above
 * that card's, if it got the backup more than a day ago. The random part keeps the two apart if the clock cannot.
 */
export function nextEventNumber(known: number, now: number, lastEventAt: number): number {
  const byClock = (Math.min(now, LAST_DAY) - FIRST_DAY) * NUMBERS_PER_MS;
  // A new card without a network starts at the date of its image, and so does the next new card.
  const isClockBehind = now < Math.max(lastEventAt, FIRST_DAY);
  return Math.max(known + MIN_JUMP, byClock) + randomInt(NUMBERS_PER_DAY * (isClockBehind ? 10 : 1));
}

const ROLL_MARGIN = 1000;

/**
 * The id after which rolls go on if nobody knows how many were made since roll `known`. After roll 12, the next is
 * roll 2001. People read these ids, so they stay short. It is the uid that is certain to be new.
 *
 * `ceiling` is the highest id that this card can have given out, if that is known.
 */
export function rollFloorAfter(known: number, ceiling: number): number {
  return Math.ceil(Math.max(known + ROLL_MARGIN, ceiling) / ROLL_MARGIN) * ROLL_MARGIN;
}
