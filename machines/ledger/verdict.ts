/** A roll's quantities and its verdict, as events and reports give them. */
import type { CodeRange } from '../job/reasons.ts';

/** Why a roll may not ship, whatever its status. */
export const holdNames = ['duplicate', 'limit', 'manual'] as const;
export type Hold = (typeof holdNames)[number];

/** `count` is the sum of `good`, `missingCount`, `removedCount` and `unread`. */
export interface RollSummary {
  id: number;
  /** Identifies the roll in the whole plant, and is never used again. */
  uid: string;
  /** The lane, counted from 1. It is absent if the job has no lanes. */
  lane?: number;
  marker: string | null;
  job: string;
  /** These two are absent unless an order has been started. */
  order?: string;
  customer?: string;
  status: 'pass' | 'fail' | 'open' | 'reworked' | 'scrapped';
  holds: readonly Hold[];
  /** The reel was taken off the machine unfinished. The status is `scrapped`, but its codes are due again. */
  isTakenOff?: true;
  /** A QC block of this roll has no result yet, so the roll may still fail. */
  awaitingQuality: boolean;
  count: number;
  good: number;
  /** The codes of the first and the last good sticker. */
  firstCode: string | null;
  lastCode: string | null;
  /** How many numbers are not due yet, or lie outside what was seen of a roll that has no marker. */
  unread: number;
  defects: number;
  openDefects: number;
  /** How many of those lie between this roll and its neighbour, and are on the neighbour's record. Absent if none do. */
  sharedDefects?: number;
  missingCount: number;
  missing: CodeRange[];
  removedCount: number;
  removed: CodeRange[];
  /**
   * How many of the missing and unread numbers may well be on the roll, because their stickers passed unread or their
   * record was lost in a restore. Both fields are absent if there are none.
   */
  unknownCount?: number;
  unknown?: CodeRange[];
  /** How many of the good stickers are replacements. */
  replaced: number;
  splices: number;
  duplicates: string[];
  strayCount: number;
  strays: string[];
}

export function isCleared({ status }: Pick<RollSummary, 'status'>): boolean {
  return status === 'pass' || status === 'reworked';
}

/** The one rule for whether a roll is fit to ship. A verdict from an older journal or controller has no `holds`. */
export function mayShip(
  verdict: Pick<RollSummary, 'status'> & Partial<Pick<RollSummary, 'awaitingQuality' | 'holds'>>,
): boolean {
  return isCleared(verdict) && !verdict.awaitingQuality && !verdict.holds?.length;
}
