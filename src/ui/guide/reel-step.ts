/** The next step at a stop that is about a whole reel, and not about one sticker. */

import type { EarlierRoll } from '../../../machines/job/reasons.ts';
import type { LineState, LocatedCause } from '../../line/state.ts';

export type ReelStep =
  /** The reel's numbers are on another roll. If that roll has failed, the reel is most likely its reprint. */
  | { is: 'duplicateReel'; earlier: EarlierRoll; isReprintLikely: boolean }
  /** The reel's numbers are on a roll, and are not this order's. So it cannot be a reprint, and has opened no roll. */
  | { is: 'reelOfOtherOrder'; earlier: EarlierRoll }
  | { is: 'earlyReel' }
  /** Only the operator knows whether this is the earlier roll, wound back, or another reel with its numbers. */
  | { is: 'whichReel'; earlier: EarlierRoll };

/** Why the operator may resume after a stop for a reel. */
export type ReelOutcome = 'reelOff' | 'reprint' | 'done';

/** What the operator still has to decide about the reel. It is null if the cause is about no reel, or is dealt with. */
export function reelStepOf(state: LineState, cause: LocatedCause): ReelStep | null {
  const { reel, onRoll, answer } = cause;
  if (reel === undefined || answer !== undefined) return null;
  if (reel === 'early') return { is: 'earlyReel' };
  if (onRoll === undefined) return null;
  if (reel === 'uncertain') return { is: 'whichReel', earlier: onRoll };
  if (cause.defect === undefined) return { is: 'reelOfOtherOrder', earlier: onRoll };
  if (!state.defects.some(({ defect }) => defect === cause.defect)) return null;
  // The earlier roll's verdict may have changed since the stop.
  const { status } = state.onHold?.find(({ uid }) => uid === onRoll.uid) ?? onRoll;
  return { is: 'duplicateReel', earlier: { ...onRoll, status }, isReprintLikely: status === 'fail' };
}

export function reelOutcomeOf(state: LineState, cause: LocatedCause): ReelOutcome {
  if (cause.answer === 'take-off') return 'reelOff';
  const roll = (state.lanes ?? [state]).find(({ roll }) => roll && roll.id === cause.roll)?.roll;
  const isFree = roll && roll.status !== 'scrapped' && !roll.holds?.length;
  return cause.reel === 'duplicate' && isFree ? 'reprint' : 'done';
}
