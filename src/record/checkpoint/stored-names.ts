/** Some fields are stored under older names than the code uses. These functions translate them in both directions. */
import type { z } from 'zod';
import type { Block } from '../../../machines/roll/block.ts';
import type { Defect } from '../../../machines/roll/roll.ts';
import type { Stretch } from '../../../machines/roll/web-order.ts';
import type { savedBlock, savedDefect, savedStretch } from './saved-forms.ts';

type SavedBlock = z.output<typeof savedBlock>;
export type SavedDefect = z.output<typeof savedDefect>;
type SavedStretch = z.output<typeof savedStretch>;

export const saveBlock = ({ allowance, ...block }: Block): SavedBlock => ({ ...block, slack: allowance });
export const loadBlock = ({ slack: allowance, ...block }: SavedBlock): Block => ({ ...block, allowance });

export const saveStretch = ({ judgedAs, ...rest }: Stretch): SavedStretch => ({ ...rest, mark: judgedAs });
export const loadStretch = ({ mark, ...rest }: SavedStretch): Stretch => ({ ...rest, judgedAs: mark });

export const saveDefect = ({ repair, ...defect }: Defect): SavedDefect => ({ ...defect, mend: repair });

export function loadDefect({ mend, isFound, ...defect }: SavedDefect): Defect {
  if (isFound) return { ...defect, repair: { how: 'found', stickers: 0 } };
  return mend ? { ...defect, repair: mend } : defect;
}
