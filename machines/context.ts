import type { Block } from './block.ts';
import type { Job } from './job.ts';
import type { Cause, Reason } from './reasons.ts';
import type { Roll } from './roll.ts';
import type { Sticker, StickerKind } from './sticker.ts';

export interface Context {
  /** The job for the next roll. */
  job: Job;
  /** The latest roll, until a marker ends it. */
  roll: Roll | null;
  lastRollId: number;
  /** The latest QC block. */
  block: Block | null;
  /** The scans of the latest unbroken series of bad stickers, which may prove to have begun a QC block. */
  unreadable: { lastScan: number; count: number };
  /** Why the line is held, oldest first; empty while it runs. */
  causes: readonly Cause[];
  /** Causes that the list had no room for. */
  unlisted: number;
  /** The conditions that have not yet cleared. */
  lasting: readonly Reason[];
}

export type LineEvent =
  | { type: `sticker.${StickerKind}`; sticker: Sticker }
  | { type: 'halt'; cause: Cause }
  | { type: 'cleared'; reason: Reason }
  | { type: 'resume' };

/** What the chart tells the outside. `hold` is a cause, other than a defect, that joins a halt. */
export type Notice =
  | { type: 'fault' | 'stop' | 'hold'; cause: Cause }
  | { type: 'cleared'; reason: Reason }
  | { type: 'resume' }
  | { type: 'roll-opened' | 'roll-closed' | 'roll-amended'; roll: Roll };

/** The result of a rule: what changes, what is announced, and why the line must stop. */
export interface Step {
  set?: Partial<Context>;
  notices?: Notice[];
  halts?: Cause[];
}

export function initialContext(job: Job): Context {
  return {
    job,
    roll: null,
    lastRollId: 0,
    block: null,
    unreadable: { lastScan: 0, count: 0 },
    causes: [],
    unlisted: 0,
    lasting: [],
  };
}

/** The job that stickers are judged by now: a changed job waits for the next roll. */
export function currentJob(context: Context): Job {
  return context.roll?.job ?? context.job;
}
