/** One read, and what the job's formats make of it. */

import type { Wording } from '../message.ts';

export const stickerKinds = ['newRoll', 'enumerated', 'quality', 'endRoll', 'bad'] as const;
export type StickerKind = (typeof stickerKinds)[number];
export type ReadableKind = Exclude<StickerKind, 'bad'>;

export interface Sticker {
  kind: StickerKind;
  /** Counts the line's scans from 1. */
  scan: number;
  /** Exactly as read. */
  text: string;
  /**
   * Without an AIM identifier, a grade or the rest of a GS1 code, and in capitals if the job takes any case. A bad
   * sticker keeps its text.
   */
  code: string;
  /** The counter's value, or the row in the job's list; -1 on a bad sticker. */
  number: number;
  /** Wall-clock milliseconds, for the record only: no verdict depends on it. */
  time: number;
  /** Absent unless the scanner grades its reads. */
  quality?: number;
  /** Why a bad sticker is bad. */
  flaw?: { reason: 'bad-code' | 'no-read'; detail?: Wording };
}
