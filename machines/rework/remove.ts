/** The action Remove. A person has either peeled off a defect's sticker, or cut a range of stickers out of the web. */

import { codeAt } from '../job/codes.ts';
import { fill, type Span, seek } from '../job/index-set.ts';
import { indexInRoll } from '../job/job.ts';
import { laneOf } from '../job/lanes.ts';
import type { CodeRange } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import { isMessage, type Message, message } from '../message.ts';
import { isOpenedByStray } from '../roll/boundary.ts';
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
import { countedIndex, hasLeftMachine, withStretchAt } from './web-position.ts';

/** The web order without a span of the roll's indexes, and without any other stickers that lay among them. */
function withoutSpan(all: Stretch[], roll: Roll, [start, end]: Span): Stretch[] {
  const isInSpan = (stretch: Stretch, index: number): boolean =>
    index >= 0 && index < end && index + stretch.length > start;
  const hits = all.map((stretch) => isInSpan(stretch, countedIndex(roll, stretch)));
  const first = hits.indexOf(true);
  let last = hits.lastIndexOf(true);
  // If a duplicate of one of them lies directly after the last, it is taken to be cut out too.
  for (let next = all[last + 1]; last >= 0 && next; next = all[last + 1]) {
    const isDuplicate =
      next.roll === roll.id &&
      next.kind === 'enumerated' &&
      isInSpan(next, indexInRoll(roll.job, next.number));
    if (!isDuplicate && next.length > 0) break;
    last++;
  }
  return all.flatMap((stretch, index) => {
    if (stretch.length === 0 || index < first || index > last) return [stretch];
    const indexOfFirst = countedIndex(roll, stretch);
    if (indexOfFirst < 0) return emptied(stretch);
    if (!hits[index]) return [stretch];
    const ends = [
      slice(stretch, 0, start - indexOfFirst),
      slice(stretch, end - indexOfFirst, stretch.length),
    ];
    return [...ends.filter(({ length }) => length > 0), ...emptied(stretch)];
  });
}

/** Takes a span of indexes off the roll and the web. Their numbers do not count as good, and are not due any more. */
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
  const webOrder = edit(context.webOrder, (all) => withoutSpan(all, roll, span));
  return chain(context, { set: { webOrder } }, putRoll(context, spliced));
}

/** A forward pass must also be able to prove a cut that repairs no defect, so it gets an `unchecked` defect of its own. */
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

/**
 * Takes a span of indexes off a roll, and works out which defects that repairs. With no span, only the sticker of the
 * named defect is taken off, and every number stays due.
 */
function takeOff(
  before: Context,
  action: Action<'remove'>,
  roll: Roll,
  span: Span | null,
  named?: Defect,
): Step {
  const { id, job } = roll;
  // A wrong sticker allows one number to be skipped. The person says that this one was extra, so that is taken back.
  const peeled = named && locationOf(before, roll, named)?.lacks.length ? addAllowance(roll, -1) : roll;
  const step = span ? spliceOut(before, roll, span) : putRoll(before, peeled);
  const after = { ...before, ...step.set };
  let { webOrder } = after;
  const repairedDefects = roll.open.filter((defect) => {
    const [oldLocation, newLocation] = [
      locationOf(before, roll, defect),
      locationOf(after, findRoll(after, id) ?? roll, defect),
    ];
    const isOff = oldLocation?.isOwn && oldLocation.stretch.length === 1 && newLocation?.stretch.length === 0;
    // A gap also goes if the cut ends directly before the sticker that showed it.
    const isCutUpToIt = defect.reason === 'gap' && span !== null && oldLocation?.index === span[1];
    const isRepaired =
      (isOff && oldLocation.isWrong) || ((isOff || isCutUpToIt) && !newLocation?.lacks.length);
    if (defect !== named && !isRepaired && !isSupplied(before, after, id, defect)) return false;
    if (oldLocation?.isWrong) webOrder = without(webOrder, oldLocation.stretch);
    return true;
  });
  // Once the stickers past the end are said to be off, a further one must stop the line again.
  const overlong = roll.overlong && !repairedDefects.some(({ reason }) => reason === 'long-roll');
  const range = span && ([codeAt(job, span[0]), codeAt(job, span[1] - 1)] satisfies CodeRange);
  // A defect's sticker is peeled off, which leaves the web whole. Only a range of codes is cut out and spliced.
  const cut = named ? null : span;
  const repair: Repair = { how: 'remove', author: action.author, stickers: 0, ...(cut && { cut }) };
  const isPlainCut = range && repairedDefects.length === 0;
  const about = isPlainCut ? { cut: before.lastDefectId + 1 } : named && { defect: named.defect };
  return chain(
    before,
    step,
    { set: { webOrder } },
    recorded(action, { roll: id, ...(range && { range }), ...about }),
    changeRoll(id, (current) => ({
      ...current,
      splices: current.splices + (cut ? 1 : 0),
      touched: true,
      overlong,
    })),
    isPlainCut
      ? withRoll(id, (now, current) => noteCut(now, current, repair, range))
      : repaired(id, repairedDefects, repair),
    inspectRoll(id),
  );
}

