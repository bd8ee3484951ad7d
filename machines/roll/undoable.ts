/** What Undo needs to know about an action, besides the claim that it drops. */

import type { CodeRange } from '../job/reasons.ts';
import type { noDoubt, Winding } from './winding.ts';

/** A scan that has come after the last sticker of an order. */
export interface OverrunScan {
  scan: number;
  text: string;
  isAtRest: boolean;
}

/** A Replace or a Remove of the present stop, as far as it concerns one roll. */
export interface Undoable {
  /** The actions of a stop count from 1. An action on several lanes has an entry for each, all with the same turn. */
  turn: number;
  action: 'replace' | 'remove';
  roll?: number | undefined;
  /** The id of the claim that it has added to that roll. */
  claim?: number | undefined;
  /** The defect and the codes that went on record with the action. */
  defect?: number | undefined;
  range?: CodeRange | undefined;
  /** The latest defect before the action. */
  lastDefectId: number;
  /** The roll's defects that were open before the action. */
  open: readonly number[];
  /** The roll had its verdict before the action. */
  wasClosed: boolean;
  /** The index of the first sticker that had yet to pass the scanner when the action was taken. */
  reach: number;
  /** The action is taken as evidence that the web has been wound back into its roll. This is what was known before. */
  doubt: Pick<Winding, 'evidence' | keyof typeof noDoubt>;
  /** If the action has cut off the stickers past the end of an order, these are their scans. */
  overrun?: readonly OverrunScan[] | undefined;
}
