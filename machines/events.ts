/** What the statechart can be told. */
import type { Cause, Reason } from './job/reasons.ts';
import type { FindingEvent } from './judge/findings.ts';
import type { Shared } from './lanes/line-context.ts';
import type { Step } from './roll/context.ts';

export type LineEvent =
  /** What a sticker, or a batch of good ones, has turned out to be. */
  | FindingEvent
  /**
   * A change that was worked out for the present context. Usually it is a person's action. On a line with lanes it may
   * also be what a whole row means to this lane: a bad code among the markers, or the number of a QC block.
   */
  | { type: 'action'; step: Step }
  | { type: 'halt'; cause: Cause }
  | { type: 'warn'; cause: Cause }
  /** A condition, such as a lost scanner, has ended. */
  | { type: 'cleared'; reason: Reason }
  /** What the other lanes have changed of the facts that all lanes share. */
  | { type: 'share'; shared: Shared }
  /** The machine has come to rest. */
  | { type: 'standstill' }
  | { type: 'resume' };
