import { isReason } from '../../../../../machines/job/reasons.ts';
import { explain } from '../../../../line/explain.ts';
import type { Words } from '../../../../locales/words.ts';
import type { Trial } from '../../../setup/calls/jobs.ts';

/** Why a tried sticker would stop the line or warn. It is empty for a good sticker. */
export function explainTrial(t: Words, { verdict, causes }: Pick<Trial, 'verdict' | 'causes'>): string {
  const sentences = new Set(causes.map((cause) => explain(t, cause).message));
  if (sentences.size === 0 && isReason(verdict)) sentences.add(t.reason(verdict));
  if (verdict === 'waste') sentences.add(t('jobs.waste'));
  return [...sentences].join(' ');
}
