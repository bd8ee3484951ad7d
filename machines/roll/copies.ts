/**
 * Where each number comes several times in a row, the roll's rules see it once: at its last copy if it is due, so that one
 * too few leaves a gap, and otherwise at its first, so that the line stops at once.
 */
import { indexInRoll } from '../job/job.ts';
import type { Sticker } from '../job/sticker.ts';
import { type Context, chain, currentJob, type Step } from './context.ts';
import { faultOf } from './defects.ts';
import { stretchOf } from './follow.ts';
import { hasChecks, inspect } from './inspection.ts';
import { runningRoll } from './recent-rolls.ts';
import { fitsAlternative } from './roll.ts';
import { fits } from './sequence.ts';
import { append } from './web-order.ts';

function isDue(context: Context, { number }: Sticker): boolean {
  const roll = runningRoll(context);
  const index = roll ? indexInRoll(roll.job, number) : -1;
  return (
    roll !== null && index >= 0 && (fits(roll.job, roll.sequence, index) || fitsAlternative(roll, index))
  );
}

/** A copy that the roll's rules do not see is still inspected, and one that fails gets a spot in the web order. */
function inspectCopy(context: Context, sticker: Sticker): Step {
  return chain(context, hasChecks(currentJob(context)) ? inspect(context, sticker) : {}, (now) =>
    faultOf(now, sticker)
      ? { set: { webOrder: append(now.webOrder, stretchOf(now, sticker, now.roll?.id ?? null, 'extra')) } }
      : {},
  );
}

export function countCopy(context: Context, sticker: Sticker): Step {
  const { copies } = context;
  const { number, scan, kind } = sticker;
  const all = currentJob(context).copies;
  if (all === 1 || kind !== 'enumerated' || copies?.scan === scan) return {};
  const isSame = copies?.number === number;
  const left = isSame ? Math.max(0, copies.left - 1) : all - 1;
  const isJudged = isSame ? copies.left === 0 || (!copies.wasJudged && left === 0) : !isDue(context, sticker);
  const set = {
    copies: { number, scan, left, isJudged, wasJudged: isJudged || (isSame && copies.wasJudged) },
  };
  return chain(context, { set }, (now) => (isJudged ? {} : inspectCopy(now, sticker)));
}

/** For a read of which nothing says which copy it is: it counts for them all, and the rest may or may not follow. */
export function anyCopy(context: Context, { kind, number, scan }: Sticker): Step {
  const left = currentJob(context).copies - 1;
  return {
    set: {
      copies:
        left > 0 && kind === 'enumerated' ? { number, scan, left, isJudged: true, wasJudged: true } : null,
    },
  };
}

export function isSpareCopy({ copies }: Context, { scan }: Sticker): boolean {
  return copies?.scan === scan && !copies.isJudged;
}
