/** Tries an action on a copy of the line, so that the page can say what it will do to which roll before it is sent. */

import type { ActionName } from '../../../machines/actions/table.ts';
import { actions } from '../../../machines/actions/table.ts';
import { codeAt } from '../../../machines/job/codes.ts';
import { laneOf } from '../../../machines/job/lanes.ts';
import type { CodeRange } from '../../../machines/job/reasons.ts';
import { lanesOf } from '../../../machines/lanes/line-context.ts';
import { plan } from '../../../machines/lanes/plan.ts';
import { findEntry } from '../../../machines/ledger/ledger.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import type { Message } from '../../../machines/message.ts';
import { isMessage } from '../../../machines/message.ts';
import type { Context } from '../../../machines/roll/context.ts';
import { isAboutRoll } from '../../../machines/roll/context.ts';
import { rollsOf } from '../../../machines/roll/recent-rolls.ts';
import type { Roll } from '../../../machines/roll/roll.ts';
import { summarise } from '../../../machines/roll/summary.ts';
import { parseRequest } from '../../line/commands/requests.ts';
import { toAction } from '../../line/commands/to-action.ts';
import { Engine } from '../../line/engine.ts';
import type { Checkpoint } from '../../line/outcomes.ts';
import type { Verdict } from '../../line/state.ts';

/** A roll as a person finds it among others. */
export interface RollTag {
  id: number;
  lane?: number | undefined;
  /** Its first and last number, as it was planned. */
  range: CodeRange;
}

export interface RollEffect extends RollTag, Pick<Verdict, 'uid' | 'good' | 'count'> {
  /** Its verdict afterwards. */
  outcome: Pick<Verdict, 'status' | 'awaitingQuality' | 'holds' | 'isTakenOff'>;
  /** The action gives the roll that verdict. Otherwise the roll stays as it is, or is still running. */
  isChanged: boolean;
}

export interface Effect {
  rolls: RollEffect[];
  /** How many numbered stickers the action takes off those rolls. */
  removed: number;
}

export function tagOf({ id, job }: Roll): RollTag {
  return { id, ...laneOf(job), range: [codeAt(job, 0), codeAt(job, job.count - 1)] };
}

export const keptRollsOf = (context: Context): Roll[] => lanesOf(context).flatMap(rollsOf);

/** Also finds a roll that only the ledger still has. */
function verdictIn(context: Context, id: number): (RollSummary & RollTag) | undefined {
  const roll = keptRollsOf(context).find((kept) => kept.id === id);
  if (roll) return { ...summarise(roll, context.ledger, 0), ...tagOf(roll) };
  const verdict = findEntry(context.ledger, id)?.verdict;
  return verdict && { ...verdict, range: [verdict.firstCode ?? '–', verdict.lastCode ?? '–'] };
}

function effectOn(before: RollSummary & RollTag, after: RollSummary, action: ActionName): RollEffect {
  const { id, uid, lane, range, count } = before;
  const { status, awaitingQuality, holds, isTakenOff } = after;
  const isChanged =
    status !== before.status ||
    awaitingQuality !== before.awaitingQuality ||
    isTakenOff !== before.isTakenOff;
  // A roll that is still running counts as failed while a cut awaits its proof or a defect is open again. That is no verdict.
  const isPending = status === 'fail' && after.unread > 0 && (action === 'remove' || action === 'undo');
  const good = status === 'scrapped' || isTakenOff ? before.good : after.good;
  return {
    id,
    uid,
    lane,
    range,
    count,
    good,
    outcome: { status, awaitingQuality, holds, isTakenOff },
    isChanged: (isChanged || action === 'close-roll') && !isPending && (status !== 'open' || !!isTakenOff),
  };
}

/** Nothing is recorded. An action that brings a job cannot be tried, and has no effect on any roll. */
export function effectOf(checkpoint: Checkpoint, fields: Record<string, unknown>): Effect | Message {
  const { context } = checkpoint;
  const request = parseRequest(fields);
  if (isMessage(request)) return request;
  if (request.action === 'stop' || request.action === 'resume' || 'job' in actions[request.action].fields)
    return { rolls: [], removed: 0 };
  const action = toAction(request, { source: 'trial', why: request.reason }, context);
  if (isMessage(action)) return action;
  const step = plan(context, action);
  if (isMessage(step)) return step;
  const copy = new Engine(checkpoint);
  const news = copy.send({ type: 'action', step });
  const ids = news.flatMap((notice) =>
    notice.type === 'action' ? (notice.roll ?? []) : isAboutRoll(notice) ? notice.roll.id : [],
  );
  const pairs = [...new Set(ids)]
    .sort((a, b) => a - b)
    .flatMap((id) => {
      const [before, after] = [verdictIn(context, id), verdictIn(copy.checkpoint.context, id)];
      const known = before ?? after;
      return known ? [[known, after ?? { ...known, isTakenOff: true }] as const] : [];
    });
  return {
    rolls: pairs.map(([before, after]) => effectOn(before, after, action.name)),
    removed: pairs.reduce(
      (sum, [before, after]) => sum + Math.max(0, after.removedCount - before.removedCount),
      0,
    ),
  };
}
