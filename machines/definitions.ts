/** The guards and actions that the statechart names. Each action applies a pure rule from the folders beside this file. */

import { assertEvent, assign, enqueueActions, setup } from 'xstate';
import type { LineEvent } from './events.ts';
import * as halts from './halt/halt-rules.ts';
import type { Sticker } from './job/sticker.ts';
import { countBatch } from './judge/batch.ts';
import { confirmReplacement } from './rework/replace.ts';
import * as blocks from './roll/block-rules.ts';
import { book } from './roll/book.ts';
import { recordSecondReel } from './roll/clashes.ts';
import { type Context, chain, currentJob, type Notice, type Step } from './roll/context.ts';
import { countCopy } from './roll/copies.ts';
import { faultOf, warn } from './roll/defects.ts';
import { examine, hasChecks, recordInspection } from './roll/inspection.ts';
import { openNextRoll } from './roll/next-roll.ts';
import { amending, rollOf, runningRoll } from './roll/recent-rolls.ts';
import { notePosition } from './roll/restored.ts';
import { isComplete } from './roll/roll.ts';
import * as rolls from './roll/roll-rules.ts';
import { beginElsewhere } from './roll/roll-start.ts';
import { markLatestFaulty } from './roll/seen.ts';
import { seeSticker } from './roll/sticker-defects.ts';
import { currentOf } from './roll/web-order.ts';
import { changeReel } from './winding/change-reel.ts';
import * as forwardPass from './winding/forward-pass.ts';
import { findMarker } from './winding/missed-marker.ts';
import { askWhichReel, noteSeen } from './winding/other-reel.ts';
import { startForwardPass } from './winding/pass-start.ts';
import { attendedIn, shortBy } from './winding/proof.ts';
import * as standstill from './winding/standstill.ts';
import { recordStrays } from './winding/strays.ts';

type Rule<Event> = (context: Context, event: Event) => Step;

/** Makes an action of a rule. The rule's notices are emitted, and each cause for a stop is raised as a `halt` event. */
function apply(rule: Rule<LineEvent>) {
  return enqueueActions<Context, LineEvent, undefined, LineEvent, never, never, never, never, Notice>(
    ({ context, event, enqueue }) => {
      const step = rule(context, event);
      if (step.set) enqueue.assign(step.set);
      for (const notice of step.notices ?? []) enqueue.emit(notice);
      for (const cause of step.halts ?? []) enqueue.raise({ type: 'halt', cause });
    },
  );
}

/** Makes an action of a rule that only some events can take. */
function on<Type extends LineEvent['type']>(type: Type | Type[], rule: Rule<LineEvent & { type: Type }>) {
  const types: LineEvent['type'][] = [type].flat();
  return apply((context, event) => {
    assertEvent(event, types);
    return rule(context, event as LineEvent & { type: Type });
  });
}

function stickerOf(event: LineEvent): Sticker {
  if (!('sticker' in event)) throw new Error(`The event ${event.type} carries no sticker.`);
  return event.sticker;
}

function onSticker(rule: Rule<Sticker>) {
  return apply((context, event) => rule(context, stickerOf(event)));
}

/** Such a rule may change a roll that already has its verdict. The roll then gets an amended one. */
function amendingVerdicts<Event>(rule: Rule<Event>): Rule<Event> {
  return (context, event) => amending(context, rule(context, event));
}

const inspectionOf = (event: LineEvent) => ('inspection' in event ? event.inspection : undefined);

