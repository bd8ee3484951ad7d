/** Replacing a sticker: a person says so, and shows the new one to the scanner or lets a pass find it. */
import { codeAt } from '../job/codes.ts';
import { fill, fromSpans, type Span, spans } from '../job/index-set.ts';
import { indexInRoll } from '../job/job.ts';
import type { CodeRange } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import { type Context, chain, readAs, type Step } from '../roll/context.ts';
import { causeOf, type OpenDefect, openDefects, pickDefect, warn } from '../roll/defects.ts';
import { stretchOf } from '../roll/follow.ts';
import { gradeProblem, inspectRoll } from '../roll/inspection.ts';
import { changeRoll, putRoll, withRoll } from '../roll/recent-rolls.ts';
import { type Defect, dueAgain, pastRemoved, type Repair, repairBefore } from '../roll/roll.ts';
import { countSpan } from '../roll/sequence.ts';
import { without } from '../roll/web-order.ts';
import { type Action, recorded } from './action.ts';
import { type DefectLocation, isAmong, isOneTooMany, isSupplied, locationOf } from './defect-location.ts';
import { claim, needsProof, repaired } from './recheck.ts';
import { withStretchAt } from './web-position.ts';

interface Replacement extends OpenDefect {
  location: DefectLocation;
  /** The places whose sticker would mend it. */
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
  // With nothing missing, it is the sticker itself that is printed anew or moved to its place.
  const places = fromSpans(
    location.lacks.length > 0 ? location.lacks : [[location.index, location.index + 1]],
    count,
  );
  const wanted = shown.reduce((rest, index) => fill(rest, count, index, index + 1, false), places);
  return { roll, defect, location, wanted: [...spans(wanted, count, true)] };
}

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

/** Counts one sticker as replaced, which has mended these defects. */
function counted(context: Context, { roll, location }: Replacement, repair: Repair, defects: Defect[]): Step {
  return chain(
    context,
    location.isWrong ? { set: { webOrder: without(context.webOrder, location.stretch) } } : {},
    changeRoll(roll.id, (one) => ({ ...one, replaced: one.replaced + 1, touched: true })),
    repaired(roll.id, defects, { ...repair, stickers: 0 }),
    inspectRoll(roll.id),
  );
}

export function replace(context: Context, action: Action<'replace'>): Step | string {
  const open = pickDefect(context, action, (one) => needsProof(one.roll) && !isOneTooMany(context, one));
  if (typeof open === 'string') return open;
  const { roll, defect } = open;
  // The person has thought better of doing without the number.
  const given =
    defect.repair?.how === 'remove' &&
    !defect.repair.cut &&
    [...spans(roll.removed, roll.job.count, true)].find(
      ([start]) => codeAt(roll.job, start) === defect.expected,
    );
  if (given) {
    const restored = putRoll(context, dueAgain(roll, given[0]));
    const step = replace({ ...context, ...restored.set }, { ...action, defect: defect.defect });
    return typeof step === 'string' ? step : chain(context, restored, step);
  }
  const replacement = replacementFor(context, open);
  const range = replacement && rangeOf(replacement);
  const about = { roll: roll.id, defect: defect.defect };
  const stickers = replacement?.wanted.reduce((sum, [start, end]) => sum + end - start, 0) ?? 0;
  const repair: Repair = { how: 'replace', author: action.author, stickers };
  // The new sticker has been read already.
  if (defect.repair?.how === 'found' && !needsProof(roll) && replacement?.location.lacks.length === 0)
    return chain(context, recorded(action, about), counted(context, replacement, repair, [defect]));
  // Where a pass will tell what was done, it does not matter that nothing seems to be lacking.
  if (!range && !(replacement && needsProof(roll))) {
    const remedy = replacement?.location.isWrong
      ? 'Take the sticker off and use "remove"'
      : 'Use "accept" or "scrap-roll"';
    return `No sticker can be put in for defect ${defect.defect} (${defect.reason}). ${remedy}.`;
  }
  return chain(
    context,
    recorded(action, { ...about, ...(range && { range }) }),
    range ? { set: { replacing: { defect: defect.defect, shown: [] } } } : {},
    claim(roll.id, [defect], repair),
  );
}

export function isReplacement(context: Context, sticker: Sticker): boolean {
  const replacement = sticker.kind === 'enumerated' ? pending(context) : null;
  return (
    replacement !== null && isAmong(replacement.wanted, indexInRoll(replacement.roll.job, sticker.number))
  );
}

/** Counts a sticker that was read by hand, as if it were in its place. */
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
  // Any other gap that the new sticker has closed is mended with it.
  const isGap = (other: Defect): boolean =>
    other.reason === 'gap' && !locationOf(context, roll, other)?.isWrong;
  const mendedBy = (now: Context): Defect[] =>
    roll.open.filter((one) => {
      const isWhole = isSupplied(context, now, roll.id, one);
      return one === defect ? location.isWrong || isMoved || isWhole : isGap(one) && isWhole;
    });
  const isLikeForLike = defect.reason === 'low-quality' || defect.reason === 'rule';
  return chain(
    context,
    isMoved && !isLikeForLike ? { set: { webOrder: without(context.webOrder, location.stretch) } } : {},
    isLikeForLike ? {} : putIn(roll.id, sticker),
    claim(roll.id, [defect], { ...repair, stickers: Math.max(0, repair.stickers - 1) }),
    readAs('replacement', roll.id),
    (now) => counted(now, replacement, repair, mendedBy(now)),
  );
}
