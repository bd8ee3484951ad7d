/** The action Remove. A person has either peeled off a defect's sticker, or cut a range of stickers out of the web. */

import { codeAt } from '../job/codes.ts';
import { type Span, seek } from '../job/index-set.ts';
import { indexInRoll } from '../job/job.ts';
import { laneOf } from '../job/lanes.ts';
import type { CodeRange } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import { isMessage, type Message, message } from '../message.ts';
import { isOpenedByStray } from '../roll/boundary.ts';
import { claimOn } from '../roll/claims.ts';
import { type Context, chain, type Step } from '../roll/context.ts';
import { idsOf } from '../roll/defects.ts';
import { inspectRoll } from '../roll/inspection.ts';
import { putRoll, rollsOf, withRoll } from '../roll/recent-rolls.ts';
import { addClaim, type Defect, expectedCode, nextClaimId, type Roll, repairOf } from '../roll/roll.ts';
import { revise } from '../roll/seen.ts';
import { MAX_DISPLACED } from '../roll/sequence.ts';
import { placeholderFor, type Stretch, split, stretchesOf } from '../roll/web-order.ts';
import { changeClaims } from '../winding/claim.ts';
import { isOneTooMany, keyOf, locationOf, peelOffWrong, takenOff } from '../winding/defect-location.ts';
import { hasLeftMachine } from '../winding/find-on-web.ts';
import { takeOnTrust } from '../winding/on-trust.ts';
import { needsProof } from '../winding/proof.ts';
import { countedIndex, withStretchAt } from '../winding/web-position.ts';
import { type Action, defectToRepair, recorded, tooManyClaims } from './action.ts';

/** The stretches that a span of the roll's indexes lies in, and any other stickers that lie among those. */
function stretchesIn(all: readonly Stretch[], roll: Roll, [start, end]: Span): Stretch[] {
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
  return all.filter(
    (stretch, at) =>
      at >= first && at <= last && stretch.length > 0 && (hits[at] || countedIndex(roll, stretch) < 0),
  );
}

/** Takes those stretches off the web. Of one that reaches beyond the span, the ends stay. */
function spliceOut(roll: Roll, [start, end]: Span, claim: number): (context: Context) => Step {
  return revise((all) => {
    const inSpan = stretchesIn(all, roll, [start, end]);
    return all.flatMap((stretch) => {
      if (!inSpan.includes(stretch)) return stretch;
      const first = countedIndex(roll, stretch);
      if (first < 0) return takenOff(roll, stretch, claim);
      const [before, rest] = split([stretch], start - first);
      const [within, after] = split(rest, end - Math.max(start, first));
      return [...before, ...within.map((one) => takenOff(roll, one, claim)), ...after];
    });
  });
}

/** The open defects that are gone once a span of indexes has been taken off the roll. */
function repairedBy(context: Context, roll: Roll, span: Span): Defect[] {
  const [start, end] = span;
  const inSpan = stretchesIn(stretchesOf(context.webOrder), roll, span);
  return roll.open.filter((defect) => {
    const location = locationOf(context, roll, defect);
    if (location === null) return false;
    const { stretch, isOwn, isWrong, index, lacks } = location;
    const isOff = isOwn && inSpan.includes(stretch);
    // A gap also goes if the cut ends directly before the sticker that showed it.
    const isTouched = isOff || lacks.length > 0 || (defect.reason === 'gap' && index === end);
    return (isOff && isWrong) || (isTouched && lacks.every(([from, to]) => from >= start && to <= end));
  });
}

/** A forward pass must also be able to prove a cut that repairs no defect, so it gets an `unchecked` defect of its own. */
function noteCut(roll: Roll, defect: number, [start]: Span, range: CodeRange): (context: Context) => Step {
  const cause: Defect = {
    reason: 'unchecked',
    roll: roll.id,
    ...laneOf(roll.job),
    defect,
    expected: range[0],
    range,
  };
  return withRoll(roll.id, (context, current) => {
    const webOrder = withStretchAt(context.webOrder, current, start, placeholderFor(keyOf(cause), roll.id));
    return chain(
      context,
      { set: { lastDefectId: defect, webOrder } },
      putRoll(context, { ...current, defects: current.defects + 1, open: [...current.open, cause] }),
    );
  });
}

