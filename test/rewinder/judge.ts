/**
 * Decides whether the line's verdicts and stops were right. It looks at the stickers that are really on the web and at
 * what the scanner read, and never at what the line believes.
 */

import { isMarker, isQuality, isSpoiled } from './web.ts';

/**
 * The codes among `stickers` that belong to one roll. Spoiled stickers after the roll's last code are waste between two
 * rolls, so they are left out.
 */
function codesOnRoll(stickers, roll, plan) {
  const onRoll = stickers.filter(
    (sticker) => sticker.roll === roll && !isMarker(sticker) && !isQuality(sticker),
  );
  const isComplete = onRoll.findLast((sticker) => !isSpoiled(sticker))?.text === plan.codes.at(-1);
  while (isComplete && isSpoiled(onRoll.at(-1))) onRoll.pop();
  return onRoll.map(({ text }) => text);
}

/** Whether `actual` is exactly the roll's codes in their order. Only codes in `mayBeAbsent` may be left out. */
function isWhole(actual, plan, mayBeAbsent) {
  const due = plan.codes.filter((code) => actual.includes(code) || !mayBeAbsent.has(code));
  return due.length === actual.length && due.every((code, index) => code === actual[index]);
}

/**
 * Compares a roll's verdict with the web. A roll is right if it has exactly its numbers in order, except for those that
 * the operator removed on purpose and declared. It is cleared if its verdict is `pass` or `reworked`.
 *
 * - `rightCleared` and `wrongFailed`: the line judged correctly.
 * - `rightFailed`: the roll is right, but the line gave it no verdict, or one that does not clear it.
 * - `slip`: the roll was cleared, and the operator had tapped Remove by mistake. Either it lacks only the numbers of
 *   that tap and its `good` count is correct, or it is right and its `good` count is too low.
 * - `unknowable`: a wrong roll was cleared, but the forward passes read exactly what a right roll with that `good`
 *   count would give, so no scanner could have known. Stickers that have been taken off since may be ignored.
 * - `wrongCleared`: any other cleared roll that is wrong, or whose `good` count differs from the web.
 */
export function judgeRoll({ web, verdicts, rollOf, forwardReads }, roll) {
  const plan = web.plans[roll];
  const rollVerdicts = [...verdicts.values()].filter((verdict) => rollOf.get(verdict.roll) === roll);
  const cleared = rollVerdicts.filter(({ status }) => status === 'pass' || status === 'reworked');
  const actual = codesOnRoll(web.stickers, roll, plan);
  const isRight = isWhole(actual, plan, plan.gone);
  if (cleared.length === 0) return isRight ? 'rightFailed' : 'wrongFailed';

  const matchesGoodCount = (codes) =>
    cleared.every(({ good }) => good === codes.filter((code) => !code.startsWith('EE')).length);
  if (isRight && matchesGoodCount(actual))
    return cleared.length < rollVerdicts.length ? 'rightFailed' : 'rightCleared';
  const declaredGone = new Set([...plan.gone, ...plan.removedBySlip]);
  if (isWhole(actual, plan, declaredGone) && matchesGoodCount(actual)) return 'slip';
  if (isRight && plan.hadRemoval && cleared.every(({ good }) => good < actual.length)) return 'slip';
  const reads = [...forwardReads].sort((left, right) => left.x - right.x);
  const looksRightIn = (stickers) => {
    const read = codesOnRoll(stickers, roll, plan);
    return isWhole(read, plan, declaredGone) && matchesGoodCount(read);
  };
  const onWeb = reads.filter((sticker) => web.stickers.includes(sticker));
  return looksRightIn(reads) || looksRightIn(onWeb) ? 'unknowable' : 'wrongCleared';
}

/**
 * Whether the line has just stopped without a reason. A stop has a reason if any of these is true, in any lane:
 *
 * 1. The web that has run since the last resume touches a real flaw.
 * 2. A sticker of that part of the web, or one of the two before it, is in doubt. A sticker is in doubt if it passed
 *    unread, was stuck on or follows a splice, until a forward pass reads it directly after its neighbour.
 * 3. The job has `recheck: required`, and a sticker further back is in doubt.
 * 4. It is the first stop for the QC block, or the job has `stopAtEnd` and a roll has ended.
 */
export function isNeedless(machine, recheck, routineStops) {
  const last = machine.web.stickers[machine.web.passed - 1];
  if ((machine.lanes ?? [machine]).some((lane) => hasReasonToStop(lane, last, recheck))) return false;
  const routine = isQuality(last) && 'block';
  if (!routine || routineStops.has(routine)) return true;
  routineStops.add(routine);
  return false;
}

function hasReasonToStop({ web, forwardPass, job }, last, recheck) {
  const { stickers } = web;
  const fromX = stickers[Math.max(0, web.indexAt(forwardPass.fromX) - 2)].x;
  const touches = ({ before, after }) => before.x < last.x && (after?.x ?? before.x + 9) >= fromX;
  const justifiesStop = (sticker) =>
    sticker.isInDoubt && sticker.x <= last.x && (recheck === 'required' || sticker.x >= fromX);

  const isEnd = job.settings.stopAtEnd && (isMarker(last) || web.due(last.roll).at(-1) === last.text);
  return isEnd || stickers.some(justifiesStop) || web.flaws().some(touches);
}
