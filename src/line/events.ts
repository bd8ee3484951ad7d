/** Turns the statechart's notices into the events that the journal stores and the links publish. */

import { indexInRoll } from '../../machines/job/job.ts';
import { laneOf } from '../../machines/job/lanes.ts';
import type { Reason } from '../../machines/job/reasons.ts';
import { laneFor } from '../../machines/lanes/line-context.ts';
import { MAX_LISTED } from '../../machines/ledger/entry.ts';
import { holdsOf } from '../../machines/ledger/ledger.ts';
import type { RollSummary } from '../../machines/ledger/verdict.ts';
import type { ActionRecord, Proof, Resolution } from '../../machines/roll/action-record.ts';
import { type BlockNotice, type Context, isAboutRoll } from '../../machines/roll/context.ts';
import { findRoll } from '../../machines/roll/recent-rolls.ts';
import { orderOf, summarise } from '../../machines/roll/summary.ts';
import type { Log } from '../base/log.ts';
import { namedSticker } from '../codes/sticker.ts';
import type { News } from './outcomes.ts';
import { type PublishedCause, publishedCause } from './published.ts';

/**
 * Where on its roll something lies. The first sticker of the run has position 1. A stretch also has `until`, its last
 * position.
 */
export interface Positioned {
  position?: number;
  until?: number;
}

/** These are optional because the journal may still hold events from a version that did not have them. */
type LaterFields = Partial<Pick<RollSummary, 'awaitingQuality' | 'uid' | 'holds'>>;
type PublishedVerdict = Omit<RollSummary, 'id' | keyof LaterFields> & LaterFields;

/** If the job has lanes, every event about a roll names that roll's lane. */
export type EventBody = { lane?: number } & (
  | ({ type: 'fault' | 'stop' | 'hold' | 'warning' } & PublishedCause & Positioned)
  | { type: 'cleared'; reason: Reason }
  | { type: 'resume' }
  | { type: 'marked'; roll?: number | undefined; defect?: number | undefined; scan: number; late: number }
  | {
      type: 'roll-opened';
      roll: number;
      uid?: string;
      holds?: RollSummary['holds'];
      marker: string | null;
      code?: string;
      count: number;
      job: string;
      order?: string;
      customer?: string;
    }
  | (ActionRecord & Positioned)
  | (BlockNotice & Positioned)
  | Resolution
  | Proof
  | ({ type: 'roll-closed' | 'roll-amended'; roll: number } & PublishedVerdict)
  | { type: 'journal-replaced'; message: string }
);

/**
 * The position on the roll of the first of these codes that belongs to its run. If none does, it is the position that
 * the run has reached.
 */
function positionOf(
  context: Context,
  id: number | null | undefined,
  codes: (string | undefined)[],
): number | undefined {
  const roll = findRoll(context, id);
  if (roll === undefined) return undefined;
  for (const code of codes) {
    const { kind, number } = namedSticker(code ?? '', roll.job);
    const index = kind === 'enumerated' ? indexInRoll(roll.job, number) : -1;
    if (index >= 0) return index + 1;
  }
  return Math.min(roll.tally.next, roll.job.count);
}

export function eventOf(notice: News, context: Context): EventBody {
  if (context.lanes === undefined || notice.type === 'verdict-changed') return bodyOf(notice, context);
  if ('cause' in notice) return bodyOf(notice, laneFor(context, notice.cause));
  if (isAboutRoll(notice)) return { ...bodyOf(notice, context), ...laneOf(notice.roll.job) };
  const roll = 'roll' in notice ? notice.roll : undefined;
  const lane = laneFor(context, { roll });
  return { ...bodyOf(notice, lane), ...laneOf(findRoll(lane, roll)?.job ?? context.job) };
}

function bodyOf(notice: News, context: Context): EventBody {
  if ('cause' in notice) {
    const { roll, expected, code } = notice.cause;
    return {
      type: notice.type,
      ...publishedCause(notice.cause),
      position: positionOf(context, roll, [expected, code]),
    };
  }
  if (notice.type === 'block-opened') return { ...notice, position: positionOf(context, notice.roll, []) };
  if (notice.type === 'action' && notice.range && notice.roll !== undefined) {
    const [position, until] = notice.range.map((code) => positionOf(context, notice.roll, [code]));
    return { ...notice, position, until };
  }
  if (notice.type === 'verdict-changed') {
    const { id: roll, ...verdict } = notice.verdict;
    return { type: 'roll-amended', roll, ...verdict };
  }
  if (!isAboutRoll(notice)) return notice;
  const { id, uid, marker, job } = notice.roll;
  if (notice.type === 'roll-opened') {
    return {
      type: notice.type,
      roll: id,
      uid,
      holds: holdsOf(context.ledger, id),
      marker,
      ...(marker !== null && { code: marker }),
      count: job.count,
      job: job.name,
      ...orderOf(job),
    };
  }
  const { id: roll, ...summary } = summarise(notice.roll, context.ledger, MAX_LISTED);
  return { type: notice.type, roll, ...summary };
}

export function logEvent(log: Log, event: EventBody): void {
  if ('remedy' in event) {
    const { message, remedy, ...fields } = event;
    log.warn(`${message} ${remedy}`, fields);
  } else log.info(event.type, event);
}
