/** Works out what an action would do to the whole line, whether that has lanes or not. */
import { isMessage, type Message } from '../message.ts';
import type { Action } from '../rework/action.ts';
import { applyRule, planForLane } from '../rework/action-rules.ts';
import type { Context, Step } from '../roll/context.ts';
import { planAcross } from './lane-actions.ts';

/** Whether the line has lanes, or the action names one, or it brings a job that has them. */
function isAboutLanes(context: Context, action: Action): boolean {
  return (context.lanes ?? action.lane ?? ('job' in action ? action.job.lanes : undefined)) !== undefined;
}

/** Why an action cannot be taken now, or null if it can. */
export function refusalOf(context: Context, action: Action): Message | null {
  const outcome = isAboutLanes(context, action) ? plan(context, action) : applyRule(context, action);
  return isMessage(outcome) ? outcome : null;
}

/** Why the line cannot take another job now, whichever job that is, or null if it can. */
export function jobChangeRefusal(context: Context): Message | null {
  return refusalOf(context, { name: 'select-job', author: { source: 'trial' }, job: context.job });
}

/** What an action would do, or why it cannot be taken. */
export function plan(context: Context, action: Action): Step | Message {
  return isAboutLanes(context, action)
    ? planAcross(context, action, planForLane)
    : planForLane(context, action);
}
