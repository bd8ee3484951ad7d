/** Finds the open defects for which Accept must ask whether the stickers are on the roll. */

import { codeAt } from '../../../machines/job/codes.ts';
import { type CodeRange, reasons } from '../../../machines/job/reasons.ts';
import { lanesOf } from '../../../machines/lanes/line-context.ts';
import type { Context } from '../../../machines/roll/context.ts';
import { openDefects } from '../../../machines/roll/defects.ts';
import { withEarlierPass } from '../../../machines/roll/roll.ts';
import { lackedBy } from '../../../machines/winding/defect-location.ts';

/** The same as the number of open defects that the line's state lists. */
const MAX_DEFECTS = 50;

export interface UnreadCodes {
  defect: number;
  roll: number;
  /** The first and the last code that the defect has left unread. */
  range: CodeRange;
}

/** A job whose numbers do not continue has no account of codes, so its defects are left out. */
export function unreadCodesOf(context: Context): UnreadCodes[] {
  return lanesOf(context)
    .flatMap((lane) => openDefects(lane).map((open) => ({ lane, ...open })))
    .filter(({ roll, defect }) => roll.job.continues && reasons[defect.reason].lacksDueSticker)
    .sort((one, other) => one.defect.defect - other.defect.defect)
    .slice(-MAX_DEFECTS)
    .flatMap(({ lane, roll, defect }): UnreadCodes[] => {
      const lacks = lackedBy(lane, withEarlierPass(roll), defect);
      const [first, last] = [lacks[0], lacks.at(-1)];
      if (!first || !last) return [];
      const range: CodeRange = [codeAt(roll.job, first[0]), codeAt(roll.job, last[1] - 1)];
      return [{ defect: defect.defect, roll: roll.id, range }];
    });
}
