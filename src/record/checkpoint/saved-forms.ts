/**
 * The schemas of a stored checkpoint. They are part of the journal's format, so their keys never change, even where the
 * code uses other names. Each field is checked when it is read. XState's own snapshots are not used, because they carry
 * no version and would tie stored data to the shape of the statechart.
 */

import * as z from 'zod';
import { reasonNames, reelDoubts, unmarkedReasons } from '../../../machines/job/reasons.ts';
import { judgements } from '../../../machines/roll/web-order.ts';
import { savedJob } from './saved-job.ts';

const count = z.int().min(0);
const span = z.tuple([count, count]);
const spanList = z.array(span);
const listOf = <T extends z.ZodType>(item: T): z.ZodReadonly<z.ZodArray<T>> => z.array(item).readonly();
const reason = z.enum(reasonNames);
const read = z.object({ scan: count, code: z.string(), number: z.int() });

export const savedCause = z.object({
  reason,
  scan: count.optional(),
  code: z.string().optional(),
  expected: z.string().optional(),
  range: z.tuple([z.string(), z.string()]).optional(),
  roll: count.optional(),
  lane: count.optional(),
  defect: count.optional(),
  block: count.optional(),
  rule: z.string().optional(),
  warned: z.boolean().optional(),
  marked: z.boolean().optional(),
  inRow: count.optional(),
  unmarked: z.enum(unmarkedReasons).optional(),
  reel: z.enum(reelDoubts).optional(),
  answer: z.enum(['wound-to', 'take-off']).optional(),
  between: z.enum(['start', 'end']).optional(),
  onRoll: z
    .object({
      roll: count.nullable(),
      uid: z.string(),
      status: z.enum(['pass', 'fail', 'open', 'reworked', 'scrapped']),
    })
    .optional(),
  /** The detail in English, and the JSON of the message behind it, which `loadMessage` checks. */
  detail: z.string().optional(),
  detailMessage: z.string().optional(),
});

export const savedSequence = z.object({
  read: spanList,
  good: count,
  next: count,
  reach: count,
  slack: count,
  strays: listOf(z.string()),
  strayCount: count,
});

export const savedTally = z.object({
  track: savedSequence,
  rival: savedSequence.nullable(),
  rivalAge: count,
  last: z.int(),
  duplicates: spanList,
  repeats: listOf(z.string()),
  foreign: count.nullable(),
});

/** The part of a roll that changes as its stickers pass. */
export const savedRoll = savedTally.extend({
  id: count,
  /** Formats 1 and 2 lack it, and the journal then supplies it. */
  uid: z.string().default(''),
  marker: z.string().nullable(),
  isAnchored: z.boolean(),
  first: count,
  /** Without it, the roll has the job's count, or as many numbers as are left. */
  count: count.optional(),
  isOtherReel: z.boolean().default(false),
  follows: count.nullable().default(null),
  sharedDefects: count.default(0),
  earlierPass: savedSequence.nullable().default(null),
  /**
   * The numbers that are accepted as missing. Format 1 lacks it, and then every missing number is taken to be accepted
   * or to have an open defect.
   */
  excused: spanList.optional(),
  defects: count,
  resolved: count,
  unknown: spanList.default([]),
  lost: spanList.default([]),
  inStock: spanList.default([]),
  /** A roll without `claims` has these four instead. */
  removed: spanList.optional(),
  replaced: count.optional(),
  splices: count.optional(),
  touched: z.boolean().optional(),
  /** If it is absent, it is counted from the memory's `samples`. */
  pendingBlocks: count.optional(),

  scrapped: z.boolean(),
  isTakenOff: z.boolean().default(false),
  raised: listOf(z.string()),

  closed: z.boolean(),
  ended: z.boolean(),
});

const author = z.object({
  source: z.string(),
  role: z.string().optional(),
  user: z.string().optional(),
  why: z.string().optional(),
});

export const savedDefect = savedCause.extend({
  defect: count,
  found: count.optional(),
  /** A roll without `claims` has each defect's repair here. */
  mend: z
    .object({
      how: z.enum(['replace', 'remove', 'found']),
      author: author.optional(),
      stickers: count,
      seen: count.optional(),
      cut: span.optional(),
    })
    .optional(),
  recheck: z.object({ from: count, until: count, isWhole: z.boolean() }).optional(),
  timesUnchecked: count.optional(),
  /** Format 1 has this in place of `mend`, for a sticker that turned out to be on the web. */
  isFound: z.boolean().optional(),
});

const savedClaim = z.object({
  id: count,
  how: z.enum(['replace', 'remove', 'accept', 'start-roll', 'settle']),
  defects: listOf(count),
  author: author.optional(),
  removed: span.optional(),
  cut: span.optional(),
  needed: count.optional(),
  counted: count.optional(),
});

/**
 * The part of a roll that seldom changes. `job` is an index into the memory's `jobs`, and `settled` holds the closed
 * defects.
 */
