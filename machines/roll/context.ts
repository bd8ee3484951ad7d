/** The statechart's context, which is everything that a lane knows, and the form in which rules change it. */

import type { Job } from '../job/job.ts';
import type { Cause, Reason } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import { emptyLedger, type Ledger } from '../ledger/ledger.ts';
import type { RollSummary } from '../ledger/verdict.ts';
import type { ActionRecord, Proof, Resolution } from './action-record.ts';
import type { Block } from './block.ts';
import type { Roll } from './roll.ts';
import type { OverrunScan, Undoable } from './undoable.ts';
import { emptyWebOrder, type WebOrder } from './web-order.ts';
import type { Winding } from './winding.ts';
import { unwound } from './winding.ts';

/** In a job that prints each number several times, how far the copies of the latest number have come. */
export interface Copies {
  number: number;
  /** How many copies are still to come. */
  left: number;
  /** The scan of the latest copy. */
  scan: number;
  /** The latest copy is the one that the roll's sequence sees. */
  isJudged: boolean;
  /** The sequence has seen this number, at the latest copy or at one before. */
  wasJudged: boolean;
  /** The first copy has shown a gap, so the number was counted before its other copies had come. */
  isCountedEarly?: boolean | undefined;
  /** At a number's first copy: the last copy of the number before, if that number has never been judged. */
  unfinished?: Pick<Sticker, 'number' | 'scan'> | undefined;
  /** Every copy so far was read while the web was moved forward by hand. */
  isByHand?: boolean | undefined;
}

/** One lane of a web that has several, as its own statechart knows it. */
export interface Lane {
  phase: 'awaitingNewRoll' | 'enumeratedRun' | 'qcBlock';
  context: Context;
}

export interface Context {
  /**
   * Only the context of a whole line with lanes has this. Its `roll` and `webOrder` are then those of the lane that
   * leads the display (see `leadOf`).
   */
  lanes?: readonly Lane[];
  /** The job for the next roll. */
  job: Job;
  /** The latest roll. It stays here after its last number, until a marker puts it away. */
  roll: Roll | null;
  /** The rolls before it that can still be reworked, oldest first. */
  earlier: readonly Roll[];
  /** Rolls that have been wound back completely, and that will come past the scanner again. */
  later: readonly Roll[];
  /** A roll that was opened by mistake. It is on record, so the next roll takes its place there. */
  spare: Pick<Roll, 'id' | 'uid'> | null;
  ledger: Ledger;
  /** A backup has been restored, and no sticker has yet shown how far the line had come after it was made. */
  isRestored: boolean;
  /** The scans that have come after the last sticker of an order, and have not been judged yet. */
  overrun: readonly OverrunScan[];
  lastRollId: number;
  lastDefectId: number;
  lastBlockId: number;
  /** The latest QC block. */
  block: Block | null;
  /** QC blocks that have no result yet, oldest first. */
  samples: readonly { block: number; roll: number | null }[];
  /**
   * The latest series of bad stickers in a row. If a QC sticker follows, they may have been the first stickers of its
   * block.
   */
  unreadable: { lastScan: number; count: number };
  copies: Copies | null;
  /** How many stickers have been skipped as waste since the last roll. */
  waste: number;
  /**
   * The latest scan that showed a defect, with the first reason that it showed. `duplicate` overrides any other reason,
   * because such a sticker has no index in the run.
   */
  faulted: { scan: number; reason: Reason } | null;
  webOrder: WebOrder;
  /** The machine has come to rest, so the web may go either way. */
  isAtRest: boolean;
  winding: Winding;
  /**
   * The defect whose replacement stickers the operator is to show to the scanner, and the indexes of those shown so
   * far.
   */
  replacing: { defect: number; shown: readonly number[] } | null;
  /** What can be taken back until the line is resumed, oldest first. */
  undoable: readonly Undoable[];
  /**
   * For site rules such as "3 of the last 50": how many stickers have been inspected, and which of them met each such
   * condition.
   */
  windows: { stickers: number; hits: Readonly<Record<string, readonly number[]>> };
  /** The latest warning on this roll. */
  warning: Cause | null;
  /** Why the line is stopped, oldest first. It is empty while the line runs. */
  causes: readonly Cause[];
  /** How many further causes the list had no room for. */
  unlisted: number;
  /**
   * `causeCount` counts the causes since the controller started, and `startId` is different for each start. Together
   * they make a stop's id.
   */
  causeCount: number;
  startId: string;
  /** Failed rolls that somebody has seen, and how many defects each had then. */
  acknowledged: readonly { roll: number; defects: number }[];
  /** The conditions that have not yet cleared. */
  lasting: readonly Reason[];
}

