/** Splicing stickers out of a roll. */

import { codeAt } from '../job/codes.ts';
import { fill, type Span, seek } from '../job/index-set.ts';
import { indexInRoll } from '../job/job.ts';
import { laneOf } from '../job/lanes.ts';
import type { CodeRange } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import { type Context, chain, type Step } from '../roll/context.ts';
import { closeOnTrust, pickDefect, withDefect } from '../roll/defects.ts';
import { inspectRoll } from '../roll/inspection.ts';
import { changeRoll, findRoll, putRoll, rollsOf, withRoll } from '../roll/recent-rolls.ts';
import {
  addAllowance,
  type Defect,
  expectedCode,
  pastRemoved,
  type Repair,
  type Roll,
  repairBefore,
} from '../roll/roll.ts';
import { MAX_DISPLACED, type Sequence, uncount } from '../roll/sequence.ts';
import { edit, emptied, placeholderFor, type Stretch, slice, without } from '../roll/web-order.ts';
import { type Action, recorded } from './action.ts';
import { isOneTooMany, isSupplied, keyOf, locationOf } from './defect-location.ts';
import { needsProof, repaired } from './recheck.ts';
import { countedIndex, withStretchAt } from './web-position.ts';

/** The web order without a span of places, and without whatever else lay among them. */
function cut(all: Stretch[], roll: Roll, [start, end]: Span): Stretch[] {
  const isInSpan = (stretch: Stretch, index: number): boolean =>
    index >= 0 && index < end && index + stretch.length > start;
  const hits = all.map((stretch) => isInSpan(stretch, countedIndex(roll, stretch)));
  const first = hits.indexOf(true);
  let last = hits.lastIndexOf(true);
  // A twin directly after the last of them goes too.
  for (let next = all[last + 1]; last >= 0 && next; next = all[last + 1]) {
    const isTwin =
      next.roll === roll.id &&
      next.kind === 'enumerated' &&
      isInSpan(next, indexInRoll(roll.job, next.number));
    if (!isTwin && next.length > 0) break;
    last++;
  }
  return all.flatMap((stretch, index) => {
    if (stretch.length === 0 || index < first || index > last) return [stretch];
    const place = countedIndex(roll, stretch);
    if (place < 0) return emptied(stretch);
    if (!hits[index]) return [stretch];
    const ends = [slice(stretch, 0, start - place), slice(stretch, end - place, stretch.length)];
    return [...ends.filter(({ length }) => length > 0), ...emptied(stretch)];
  });
}

function spliceOut(context: Context, roll: Roll, span: Span): Step {
  const [start, end] = span;
  const { job } = roll;
  const takeOut = (sequence: Sequence): Sequence => {
    const next = Math.max(sequence.next, start <= sequence.next ? end : 0);
    const rest = uncount(job, sequence, start, end);
    const allowance = Math.max(0, sequence.allowance - (next - sequence.next));
    return { ...rest, allowance, reach: rest.good === 0 && !roll.hasKnownStart ? 0 : rest.reach };
  };
  const spliced = pastRemoved({
    ...repairBefore(roll, end, takeOut),
    earlierPass: roll.earlierPass && takeOut(roll.earlierPass),
    removed: fill(roll.removed, job.count, start, end, true),
  });
  const webOrder = edit(context.webOrder, (all) => cut(all, roll, span));
  return chain(context, { set: { webOrder } }, putRoll(context, spliced));
}

/** A cut that mends no defect must be proved too, so it goes on the roll as one that is to be checked. */
function noteCut(context: Context, roll: Roll, repair: Repair, range: CodeRange): Step {
  const defect = context.lastDefectId + 1;
  const cause: Defect = {
    reason: 'unchecked',
    roll: roll.id,
    ...laneOf(roll.job),
    defect,
    expected: range[0],
    range,
    repair,
  };
  const webOrder = withStretchAt(
    context.webOrder,
    roll,
    repair.cut?.[0] ?? 0,
    placeholderFor(keyOf(cause), roll.id),
  );
  return chain(
    context,
    { set: { lastDefectId: defect, webOrder } },
    needsProof(roll)
      ? putRoll(context, withDefect(roll, cause))
      : closeOnTrust(roll.id, [cause], 'remove', undefined, repair),
  );
}

