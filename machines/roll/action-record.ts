/** What goes on the record when a person acts, and when a defect is closed. */
import type { ActionName, stockFindings } from '../actions/table.ts';
import type { CodeRange } from '../job/reasons.ts';

/** Who acted, and why. */
export interface Author {
  source: string;
  role?: string | undefined;
  user?: string | undefined;
  why?: string | undefined;
}

/** An action as it goes on the record, with what it turned out to be about. */
export interface ActionRecord extends Author {
  type: 'action';
  action: ActionName;
  roll?: number;
  defect?: number;
  /** A cut that repairs no defect is numbered like a defect, so that its proof can name it. */
  cut?: number;
  code?: string;
  range?: CodeRange;
  block?: number;
  result?: 'pass' | 'fail';
  job?: string;
  order?: string;
  customer?: string | undefined;
  total?: number;
  elements?: Readonly<Record<string, string>>;
  /** For Accept: whether the person says that the unread sticker is on the roll. */
  present?: boolean;
  /** For Undo: the action that it has taken back, and the defects that this had closed and that are open again. */
  undone?: 'replace' | 'remove';
  reopened?: number[];
  /** For Settle. */
  uid?: string;
  found?: (typeof stockFindings)[number];
  label?: string;
}

/**
 * Defects that are no longer open. Two kinds need no person: `found` means that the stickers were read as they should
 * be, and `superseded` that a new defect has taken the place of this one.
 */
export interface Resolution extends Partial<Author> {
  type: 'resolved';
  how: 'replace' | 'remove' | 'accept' | 'start-roll' | 'found' | 'superseded';
  roll: number;
  defects: number[];
  /** A forward pass has shown that the repair is right. */
  proved?: boolean;
}

/** A forward pass has proved repairs whose defects had been closed on a person's word alone. */
export interface Proof {
  type: 'proved';
  roll: number;
  defects: number[];
}
