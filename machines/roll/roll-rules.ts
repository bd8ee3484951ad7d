/** How a roll is opened, gets its verdict and is put away. */

import { codeAt } from '../job/codes.ts';
import { fill } from '../job/index-set.ts';
import { indexInRoll, stepsTo } from '../job/job.ts';
import type { Cause } from '../job/reasons.ts';
import { leewayOf, startingAt } from '../job/rolls.ts';
import type { Sticker } from '../job/sticker.ts';
import { expectedStart } from '../ledger/next.ts';
import { orderAccount } from '../ledger/progress.ts';
import { outlookOf } from './booking.ts';
import { type Context, chain, readAs, type Step, uidOf } from './context.ts';
import { causeOf, changeListed, defect } from './defects.ts';
import { rollOf } from './recent-rolls.ts';
import { lostDetail, withLost } from './restored.ts';
import { isAtEnd, isShort, isUnbegun, newRoll, type Roll, skipped, withdrawn, withUnknown } from './roll.ts';
import { doubtRework, returnTrailers } from './roll-end.ts';
import { announceStart, believedStart } from './roll-start.ts';
import { forgetUpTo, recounted, retireRoll } from './seen.ts';
import type { WebOrder } from './web-order.ts';
import { behindOf, stretchesOf, withoutRoll } from './web-order.ts';

/** The index of a sticker's number in the open roll, or -1 if the roll has no such number. */
export function indexIn(context: Context, sticker: Sticker): number {
  return indexInRoll(rollOf(context).job, sticker.number);
}

/** The roll once its forward pass has been broken off. The stickers that were not reached count again. */
export function withoutPass(roll: Roll, webOrder: WebOrder): Roll {
  const whole = recounted({ ...roll, earlierPass: null }, stretchesOf(webOrder));
  return changeListed(whole, (listed) => ({ ...listed, recheck: undefined }));
}

/** The sticker that opens a roll, if that is a number. `leeway` is as for `believedStart`. */
interface Opener {
  sticker: Sticker;
  leeway?: number | undefined;
}

/** Where numbers continue, a roll begins at the number that is due, unless the sticker that opens it shows otherwise. */
function openNew(context: Context, marker: string | null, more: Partial<Roll>, opener?: Opener): Step {
  const { lastRollId, job, webOrder, spare } = context;
  const outlook = job.continues ? outlookOf(context) : null;
  const start =
    outlook && opener?.sticker.kind === 'enumerated'
      ? believedStart(context, outlook, opener.sticker.number, opener.leeway)
      : null;
  const first = start?.first ?? (outlook && expectedStart(outlook)) ?? job.first;
  const { id, uid } = spare ?? { id: lastRollId + 1, uid: uidOf(context, lastRollId + 1) };
  const follows =
    job.markers === 'none' ? (behindOf(webOrder).findLast(({ roll }) => roll !== null)?.roll ?? null) : null;
  const roll = {
    ...newRoll({ id, uid }, marker, job, startingAt(job, first, start?.count)),
    follows,
    ...more,
  };
  return chain(
    context,
    { set: { roll, lastRollId: Math.max(id, lastRollId), spare: null, waste: 0, warning: null } },
    spare ? {} : { notices: [{ type: 'roll-opened', roll }] },
    (now) => (start && opener ? announceStart(now, start, opener.sticker) : {}),
  );
}

/** Opens the next roll. If a whole roll has been wound back and now comes again, that roll is opened again instead. */
export function open(
  context: Context,
  marker: string | null,
  more: Partial<Roll> = {},
  opener?: Opener,
): Step {
  return chain(context, putAway, { set: { copies: null } }, (now) => {
    const [again, ...later] = now.later;
    if (again === undefined) return openNew(now, marker, more, opener);
    if (marker === null || marker === (again.marker ?? marker)) {
      const hasKnownStart = marker !== null || (again.hasKnownStart && again.marker === null);
      return { set: { roll: { ...again, marker: marker ?? again.marker, hasKnownStart }, later, waste: 0 } };
    }
    // The marker differs, so another roll comes first. Where numbers continue, the unfinished roll has not been wound up,
    // and begins anew when its own marker comes.
    const isToComeAgain = again.job.continues && !again.closed;
    const roll = isToComeAgain ? withdrawn(again) : withoutPass(again, now.webOrder);
    const webOrder = isToComeAgain ? withoutRoll(now.webOrder, roll.id) : now.webOrder;
    const abandon = (next: Context): Step =>
      isShort(roll) && !roll.closed && !roll.scrapped ? defect(next, roll, shortfall(next, roll)) : {};
    return chain(now, { set: { roll, later, webOrder } }, abandon, (next) => open(next, marker, more));
  });
}