/**
 * The person names no codes, so this works out which numbers go with the defect. If that is in doubt and the job demands
 * a forward pass, they all stay due, and the pass shows what is on the web.
 */
function removeDefect(context: Context, action: Action<'remove'>): (() => Step) | Message {
  const open = pickDefect(context, action, (other) => needsProof(other.roll) && isOneTooMany(context, other));
  if (isMessage(open)) return message('refusal.nothingToRemove', { refusal: open });
  const { roll, defect } = open;
  if (defect.reel) return message('refusal.wholeReel', { roll: roll.id });
  const location = locationOf(context, roll, defect);
  const [first, last] = [location?.lacks[0], location?.lacks.at(-1)];
  const isMisplaced = needsProof(roll) && (defect.reason === 'gap' || defect.reason === 'out-of-order');
  let span: Span | null = null;
  // If a wrong sticker lay where a number should have been, that one number is removed with it.
  if (location?.isWrong) span = first && !isOneTooMany(context, open) ? [first[0], first[0] + 1] : null;
  else if (first && last) span = [first[0], last[1]];
  // A sticker that is moved, or that came early or late, is due again at its own index.
  else if (location && (defect.repair?.author || isMisplaced)) span = null;
  else if (location && location.index >= 0) span = [location.index, location.index + 1];
  else return message('refusal.cannotCutOut', { defect: defect.defect, reason: defect.reason });
  // The numbers are in doubt if one of them has been read by hand or is said to be replaced, or if the roll has an
  // alternative sequence in which a single stray explains the whole gap.
  const isLong = span && (span[1] - span[0] > MAX_DISPLACED || isOpenedByStray(roll));
  const isInDoubt = defect.repair || (roll.alternative && isLong);
  return () => takeOff(context, action, roll, needsProof(roll) && isInDoubt ? null : span, defect);
}

interface Cut {
  roll: Roll;
  span: Span;
  /** The run has come as far as the start of the cut. */
  isReached: boolean;
  /** All of it has been removed before. */
  isGone: boolean;
}

/** The first and the last sticker that are cut out, or null if the action is about a defect instead. */
export function endsOfCut({ from, to }: Action<'remove'>): [Sticker, Sticker] | null {
  return from ? [from, to ?? from] : null;
}

/** Finds two stickers on one roll, which must be `rollId` if that is given. Null if no roll within reach has both. */
export function cutBetween(
  context: Context,
  ends: [Sticker, Sticker],
  rollId: number | undefined,
): Cut | null {
  const cuts = rollsOf(context).flatMap((roll): Cut[] => {
    const indexes = ends.map(({ kind, number }) =>
      kind === 'enumerated' ? indexInRoll(roll.job, number) : -1,
    );
    const isMeant = rollId === undefined ? !hasLeftMachine(context, roll) : roll.id === rollId;
    if (roll.scrapped || !isMeant || indexes.includes(-1)) return [];
    const span: Span = [Math.min(...indexes), Math.max(...indexes) + 1];
    const isGone = seek(roll.removed, roll.job.count, span[0], false) >= span[1];
    return [{ roll, span, isReached: roll.ended || span[0] <= roll.sequence.next, isGone }];
  });
  // Several rolls may have the same numbers, so the roll meant is the one that the line has stopped for, or else the latest.
  const isStoppedFor = ({ roll, isReached }: Cut): boolean =>
    isReached && context.causes.some((cause) => cause.roll === roll.id);
  return cuts.find(isStoppedFor) ?? cuts.at(-1) ?? null;
}

export function remove(context: Context, action: Action<'remove'>): (() => Step) | Message {
  const ends = endsOfCut(action);
  const isOverrunCut =
    ends === null && context.overrun.length > 0 && (action.defect ?? action.roll) === undefined;
  if (isOverrunCut) return () => ({ ...recorded(action, {}), set: { overrun: [] } });
  if (ends === null) return removeDefect(context, action);
  const cut = cutBetween(context, ends, action.roll);
  const codes = { first: ends[0].code, last: ends[1].code };
  if (cut === null) return message('refusal.notOnOneRoll', codes);
  const { roll, span } = cut;
  if (!cut.isReached)
    return message('refusal.notReached', { ...codes, roll: roll.id, next: String(expectedCode(roll)) });
  // A lane whose stickers have been peeled off is still cut with the others.
  if (cut.isGone && !action.isAcross) return message('refusal.alreadyRemoved', codes);
  return () => takeOff(context, action, roll, span);
}
