/**
 * A forward pass over stickers that have been read before. They are judged like new ones, and these rules bring what
 * was on record into line with that.
 */

import { codeAt } from '../job/codes.ts';
import { seek } from '../job/index-set.ts';
import { indexInRoll } from '../job/job.ts';
import type { Sticker } from '../job/sticker.ts';
import { message } from '../message.ts';
import { claimOn } from '../roll/claims.ts';
import { type Context, chain, readAs, type ScanRole, type Step } from '../roll/context.ts';
import { causeOf, changeListed, close, defect, faultOf, isAwaited, listedOn } from '../roll/defects.ts';
import { inspectRoll } from '../roll/inspection.ts';
import { putRoll, rollsOf, withRoll } from '../roll/recent-rolls.ts';
import {
  type Defect,
  isComplete,
  isRemoved,
  type Roll,
  repairOf,
  sureReach,
  updateReplacement,
} from '../roll/roll.ts';
import { closeRoll, endReasonOf, stopsAtEnd, withoutPass } from '../roll/roll-rules.ts';
import { retireRoll } from '../roll/seen.ts';
import { hasRead } from '../roll/sequence.ts';
import { missingOf } from '../roll/summary.ts';
import type { WebOrder } from '../roll/web-order.ts';
import {
  behindOf,
  currentOf,
  isExtra,
  lengthOf,
  positionOf,
  type Stretch,
  split,
  webOrderOf,
} from '../roll/web-order.ts';
import { dueAgain } from './claim.ts';
import { isAmong, keyOf } from './defect-location.ts';
import { beginsWith, slotOf } from './web-position.ts';

/** Whether a forward pass is under way, and some of what was read before is still ahead of it. */
export function isInForwardPass({ isAtRest, winding, webOrder, later, roll }: Context): boolean {
  return (
    !isAtRest && !winding.isLocating && (webOrder.ahead.length > 0 || later.length > 0 || !!roll?.earlierPass)
  );
}

/** Whether a number that was said to be removed has come where it belongs. */
export function isBack({ roll }: Context, { kind, number }: Sticker): boolean {
  if (roll === null || roll.removed === false || kind !== 'enumerated') return false;
  const index = indexInRoll(roll.job, number);
  return isRemoved(roll, index) && index >= sureReach(roll);
}

export function restoreRemoved(context: Context, sticker: Sticker): Step {
  const { roll } = context;
  if (roll === null || !isBack(context, sticker)) return {};
  const index = indexInRoll(roll.job, sticker.number);

  // If the number was said to be cut out, it is a defect that it is still there. A cut at the end of a roll counts as
  // proved at the last number before it, so there only the splice shows that there was one.
  const isCut =
    (roll.closed && roll.splices > 0) ||
    isAmong(
      listedOn(roll).flatMap((one) => {
        const cut = claimOn(roll, one)?.cut;
        return cut ? [cut] : [];
      }),
      index,
    );
  const cause = { ...causeOf('out-of-order', sticker, null), detail: message('detail.saidCutOut') };
  return chain(context, dueAgain(roll, index), (now) => (isCut ? defect(now, now.roll, cause) : {}));
}

/** Closes the defects that the forward pass has got past without finding them again. */
function closePassed(context: Context, roll: Roll): Step {
  const awaited = listedOn(roll).filter(isAwaited);
  if (awaited.length === 0 || context.later.includes(roll)) return {};
  const { id } = roll;
  const isClear = ({ recheck, reason }: Defect): boolean =>
    reason === 'no-end-marker' ? roll.ended : isComplete(roll) || sureReach(roll) > (recheck?.until ?? 0);
  const passed = awaited.filter((one) => isClear(one) || roll.ended);
  const whole = passed.filter(({ recheck }) => recheck?.isWhole);
  const proved = whole.filter(isClear);
  const borneOut = proved
    .filter((one) => repairOf(roll, one) && roll.closedDefects.includes(one))
    .map(({ defect }) => defect);

  const rest = changeListed(roll, (one) => (passed.includes(one) ? { ...one, recheck: undefined } : one));
  // The stickers of a replacement count once they have been read on the web, unless they were taken on trust before.
  const counted = proved
    .flatMap((one) => (roll.open.includes(one) && claimOn(roll, one)) || [])
    .reduce((now, { id, needed }) => (needed ? updateReplacement(now, id, { counted: needed }) : now), rest);
  return chain(
    context,
    putRoll(context, counted),
    ...proved.map((one) =>
      close(id, [one], { how: repairOf(roll, one) ?? 'found', ...claimOn(roll, one)?.author, proved: true }),
    ),
    close(
      id,
      whole.filter((one) => !isClear(one)),
      { how: 'superseded' },
    ),
    borneOut.length > 0 ? { notices: [{ type: 'proved', roll: id, defects: borneOut }] } : {},
    counted.replaced > roll.replaced ? inspectRoll(id) : {},
  );
}