/**
 * Claims that a span of indexes has been taken off a roll, together with the wrong stickers of the defects that this
 * repairs. With no span, only the sticker of the named defect is taken off, and every number stays due.
 */
function claimRemoval(
  context: Context,
  action: Action<'remove'>,
  roll: Roll,
  span: Span | null,
  named?: Defect,
): Step {
  const { id, job } = roll;
  const claim = nextClaimId(roll);
  const repaired = [
    ...new Set([...(named ? [named] : []), ...(span ? repairedBy(context, roll, span) : [])]),
  ];

  const range = span && ([codeAt(job, span[0]), codeAt(job, span[1] - 1)] satisfies CodeRange);
  const plainCut = repaired.length === 0 ? context.lastDefectId + 1 : undefined;
  const about = plainCut ? { cut: plainCut } : named && { defect: named.defect };
  const removal = {
    how: 'remove',
    author: action.author,
    defects: plainCut ? [plainCut] : idsOf(repaired),
    removed: span ?? undefined,
    // A defect's sticker is peeled off, which leaves the web whole. Only a range of codes is cut out and spliced.
    cut: named ? undefined : (span ?? undefined),
  } as const;
  return chain(
    context,
    recorded(action, { roll: id, ...(range && { range }), ...about }),
    span ? spliceOut(roll, span, claim) : {},
    ...peelOffWrong(context, roll, repaired, claim),
    changeClaims(id, (current) => addClaim(current, removal)),
    plainCut && span && range ? noteCut(roll, plainCut, span, range) : {},
    takeOnTrust,
    inspectRoll(id),
  );
}

/**
 * The person names no codes, so this works out which numbers go with the defect. If that is in doubt and the job demands
 * a forward pass, they all stay due, and the pass shows what is on the web.
 */
function removeDefect(context: Context, action: Action<'remove'>): (() => Step) | Message {
  const open = defectToRepair(context, action);
  if (isMessage(open)) return message('refusal.nothingToRemove', { refusal: open });
  const { roll, defect } = open;
  if (defect.reel) return message('refusal.wholeReel', { roll: roll.id });
  const location = locationOf(context, roll, defect);
  const [first, last] = [location?.lacks[0], location?.lacks.at(-1)];
  const isMisplaced = defect.reason === 'gap' || defect.reason === 'out-of-order';
  let span: Span | null = null;
  // If a wrong sticker lay where a number should have been, that one number is removed with it.
  if (location?.isWrong) span = first && !isOneTooMany(context, open) ? [first[0], first[0] + 1] : null;
  else if (first && last) span = [first[0], last[1]];
  // A sticker that is moved, or that came early or late, is due again at its own index.
  else if (location && (claimOn(roll, defect) || isMisplaced)) span = null;
  else if (location && location.index >= 0) span = [location.index, location.index + 1];
  else return message('refusal.cannotCutOut', { defect: defect.defect, reason: defect.reason });
  // The numbers are in doubt if one of them has been read by hand or is said to be replaced, or if the roll has an
  // alternative sequence in which a single stray explains the whole gap.
  const isLong = span && (span[1] - span[0] > MAX_DISPLACED || isOpenedByStray(roll));
  const isInDoubt = repairOf(roll, defect) || (roll.tally.alternative && isLong);
  const removed = needsProof(roll) && isInDoubt ? null : span;
  return tooManyClaims(roll) ?? (() => claimRemoval(context, action, roll, removed, defect));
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
    return [{ roll, span, isReached: roll.ended || span[0] <= roll.tally.next, isGone }];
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
  return tooManyClaims(roll) ?? (() => claimRemoval(context, action, roll, span));
}
