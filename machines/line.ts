import type { SnapshotFrom } from 'xstate';
import { definitions } from './definitions.ts';

const qualitySticker = [
  { guard: 'trailsBlock', actions: 'checkInBlock' },
  { target: 'qcBlock', actions: ['openBlock', 'announceBlock', 'checkInBlock'] },
] as const;

const backToTheRoll = [
  { guard: 'isRunOpen', target: 'enumeratedRun', actions: ['leaveBlock', 'checkAgain'] },
  { target: 'awaitingNewRoll', actions: ['leaveBlock', 'checkAgain'] },
] as const;

/**
 * The roll and the line are parallel regions: a machine does not stop at once, so the roll is followed
 * whether the line is held or not. A rule that finds a reason to stop raises `halt`.
 */
export const lineMachine = definitions.createMachine({
  id: 'rollcall',
  type: 'parallel',
  context: ({ input }) => input,
  // One sticker raises a handful of events. A rule that loops must fail, and not hang with the permit up.
  options: { maxIterations: 100 },
  states: {
    roll: {
      initial: 'awaitingNewRoll',
      states: {
        awaitingNewRoll: {
          on: {
            'sticker.newRoll': { target: 'enumeratedRun', actions: 'openRoll' },
            'sticker.enumerated': [
              {
                guard: 'lacksMarker',
                target: 'enumeratedRun',
                actions: ['openUnmarkedRoll', 'rejectUnmarked'],
              },
              { guard: 'isForeign', actions: ['rejectSurplus', 'closeRoll'] },
              { guard: 'isDuplicate', actions: ['rejectDuplicate', 'closeRoll'] },
              { target: 'enumeratedRun', actions: 'rejectLate' },
            ],
            'sticker.quality': qualitySticker,
            'sticker.endRoll': [{ guard: 'hasNoRoll', actions: 'rejectLoneEnd' }, { actions: 'forgetRoll' }],
            'sticker.bad': [
              { guard: 'overflowsCounter', actions: ['rejectSurplus', 'closeRoll'] },
              { actions: 'rejectBad' },
            ],
          },
        },
        enumeratedRun: {
          always: { guard: 'isRunComplete', target: 'awaitingNewRoll', actions: 'closeRoll' },
          on: {
            'sticker.enumerated': [
              { guard: 'isExpected', actions: 'count' },
              { guard: 'explainsLastStop', actions: 'countAsRival' },
              { guard: 'isSurplus', actions: 'rejectSurplus' },
              { guard: 'isForeign', actions: 'rejectForeign' },
              { guard: 'isDuplicate', actions: 'rejectDuplicate' },
              { guard: 'isAhead', actions: 'rejectGap' },
              { actions: 'rejectLate' },
            ],
            'sticker.quality': qualitySticker,
            'sticker.newRoll': [
              { guard: 'isRollShort', actions: ['rejectShort', 'endRoll', 'openRoll'] },
              { actions: ['endRoll', 'openRoll'] },
            ],
            'sticker.endRoll': [
              { guard: 'isRollShort', target: 'awaitingNewRoll', actions: ['rejectShort', 'endRoll'] },
              { target: 'awaitingNewRoll', actions: 'endRoll' },
            ],
            'sticker.bad': { actions: 'rejectBad' },
          },
        },
        qcBlock: {
          always: [
            { guard: 'isBlockCompleteInRun', target: 'enumeratedRun' },
            { guard: 'isBlockComplete', target: 'awaitingNewRoll' },
          ],
          on: {
            'sticker.quality': [
              {
                guard: 'restartsBlock',
                actions: ['leaveBlock', 'openBlock', 'announceBlock', 'checkInBlock'],
              },
              { actions: ['announceBlock', 'checkInBlock'] },
            ],
            'sticker.bad': { guard: 'blockHasRoom', actions: 'rejectBadInBlock' },
            'sticker.*': backToTheRoll,
          },
        },
      },
    },
    line: {
      initial: 'halted',
      states: {
        halted: {
          on: {
            halt: { actions: 'addCause' },
            cleared: { actions: 'clearCondition' },
            resume: { guard: 'nothingLasts', target: 'running', actions: 'release' },
          },
        },
        running: {
          on: { halt: { target: 'halted', actions: 'addCause' } },
        },
      },
    },
  },
});

export type LineSnapshot = SnapshotFrom<typeof lineMachine>;
export type RollPhase = LineSnapshot['value']['roll'];
export type Phase = RollPhase | 'halted';
