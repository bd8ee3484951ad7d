/** What a new sticker is to its roll. In each function, the first condition that holds decides. */

import { codeAt } from '../job/codes.ts';
import { inCaseOf, indexInRoll } from '../job/job.ts';
import type { Reason } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import { clashOf, isAnnounced } from '../roll/clashes.ts';
import type { Context, Lane } from '../roll/context.ts';
import { copiesAfter, isSpareCopy } from '../roll/copies.ts';
import { examine, NOTHING_FOUND, reasonsIn } from '../roll/inspection.ts';
import { rollOf } from '../roll/recent-rolls.ts';
import {
  isAtEnd,
  isComplete,
  isDue,
  isOverlong,
  isRemoved,
  isShort,
  type Roll,
  withCounted,
} from '../roll/roll.ts';
import { endReasonOf, isPastOrder } from '../roll/roll-rules.ts';
import { otherStart } from '../roll/roll-start.ts';
import { hasRead } from '../roll/sequence.ts';
import * as books from '../roll/sticker-defects.ts';
import type { OnRoll, StickerDefect } from './findings.ts';
import { findInBlock, findQualitySticker } from './in-block.ts';
import { defective, type Judgement } from './judgement.ts';

const gap: StickerDefect = { reason: 'gap', record: books.recordGap };
const duplicate: StickerDefect = {
  reason: 'duplicate',
  judgedAs: 'duplicate',
  record: books.recordMisplaced,
};
const onEarlierRoll: StickerDefect = { reason: 'duplicate', judgedAs: 'repeat', record: books.recordRepeat };
const lastAgain: StickerDefect = { reason: 'duplicate', judgedAs: 'repeat', record: books.recordLastAgain };
const late: StickerDefect = { reason: 'out-of-order', record: books.recordMisplaced };
const foreign: StickerDefect = { reason: 'out-of-order', record: books.recordForeign };
const saidToBeRemoved: StickerDefect = {
  reason: 'out-of-order',
  judgedAs: 'stray',
  record: books.recordRemoved,
};
const surplus: StickerDefect = { reason: 'long-roll', record: books.recordSurplus };
const shortRoll: StickerDefect = { reason: 'short-roll', record: books.recordShortRoll };
const noEndMarker: StickerDefect = { reason: 'no-end-marker', record: books.recordDefect };
const noNewRollMarker: StickerDefect = { reason: 'no-roll', record: books.recordDefect };

export function findOnRoll({ phase, context }: Lane, sticker: Sticker): Judgement {
  if (isSpareCopy(copiesAfter(context, sticker), sticker)) return findSpareCopy(context, sticker);
  if (phase === 'qcBlock') return findInBlock(context, sticker);
  if (sticker.kind === 'quality') return findQualitySticker(context, sticker);
  return phase === 'enumeratedRun' ? findInRun(context, sticker) : findBetweenRolls(context, sticker);
}

function findInRun(context: Context, sticker: Sticker): Judgement {
  const roll = rollOf(context);
  const { job, tally } = roll;
  const { kind, number } = sticker;
  if (kind === 'bad') return findBad(sticker);
  if (kind === 'endRoll')
    return findMarker(context, 'sticker.endRoll', roll, isShort(roll) ? shortRoll : undefined);
  if (kind === 'newRoll')
    return findMarker(context, 'sticker.newRoll', roll, isShort(roll) ? shortRoll : lackOfEndMarker(roll));

  const index = indexInRoll(job, number);

  if (isRemoved(roll, index)) return defective(saidToBeRemoved);
  const start = otherStart(context, roll, number);
  if (start) return { finding: { type: 'read.otherStart', start }, shows: [] };
  const clash = clashOf(context, roll, number);
  if (clash && !clash.isOfReel) return defective(onEarlierRoll);
  if (clash && !isAnnounced(roll, clash))
    return { finding: { type: 'read.secondReel' }, shows: ['duplicate'] };
  if (isDue(roll, index)) return findDue(context, sticker, withCounted(roll, index));
  if (index < 0) return isAtEnd(roll) ? findSurplus(roll, sticker, 'sticker.defective') : defective(foreign);
  if (hasRead(job, tally, index)) return defective(duplicate);
  if (index < tally.next) return defective(late, 'sticker.late');
  return defective(books.awaitsCopies(context, sticker) ? { ...gap, judgedAs: 'incomplete' } : gap);
}