/**
 * A safeguard for a roll that has no open defect: each number that it lacks must have been accepted as missing, or it
 * is a gap.
 */
export function checkHoles(context: Context, roll: Roll | null, scan?: number): Step {
  if (roll === null || roll.tally.alternative || roll.defects > roll.resolved) return {};
  const { job, acceptedMissing } = roll;
  for (const [start, end] of missingOf(roll)) {
    const index = seek(acceptedMissing, job.count, start, false);
    if (index < end)
      return defect(context, roll, {
        reason: 'gap',
        scan,
        code: codeAt(job, end),
        expected: codeAt(job, index),
        range: [codeAt(job, index), codeAt(job, end - 1)],
      });
  }
  return {};
}

/** How many of the stickers that were wound back lie before an index of the open roll. */
function countAheadBefore({ roll, later, webOrder: { ahead } }: Context, index: number): number {
  const soFar = ahead.slice(
    0,
    ahead.findLastIndex((one) => one.roll !== null && !later.some(({ id }) => id === one.roll)) + 1,
  );
  if (roll === null) return lengthOf(soFar);
  return slotOf(soFar, { ...roll, tally: { ...roll.tally, ...roll.earlierPass } }, index);
}

/** How many of the stickers that were wound back the forward pass has now left behind. */
function overtaken(context: Context, sticker: Sticker): number {
  const { roll, webOrder } = context;
  const next = webOrder.ahead.find(({ length }) => length > 0);
  return Math.max(countAheadBefore(context, roll ? sureReach(roll) : 0), beginsWith(next, sticker) ? 1 : 0);
}

/**
 * Forgets the wound-back stickers that the forward pass has left behind. Defects that are still listed keep a
 * placeholder.
 */
function dropOvertaken(context: Context, sticker: Sticker, isNew: boolean): Step {
  const { roll, later, webOrder } = context;
  const [passed, rest] = split(webOrder.ahead, overtaken(context, sticker));
  // After the last number, a QC block or an end marker may still come again.
  const mayCome = ({ kind }: Stretch): boolean => !isNew && (kind === 'quality' || kind === 'endRoll');
  const ahead = roll?.earlierPass || later.length > 0 ? rest : rest.filter(mayCome);
  const keys = new Set(rollsOf(context).flatMap(listedOn).map(keyOf));
  const gone = [...passed, ...rest.filter((one) => !ahead.includes(one))];
  const placeholders = gone
    .filter(({ scan }) => scan !== 0 && keys.has(scan))
    .map((one) => ({ ...one, length: 0, takenOff: undefined }));
  const behind = behindOf(webOrder);
  return {
    set: {
      webOrder: webOrderOf(placeholders.length > 0 ? withBeforeLast(behind, placeholders) : behind, ahead),
    },
  };
}

function withBeforeLast(stretches: readonly Stretch[], more: Stretch[]): Stretch[] {
  const [before, last] = split(stretches, lengthOf(stretches) - 1);
  return [...before, ...more, ...last];
}

/**
 * The forward pass has come as far as `index`. So the roll's wound-back stickers stop counting if they lie before that place,
 * or if their own index is lower. They stay in the web order, where a read by hand can still find them.
 */
function discountAhead(context: Context, roll: Roll, index: number): WebOrder {
  const discounted = (one: Stretch): Stretch =>
    one.roll === roll.id ? { ...one, judgedAs: 'apart', takenOff: undefined } : one;
  const isAtEnd = index >= roll.job.count;
  const [skipped, rest] = split(
    context.webOrder.ahead,
    isAtEnd ? Number.POSITIVE_INFINITY : countAheadBefore(context, index),
  );
  const others = rest.flatMap((one) => {
    const first = one.kind === 'enumerated' && !isExtra(one) ? indexInRoll(roll.job, one.number) : -1;
    const [lower, higher] = split([one], first < 0 || one.length === 0 ? 0 : index - first);
    return [...lower.map(discounted), ...higher];
  });
  return { ...context.webOrder, ahead: [...skipped.map(discounted), ...others] };
}

