import type { CodeState } from '../../../../machines/ledger/entry.ts';

/** What one roll, or an order that has yet to reach the code, says about a code. */
export interface Found {
  /** Null for a code that is due, and for one whose roll is not on record. */
  roll: number | null;
  /** Null for a code that is due. */
  uid: string | null;
  order: string | null;
  state: CodeState;
}

/** What one part of the search has found. */
export interface PartResult {
  /** The code as its job spells it. It is absent if nothing was found. */
  code?: string | undefined;
  found: Found[];
  /** The search has stopped at a limit. */
  isIncomplete: boolean;
}
