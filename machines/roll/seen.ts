/**
 * Keeps what the scanner has seen, and each roll's tally of it. These steps change both together, so that a tally is always
 * the one that counting the roll's stickers from the start would give. A rule that edits the web order by itself must count
 * the roll again, unless its edit does not change which stickers count.
 */

import { formatCode } from '../job/codes.ts';
import type { Sticker } from '../job/sticker.ts';
import type { Context, Step } from './context.ts';
import { chain } from './context.ts';
import { changeRoll, findRoll, putRoll, rollsOf, rollsToKeep, withRoll } from './recent-rolls.ts';
import type { Roll } from './roll.ts';
import { countAfter, countStretch, tallyOf } from './tally.ts';
import type { JudgedAs, Stretch } from './web-order.ts';
import { append, behindOf, edit, MAX_STRETCHES, split, stretchesOf, webOrderOf } from './web-order.ts';
import { unwound } from './winding.ts';

export function stretchOf(
  context: Context,
  sticker: Sticker,
  roll: number | null,
  judgedAs: JudgedAs,
): Stretch {
  const { kind, number, scan, code } = sticker;
  const job = findRoll(context, roll)?.job ?? context.job;
  const step = kind === 'enumerated' ? job.step : 1;
  const stretch: Stretch = { kind, number, step, length: 1, scan, roll, judgedAs };
  if (kind === 'bad' || (judgedAs !== 'sound' && code !== formatCode(job, kind, number))) stretch.code = code;
  if (kind === 'newRoll' && judgedAs === 'sound' && context.isAtRest) stretch.scan = 0;
  if (kind === 'enumerated' && job.copies > 1) stretch.stride = job.copies;
  return stretch;
}

/** Adds stickers that have just passed the scanner to the web order, and counts them on their roll. */
export function see(context: Context, stretch: Stretch): Step {
  const roll = findRoll(context, stretch.roll);
  const counted = roll && putRoll(context, { ...roll, tally: countStretch(roll, roll.tally, stretch) });
  const webOrder = append(context.webOrder, stretch);
  const step = { set: { ...counted?.set, webOrder } };
  const excess = webOrder.past.length + 1 - MAX_STRETCHES;
  return excess > 0 ? chain(context, step, (now) => forgetFirst(now, excess)) : step;
}

/** The roll with a tally of its own stickers among these. */
export function recounted(roll: Roll, stretches: readonly Stretch[]): Roll {
  return roll.scrapped ? roll : { ...roll, tally: tallyOf(roll, roll.forgotten, ownOf(roll, stretches)) };
}

const ownOf = ({ id }: Roll, stretches: readonly Stretch[]): Stretch[] =>
  stretches.filter(({ roll }) => roll === id);

/** Counts a roll's stickers anew. During a forward pass, those that have yet to come again are left out. */
export function recount(id: number): (context: Context) => Step {
  return withRoll(id, (context, roll) => {
    const stretches = roll.earlierPass ? behindOf(context.webOrder) : stretchesOf(context.webOrder);
    return putRoll(context, recounted(roll, stretches));
  });
}

/** Changes the stickers on record, as one list, and counts again the rolls that have gained, lost or changed any. */
export function revise(change: (stretches: Stretch[]) => Stretch[]): (context: Context) => Step {
  return (context) => {
    const ids = new Set<number | null>();
    const webOrder = edit(context.webOrder, (before) => {
      const after = change(before);
      const [had, has] = [new Set(before), new Set(after)];
      for (const one of [...before, ...after]) if (had.has(one) !== has.has(one)) ids.add(one.roll);
      return after;
    });
    return chain(context, { set: { webOrder } }, ...[...ids].map((id) => (id === null ? {} : recount(id))));
  };
}

/** Corrects what some stickers were taken to be, or which roll they are on. */
export function rejudge(
  isMeant: (stretch: Stretch) => boolean,
  correction: Partial<Pick<Stretch, 'judgedAs' | 'roll'>>,
): (context: Context) => Step {
  return revise((all) => all.map((one) => (isMeant(one) ? { ...one, ...correction } : one)));
}

/** Moves stickers to another roll. The numbered ones count there as `judgedAs`, and the others do not count at all. */
export function moveToRoll(
  isMeant: (stretch: Stretch) => boolean,
  roll: number | null,
  judgedAs: JudgedAs,
): (context: Context) => Step {
  const moved = (one: Stretch): Stretch => ({
    ...one,
    roll,
    judgedAs: one.kind === 'enumerated' ? judgedAs : 'apart',
  });
  return revise((all) => all.map((one) => (isMeant(one) ? moved(one) : one)));
}

/** Notes that the sticker which has just been seen has failed a check. That does not change how it is counted. */
export function markLatestFaulty({ webOrder }: Context): Step {
  const { past, head, ahead } = webOrder;
  if (head?.judgedAs !== 'sound') return {};
  const [before, [latest]] = split([head], head.length - 1);
  return latest
    ? { set: { webOrder: { past: [...past, ...before], head: { ...latest, judgedAs: 'faulty' }, ahead } } }
    : {};
}

/** Drops the oldest stretches, so that the web cannot be wound back to them. They still count on their rolls. */
function forgetFirst(context: Context, count: number): Step {
  if (count <= 0) return {};
  const [behind, { ahead }] = [behindOf(context.webOrder), context.webOrder];
  const dropped = [...behind, ...ahead].slice(0, count);
  const steps = rollsOf(context).map((roll) => {
    const own = ownOf(roll, dropped);
    return own.length === 0
      ? {}
      : changeRoll(roll.id, () => ({ ...roll, forgotten: countAfter(roll, roll.forgotten, own) }));
  });
  const webOrder = webOrderOf(behind.slice(count), ahead.slice(Math.max(0, count - behind.length)));
  return chain(context, ...steps, { set: { webOrder } });
}

/** Forgets the stickers of a roll that has left the machine, and all those before them. */
export function forgetUpTo(id: number): (context: Context) => Step {
  return (context) =>
    forgetFirst(
      context,
      stretchesOf(context.webOrder).findLastIndex(({ roll }) => roll !== null && roll <= id) + 1,
    );
}

export function forgetAll(context: Context): Step {
  return forgetFirst(context, stretchesOf(context.webOrder).length);
}

/** Moves the open roll to the earlier ones, and forgets the rolls that no longer need to be kept. */
export function retireRoll(context: Context): Step {
  if (context.roll === null) return {};
  const roll = { ...context.roll, ended: true, earlierPass: null };
  const earlier = rollsToKeep(context, [...context.earlier, roll]);
  const isKept = (one: { roll: number | null }): boolean =>
    [...earlier, ...context.later].some(({ id }) => id === one.roll);
  const gone = context.webOrder.past.findLastIndex(
    (stretch) => stretch.roll !== null && stretch.roll < roll.id && !isKept(stretch),
  );
  const samples = context.samples.filter((sample) => sample.roll === null || isKept(sample));
  return chain(context, { set: { roll: null, earlier, samples } }, (now) => forgetFirst(now, gone + 1));
}

/** Forgets how the web at the scanner has been handled, because another web takes its place. */
export const forgetHandling: Step = {
  set: { winding: unwound, replacing: null, undoable: [], block: null, copies: null },
};

/** Another web takes the place of this one, so it cannot be wound back to any sticker that has been seen. */
export function newWeb(context: Context): Step {
  return chain(context, forgetAll, forgetHandling);
}