export const savedRollMemory = z.object({
  job: count,
  open: listOf(savedDefect),
  settled: listOf(savedDefect).default([]),
  /** Older checkpoints lack these two, and `older-rolls.ts` then works them out. */
  claims: listOf(savedClaim).optional(),
  forgotten: savedTally.optional(),
});

export const savedStretch = z.object({
  kind: z.enum(['newRoll', 'enumerated', 'quality', 'endRoll', 'bad']),
  number: z.int(),
  step: z.int(),
  length: count,
  scan: z.int(),
  roll: count.nullable(),
  /** Older checkpoints call every sticker `extra` that has no index in the run. */
  mark: z.enum([...judgements, 'extra']),
  takenOff: z.object({ claim: count, length: count, isStray: z.literal(true).optional() }).optional(),
  putInBy: count.optional(),
  code: z.string().optional(),
  stride: count.optional(),
});

export const savedBlock = z.object({
  next: count,
  slack: count,
  lastScan: count,
  announced: z.boolean(),
  broken: z.boolean(),
  knownUntil: count.default(0),
});

const overrun = listOf(z.object({ scan: count, text: z.string(), isAtRest: z.boolean() }));

const savedUndoable = z.object({
  turn: count,
  action: z.enum(['replace', 'remove']),
  roll: count.optional(),
  claim: count.optional(),
  defect: count.optional(),
  range: z.tuple([z.string(), z.string()]).optional(),
  lastDefectId: count,
  open: listOf(count),
  wasClosed: z.boolean(),
  reach: count,
  doubt: z.object({
    evidence: count.nullable(),
    isUncertain: z.boolean(),
    wasInMiddle: z.boolean(),
    doubted: listOf(read),
  }),
  overrun: overrun.optional(),
});

/** The part of a checkpoint that is written with every batch. */
export const savedCheckpoint = z.object({
  phase: z.enum(['awaitingNewRoll', 'enumeratedRun', 'qcBlock']),
  scans: count,
  last: z.string().nullable(),
  lastRollId: count,
  lastDefectId: count,
  lastBlockId: count,
  roll: savedRoll.nullable(),
  block: savedBlock.nullable(),
  unreadable: z.object({ lastScan: count, count }),
  copies: z
    .object({
      number: count,
      left: count,
      scan: count,
      isJudged: z.boolean(),
      wasJudged: z.boolean(),
      unfinished: z.object({ number: count, scan: count }).optional(),
      isByHand: z.boolean().optional(),
      isCountedEarly: z.boolean().optional(),
    })
    .nullable()
    .default(null),
  spare: z.object({ id: count, uid: z.string() }).nullable().default(null),
  waste: count,
  isRestored: z.boolean().default(false),
  overrun: overrun.default([]),
  undoable: listOf(savedUndoable).default([]),
  faulted: z.object({ scan: count, reason }).nullable(),
  head: savedStretch.nullable(),
  isStanding: z.boolean(),
  /** Format 1 has further fields here. They are ignored, because the web order holds the same facts. */
  winding: z.object({
    isLocating: z.boolean().optional(),
    isWound: z.boolean().optional(),
    isLoose: z.boolean(),
    leaptFrom: count.nullable().default(null),
    attended: listOf(count).default([]),
    backReads: count.default(0),
    evidence: count.nullable().default(null),
    pausedAt: count.nullable().default(null),
    lastNumber: count.nullable().default(null),
    lastMarker: count.nullable().default(null),
    isGoingBack: z.boolean().default(false),
    isUncertain: z.boolean().default(false),
    wasInMiddle: z.boolean().default(false),
    doubted: listOf(read).default([]),
    suspects: listOf(read).default([]),
  }),
  /** Format 1 has the author of a replacement here, and format 2 has it on the defect. */
  replacing: z
    .object({ defect: count, shown: listOf(count).default([]), author: author.optional() })
    .nullable(),
  windows: z.object({ stickers: count, hits: z.record(z.string(), listOf(count)) }),
  warning: savedCause.nullable(),
  causes: listOf(savedCause),
  unlisted: count,
});

/** The part of a checkpoint that is written only when it has changed. A good sticker never changes it. */
export const savedMemory = z.object({
  /** The first is the job for the next roll. */
  jobs: z.array(savedJob).min(1),
  roll: savedRollMemory.nullable(),
  earlier: z.array(savedRoll.extend(savedRollMemory.shape)),
  later: z.array(savedRoll.extend(savedRollMemory.shape)).default([]),
  samples: listOf(z.object({ block: count, roll: count.nullable() })),
  /** If it is absent, every earlier roll counts as acknowledged. */
  acknowledged: listOf(z.object({ roll: count, defects: count })).optional(),
  past: listOf(savedStretch),
  ahead: listOf(savedStretch),
});

/** Both parts keep the second and further lanes under this key, each in the same form as the first lane. */
export const otherLanes = z.object({ lanes: z.array(z.unknown()).default([]) });
