/** The names that the chart is written in. */

import { and, assertEvent, assign, enqueueActions, setup, stateIn } from 'xstate';
import { countBurst } from './burst.ts';
import type { LineEvent } from './events.ts';
import { type Args, burstOf, guards, stickerOf } from './guards.ts';
import * as halts from './halt/halt-rules.ts';
import type { Sticker } from './job/sticker.ts';
import * as pass from './rework/forward-pass.ts';
import { startForwardPass } from './rework/pass-start.ts';
import { attendedIn } from './rework/recheck.ts';
import { confirmReplacement } from './rework/replace.ts';
import * as standstill from './rework/standstill.ts';
import * as blocks from './roll/block-rules.ts';
import type { Context, Notice, Step } from './roll/context.ts';
import { countCopy, isSpareCopy } from './roll/copies.ts';
import { warn } from './roll/defects.ts';
import { follow } from './roll/follow.ts';
import { inspect } from './roll/inspection.ts';
import { openNextRoll } from './roll/next-roll.ts';
import { amending, rollOf } from './roll/recent-rolls.ts';
import { count, countAsAlternative, type Roll } from './roll/roll.ts';
import * as rolls from './roll/roll-rules.ts';
import { currentOf } from './roll/web-order.ts';

type StickerRule = (context: Context, sticker: Sticker) => Step;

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

function onSticker(rule: StickerRule) {
  return apply(({ context, event }) => rule(context, stickerOf(event)));
}

/** For a rule that may change a roll whose verdict has been given. */
function onAnyRoll(rule: StickerRule) {
  return onSticker((context, sticker) => amending(context, rule(context, sticker)));
}

/** A good sticker announces nothing, so it is spared the queue that `apply` builds. */
function quietly(change: (context: Context, sticker: Sticker) => Partial<Context>) {
  return assign<Context, LineEvent, undefined, LineEvent, never>(({ context, event }) =>
    change(context, stickerOf(event)),
  );
}

function counting(change: (roll: Roll, index: number) => Roll) {
  return quietly((context, sticker) => ({ roll: change(rollOf(context), rolls.indexIn(context, sticker)) }));
}

export const definitions = setup({
  types: { context: {} as Context, input: {} as Context, events: {} as LineEvent, emitted: {} as Notice },
  guards: {
    ...guards,
    leavesBlock: and([stateIn({ roll: 'qcBlock' }), 'fitsNoBlock']),
    isBurst: and([stateIn({ web: 'advancing' }), 'isForThisRoll']),
  },
  actions: {
    count: counting(count),
    countBurst: assign(({ context, event }) => countBurst(context, burstOf(event))),
    countAsRival: counting(countAsAlternative),
    beginElsewhere: onSticker(rolls.beginElsewhere),
    openRoll: onSticker(rolls.openRoll),
    openUnmarkedRoll: onSticker(rolls.openRollWithoutMarker),
    closeRoll: apply(({ context }) => rolls.closeRoll(context, currentOf(context.webOrder))),
    endRoll: onSticker(rolls.endRoll),
    putRollAway: onSticker(rolls.putAway),
    passWaste: onSticker(rolls.skipWaste),
    rejectUnmarked: onSticker(rolls.rejectWithoutMarker),
    rejectLoneEnd: onSticker(rolls.rejectLoneEnd),
    rejectGap: onSticker(rolls.rejectGap),
    rejectDuplicate: onSticker(rolls.rejectDuplicate),
    rejectRepeat: onSticker(rolls.rejectRepeat),
    rejectRemoved: onSticker(rolls.rejectRemoved),
    rejectLate: onSticker(rolls.rejectLate),
    rejectForeign: onSticker(rolls.rejectForeign),
    rejectSurplus: onSticker(rolls.rejectSurplus),
    rejectShort: onSticker(rolls.rejectShort),
    rejectUnended: onSticker(rolls.rejectUnended),
    rejectBad: onSticker(rolls.rejectBad),

    openBlock: onAnyRoll(blocks.openBlock),
    announceBlock: onSticker(blocks.announceBlock),
    checkInBlock: onSticker(blocks.checkInBlock),
    rejectBadInBlock: onSticker(blocks.rejectBadInBlock),
    leaveBlock: onSticker(blocks.leaveBlock),

    judge: enqueueActions(({ context, event, enqueue }) => {
      const sticker = stickerOf(event);
      if (!isSpareCopy(context, sticker)) enqueue.raise({ type: `sticker.${sticker.kind}`, sticker });
    }),
    inspect: onAnyRoll(inspect),
    follow: quietly(follow),
    confirmReplacement: onAnyRoll(confirmReplacement),
    findMarker: onAnyRoll(standstill.findMarker),
    jogOn: onSticker(standstill.jogOn),
    retrace: onAnyRoll(standstill.retrace),
    startPass: onSticker(startForwardPass),
    restoreRemoved: onAnyRoll(pass.restoreRemoved),
    openNextRoll: onSticker(openNextRoll),
    countCopy: onAnyRoll(countCopy),
    advancePass: onAnyRoll(pass.advanceForwardPass),
    breakOffPass: apply(({ context }) => pass.breakOffForwardPass(context)),
    // It may have been read in its place, so the web may have gone back to there.
    noteHandling: assign(({ context }) => ({ winding: { ...context.winding, isLoose: true } })),
    noteStandstill: assign(({ context }) => ({
      isAtRest: true,
      winding: { ...context.winding, isLocating: false },
    })),
    noteMotion: assign(({ context }) => ({
      isAtRest: false,
      winding: { ...context.winding, isLocating: true, attended: attendedIn(context) },
    })),

    act: apply(({ event }) => {
      assertEvent(event, 'action');
      return event.step;
    }),
    addCause: apply(({ context, event }) => {
      assertEvent(event, 'halt');
      return halts.addCause(context, event.cause);
    }),
    warn: apply(({ event }) => {
      assertEvent(event, 'warn');
      return warn(event.cause);
    }),
    clearCondition: apply(({ context, event }) => {
      assertEvent(event, 'cleared');
      return halts.clearCondition(context, event.reason);
    }),
    share: assign(({ event }) => {
      assertEvent(event, 'share');
      return event.shared;
    }),
    release: apply(halts.release),
  },
});
