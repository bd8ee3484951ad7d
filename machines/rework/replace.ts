/**
 * The action Replace. A person says that they are putting in new stickers. They then show each one to the scanner, or a
 * forward pass reads them on the web.
 */

import { codeAt } from '../job/codes.ts';
import { fill, fromSpans, type Span, spans } from '../job/index-set.ts';
import { indexInRoll } from '../job/job.ts';
import type { CodeRange } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import { isMessage, type Message, message } from '../message.ts';
import { type Context, chain, readAs, type Step } from '../roll/context.ts';
import { causeOf, type OpenDefect, openDefects, pickDefect, warn } from '../roll/defects.ts';
import { stretchOf } from '../roll/follow.ts';
import { inspectRoll } from '../roll/inspection.ts';
import { changeRoll, putRoll, withRoll } from '../roll/recent-rolls.ts';
import { type Defect, dueAgain, pastRemoved, type Repair, repairBefore } from '../roll/roll.ts';
import { countSpan } from '../roll/sequence.ts';
import { gradeProblem } from '../roll/sticker-checks.ts';
import { without } from '../roll/web-order.ts';
import { type Action, recorded } from './action.ts';
import { type DefectLocation, isAmong, isOneTooMany, isSupplied, locationOf } from './defect-location.ts';
import { claim, needsProof, repaired } from './recheck.ts';
import { withStretchAt } from './web-position.ts';

interface Replacement extends OpenDefect {
  location: DefectLocation;
  /** The indexes of the stickers that would repair the defect, without those that the scanner has been shown. */
  wanted: Span[];
}

function replacementFor(
  context: Context,
  open: OpenDefect,
  shown: readonly number[] = [],
): Replacement | null {
  const { roll, defect } = open;
  const location = locationOf(context, roll, defect);
  if (location === null) return null;
  const { count } = roll.job;
  // If no number is missing, the defect's own sticker is printed anew or moved to where it belongs.
  const indexes = fromSpans(
    location.lacks.length > 0 ? location.lacks : [[location.index, location.index + 1]],
    count,
  );
  const wanted = shown.reduce((rest, index) => fill(rest, count, index, index + 1, false), indexes);
  return { roll, defect, location, wanted: [...spans(wanted, count, true)] };
}

/** The replacement whose stickers the scanner is waiting for. */
function pending(context: Context): Replacement | null {
  const { replacing } = context;
  const open = replacing && openDefects(context).find(({ defect }) => defect.defect === replacing.defect);
  return open ? replacementFor(context, open, replacing.shown) : null;
}

function rangeOf({ roll, wanted }: Replacement): CodeRange | null {
  const [first, last] = [wanted[0], wanted.at(-1)];
  return first && last ? [codeAt(roll.job, first[0]), codeAt(roll.job, last[1] - 1)] : null;
}

/** The stickers that the scanner waits to be shown. */
export function awaited(context: Context): CodeRange | null {
  const replacement = pending(context);
  return replacement && rangeOf(replacement);
}

/** Counts one sticker as replaced, which has repaired these defects. */
function countReplaced(
  context: Context,
  { roll, location }: Replacement,
  repair: Repair,
  defects: Defect[],
): Step {
  return chain(
    context,
    location.isWrong ? { set: { webOrder: without(context.webOrder, location.stretch) } } : {},
    changeRoll(roll.id, (current) => ({ ...current, replaced: current.replaced + 1, touched: true })),
    repaired(roll.id, defects, { ...repair, stickers: 0 }),
    inspectRoll(roll.id),
  );
}