/** Takes a span of places off a roll, or only the sticker of the defect that is named, and sees which defects go with it. */
function takeOff(
  before: Context,
  action: Action<'remove'>,
  roll: Roll,
  span: Span | null,
  named?: Defect,
): Step {
  const { id, job } = roll;
  // The person has called it one too many, so it no longer excuses the number that is due.
  const peeled = named && locationOf(before, roll, named)?.lacks.length ? addAllowance(roll, -1) : roll;
  const step = span ? spliceOut(before, roll, span) : putRoll(before, peeled);
  const after = { ...before, ...step.set };
  let { webOrder } = after;
  const gone = roll.open.filter((defect) => {
    const [was, is] = [
      locationOf(before, roll, defect),
      locationOf(after, findRoll(after, id) ?? roll, defect),
    ];
    const isOff = was?.isOwn && was.stretch.length === 1 && is?.stretch.length === 0;
    const isLateOneOff = defect.reason === 'gap' && span !== null && was?.index === span[1];
    const isMended = (isOff && was.isWrong) || ((isOff || isLateOneOff) && !is?.lacks.length);
    if (defect !== named && !isMended && !isSupplied(before, after, id, defect)) return false;
    if (was?.isWrong) webOrder = without(webOrder, was.stretch);
    return true;
  });
  // Once the surplus is said to be off, any more of it is news.
  const overlong = roll.overlong && !gone.some(({ reason }) => reason === 'long-roll');
  const range = span && ([codeAt(job, span[0]), codeAt(job, span[1] - 1)] satisfies CodeRange);
  // A defect's sticker is peeled off. Only a stretch is cut out of the web.
  const cut = named ? null : span;
  const repair: Repair = { how: 'remove', author: action.author, stickers: 0, ...(cut && { cut }) };
  const isPlainCut = range && gone.length === 0;
  const about = isPlainCut ? { cut: before.lastDefectId + 1 } : named && { defect: named.defect };
  return chain(
    before,
    step,
    { set: { webOrder } },
    recorded(action, { roll: id, ...(range && { range }), ...about }),
    changeRoll(id, (one) => ({ ...one, splices: one.splices + (cut ? 1 : 0), touched: true, overlong })),
    isPlainCut ? withRoll(id, (now, one) => noteCut(now, one, repair, range)) : repaired(id, gone, repair),
    inspectRoll(id),
  );
}

/** Nobody names the numbers that go with a defect. Where they are in doubt they stay due, and the pass will tell. */
function removeDefect(context: Context, action: Action<'remove'>): (() => Step) | string {
  const open = pickDefect(context, action, (one) => needsProof(one.roll) && isOneTooMany(context, one));
  if (typeof open === 'string') return `${open} To splice out good stickers, give "from" and "to".`;
  const { roll, defect } = open;
  const location = locationOf(context, roll, defect);
  const [first, last] = [location?.lacks[0], location?.lacks.at(-1)];
  const isMisplaced = needsProof(roll) && (defect.reason === 'gap' || defect.reason === 'out-of-order');
  let span: Span | null = null;
  // A wrong sticker takes with it the one number that it stood for.
  if (location?.isWrong) span = first && !isOneTooMany(context, open) ? [first[0], first[0] + 1] : null;
  else if (first && last) span = [first[0], last[1]];
  // A sticker that is moved, or that came early or late, is due again in its own place.
  else if (location && (defect.repair?.author || isMisplaced)) span = null;
  else if (location && location.index >= 0) span = [location.index, location.index + 1];
  else
    return `No sticker can be cut out for defect ${defect.defect} (${defect.reason}). Use "accept" or "scrap-roll".`;
  // One of them has been read by hand or is said to be put in, or a single stray would explain them all.
  const isInDoubt = defect.repair || (roll.alternative && span && span[1] - span[0] > MAX_DISPLACED);
  return () => takeOff(context, action, roll, needsProof(roll) && isInDoubt ? null : span, defect);
}

interface Cut {
  roll: Roll;
  span: Span;
  /** The scanner has come to it. */
  isReached: boolean;
  /** All of it has been removed before. */
  isGone: boolean;
}

/** Null if no roll within reach has both codes. */
export function placesToCut(
  context: Context,
  action: Action<'remove'>,
  range: [Sticker, Sticker],
): Cut | null {
  const cuts = rollsOf(context).flatMap((roll): Cut[] => {
    const places = range.map(({ kind, number }) =>
      kind === 'enumerated' ? indexInRoll(roll.job, number) : -1,
    );
    if (roll.scrapped || roll.id !== (action.roll ?? roll.id) || places.includes(-1)) return [];
    const span: Span = [Math.min(...places), Math.max(...places) + 1];
    const isGone = seek(roll.removed, roll.job.count, span[0], false) >= span[1];
    return [{ roll, span, isReached: roll.ended || span[0] <= roll.sequence.next, isGone }];
  });
  // Rolls share their numbers, so the roll meant is the one that the line has stopped for, or else the latest.
  const isOfHalt = ({ roll, isReached }: Cut): boolean =>
    isReached && context.causes.some((cause) => cause.roll === roll.id);
  return cuts.find(isOfHalt) ?? cuts.at(-1) ?? null;
}

export function remove(context: Context, action: Action<'remove'>): (() => Step) | string {
  if (action.range === undefined) return removeDefect(context, action);
  const cut = placesToCut(context, action, action.range);
  const codes = action.range.map(({ code }) => code).join(' and ');
  if (cut === null) return `No roll within reach has ${codes}. Give two codes of one roll's run.`;
  const { roll, span } = cut;
  if (!cut.isReached)
    return `The scanner has not come to ${codes} on roll ${roll.id}: ${expectedCode(roll)} is next. Remove them once they show as a gap.`;
  // A lane whose stickers have been peeled off is still cut with the others.
  if (cut.isGone && !action.isAcross) return `${codes} have been removed already.`;
  return () => takeOff(context, action, roll, span);
}
