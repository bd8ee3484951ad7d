/** The named guards and actions that the chart is written in. */
import { assertEvent, assign, enqueueActions, raise, setup } from 'xstate';
import { isFilled } from './block.ts';
import * as blocks from './block-rules.ts';
import { type Context, currentJob, type LineEvent, type Notice, type Step } from './context.ts';
import * as halts from './halt-rules.ts';
import { codeAt } from './job.ts';
import { count, countAsRival, fitsRival, isAtEnd, isComplete, type Roll } from './roll.ts';
import * as rolls from './roll-rules.ts';
import type { Sticker } from './sticker.ts';
import { fits, hasRead } from './track.ts';

interface Args {
  context: Context;
  event: LineEvent;
}

function stickerOf(event: LineEvent): Sticker {
  if (!('sticker' in event)) throw new Error(`The event ${event.type} carries no sticker.`);
  return event.sticker;
}

/** Turns a rule into an action. */
function apply(rule: (args: Args) => Step) {
  return enqueueActions<Context, LineEvent, undefined, LineEvent, never, never, never, never, Notice>(
    ({ context, event, enqueue }) => {
      const step = rule({ context, event });
      if (step.set) enqueue.assign(step.set);
      for (const notice of step.notices ?? []) enqueue.emit(notice);
      for (const cause of step.halts ?? []) enqueue.raise({ type: 'halt', cause });
    },
  );
}

function onSticker(rule: (context: Context, sticker: Sticker) => Step) {
  return apply(({ context, event }) => rule(context, stickerOf(event)));
}

/** A good sticker changes the roll and nothing else, so it is spared the queue that `apply` builds. */
function counting(change: (roll: Roll, place: number) => Roll) {
  return assign<Context, LineEvent, undefined, LineEvent, never>(({ context, event }) => ({
    roll: change(rolls.rollOf(context), rolls.placeIn(context, stickerOf(event))),
  }));
}

/** A guard on a number that is one of the job's. */
function atPlace(test: (roll: Roll, place: number) => boolean): (args: Args) => boolean {
  return ({ context, event }) => {
    const place = rolls.placeIn(context, stickerOf(event));
    return place >= 0 && test(rolls.rollOf(context), place);
  };
}

function isForeign({ context, event }: Args): boolean {
  return rolls.placeIn(context, stickerOf(event)) < 0;
}

function isRunOpen({ context }: Args): boolean {
  return rolls.runningRoll(context) !== null;
}

function isBlockComplete({ context }: Args): boolean {
  return blocks.blockOf(context).next > currentJob(context).quality.size;
}

export const definitions = setup({
  types: { context: {} as Context, input: {} as Context, events: {} as LineEvent, emitted: {} as Notice },
  guards: {
    isExpected: atPlace(({ job, track }, place) => fits(job, track, place)),
    explainsLastStop: atPlace(fitsRival),
    isDuplicate: atPlace(({ job, track }, place) => hasRead(job, track, place)),
    isAhead: atPlace(({ track }, place) => place > track.next),
    isForeign,
    isSurplus: (args) => isForeign(args) && isAtEnd(rolls.rollOf(args.context)),
    // The number after 9999 has one digit too many, but says more about the roll than "bad code" does.
    overflowsCounter: ({ context: { roll }, event }) =>
      roll !== null && stickerOf(event).code.toUpperCase() === codeAt(roll.job, roll.job.count),
    hasNoRoll: ({ context }) => context.roll === null,
    lacksMarker: (args) =>
      args.context.roll === null || atPlace((roll, place) => place === 0 && roll.last !== 0)(args),
    isRunOpen,
    isRunComplete: ({ context }) => isComplete(rolls.rollOf(context)),
    isRollShort: ({ context }) => rolls.rollOf(context).marker !== null && !isAtEnd(rolls.rollOf(context)),
    trailsBlock: ({ context: { block }, event }) =>
      block?.lastScan === stickerOf(event).scan - 1 && stickerOf(event).number !== 1,
    restartsBlock: ({ context, event }) => {
      const block = blocks.blockOf(context);
      return stickerOf(event).number === 1 && (block.next > 2 || isFilled(currentJob(context), block));
    },
    blockHasRoom: ({ context }) => !isFilled(currentJob(context), blocks.blockOf(context)),
    isBlockComplete,
    isBlockCompleteInRun: (args) => isBlockComplete(args) && isRunOpen(args),
    nothingLasts: ({ context }) => context.lasting.length === 0,
  },
  actions: {
    count: counting(count),
    countAsRival: counting(countAsRival),
    openRoll: onSticker(rolls.openRoll),
    openUnmarkedRoll: onSticker(rolls.openUnmarkedRoll),
    closeRoll: apply(({ context }) => rolls.closeRoll(context)),
    endRoll: onSticker(rolls.endRoll),
    forgetRoll: assign({ roll: null }),
    rejectUnmarked: onSticker(rolls.rejectUnmarked),
    rejectLoneEnd: onSticker(rolls.rejectLoneEnd),
    rejectGap: onSticker(rolls.rejectGap),
    rejectDuplicate: onSticker(rolls.rejectDuplicate),
    rejectLate: onSticker(rolls.rejectLate),
    rejectForeign: onSticker(rolls.rejectForeign),
    rejectSurplus: onSticker(rolls.rejectSurplus),
    rejectShort: onSticker(rolls.rejectShort),
    rejectBad: onSticker(rolls.rejectBad),
    openBlock: onSticker(blocks.openBlock),
    announceBlock: onSticker(blocks.announceBlock),
    checkInBlock: onSticker(blocks.checkInBlock),
    rejectBadInBlock: onSticker(blocks.rejectBadInBlock),
    leaveBlock: onSticker(blocks.leaveBlock),
    checkAgain: raise(({ event }) => event),
    addCause: apply(({ context, event }) => {
      assertEvent(event, 'halt');
      return halts.addCause(context, event.cause);
    }),
    clearCondition: apply(({ context, event }) => {
      assertEvent(event, 'cleared');
      return halts.clearCondition(context, event.reason);
    }),
    release: apply(halts.release),
  },
});
