import type { ActionRecord, Resolution } from '../../machines/action.ts';
import { isAboutRoll } from '../../machines/context.ts';
import type { Reason } from '../../machines/reasons.ts';
import { type RollSummary, summarise } from '../../machines/summary.ts';
import type { News } from './engine.ts';
import { type ExplainedCause, explain } from './messages.ts';

/** An event lists this many missing ranges, duplicates and strays. The journal has them all. */
const MAX_LISTED = 100;

export type EventBody =
  | ({ type: 'fault' | 'stop' | 'hold' | 'warning' } & ExplainedCause)
  | { type: 'cleared'; reason: Reason }
  | { type: 'resume' }
  | { type: 'roll-opened'; roll: number; marker: string | null; code?: string; count: number; job: string }
  | ActionRecord
  | Resolution
  | ({ type: 'roll-closed' | 'roll-amended'; roll: number } & Omit<RollSummary, 'id'>)
  | { type: 'journal-replaced'; message: string };

export function eventOf(notice: News): EventBody {
  if ('cause' in notice) return { type: notice.type, ...explain(notice.cause) };
  if (!isAboutRoll(notice)) return notice;
  const { id, marker, job } = notice.roll;
  if (notice.type === 'roll-opened') {
    return {
      type: notice.type,
      roll: id,
      marker,
      ...(marker !== null && { code: marker }),
      count: job.count,
      job: job.name,
    };
  }
  const { id: roll, ...summary } = summarise(notice.roll, MAX_LISTED);
  return { type: notice.type, roll, ...summary };
}
