import type { SnapshotFrom } from 'xstate';
import { definitions } from './definitions.ts';
import type { Reason } from './job/reasons.ts';
import { count, countAsAlternative } from './roll/roll.ts';
import * as stops from './stops.ts';

/** The transition halts the line if one of these says so. The permit then falls before its actions have run. */
const stopsIf = (...questions: stops.Question[]) => ({ meta: { stops: questions } });
const finds = (reason: Reason, ...more: stops.Question[]) => stopsIf(stops.finds(reason), ...more);

const qualitySticker = [
  { guard: 'trailsBlock', actions: 'checkInBlock', ...stopsIf(stops.breaksBlock) },
  {
    target: 'qcBlock',
    actions: ['openBlock', 'announceBlock', 'checkInBlock'],
    ...stopsIf(stops.stopsInNewBlock),
  },
] as const;

const bad = { actions: 'rejectBad', ...stopsIf(stops.findsFlaw) } as const;

const waste = { guard: 'isWaste', actions: 'passWaste' } as const;

const standstill = { guard: 'isHeld', target: 'standing', actions: 'noteStandstill' } as const;

/**
 * What a read may change before the roll's rules see it. A removed number may be of this roll or of the one that it
 * opens. The engine spares a sticker these where none applies.
 */
const admit = ['restoreRemoved', 'openNextRoll', 'restoreRemoved', 'countCopy', 'judge'] as const;

/** A sticker that ends a QC block is judged a second time, and is followed then. */
const following = <const More extends readonly 'advancePass'[]>(...more: More) =>
  [
    { guard: 'leavesBlock' },
    { guard: 'hasChecks', actions: ['inspect', 'follow', ...more] },
    { actions: ['follow', ...more] },
  ] as const;

/**
 * Three parallel regions. A machine does not stop at once, so the roll is followed whether the line is held or not.
 * Once it stands, the web may be wound, and only what is new to the scanner reaches the roll. After that the roll is
 * judged anew from wherever the web proves to be. A rule that finds a reason to stop raises `halt`.
 */