export const definitions = setup({
  types: { context: {} as Context, input: {} as Context, events: {} as LineEvent, emitted: {} as Notice },
  guards: {
    hasNoRoll: ({ context }) => context.roll === null,
    isRunOpen: ({ context }) => runningRoll(context) !== null,
    isRunComplete: ({ context }) => isComplete(rollOf(context)),
    isBlockOver: ({ context }) =>
      context.block === null || context.block.next > currentJob(context).quality.size,
    hasChecks: ({ context }) => hasChecks(currentJob(context)),
    isForwardPassOver: ({ context }) => !forwardPass.isInForwardPass(context),
    needsBooking: ({ context: { job, ledger, isRestored } }) =>
      job.continues || job.markers === 'none' || ledger.entries !== null || isRestored,
    isStopped: ({ context }) => context.causes.length > 0,
    isStoppedByOtherLane: ({ event }) => event.type === 'share' && event.shared.causes.length > 0,
    mayResume: ({ context }) => context.lasting.length === 0 && shortBy(context) === 0,
  },
  actions: {
    // The roll.
    countBatch: on('stickers.good', (context, { batch }) => ({ set: countBatch(context, batch) })),
    see: apply((context, event) =>
      seeSticker(context, stickerOf(event), 'defect' in event ? event.defect?.judgedAs : undefined),
    ),
    countCopy: apply(
      amendingVerdicts((context, event) => countCopy(context, stickerOf(event), inspectionOf(event))),
    ),
    recordDefect: apply((context, event) =>
      'defect' in event && event.defect
        ? event.defect.record(context, event.sticker, event.defect.reason)
        : {},
    ),
    inspect: apply(
      amendingVerdicts((context, event) => {
        const sticker = stickerOf(event);
        const recorded = recordInspection(context, sticker, inspectionOf(event) ?? examine(context, sticker));
        return chain(context, recorded, (now) => (faultOf(now, sticker) ? markLatestFaulty(now) : {}));
      }),
    ),
    beginElsewhere: on('read.otherStart', (context, { sticker, start }) =>
      beginElsewhere(context, sticker, start),
    ),
    recordSecondReel: onSticker(recordSecondReel),
    openRoll: onSticker(rolls.openRoll),
    openRollWithoutMarker: onSticker(rolls.openRollWithoutMarker),
    openNextRoll: onSticker(openNextRoll),
    closeRoll: apply((context) => rolls.closeRoll(context, currentOf(context.webOrder))),
    endRoll: onSticker(rolls.endRoll),
    putRollAway: onSticker(rolls.putAway),
    skipWaste: onSticker((context, sticker) =>
      chain(context, rolls.skipWaste, (now) => seeSticker(now, sticker, 'apart')),
    ),

    // QC blocks.
    openBlock: on(
      'sticker.opensBlock',
      amendingVerdicts((context, { sticker, block, isMisplaced }) =>
        blocks.openBlock(context, sticker, block, isMisplaced),
      ),
    ),
    announceBlock: on(['sticker.opensBlock', 'sticker.inBlock'], (context, { sticker, isStopDue }) =>
      isStopDue ? blocks.announceBlock(context, sticker) : {},
    ),
    countInBlock: on(['sticker.opensBlock', 'sticker.inBlock'], (context, { sticker, fits }) =>
      blocks.countInBlock(context, sticker, fits),
    ),
    leaveBlock: on(['sticker.opensBlock', 'read.leavesBlock'], (context, { sticker, isBlockCutShort }) =>
      isBlockCutShort ? blocks.breakBlock(context, sticker) : blocks.announceBlock(context, sticker),
    ),

    // The web.

    retrace: onSticker(amendingVerdicts(standstill.retrace)),
    changeReel: onSticker(changeReel),
    recordStrays: apply(recordStrays),
    askWhichReel: onSticker(askWhichReel),
    noteSeen: onSticker(amendingVerdicts(noteSeen)),
    jogOn: onSticker(standstill.jogOn),
    findMarker: onSticker(amendingVerdicts(findMarker)),
    confirmReplacement: onSticker(amendingVerdicts(confirmReplacement)),
    restoreRemoved: onSticker(amendingVerdicts(forwardPass.restoreRemoved)),
    startForwardPass: onSticker(startForwardPass),
    advanceForwardPass: onSticker(amendingVerdicts(forwardPass.advanceForwardPass)),
    breakOffForwardPass: apply(forwardPass.breakOffForwardPass),
    // A replacement may have been read after it was stuck on, so the web may have been wound back to it.
    noteHandling: assign(({ context }) => ({ winding: { ...context.winding, isLoose: true } })),
    noteStandstill: assign(({ context }) => ({
      isAtRest: true,
      winding: { ...context.winding, isLocating: false },
    })),
    noteMotion: assign(({ context }) => ({
      isAtRest: false,
      winding: { ...context.winding, isLocating: true, attended: attendedIn(context) },
    })),

    // The ledger.
    book: apply(book),
    notePosition: onSticker(notePosition),

    // The line.
    act: on('action', (_, { step }) => step),
    addCause: on('halt', (context, { cause }) => halts.addCause(context, cause)),
    warn: on('warn', (_, { cause }) => warn(cause)),
    clearCondition: on('cleared', (context, { reason }) => halts.clearCondition(context, reason)),
    share: on('share', (_, { shared }) => ({ set: shared })),
    release: apply(halts.release),
  },
});