export function replace(context: Context, action: Action<'replace'>): Step | Message {
  const open = pickDefect(
    context,
    action,
    (other) => needsProof(other.roll) && !isOneTooMany(context, other),
  );
  if (isMessage(open)) return open;
  const { roll, defect } = open;
  if (defect.reel) return message('refusal.wholeReel', { roll: roll.id });
  // The person has used Remove on this defect, and has changed their mind. So the removed number becomes due again.
  const removed =
    defect.repair?.how === 'remove' &&
    !defect.repair.cut &&
    [...spans(roll.removed, roll.job.count, true)].find(
      ([start]) => codeAt(roll.job, start) === defect.expected,
    );
  if (removed) {
    const restored = putRoll(context, dueAgain(roll, removed[0]));
    const step = replace({ ...context, ...restored.set }, { ...action, defect: defect.defect });
    return isMessage(step) ? step : chain(context, restored, step);
  }
  const replacement = replacementFor(context, open);
  const range = replacement && rangeOf(replacement);
  const about = { roll: roll.id, defect: defect.defect };
  const stickers = replacement?.wanted.reduce((sum, [start, end]) => sum + end - start, 0) ?? 0;
  const repair: Repair = { how: 'replace', author: action.author, stickers };
  // The new sticker was shown to the scanner before the action came, so the repair is complete.
  if (defect.repair?.how === 'found' && !needsProof(roll) && replacement?.location.lacks.length === 0)
    return chain(context, recorded(action, about), countReplaced(context, replacement, repair, [defect]));
  // If no sticker seems to be needed, the action is refused, unless a forward pass will show what was done anyway.
  if (!range && !(replacement && needsProof(roll))) {
    const refusal = replacement?.location.isWrong ? 'refusal.removeInstead' : 'refusal.cannotPutIn';
    return message(refusal, { defect: defect.defect, reason: defect.reason });
  }
  return chain(
    context,
    recorded(action, { ...about, ...(range && { range }) }),
    range ? { set: { replacing: { defect: defect.defect, shown: [] } } } : {},
    claim(roll.id, [defect], repair),
  );
}

/** Whether this is one of the new stickers that the scanner is waiting for. */
export function isReplacement(context: Context, sticker: Sticker): boolean {
  const replacement = sticker.kind === 'enumerated' ? pending(context) : null;
  return (
    replacement !== null && isAmong(replacement.wanted, indexInRoll(replacement.roll.job, sticker.number))
  );
}

/** Counts a sticker that was read by hand, as if it had been read on the web at its own index. */
export function putIn(id: number, sticker: Sticker): (context: Context) => Step {
  return withRoll(id, (context, roll) => {
    const index = indexInRoll(roll.job, sticker.number);
    const stretch = { ...stretchOf(context, sticker, id, 'sound'), scan: 0 };
    const whole = repairBefore(roll, index + 1, (sequence) =>
      countSpan(roll.job, sequence, index, index + 1),
    );
    const webOrder = withStretchAt(context.webOrder, roll, index, stretch);
    return chain(context, { set: { webOrder } }, putRoll(context, pastRemoved(whole)));
  });
}

/** A new sticker has been shown to the scanner. It counts at once, unless its grade is low or the job demands a forward pass. */
export function confirmReplacement(context: Context, sticker: Sticker): Step {
  const replacement = pending(context);
  const repair = replacement?.defect.repair;
  if (!replacement || !repair || !context.replacing) return {};
  const { roll, defect, location } = replacement;
  const detail = gradeProblem(roll.job, sticker);
  if (detail !== null) {
    const cause = { ...causeOf('low-quality', sticker, null), roll: roll.id, detail };
    return chain(context, readAs('retraced', roll.id), warn(cause));
  }
  if (needsProof(roll)) {
    const shown = [...context.replacing.shown, indexInRoll(roll.job, sticker.number)];
    return { ...readAs('replacement', roll.id), set: { replacing: { defect: defect.defect, shown } } };
  }
  const isMoved = location.lacks.length === 0;
  // Any other gap that the new sticker has filled is repaired with it.
  const isGap = (other: Defect): boolean =>
    other.reason === 'gap' && !locationOf(context, roll, other)?.isWrong;
  const repairedBy = (now: Context): Defect[] =>
    roll.open.filter((other) => {
      const isWhole = isSupplied(context, now, roll.id, other);
      return other === defect ? location.isWrong || isMoved || isWhole : isGap(other) && isWhole;
    });
  // For these defects the old sticker had the right number, which therefore counts already.
  const isLikeForLike = defect.reason === 'low-quality' || defect.reason === 'rule';
  return chain(
    context,
    isMoved && !isLikeForLike ? { set: { webOrder: without(context.webOrder, location.stretch) } } : {},
    isLikeForLike ? {} : putIn(roll.id, sticker),
    claim(roll.id, [defect], { ...repair, stickers: Math.max(0, repair.stickers - 1) }),
    readAs('replacement', roll.id),
    (now) => countReplaced(now, replacement, repair, repairedBy(now)),
  );
}
