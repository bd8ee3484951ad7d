import type { Job } from '../job/job.ts';
import type { Numbering } from '../job/numbering.ts';
import type { Cause, Reason } from '../job/reasons.ts';
import type { ActionRecord, Proof, Resolution } from './action-record.ts';
import type { Block } from './block.ts';
import type { Roll } from './roll.ts';
import { emptyWebOrder, type WebOrder } from './web-order.ts';

/** What is known of the work on the web, from a standstill until the first read after it. */
export interface Winding {
  /** The line has been resumed, and no read has told yet where the web is. */
  isLocating: boolean;
  /** The web has been seen to go back. */
  isWound: boolean;
  /** The sticker at the scanner may have gone back past it, and so come again. */
  isLoose: boolean;
  /** Where the web was before the last read, if that was a leap, and so may have been of a stray or of a sticker in somebody's hand. */
  leaptFrom: number | null;
  /** The defects that the line has stood for. */
  attended: readonly number[];
}

export const unwound: Winding = {
  isLocating: false,
  isWound: false,
  isLoose: false,
  leaptFrom: null,
  attended: [],
};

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
}

/** One of several lanes, as its own chart has it. */
export interface Lane {
  phase: 'awaitingNewRoll' | 'enumeratedRun' | 'qcBlock';
  context: Context;
}

export interface Context {
  /** Only on the context of a whole line that has lanes. Its roll and its web are then those of the lane that it stands for. */
  lanes?: readonly Lane[];
  /** The job for the next roll. */
  job: Job;
  /** The latest roll, until a marker ends it. */
  roll: Roll | null;
  /** The rolls before it that can still be reworked, oldest first. */
  earlier: readonly Roll[];
  /** The rolls after it that have been wound back whole, and will come again. */
  later: readonly Roll[];
  numbering: readonly Numbering[];
  lastRollId: number;
  lastDefectId: number;
  lastBlockId: number;
  /** The latest QC block. */
  block: Block | null;
  /** QC blocks that have no result yet, oldest first. */
  samples: readonly { block: number; roll: number | null }[];
  /** The scans of the latest unbroken series of bad stickers, which may prove to have begun a QC block. */
  unreadable: { lastScan: number; count: number };
  copies: Copies | null;
  /** Stickers passed over since the last roll. */
  waste: number;
  /** The latest scan that showed a defect, and the first that it showed, or else `duplicate`. */
  faulted: { scan: number; reason: Reason } | null;
  webOrder: WebOrder;
  /** The machine has come to rest, so the web may go either way. */
  isAtRest: boolean;
  winding: Winding;
  /** A replacement that waits to be scanned, and the places whose stickers have been. */
  replacing: { defect: number; shown: readonly number[] } | null;
  /** For the site rules: the stickers inspected so far, and which of them met each window's condition. */
  windows: { stickers: number; hits: Readonly<Record<string, readonly number[]>> };
  /** The latest thing on this roll that was told without a stop. */
  warning: Cause | null;
  /** Why the line is held, oldest first; empty while it runs. */
  causes: readonly Cause[];
  /** Causes that the list had no room for. */
  unlisted: number;
  /** The causes that have joined a halt since the controller started, and what tells that start from any other. */
  causeCount: number;
  startId: string;
  /** Failed rolls that somebody has seen, and how many defects each had then. */
  acknowledged: readonly { roll: number; defects: number }[];
  /** The conditions that have not yet cleared. */
  lasting: readonly Reason[];
}

/** What a scan was, if it was no new sticker of a roll. */
export type ScanRole = 'retraced' | 'found' | 'replacement' | 'waste';

type RollNotice = { type: 'roll-opened' | 'roll-closed' | 'roll-amended'; roll: Roll };

export type BlockNotice = { type: 'block-opened'; block: number; roll: number | null };

/** What the chart tells the outside. `hold` is a cause, other than a defect, that joins a halt. */
export type Notice =
  | { type: 'fault' | 'stop' | 'hold' | 'warning'; cause: Cause }
  | { type: 'cleared'; reason: Reason }
  | { type: 'resume' }
  | RollNotice
  | BlockNotice
  | { type: 'placed'; as: ScanRole; roll: number | null }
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
  /** For an action on a line with lanes, the step of each lane. `halts` then only tells of theirs. */
  lanes?: Step[];
  /** For a change of job to or from lanes, in place of `set`: the line afterwards. */
  line?: Context;
}

/** Takes steps in turn, each on the context that the one before has left. */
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

export function readAs(as: ScanRole, roll: number | null): Step {
  return { notices: [{ type: 'placed', as, roll }] };
}

export function initialContext(job: Job): Context {
  return {
    job,
    roll: null,
    earlier: [],
    later: [],
    numbering: [],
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

/** The job that stickers are judged by now: a changed job waits for the next roll. */
export function currentJob(context: Context): Job {
  return context.roll?.job ?? context.job;
}