export const lineMachine = definitions.createMachine({
  id: 'rollcall',
  type: 'parallel',
  context: ({ input }) => input,
  // One sticker raises a handful of events, and one for each site rule. A rule that loops must fail, and not hang
  // with the permit up.
  options: { maxIterations: 500 },
  states: {
    roll: {
      initial: 'awaitingNewRoll',
      on: { action: { actions: 'act' } },
      states: {
        awaitingNewRoll: {
          always: { guard: 'isRunOpen', target: 'enumeratedRun' },
          on: {
            'sticker.newRoll': [
              {
                guard: 'lacksEndMarker',
                actions: ['rejectUnended', 'openRoll'],
                ...finds('no-end-marker', stops.endsRoll),
              },
              { actions: 'openRoll', ...stopsIf(stops.endsRoll) },
            ],
            'sticker.enumerated': [
              waste,
              {
                guard: 'lacksMarker',
                target: 'enumeratedRun',
                actions: ['openUnmarkedRoll', 'rejectUnmarked'],
                ...stopsIf(stops.findsNoMarker),
              },
              { guard: 'isOnEarlierRoll', actions: ['rejectRepeat', 'closeRoll'], ...finds('duplicate') },
              { guard: 'isForeign', actions: ['rejectSurplus', 'closeRoll'], ...stopsIf(stops.findsSurplus) },
              { guard: 'isDuplicate', actions: ['rejectDuplicate', 'closeRoll'], ...finds('duplicate') },
              { guard: 'isRemoved', actions: ['rejectRemoved', 'closeRoll'], ...finds('out-of-order') },
              { target: 'enumeratedRun', actions: 'rejectLate', ...finds('out-of-order') },
            ],
            'sticker.quality': qualitySticker,
            'sticker.endRoll': [
              waste,
              { guard: 'hasNoRoll', actions: 'rejectLoneEnd', ...finds('no-roll') },
              { actions: 'putRollAway', ...stopsIf(stops.endsRoll) },
            ],
            'sticker.bad': [
              {
                guard: 'overflowsCounter',
                actions: ['rejectSurplus', 'closeRoll'],
                ...stopsIf(stops.findsSurplus),
              },
              waste,
              bad,
            ],
          },
        },
        enumeratedRun: {
          always: [
            { guard: 'hasNoRoll', target: 'awaitingNewRoll' },
            { guard: 'isRunComplete', target: 'awaitingNewRoll', actions: 'closeRoll' },
          ],
          on: {
            'sticker.enumerated': [
              { guard: 'isOnEarlierRoll', actions: 'rejectRepeat', ...finds('duplicate') },
              { guard: 'isRemoved', actions: 'rejectRemoved', ...finds('out-of-order') },
              { guard: 'isExpected', actions: 'count', ...stopsIf(stops.stopsAfter(count)) },
              { guard: 'beginsElsewhere', actions: 'beginElsewhere' },
              {
                guard: 'explainsLastStop',
                actions: 'countAsRival',
                ...stopsIf(stops.stopsAfter(countAsAlternative)),
              },
              { guard: 'isSurplus', actions: 'rejectSurplus', ...stopsIf(stops.findsSurplus) },
              { guard: 'isForeign', actions: 'rejectForeign', ...finds('out-of-order') },
              { guard: 'isDuplicate', actions: 'rejectDuplicate', ...finds('duplicate') },
              { guard: 'isAhead', actions: 'rejectGap', ...finds('gap') },
              { actions: 'rejectLate', ...finds('out-of-order') },
            ],
            burst: { guard: 'isBurst', actions: 'countBurst' },
            'sticker.quality': qualitySticker,
            'sticker.newRoll': [
              {
                guard: 'isRollShort',
                actions: ['rejectShort', 'endRoll', 'openRoll'],
                ...finds('short-roll', stops.endsRoll),
              },
              {
                guard: 'lacksEndMarker',
                actions: ['rejectUnended', 'endRoll', 'openRoll'],
                ...finds('no-end-marker', stops.endsRoll),
              },
              { actions: ['endRoll', 'openRoll'], ...stopsIf(stops.endsRoll) },
            ],
            'sticker.endRoll': [
              {
                guard: 'isRollShort',
                actions: ['rejectShort', 'endRoll'],
                ...finds('short-roll', stops.endsRoll),
              },
              { actions: 'endRoll', ...stopsIf(stops.endsRoll) },
            ],
            'sticker.bad': bad,
          },
        },
        qcBlock: {
          always: [
            { guard: 'hasNoBlock', target: 'awaitingNewRoll' },
            { guard: 'isBlockComplete', target: 'awaitingNewRoll' },
          ],
          on: {
            'sticker.quality': [
              {
                guard: 'restartsBlock',
                actions: ['leaveBlock', 'openBlock', 'announceBlock', 'checkInBlock'],
                ...stopsIf(stops.stopsOnLeaving, stops.stopsInNewBlock),
              },
              { actions: ['announceBlock', 'checkInBlock'], ...stopsIf(stops.stopsInBlock) },
            ],
            'sticker.bad': {
              guard: 'blockHasRoom',
              actions: 'rejectBadInBlock',
              ...stopsIf(stops.findsFlaw),
            },
            'sticker.*': {
              target: 'awaitingNewRoll',
              actions: ['leaveBlock', 'judge'],
              ...stopsIf(stops.stopsOnLeaving),
            },
          },
        },
      },
    },
    web: {
      initial: 'advancing',
      on: { 'sticker.*': following() },
      states: {
        advancing: { on: { read: { actions: admit }, standstill } },
        standing: {
          on: {
            read: [
              { guard: 'isReplacement', actions: ['confirmReplacement', 'noteHandling'] },
              { guard: 'isMissedMarker', actions: 'findMarker' },
              { guard: 'isJoggedOn', actions: ['jogOn', ...admit] },
              { actions: 'retrace' },
            ],
            resume: { guard: 'mayResume', target: 'locating', actions: 'noteMotion' },
          },
        },
        locating: {
          on: {
            read: [
              {
                guard: 'isMissedMarker',
                target: 'reverifying',
                actions: ['findMarker', 'startPass', 'advancePass'],
              },
              { guard: 'isGoodAndOnRecord', target: 'reverifying', actions: ['startPass', 'advancePass'] },
              { target: 'reverifying', actions: ['startPass', ...admit] },
            ],
            standstill,
          },
        },
        reverifying: {
          always: { guard: 'isPassOver', target: 'advancing' },
          on: {
            read: { actions: admit },
            'sticker.*': following('advancePass'),
            standstill: { ...standstill, actions: ['breakOffPass', 'noteStandstill'] },
          },
        },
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
            share: { guard: 'isHeldElsewhere', target: 'halted', actions: 'share' },
          },
        },
      },
    },
  },
});

export type LineSnapshot = SnapshotFrom<typeof lineMachine>;
export type RollPhase = LineSnapshot['value']['roll'];
export type Phase = RollPhase | 'halted';
