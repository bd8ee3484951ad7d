/** An action as its rule receives it. Its fields are those of its row in the table of actions. */

import type { FieldValues } from '../actions/fields.ts';
import type { ActionName, FieldsOf } from '../actions/table.ts';
import type { Message } from '../message.ts';
import { message } from '../message.ts';
import type { ActionRecord, Author } from '../roll/action-record.ts';
import { MAX_CLAIMS } from '../roll/claims.ts';
import type { Context, Step } from '../roll/context.ts';
import type { OpenDefect } from '../roll/defects.ts';
import { pickDefect } from '../roll/defects.ts';
import type { Roll } from '../roll/roll.ts';
import { isOneTooMany } from '../winding/defect-location.ts';
import { needsProof } from '../winding/proof.ts';

interface Common {
  author: Author;
  /** Lanes count from 1. Without a lane, the defect or the roll that is named says which one is meant. */
  lane?: number | undefined;
  /** This is one lane's share of an action on the whole web, such as a cut or a change of job. */
  isAcross?: true;
  /** With lanes, what could be undone before the first lane took its share of this action. */
  undoable?: Context['undoable'];
}

/** The request's `reason` and `user` reach the rule as `author.why` and `author.user`. */
export type Action<Name extends ActionName = ActionName> = {
  [N in Name]: { name: N } & Common & Omit<FieldValues<FieldsOf<N>, 'received'>, 'reason'>;
}[Name];

/** The step that puts an action on the record, together with what it turned out to be about. */
export function recorded({ name, author }: Action, about: Partial<ActionRecord>): Step {
  return { notices: [{ type: 'action', action: name, ...author, ...about }] };
}

/**
 * The defect that a Replace or a Remove is for. If the action names none and the job demands proof, Remove applies to an
 * extra sticker first, and Replace to any other defect first.
 */
export function defectToRepair(context: Context, action: Action<'replace' | 'remove'>): OpenDefect | Message {
  const isRemove = action.name === 'remove';
  return pickDefect(
    context,
    action,
    (open) => needsProof(open.roll) && isOneTooMany(context, open) === isRemove,
  );
}

/** Why a roll can take no further repair, or null if it can. */
export function tooManyClaims({ id, claims }: Roll): Message | null {
  return claims.length < MAX_CLAIMS
    ? null
    : message('refusal.tooManyClaims', { roll: id, count: MAX_CLAIMS });
}