/** For a new-roll marker. With lanes its code is empty if only the other markers of its row were read. */
export function openRoll(context: Context, sticker: Sticker): Step {
  return chain(
    context,
    putAway(context, sticker),
    (now) => doubtRework(now, sticker),
    (now) => (sticker.code === '' ? open(now, null, { hasKnownStart: true }) : open(now, sticker.code)),
  );
}

/** If the roll before is still waiting for its end marker, that has been missed as well. */
export function openRollWithoutMarker(context: Context, sticker: Sticker): Step {
  const { roll, copies } = context;
  const lacksEnd = roll?.job.endMarker === 'required';
  const ending = lacksEnd ? defect(context, roll, causeOf('no-end-marker', sticker, null)) : {};
  return chain(context, ending, (now) => open(now, null, {}, { sticker }), { set: { copies } });
}

export function skipWaste(context: Context): Step {
  return { ...readAs('waste', null), set: { waste: context.waste + 1 } };
}

/** The cause for a roll that ends before its last number. */
export function shortfall(context: Context, roll: Roll): Cause {
  return {
    reason: 'short-roll',
    expected: codeAt(roll.job, roll.tally.next),
    range: skipped(roll, roll.job.count),
    ...lostDetail(context, roll),
  };
}

/** Whether no code of the order is still due, apart from the roll's own. */
function endsOrder({ ledger, later }: Context, { source, job }: Roll): boolean {
  const { total } = source;
  if (total === undefined || later.some(({ earlierPass }) => earlierPass?.good)) return false;
  const start = stepsTo(source, job.first);
  return (
    fill(orderAccount(ledger, source, total).states.due, total, start, start + job.count, false) === false
  );
}

/** Whether a roll has none of its numbers yet, and none of the order's is due. Its marker may be the next order's. */
export function isPastOrder(context: Context, roll: Roll): boolean {
  return (
    isUnbegun(roll) && roll.source.total !== undefined && expectedStart(outlookOf(context, roll)) === null
  );
}

/** Why the end of a roll stops the line, or null if it does not. */
export function endReasonOf(context: Context, roll: Roll): 'order-complete' | 'end-of-roll' | null {
  if (roll.scrapped) return null;
  return isAtEnd(roll) && endsOrder(context, roll)
    ? 'order-complete'
    : roll.job.stopAtEnd
      ? 'end-of-roll'
      : null;
}

export function stopsAtEnd(context: Context, roll: Roll, scan?: number): Cause[] {
  const reason = endReasonOf(context, roll);
  return reason ? [{ reason, roll: roll.id, ...(scan && { scan }) }] : [];
}

/** Gives the roll its verdict, unless it must wait for an end marker. Stickers that trail the roll can still amend it. */
export function closeRoll(context: Context, { scan }: { scan?: number } = {}): Step {
  const before = rollOf(context);
  if (before.job.endMarker === 'required' && !before.ended) return {};
  const roll = { ...before, closed: true };
  if (before.closed) return { set: { roll }, notices: [{ type: 'roll-amended', roll }] };
  return { set: { roll }, notices: [{ type: 'roll-closed', roll }], halts: stopsAtEnd(context, roll, scan) };
}

/**
 * A wrong reel that ends in its middle has been swapped for another, although nobody has said so. The web cannot be wound
 * back into it, and its rest is not known to be gone. A reel of the next order is no roll of this one.
 */
function leaveWrongReel(context: Context): Step {
  const roll = rollOf(context);
  const { id, job, tally, isOtherReel } = roll;
  if (isPastOrder(context, roll))
    return { set: { roll: withdrawn(roll), webOrder: withoutRoll(context.webOrder, id) } };
  if (!isOtherReel || job.count - tally.next <= leewayOf(job) || context.later.length > 0) return {};
  return chain(context, { set: { roll: withUnknown(roll, tally.reach, job.count) } }, forgetUpTo(id));
}

/** Ends the roll for good, because a marker has come or a person has said so. Whatever is unread is now missing. */
export function endRoll(context: Context, sticker?: Sticker): Step {
  const returned = sticker && returnTrailers(context, sticker);
  // Its stickers were only the tail of the roll before. So this roll has not begun yet, and this marker will open it.
  if (returned && sticker.kind === 'newRoll')
    return chain(context, returned, (now) => ({ set: { roll: null, later: [rollOf(now), ...now.later] } }));
  const end = (now: Context): Step => ({
    set: { roll: { ...withLost(now, rollOf(now), rollOf(now).job.count), ended: true, earlierPass: null } },
  });
  return chain(
    context,
    returned ?? {},
    sticker ? leaveWrongReel : {},
    end,
    (now) => closeRoll(now, sticker),
    retireRoll,
  );
}

/** Ends the roll whose run is over, if there is one. If it has a verdict already, it does not get another. */
export function putAway(context: Context, sticker?: Sticker): Step {
  const { roll } = context;
  const hasVerdict = roll === null || (roll.closed && roll.job.endMarker !== 'required');
  return hasVerdict ? retireRoll(context) : endRoll(context, sticker);
}
