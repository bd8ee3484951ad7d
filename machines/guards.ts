/** The questions that the chart asks. */

import { assertEvent } from 'xstate';
import type { Burst } from './burst.ts';
import type { LineEvent } from './events.ts';
import { codeAt } from './job/codes.ts';
import { inCaseOf, indexInRoll } from './job/job.ts';
import { isUsed } from './job/numbering.ts';
import type { Sticker } from './job/sticker.ts';
import { startOf } from './rework/first-read.ts';
import { isInForwardPass } from './rework/forward-pass.ts';
import { shortBy } from './rework/recheck.ts';
import { isReplacement } from './rework/replace.ts';
import { isJoggedOn, isMissedMarker } from './rework/standstill.ts';
import { isFilled } from './roll/block.ts';
import { blockOf } from './roll/block-rules.ts';
import { type Context, currentJob } from './roll/context.ts';
import { hasChecks } from './roll/inspection.ts';
import { rollOf, runningRoll } from './roll/recent-rolls.ts';
import { fitsAlternative, isAtEnd, isComplete, isRemoved, isShort, type Roll } from './roll/roll.ts';
import { indexIn, otherStart } from './roll/roll-rules.ts';
import { fits, hasRead } from './roll/sequence.ts';

export interface Args {
  context: Context;
  event: LineEvent;
}

type Guard = (args: Args) => boolean;

export function stickerOf(event: LineEvent): Sticker {
  if (!('sticker' in event)) throw new Error(`The event ${event.type} carries no sticker.`);
  return event.sticker;
}

export function burstOf(event: LineEvent): Burst {
  assertEvent(event, 'burst');
  return event.burst;
}

function ofSticker(test: (context: Context, sticker: Sticker) => boolean): Guard {
  return ({ context, event }) => test(context, stickerOf(event));
}

/** A guard on a number that is one of the job's. */
function atPlace(test: (roll: Roll, index: number) => boolean): Guard {
  return ({ context, event }) => {
    const roll = rollOf(context);
    const index = indexInRoll(roll.job, stickerOf(event).number);
    return index >= 0 && test(roll, index);
  };
}

const isForeign = ofSticker((context, sticker) => indexIn(context, sticker) < 0);
const isRunOpen: Guard = ({ context }) => runningRoll(context) !== null;
const isBlockComplete: Guard = ({ context }) => blockOf(context).next > currentJob(context).quality.size;
const blockHasRoom: Guard = ({ context }) => !isFilled(currentJob(context), blockOf(context));
const isFirstAgain = atPlace((roll, index) => index === 0 && roll.last !== 0 && !roll.job.continues);

const rollGuards = {
  isExpected: atPlace(({ job, sequence }, index) => fits(job, sequence, index)),
  isForThisRoll: ({ context, event }) => burstOf(event).roll === context.roll,
  explainsLastStop: atPlace(fitsAlternative),
  isDuplicate: atPlace(({ job, sequence }, index) => hasRead(job, sequence, index)),
  isRemoved: atPlace(isRemoved),
  isAhead: atPlace(({ sequence }, index) => index > sequence.next),
  isOnEarlierRoll: ofSticker((context, { number }) => isUsed(context.numbering, rollOf(context).job, number)),
  beginsElsewhere: ofSticker((context, { number }) => otherStart(rollOf(context), number) !== null),
  isForeign,
  isSurplus: (args) => isForeign(args) && isAtEnd(rollOf(args.context)),
  // The number after 9999 has one digit too many, but says more about the roll than "bad code" does.
  overflowsCounter: ofSticker(
    ({ roll }, { code }) =>
      roll !== null &&
      !roll.job.codes &&
      roll.job.step > 0 &&
      roll.job.wrapTo === undefined &&
      inCaseOf(roll.job, code) === codeAt(roll.job, roll.job.count),
  ),
  // Until its end marker has come, a number that trails a roll is still the roll's.
  isWaste: ofSticker(
    ({ roll, waste, job }, { kind }) =>
      waste < job.leadIn && (roll === null || (roll.closed && kind === 'bad')),
  ),
  hasNoRoll: ({ context }) => context.roll === null,
  lacksMarker: (args) => args.context.roll === null || isFirstAgain(args),
  lacksEndMarker: ({ context: { roll } }) => roll?.job.endMarker === 'required',
  isRunOpen,
  isRunComplete: ({ context }) => isComplete(rollOf(context)),
  isRollShort: ({ context }) => isShort(rollOf(context)),
} satisfies Record<string, Guard>;

const blockGuards = {
  trailsBlock: ofSticker(({ block }, { scan, number }) => block?.lastScan === scan - 1 && number !== 1),
  restartsBlock: ofSticker((context, { number }) => {
    const block = blockOf(context);
    return number === 1 && (block.next > 2 || isFilled(currentJob(context), block));
  }),
  blockHasRoom,
  fitsNoBlock: (args) => {
    const { kind } = stickerOf(args.event);
    return kind !== 'quality' && !(kind === 'bad' && blockHasRoom(args));
  },
  hasNoBlock: ({ context }) => context.block === null,
  isBlockComplete,
} satisfies Record<string, Guard>;

const webGuards = {
  hasChecks: ({ context }) => hasChecks(currentJob(context)),
  isReplacement: ofSticker(isReplacement),
  isMissedMarker: ofSticker(isMissedMarker),
  isJoggedOn: ofSticker(isJoggedOn),
  isGoodAndOnRecord: ofSticker((context, sticker) => startOf(context, sticker)?.isRetraced === true),
  isPassOver: ({ context }) => !isInForwardPass(context),
} satisfies Record<string, Guard>;

const lineGuards = {
  isHeld: ({ context }) => context.causes.length > 0,
  isHeldElsewhere: ({ event }) => event.type === 'share' && event.shared.causes.length > 0,
  mayResume: ({ context }) => context.lasting.length === 0 && shortBy(context) === 0,
} satisfies Record<string, Guard>;

export const guards = { ...rollGuards, ...blockGuards, ...webGuards, ...lineGuards };
