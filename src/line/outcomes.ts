/** What the engine gives back. */
import type { Reason } from '../../machines/job/reasons.ts';
import type { Sticker } from '../../machines/job/sticker.ts';
import type { RollPhase } from '../../machines/line.ts';
import type { Context, Notice, ScanRole } from '../../machines/roll/context.ts';

export interface ChartState {
  phase: RollPhase;
  halted: boolean;
  context: Context;
}

/** Everything that the engine knows at one moment. It is never changed afterwards, so the journal can keep it for later. */
export interface Checkpoint extends ChartState {
  /** How many scans there have been. It is also the number of the latest. */
  scans: number;
  /** The code of the last sticker that could be read. */
  last: string | null;
}

/** The notices that become events. */
export type News = Exclude<Notice, { type: 'read-as' }>;

/** What came of one scan. */
export interface Outcome {
  sticker: Sticker;
  verdict: Reason | ScanRole | 'ok';
  /** The roll that the sticker is on. */
  roll: number | null;
  notices: News[];
  /** With lanes, what each lane took from the row. The fields above are then those of the first lane that was not good. */
  lanes?: LaneOutcome[];
}

export type LaneOutcome = Pick<Outcome, 'sticker' | 'verdict' | 'roll'> & { lane: number };