/**
 * What a scan was, if it was not a new sticker of a roll. `retraced` has been read before, and `found` had been missed
 * before.
 */
export type ScanRole = 'retraced' | 'found' | 'replacement' | 'waste';

type RollNotice = { type: 'roll-opened' | 'roll-closed' | 'roll-amended'; roll: Roll };

export type BlockNotice = { type: 'block-opened'; block: number; roll: number | null };

/**
 * What the statechart tells the engine. `fault` is a new defect, `stop` is the first cause of a stop, and `hold` is a
 * further cause that is not a defect.
 */
export type Notice =
  | { type: 'fault' | 'stop' | 'hold' | 'warning'; cause: Cause }
  | { type: 'cleared'; reason: Reason }
  | { type: 'resume' }
  | RollNotice
  /** A finished roll's verdict has changed in the ledger. The context may not keep that roll any more. */
  | { type: 'verdict-changed'; verdict: RollSummary }
  | BlockNotice
  | { type: 'read-as'; as: ScanRole; roll: number | null }
  | ActionRecord
  | Resolution
  | Proof;

export function isAboutRoll(notice: Notice): notice is RollNotice {
  return notice.type.startsWith('roll-');
}

/** The result of a rule: what changes, what is announced, and why the line must stop. */
export interface Step {
  set?: Partial<Context>;
  notices?: Notice[];
  halts?: Cause[];
  /**
   * For an action on a line with lanes, this has the step of each lane. `halts` then only repeats what those steps
   * hold.
   */
  lanes?: Step[];
  /** If a new job changes the lanes, this is the whole line's context afterwards, and `set` is not used. */
  line?: Context;
}

/** Combines several steps into one. Each is worked out on the context that the steps before it have left. */
export function chain(context: Context, ...steps: (Step | ((context: Context) => Step))[]): Step {
  const all: Required<Pick<Step, 'set' | 'notices' | 'halts'>> = { set: {}, notices: [], halts: [] };
  for (const next of steps) {
    const step = typeof next === 'function' ? next({ ...context, ...all.set }) : next;
    Object.assign(all.set, step.set);
    all.notices.push(...(step.notices ?? []));
    all.halts.push(...(step.halts ?? []));
  }
  return all;
}

/** `startId` is random, so no other controller and no later start gives out the same uid, whatever its clock says. */
export function uidOf({ startId }: Pick<Context, 'startId'>, suffix: number | string): string {
  return `${startId.toUpperCase()}-${suffix}`;
}

export function readAs(as: ScanRole, roll: number | null): Step {
  return { notices: [{ type: 'read-as', as, roll }] };
}

export function initialContext(job: Job): Context {
  return {
    job,
    roll: null,
    earlier: [],
    later: [],
    spare: null,
    ledger: emptyLedger,
    isRestored: false,
    overrun: [],
    lastRollId: 0,
    lastDefectId: 0,
    lastBlockId: 0,
    block: null,
    samples: [],
    unreadable: { lastScan: 0, count: 0 },
    copies: null,
    waste: 0,
    faulted: null,
    webOrder: emptyWebOrder,
    isAtRest: false,
    winding: unwound,
    replacing: null,
    undoable: [],
    windows: { stickers: 0, hits: {} },
    warning: null,
    causes: [],
    unlisted: 0,
    causeCount: 0,
    startId: '0',
    acknowledged: [],
    lasting: [],
  };
}

/** The job by which stickers are judged now. A job that has been changed applies from the next roll. */
export function currentJob(context: Context): Job {
  return context.roll?.job ?? context.job;
}
