/** Converts the parts of a checkpoint that are stored under older names than the code uses, or in another form. */

import type { z } from 'zod';
import type { Cause } from '../../../machines/job/reasons.ts';
import type { Block } from '../../../machines/roll/block.ts';
import type { Defect } from '../../../machines/roll/roll.ts';
import type { Stretch } from '../../../machines/roll/web-order.ts';
import { loadMessage, saveMessage } from '../stored-message.ts';
import type { savedBlock, savedCause, savedDefect, savedStretch } from './saved-forms.ts';

type SavedBlock = z.output<typeof savedBlock>;
type SavedCause = z.output<typeof savedCause>;
type SavedDefect = z.output<typeof savedDefect>;
type SavedStretch = z.output<typeof savedStretch>;

export const saveBlock = ({ allowance, ...block }: Block): SavedBlock => ({ ...block, slack: allowance });
export const loadBlock = ({ slack: allowance, ...block }: SavedBlock): Block => ({ ...block, allowance });

export const saveStretch = ({ judgedAs, ...rest }: Stretch): SavedStretch => ({ ...rest, mark: judgedAs });

/** `older-rolls.ts` tells which kind of extra sticker a numbered one is. */
export function loadStretch({ mark, ...rest }: SavedStretch): Stretch {
  return { ...rest, judgedAs: mark !== 'extra' ? mark : rest.kind === 'bad' ? 'unreadable' : 'apart' };
}

export function saveCause(cause: Cause): SavedCause {
  const stored = cause.detail ? saveMessage(cause.detail) : undefined;
  return { ...cause, detail: stored?.sentence, detailMessage: stored?.json ?? undefined };
}

export function loadCause({ detail, detailMessage, ...cause }: SavedCause): Cause {
  return detail ? { ...cause, detail: loadMessage(detail, detailMessage) } : cause;
}

export function saveDefect(defect: Defect): SavedDefect {
  return { ...saveCause(defect), defect: defect.defect };
}

export function loadDefect({ mend, isFound, ...cause }: SavedDefect): Defect {
  const defect = { ...loadCause(cause), defect: cause.defect };
  return isFound || mend?.how === 'found' ? { ...defect, found: mend?.seen ?? 0 } : defect;
}
