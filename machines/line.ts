/**
 * The statechart of one lane. It is told what each sticker has turned out to be (see `judge/classify.ts`), moves between
 * the phases of a roll, and keeps the books. `definitions.ts` says what each guard and action is.
 */
import type { SnapshotFrom } from 'xstate';
import { definitions } from './definitions.ts';

/** These find the roll that a new sticker belongs to. A number that was removed may be of this roll or of the next. */
const findItsRoll = ['restoreRemoved', 'openNextRoll', 'restoreRemoved', 'countCopy'] as const;

const opensBlock = {
  target: 'qcBlock',
  actions: ['openBlock', 'announceBlock', 'countInBlock', 'see'],
} as const;

const books = { guard: 'needsBooking', actions: 'book' } as const;

const comesToRest = { guard: 'isStopped', target: 'atRest', actions: 'noteStandstill' } as const;

/**
 * The regions run in parallel, because a machine does not stop at once. `roll` goes on following the stickers
 * while the machine brakes, `web` follows how the web is moving, `ledger` enters what has changed, and `line` says whether the machine may run.
 */
export const lineMachine = definitions.createMachine({
  id: 'rollcall',
  type: 'parallel',
  context: ({ input }) => input,
  // A step takes a handful of iterations, and one more for each site rule. A rule that loops must throw, because the
  // controller would otherwise hang while the machine runs.
  options: { maxIterations: 500 },
  states: {
    roll: {
      initial: 'awaitingNewRoll',
      on: { action: { actions: 'act' }, 'read.spareCopy': { actions: 'countCopy' } },
      states: {
        awaitingNewRoll: {
          always: { guard: 'isRunOpen', target: 'enumeratedRun' },
          on: {
            'sticker.newRoll': { actions: ['recordDefect', 'openRoll', 'see'] },
            'sticker.endRoll': { actions: ['putRollAway', 'see'] },
            'sticker.waste': { actions: ['countCopy', 'skipWaste'] },
            'sticker.defective': { actions: ['recordDefect', 'see'] },
            'sticker.trailing': { actions: ['countCopy', 'recordDefect', 'see', 'closeRoll'] },
            'sticker.late': { target: 'enumeratedRun', actions: ['countCopy', 'recordDefect', 'see'] },
            'sticker.withoutMarker': {
              target: 'enumeratedRun',
              actions: ['countCopy', 'openRollWithoutMarker', 'recordDefect', 'see'],
            },
            'sticker.opensBlock': opensBlock,
            'sticker.inBlock': { actions: ['countInBlock', 'see'] },
          },
        },
        enumeratedRun: {
          always: [
            { guard: 'hasNoRoll', target: 'awaitingNewRoll' },
            { guard: 'isRunComplete', target: 'awaitingNewRoll', actions: ['closeRoll', 'book'] },
          ],
          on: {
            'stickers.good': { actions: 'countBatch' },
            'sticker.due': { actions: ['countCopy', 'see'] },
            'read.otherStart': { actions: 'beginElsewhere' },
            'read.secondReel': { actions: 'recordSecondReel' },
            'sticker.defective': { actions: ['countCopy', 'recordDefect', 'see'] },
            'sticker.late': { actions: ['countCopy', 'recordDefect', 'see'] },
            'sticker.newRoll': { actions: ['recordDefect', 'endRoll', 'openRoll', 'see'] },
            'sticker.endRoll': { actions: ['recordDefect', 'endRoll', 'see'] },
            'sticker.opensBlock': opensBlock,
            'sticker.inBlock': { actions: ['countInBlock', 'see'] },
          },
        },
        qcBlock: {
          // If a run is open, `awaitingNewRoll` leads straight back into it.
          always: { guard: 'isBlockOver', target: 'awaitingNewRoll' },
          on: {
            'sticker.inBlock': { actions: ['announceBlock', 'countInBlock', 'see'] },
            'sticker.defective': { actions: ['recordDefect', 'see'] },
            'sticker.opensBlock': { actions: ['leaveBlock', ...opensBlock.actions] },
            'read.leavesBlock': { target: 'awaitingNewRoll', actions: ['countCopy', 'leaveBlock'] },
          },
        },
      },
    },
    web: {
      initial: 'advancing',
      on: {
        'read.changesRoll': { actions: findItsRoll },
        'sticker.*': { guard: 'hasChecks', actions: 'inspect' },
      },
      states: {
        advancing: { on: { standstill: comesToRest } },
        // The web may be wound either way by hand, so only a sticker that is new to the scanner reaches the roll.
        atRest: {
          on: {
            'read.retraced': { actions: ['noteSeen', 'retrace'] },
            'read.replacement': { actions: ['confirmReplacement', 'noteHandling'] },
            'read.missedMarker': { actions: 'findMarker' },
            'read.joggedOn': { actions: ['jogOn', ...findItsRoll] },
            resume: { guard: 'mayResume', target: 'locating', actions: 'noteMotion' },
          },
        },
        // The first read after a resume tells where the web is. The roll is judged anew from there.
        locating: {
          on: {
            'read.retraced': { target: 'reverifying', actions: ['startForwardPass', 'advanceForwardPass'] },
            'read.missedMarker': {
              target: 'reverifying',
              actions: ['findMarker', 'startForwardPass', 'advanceForwardPass'],
            },
            'read.otherReel': { target: 'advancing', actions: ['changeReel', ...findItsRoll] },
            'read.afterStrays': { target: 'advancing', actions: ['recordStrays', ...findItsRoll] },
            'read.uncertain': { actions: ['noteSeen', 'askWhichReel'] },
            'read.located': { target: 'reverifying', actions: ['startForwardPass', ...findItsRoll] },
            standstill: comesToRest,
          },
        },
        reverifying: {
          always: { guard: 'isForwardPassOver', target: 'advancing' },
          on: {
            'sticker.*': [
              { guard: 'hasChecks', actions: ['inspect', 'advanceForwardPass'] },
              { actions: 'advanceForwardPass' },
            ],
            standstill: { ...comesToRest, actions: ['breakOffForwardPass', 'noteStandstill'] },
          },
        },
      },
    },
    // A batch of good stickers does not touch the ledger. Their roll is entered at its next other event.
    ledger: {
      on: {
        'sticker.*': { ...books, actions: ['notePosition', 'book'] },
        'read.*': books,
        action: books,
        standstill: books,
      },
    },
    line: {
      initial: 'halted',
      on: { warn: { actions: 'warn' }, share: { actions: 'share' } },
      states: {
        halted: {
          on: {
            halt: { actions: 'addCause' },
            cleared: { actions: 'clearCondition' },
            resume: { guard: 'mayResume', target: 'running', actions: 'release' },
          },
        },
        running: {
          on: {
            halt: { target: 'halted', actions: 'addCause' },
            share: { guard: 'isStoppedByOtherLane', target: 'halted', actions: 'share' },
          },
        },
      },
    },
  },
});

export type LineSnapshot = SnapshotFrom<typeof lineMachine>;
export type RollPhase = LineSnapshot['value']['roll'];
export type Phase = RollPhase | 'halted';
