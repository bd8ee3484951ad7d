import type { Reason } from '../job/reasons.ts';
import type { OnRoll, StickerDefect } from './findings.ts';

/** What a sticker is to its roll, and the stop reasons that it shows. The job decides which of those stop the line. */
export interface Judgement {
  finding: OnRoll;
  shows: Reason[];
}

export function defective(
  defect: StickerDefect,
  type: Extract<OnRoll, { defect: StickerDefect }>['type'] = 'sticker.defective',
): Judgement {
  return { finding: { type, defect }, shows: [defect.reason] };
}