function endPass(context: Context): Step {
  const { roll } = context;
  if (!roll?.earlierPass) return {};
  const isOver =
    isComplete(roll) || (sureReach(roll) >= roll.earlierPass.reach && !listedOn(roll).some(isAwaited));
  if (!isOver) return {};
  return {
    set: { roll: { ...roll, earlierPass: null }, webOrder: discountAhead(context, roll, roll.job.count) },
  };
}

/** How a sticker that shows no defect relates to what was read before. Returns null if it is new. */
function roleOf({ roll, webOrder }: Context, { kind, number }: Sticker): ScanRole | null {
  if (kind !== 'enumerated') return webOrder.ahead.some((one) => one.kind === kind) ? 'retraced' : null;
  const index = roll ? indexInRoll(roll.job, number) : -1;
  if (!roll?.earlierPass || index < 0) return null;
  if (hasRead(roll.job, roll.earlierPass, index)) return 'retraced';
  const isPutIn = (one: Defect): boolean =>
    repairOf(roll, one) === 'replace' &&
    !!one.recheck &&
    index >= one.recheck.from &&
    index < one.recheck.until;
  if (roll.open.some(isPutIn)) return 'replacement';
  return index < roll.earlierPass.reach ? 'found' : null;
}

/** The line must stop again where the present order ends, or where a repaired roll does if the job stops at each. */
function stopsAgain(context: Context, roll: Roll): boolean {
  const isOfPresentOrder = roll.source.order?.afterRoll === context.job.order?.afterRoll;
  return endReasonOf(context, roll) === 'order-complete' ? isOfPresentOrder : roll.defects > 0;
}

/** Applies to the sticker that a forward pass starts from, and to each one after it once the roll has counted that. */
export function advanceForwardPass(context: Context, sticker: Sticker): Step {
  const { roll } = context;
  const as = roleOf(context, sticker);
  // The sticker that the forward pass starts from is not judged again, so the web order does not have this scan.
  const isJudged = currentOf(context.webOrder)?.scan === sticker.scan;
  const endsAgain =
    isJudged && roll?.closed && roll.earlierPass && isComplete(roll) && stopsAgain(context, roll);
  return chain(
    context,
    as && faultOf(context, sticker) === null ? readAs(as, roll?.id ?? null) : {},
    ...rollsOf(context).map(({ id }) => withRoll(id, closePassed)),
    (now) => checkHoles(now, now.roll, sticker.scan),
    endPass,
    (now) => (isJudged ? dropOvertaken(now, sticker, as === null && sticker.kind !== 'bad') : {}),
    // If the forward pass starts from the last number, no scan of this roll follows, so close the roll now.
    (now) =>
      !isJudged && roll?.open.length && now.roll?.closed && !now.roll.earlierPass ? closeRoll(now) : {},
    endsAgain ? { halts: stopsAtEnd(context, roll, sticker.scan) } : {},
  );
}

/**
 * The machine has come to rest in the middle of a forward pass. For the part that was not reached, what was read before
 * counts again.
 */
export function breakOffForwardPass(context: Context): Step {
  const rolls = [...(context.roll ? [context.roll] : []), ...context.later];
  if (!isInForwardPass(context)) return {};
  const last = context.webOrder.ahead.findLast(({ kind }) => kind !== 'quality' && kind !== 'bad');
  // If the latest sticker has jumped ahead, those that it has skipped are probably gone.
  const { roll: latest } = context;
  const webOrder = latest?.earlierPass
    ? discountAhead(context, latest, latest.tally.reach)
    : context.webOrder;
  return chain(
    context,
    { set: { webOrder, winding: { ...context.winding, pausedAt: positionOf(context.webOrder) } } },
    ...rolls.map((one, index) => (now: Context) => {
      const isRetired = last?.kind === 'endRoll' || index < rolls.length - 1;
      const roll = { ...withoutPass(one, webOrder), ended: isRetired };
      const notices: Step['notices'] = roll.closed && isRetired ? [{ type: 'roll-amended', roll }] : [];
      return chain(
        now,
        { set: { roll, later: rolls.slice(index + 1) }, notices },
        isRetired ? retireRoll : {},
      );
    }),
  );
}