/** `context.roll` is the roll whose last number has been read, until a marker puts it away. */
function findBetweenRolls(context: Context, sticker: Sticker): Judgement {
  const { roll } = context;
  const { kind, number } = sticker;
  if (kind === 'newRoll')
    return findMarker(context, 'sticker.newRoll', roll, roll ? lackOfEndMarker(roll) : undefined);
  if (kind === 'bad' && roll && overflowsCounter(roll, sticker))
    return findSurplus(roll, sticker, 'sticker.trailing');
  if (isWaste(context, sticker)) return { finding: { type: 'sticker.waste' }, shows: [] };
  if (kind === 'bad') return findBad(sticker);
  if (kind === 'endRoll')
    return roll ? findMarker(context, 'sticker.endRoll', roll) : defective(noNewRollMarker);

  if (books.rollRepeatedBy(context, sticker)) return defective(lastAgain);
  if (roll === null || beginsAgain(roll, number)) return defective(noNewRollMarker, 'sticker.withoutMarker');
  const index = indexInRoll(roll.job, number);
  if (clashOf(context, roll, number)?.isOfReel === false) return defective(onEarlierRoll, 'sticker.trailing');
  if (index < 0) return findSurplus(roll, sticker, 'sticker.trailing');
  if (hasRead(roll.job, roll.tally, index)) return defective(duplicate, 'sticker.trailing');
  if (isRemoved(roll, index)) return defective(saidToBeRemoved, 'sticker.trailing');
  return defective(late, 'sticker.late');
}

/** A number that is due may still be printed too poorly, meet a site rule, or be the last of its roll. */
function findDue(context: Context, sticker: Sticker, counted: Roll): Judgement {
  const inspection = examine({ ...context, roll: counted }, sticker);
  const closesRoll = isComplete(counted) && counted.job.endMarker !== 'required';
  return {
    finding: { type: 'sticker.due', inspection },
    shows: [...reasonsIn(inspection), ...(closesRoll ? reasonsOnClosing(context, counted) : [])],
  };
}

function findSpareCopy(context: Context, sticker: Sticker): Judgement {
  // A preliminary finding has counted and inspected the copy already.
  const inspection = context.copies?.scan === sticker.scan ? NOTHING_FOUND : examine(context, sticker);
  return { finding: { type: 'read.spareCopy', inspection }, shows: reasonsIn(inspection) };
}

function findBad({ flaw }: Sticker): Judgement {
  return defective({ reason: flaw?.reason ?? 'bad-code', record: books.recordBad });
}

/** The line stops for the first sticker past the end of a roll, and not again for those that follow it. */
function findSurplus(
  roll: Roll,
  { kind }: Sticker,
  type: 'sticker.defective' | 'sticker.trailing',
): Judgement {
  const defect: StickerDefect = kind === 'bad' ? { ...surplus, judgedAs: 'stray' } : surplus;
  return { finding: { type, defect }, shows: isOverlong(roll) ? [] : [surplus.reason] };
}

function findMarker(
  context: Context,
  type: Extract<OnRoll['type'], 'sticker.newRoll' | 'sticker.endRoll'>,
  before: Roll | null,
  defect?: StickerDefect,
): Judgement {
  // A few stickers without a marker may turn out to be the tail of the roll before, and are then no roll that ends here.
  const onClosing = before?.hasKnownStart ? reasonsOnClosing(context, before) : [];
  return { finding: { type, defect }, shows: defect ? [defect.reason, ...onClosing] : onClosing };
}

function reasonsOnClosing(context: Context, roll: Roll): Reason[] {
  const reason = roll.closed || isPastOrder(context, roll) ? null : endReasonOf(context, roll);
  return reason ? [reason] : [];
}

function lackOfEndMarker({ job }: Roll): StickerDefect | undefined {
  return job.endMarker === 'required' ? noEndMarker : undefined;
}

/** The first number has come after a whole roll. That is the next roll, whose marker was missed. */
function beginsAgain({ job, tally }: Roll, number: number): boolean {
  return indexInRoll(job, number) === 0 && tally.last !== 0 && !job.continues;
}

/** A job may allow some stickers before a roll. A number that trails a roll is not waste until the roll is put away. */
function isWaste({ roll, waste, job }: Context, { kind }: Sticker): boolean {
  return waste < job.leadIn && (roll === null || (roll.closed && kind === 'bad'));
}

/** NN10000 after NN9999 has a digit too many, but "long roll" tells the operator more than "bad code" would. */
function overflowsCounter({ job }: Roll, { code }: Sticker): boolean {
  const countsUp = !job.codes && job.step > 0 && job.wrapTo === undefined;
  return countsUp && inCaseOf(job, code) === codeAt(job, job.count);
}
