/** What the chart can be told. */

import type { Burst } from './burst.ts';
import type { Cause, Reason } from './job/reasons.ts';
import type { Sticker, StickerKind } from './job/sticker.ts';
import type { Shared } from './lanes/line-context.ts';
import type { Step } from './roll/context.ts';

export type LineEvent =
  /** A sticker that is new to the scanner. */
  | { type: `sticker.${StickerKind}`; sticker: Sticker }
  /** Several at once, if the chart can take them so. */
  | { type: 'burst'; burst: Burst }
  /** One that may have been read before. */
  | { type: 'read'; sticker: Sticker }
  /**
   * A step that was planned outside the chart, for the present context. Mostly it is a person's action. With lanes it may
   * also be what a whole row means to this one: a bad code among the markers, or the number of a QC block.
   */
  | { type: 'action'; step: Step }
  | { type: 'halt'; cause: Cause }
  | { type: 'warn'; cause: Cause }
  | { type: 'cleared'; reason: Reason }
  /** What the other lanes have done to the line. */
  | { type: 'share'; shared: Shared }
  | { type: 'standstill' }
  | { type: 'resume' };
