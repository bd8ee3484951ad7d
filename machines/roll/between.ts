/**
 * A web without markers has no "between rolls". A wrong sticker after one roll's last number and before the next one's
 * first is wound onto one of the two, and nobody knows which. Its defect is on the record of one roll, and fails both.
 */
import { type Context, chain, type Step } from './context.ts';
import { type OpenDefect, withDefect } from './defects.ts';
import { changeRoll, findRoll, MAX_EARLIER_ROLLS, putRoll, rollsOf } from './recent-rolls.ts';
import type { Defect, Roll } from './roll.ts';

/** The roll that a defect also counts against, if it lies between two. */
function neighbourAt(context: Context, roll: Roll, { between }: Defect): Roll | undefined {
  if (between === undefined) return undefined;
  if (between === 'start') return findRoll(context, roll.follows);
  return rollsOf(context).find(({ follows, scrapped }) => follows === roll.id && !scrapped);
}

/** The open defects of its neighbours that count against a roll too. */
export function defectsSharedWith(context: Context, id: number | undefined): OpenDefect[] {
  return rollsOf(context).flatMap((roll) =>
    roll.open
      .filter((defect) => defect.between && neighbourAt(context, roll, defect)?.id === id)
      .map((defect) => ({ roll, defect })),
  );
}

/** Brings each roll's count of shared defects up to date. */
export function shareDefects(context: Context): Step {
  const steps = rollsOf(context).map((roll) => {
    const count = roll.scrapped ? 0 : defectsSharedWith(context, roll.id).length;
    // If the roll before is not kept any more, its defects have not been closed by that.
    const isOrphan =
      count < roll.sharedDefects &&
      roll.follows !== null &&
      !findRoll(context, roll.follows) &&
      roll === context.earlier[0] &&
      context.earlier.length >= MAX_EARLIER_ROLLS;
    return count === roll.sharedDefects || isOrphan
      ? {}
      : (now: Context) => putRoll(now, { ...roll, sharedDefects: count });
  });
  return chain(context, ...steps);
}

/** When a roll is scrapped, the wrong stickers at its ends may still be on its neighbours, which take over their defects. */
export function handOverDefects(context: Context, roll: Roll): Step {
  // A roll that has had nothing else is those very stickers.
  if (roll.tally.good === 0) return {};
  const steps = roll.open.map((defect) => {
    const neighbour = neighbourAt(context, roll, defect);
    if (neighbour === undefined || neighbour.scrapped) return {};
    return changeRoll(neighbour.id, (current) =>
      withDefect(current, { ...defect, roll: current.id, between: undefined }),
    );
  });
  return chain(context, ...steps);
}
