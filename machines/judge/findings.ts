/** What a sticker can turn out to be. `classify` makes a finding, and the statechart takes it as an event. */

import type { Reason } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import type { RollStart } from '../ledger/next.ts';
import type { Block } from '../roll/block.ts';
import type { Context, Step } from '../roll/context.ts';
import type { Inspection } from '../roll/inspection.ts';
import type { JudgedAs } from '../roll/web-order.ts';
import type { Batch } from './batch.ts';

export type WebPhase = 'advancing' | 'atRest' | 'locating' | 'reverifying';

export interface StickerDefect {
  reason: Reason;
  /** How the roll is to count the sticker, if not simply by its number. */
  judgedAs?: JudgedAs;
  /** Puts the defect on the record. */
  record(context: Context, sticker: Sticker, reason: Reason): Step;
}

/** What a QC sticker means for its block. */
export interface InBlock {
  /** It has the number that was due in the block. */
  fits: boolean;
  /** It is the sticker at which the job stops for quality control. */
  isStopDue: boolean;
}

/** What a read is when the web may have been wound by hand: at rest, or as the first read after a resume. */
type AfterWinding =
  /** A new sticker that the operator shows to the scanner, after Replace. */
  | { type: 'read.replacement' }
  /** The new-roll marker of a roll that had begun without one. */
  | { type: 'read.missedMarker' }
  /** A sticker that has been read before, or one that was missed. It only tells where the web is. */
  | { type: 'read.retraced' }
  /** The web has been moved on by hand, beyond the furthest sticker that was read. */
  | { type: 'read.joggedOn' }
  /** The first read after a resume, if it is not a good sticker that is on record. */
  | { type: 'read.located' }
  /** The first read after a resume shows that the reel has been changed. */
  | { type: 'read.otherReel' }
  /** It may be of a finished roll that was wound far back, or of a second reel with that roll's codes. */
  | { type: 'read.uncertain' }
  /** The web goes on where it was, so the uncertain reads before this one were strays. */
  | { type: 'read.afterStrays' };

/** The sticker begins the next roll of a job without markers, or its number had been given up as removed. */
type ChangesRoll = { type: 'read.changesRoll' };

/** What a new sticker is to its roll or its QC block. */
export type OnRoll =
  /** A further copy of a number. The roll counts a number once, however many copies it has. */
  | { type: 'read.spareCopy'; inspection: Inspection }
  /** The number that was due, if it cannot be part of a batch. It may be the roll's last, or fail a check. */
  | { type: 'sticker.due'; inspection: Inspection }
  /** The run begins at another number than was expected, which a job whose numbers continue allows. */
  | { type: 'read.otherStart'; start: RollStart }
  /** An earlier roll has this number and its neighbours. The sticker is then judged like any other. */
  | { type: 'read.secondReel' }
  | { type: 'sticker.waste' }
  | { type: 'sticker.defective'; defect: StickerDefect }
  /** A number that comes after a higher one. */
  | { type: 'sticker.late'; defect: StickerDefect }
  /** A number that comes although no new-roll marker has. */
  | { type: 'sticker.withoutMarker'; defect: StickerDefect }
  /** A number that comes after the roll's last one. */
  | { type: 'sticker.trailing'; defect: StickerDefect }
  /** A marker may show a defect of the roll before it, such as that it is short. */
  | { type: 'sticker.newRoll' | 'sticker.endRoll'; defect?: StickerDefect | undefined }
  | ({ type: 'sticker.inBlock' } & InBlock)
  | ({ type: 'sticker.opensBlock'; block: Block; isMisplaced: boolean; isBlockCutShort: boolean } & InBlock)
  /** A sticker that does not belong to the QC block that is passing, so that block is over. */
  | { type: 'read.leavesBlock'; isBlockCutShort: boolean };

type GoodStickers = { type: 'stickers.good'; batch: Batch };

export type Finding = GoodStickers | AfterWinding | ChangesRoll | OnRoll;

/** A finding as the statechart is sent it. */
export type FindingEvent = GoodStickers | (Finding & { sticker: Sticker });

export interface Classification {
  finding: Finding;
  /** The line must stop, so the run output can drop before the statechart is told. */
  stops: boolean;
}
