/** What the reads by hand have shown. They are no record of the web, and only help to tell where the next forward pass starts. */

import type { Sticker } from '../job/sticker.ts';

type Read = Pick<Sticker, 'scan' | 'code' | 'number'>;

/** What is known of how the web has been moved by hand, from a standstill until the first read after the resume. */
export interface Winding {
  /** The line has been resumed, and no read has yet shown where the web is. */
  isLocating: boolean;
  /** A read has shown that the web was wound back. */
  isWound: boolean;
  /** The sticker that was read last may have been wound back beyond the scanner, so that it will be read again. */
  isLoose: boolean;
  /**
   * If the last read was several stickers away from the one before, this is the position before it. Such a read may
   * have been of a stray, or of a sticker in somebody's hand.
   */
  leaptFrom: number | null;
  /** The defects for which the machine has been at rest. The operator may have repaired them without saying so. */
  attended: readonly number[];
  /** How many more reads have shown the web going back than going forward. */
  backReads: number;
  /** The earliest roll that the web is known to have been wound back into. */
  evidence: number | null;
  /** If the machine has come to rest in the middle of a forward pass, the position at which it did. */
  pausedAt: number | null;
  /** The number that was read last at rest. */
  lastNumber: number | null;
  /** If the last read at rest was of a new-roll marker, its number. */
  lastMarker: number | null;
  /** The last numbers that were read at rest came in reverse order, so further reads are not of new stickers. */
  isGoingBack: boolean;
  /** The line has asked whether this is a finished roll or another reel, and nobody has answered. */
  isUncertain: boolean;
  /** The first read that raised this doubt was not one of its roll's first stickers. */
  wasInMiddle: boolean;
  /** The first few reads that the line has asked about. They may yet turn out to be strays. One without a number has -1. */
  doubted: readonly Read[];
  /**
   * The first one or two reads at rest, if their numbers are not the open roll's. The next read tells whether the web is
   * being wound back, or whether these were strays.
   */
  suspects: readonly Read[];
}

/** The fields of `Winding` once the line no longer asks which reel is on the machine. */
export const noDoubt = { isUncertain: false, wasInMiddle: false, doubted: [] } as const;

export const unwound: Winding = {
  isLocating: false,
  isWound: false,
  isLoose: false,
  leaptFrom: null,
  attended: [],
  backReads: 0,
  evidence: null,
  pausedAt: null,
  lastNumber: null,
  lastMarker: null,
  isGoingBack: false,
  ...noDoubt,
  suspects: [],
};
