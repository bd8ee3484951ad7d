/** How a roll is opened, gets its verdict and is put away. */

import { codeAt } from '../job/codes.ts';
import { indexInRoll } from '../job/job.ts';
import { rowsOf } from '../job/lanes.ts';
import { startsOf } from '../job/numbering.ts';
import type { Cause } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import { type Context, chain, readAs, type Step, uidOf } from './context.ts';
import { causeOf, changeListed, defect } from './defects.ts';
import { retireRoll, rollOf } from './recent-rolls.ts';
import {
  count,
  endsOrder,
  isAtEnd,
  isShort,
  newRoll,
  type Roll,
  rebase,
  skipped,
  withEarlierPass,
} from './roll.ts';
import { doubtRework, returnTrailers } from './roll-end.ts';

/** The index of a sticker's number in the open roll, or -1 if the roll has no such number. */
export function indexIn(context: Context, sticker: Sticker): number {
  return indexInRoll(rollOf(context).job, sticker.number);
}

/** The roll as it was before a forward pass that has been broken off. */
export function withoutPass(roll: Roll): Roll {
  return changeListed(withEarlierPass(roll), (listed) => ({ ...listed, recheck: undefined }));
}

/** Opens the next roll. If a whole roll has been wound back and now comes again, that roll is opened again instead. */
export function open(context: Context, marker: string | null, more: Partial<Roll> = {}): Step {
  return chain(context, putAway, { set: { copies: null } }, (now) => {
    const { lastRollId, job, numbering } = now;
    const [again, ...later] = now.later;
    if (again === undefined) {
      const roll = {
        ...newRoll(
          { id: lastRollId + 1, uid: uidOf(now, lastRollId + 1) },
          marker,
          job,
          startsOf(numbering, job),
        ),
        ...more,
      };
      return {
        set: { roll, lastRollId: roll.id, waste: 0, warning: null },
        notices: [{ type: 'roll-opened', roll }],
      };
    }
    if (marker === null || marker === (again.marker ?? marker)) {
      const hasKnownStart = marker !== null || (again.hasKnownStart && again.marker === null);
      return { set: { roll: { ...again, marker: marker ?? again.marker, hasKnownStart }, later, waste: 0 } };
    }
    // The marker differs, so another roll has been threaded instead of the one that was wound back.
    const roll = withoutPass(again);
    const abandon = (next: Context): Step =>
      isShort(roll) && !roll.closed ? defect(next, roll, shortfall(roll)) : {};
    return chain(now, { set: { roll, later } }, abandon, (next) => open(next, marker, more));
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
  const { roll } = context;
  const lacksEnd = roll?.job.endMarker === 'required';
  const ending = lacksEnd ? defect(context, roll, causeOf('no-end-marker', sticker, null)) : {};
  return chain(context, ending, (now) => open(now, null));
}

export function skipWaste(context: Context): Step {
  return { ...readAs('waste', null), set: { waste: context.waste + 1 } };
}

/**
 * Where a job's numbers continue from roll to roll, a run may begin at another number than the one that was due. That
 * is believed for a number that the last roll left open, and for any two numbers in a row, the first of which has
 * stopped the line. Returns the number that the run begins with, or null if it does not begin elsewhere.
 */
export function otherStart({ job, source, sequence, starts, foreign }: Roll, number: number): number | null {
  if (!job.continues || sequence.good > 0) return null;
  const isWithinOrder =
    (source.total ?? source.lane) === undefined ||
    [foreign ?? -1, number].every((read) => indexInRoll({ ...source, count: rowsOf(source) }, read) >= 0);
  if (foreign !== null && number === foreign + job.step && isWithinOrder) return foreign;
  return number !== job.first && starts.includes(number) ? number : null;
}

export function beginElsewhere(context: Context, sticker: Sticker): Step {
  const first = otherStart(rollOf(context), sticker.number) ?? sticker.number;
  const begun = count(rebase(rollOf(context), first), 0);
  const index = indexInRoll(begun.job, sticker.number);
  return { set: { roll: index > 0 ? count(begun, index) : begun } };
}

/** The cause for a roll that ends before its last number. */
export function shortfall(roll: Roll): Cause {
  return {
    reason: 'short-roll',
    expected: codeAt(roll.job, roll.sequence.next),
    range: skipped(roll, roll.job.count),
  };
}

/** Why the end of a roll stops the line, or null if it does not. */
export function endReasonOf(roll: Roll): 'order-complete' | 'end-of-roll' | null {
  if (roll.scrapped) return null;
  return endsOrder(roll) && isAtEnd(roll) ? 'order-complete' : roll.job.stopAtEnd ? 'end-of-roll' : null;
}

export function stopsAtEnd(roll: Roll, scan?: number): Cause[] {
  const reason = endReasonOf(roll);
  return reason ? [{ reason, roll: roll.id, ...(scan && { scan }) }] : [];
}

/** Gives the roll its verdict, unless it must wait for an end marker. Stickers that trail the roll can still amend it. */
export function closeRoll(context: Context, { scan }: { scan?: number } = {}): Step {
  const before = rollOf(context);
  if (before.job.endMarker === 'required' && !before.ended) return {};
  const roll = { ...before, closed: true };
  if (before.closed) return { set: { roll }, notices: [{ type: 'roll-amended', roll }] };
  return { set: { roll }, notices: [{ type: 'roll-closed', roll }], halts: stopsAtEnd(roll, scan) };
}

/** Ends the roll for good, because a marker has come or a person has said so. Whatever is unread is now missing. */
export function endRoll(context: Context, sticker?: Sticker): Step {
  const returned = sticker && returnTrailers(context, sticker);
  // Its stickers were only the tail of the roll before. So this roll has not begun yet, and this marker will open it.
  if (returned && sticker.kind === 'newRoll')
    return chain(context, returned, (now) => ({ set: { roll: null, later: [rollOf(now), ...now.later] } }));
  const end = (now: Context): Step => ({ set: { roll: { ...rollOf(now), ended: true, earlierPass: null } } });
  return chain(context, returned ?? {}, end, (now) => closeRoll(now, sticker), retireRoll);
}

/** Ends the roll whose run is over, if there is one. If it has a verdict already, it does not get another. */
export function putAway(context: Context, sticker?: Sticker): Step {
  const { roll } = context;
  const hasVerdict = roll === null || (roll.closed && roll.job.endMarker !== 'required');
  return hasVerdict ? retireRoll(context) : endRoll(context, sticker);
}
