/**
 * The rule of each action in `../actions/table.ts`, and the way from an action to its step. A rule sees a single lane.
 * It returns the step that the action takes, or the message that says why it is refused.
 */

import { type ActionName, actions } from '../actions/table.ts';
import { codeAt } from '../job/codes.ts';
import { seek } from '../job/index-set.ts';
import { type Job, withOrder } from '../job/job.ts';
import { laneJobsOf } from '../job/lanes.ts';
import type { Cause } from '../job/reasons.ts';
import { isMessage, type Message, message, verbatim } from '../message.ts';
import { type Context, chain, type Step } from '../roll/context.ts';
import { defect, letStand } from '../roll/defects.ts';
import { amending, changeRoll, findRoll, putRoll, rollOf, runningRoll } from '../roll/recent-rolls.ts';
import { loseRestOfOrder } from '../roll/restored.ts';
import { isShort, isUnbegun } from '../roll/roll.ts';
import { endRoll, open, putAway, shortfall } from '../roll/roll-rules.ts';
import { newWeb, recount } from '../roll/seen.ts';
import { positionOf } from '../roll/web-order.ts';
import { noDoubt } from '../roll/winding.ts';
import { withdrawSpare, withdrawUnbegun } from '../roll/withdraw.ts';
import { isBelieved, withEvidence } from '../winding/evidence.ts';
import { findNamed, findOnWeb } from '../winding/find-on-web.ts';
import { isInForwardPass } from '../winding/forward-pass.ts';
import { followsOn } from '../winding/overrun.ts';
import { moveTo } from '../winding/standstill.ts';
import { areLikelyStrays, recordStrays, wereStrays } from '../winding/strays.ts';
import { accept } from './accept.ts';
import { acknowledge } from './acknowledge.ts';
import { type Action, recorded } from './action.ts';
import { orderOf, startOrder } from './order.ts';
import { remove } from './remove.ts';
import { replace } from './replace.ts';
import { scrapRoll } from './scrap.ts';
import { settle } from './settle.ts';
import { takeOff } from './take-off.ts';
import { noteForUndo, undo } from './undo.ts';

/**
 * A rule may return a function in place of a step that takes long to work out. The page only asks whether an action
 * would be refused, and then the function is never called.
 */
type Outcome = Step | (() => Step) | Message;

type Rule<Name extends ActionName> = (context: Context, action: Action<Name>) => Outcome;

const rules: { [Name in ActionName]: Rule<Name> } = {
  replace,
  remove,
  undo,
  accept,
  'wound-to': woundTo,
  'start-roll': startRoll,
  'close-roll': closeRoll,
  'scrap-roll': scrapRoll,
  'take-off': takeOff,
  settle,
  'quality-result': qualityResult,
  'select-job': betweenRolls('refusal.jobWhileRollOpen', selectJob),
  'start-order': betweenRolls('order.rollIsOpen', startOrder),
  acknowledge,
};

/** Whether the latest roll has its verdict and awaits no more stickers. */
function isRollOver(context: Context): boolean {
  return rollOf(context).closed && runningRoll(context) === null;
}

/** A person says how far the web was wound back while the scanner read nothing. That proves nothing about the stickers. */
function woundTo(context: Context, action: Action<'wound-to'>): Step | Message {
  const { code } = action.code;
  const match = (context.job.continues ? findNamed : findOnWeb)(context, action.code);
  // While the line is asking which reel this is, it has not followed the web, so the place may also lie ahead.
  const isAsked = context.winding.doubted.length > 0;
  if (match?.is !== 'recorded' || (match.at >= positionOf(context.webOrder) && !isAsked))
    return message('refusal.notPassed', { code });
  const { roll } = match.stretch;
  // A position that would be believed anyway says nothing about the rest of the roll.
  const named = findRoll(context, roll);
  const answer = { winding: { ...context.winding, ...noDoubt, suspects: [] } };
  const needsEvidence = named && !isBelieved({ ...context, ...answer }, named, match.at);
  return chain(
    context,
    wereStrays(context, action.code) ? recordStrays : { set: answer },
    { set: { overrun: [] } },
    (now) => moveTo(now, match.at + 1),
    (now) => (needsEvidence ? withEvidence(now, named.id) : {}),
    recorded(action, { code, ...(roll !== null && { roll }) }),
  );
}

const isMarkerless = ({ reason }: Cause): boolean => reason === 'no-roll';

function startRoll(context: Context, action: Action<'start-roll'>): Step | Message {
  const marker = action.marker ?? null;
  const started = { marker, hasKnownStart: true };
  const record = (now: Context): Step =>
    recorded(action, { roll: rollOf(now).id, ...(marker && { code: marker }) });
  const vouch = (now: Context): Step => {
    const { id, open } = rollOf(now);
    return letStand(id, open.filter(isMarkerless), 'start-roll', action.author)(now);
  };
  const { roll } = context;
  if (roll === null || (roll.hasKnownStart && isRollOver(context)))
    return chain(context, newWeb, (now) => open(now, marker, started), record, vouch);
  if (roll.hasKnownStart) return message('refusal.rollIsOpen', { roll: roll.id });

  // The roll has begun without its marker, and the person says that it is a whole roll. So if its first read was
  // NN0004, then NN0001 to NN0003 are missing.
  const { job, tally } = roll;
  const firstRead = tally.good > 0 ? seek(tally.read, job.count, 0, true) : 0;
  const { scan, code } = roll.open.find(isMarkerless) ?? {};
  const expected = codeAt(job, 0);
  return chain(
    context,
    changeRoll(roll.id, (current) => ({ ...current, ...started })),
    record,
    vouch,
    recount(roll.id),
    (now) =>
      firstRead === 0
        ? {}
        : defect(now, rollOf(now), {
            reason: 'gap',
            ...(scan && { scan, code }),
            expected,
            range: [expected, codeAt(job, firstRead - 1)],
          }),
  );
}

function closeRoll(context: Context, action: Action<'close-roll'>): Step | Message {
  const { roll, spare } = context;
  if (spare) return chain(context, recorded(action, { roll: spare.id }), withdrawSpare);
  if (roll === null || isRollOver(context)) return message('refusal.noOpenRoll');
  const lacksEnd = roll.job.endMarker === 'required';
  const lack = isShort(roll) ? shortfall(context, roll) : lacksEnd && ({ reason: 'no-end-marker' } as const);
  const step = chain(
    context,
    recorded(action, { roll: roll.id }),
    lack ? defect(context, roll, lack) : {},
    endRoll,
    newWeb,
  );
  // The person who closes the roll knows what it lacks, so nothing here needs a stop.
  return { ...step, halts: [] };
}

function qualityResult(context: Context, action: Action<'quality-result'>): Step | Message {
  const { samples } = context;
  const sample = samples.findLast(({ block }) => block === (action.block ?? block));
  if (sample === undefined) {
    const waiting = samples.map(({ block }) => block).join(', ');
    return action.block
      ? message('refusal.blockNotWaiting', { block: action.block, waiting })
      : message('refusal.noBlockWaiting');
  }
  const { block } = sample;
  const roll = findRoll(context, sample.roll) ?? null;
  const { why } = action.author;
  const failure = { reason: 'quality-failed', block, ...(why && { detail: verbatim(why) }) } as const;
  const answered = roll && { ...roll, pendingBlocks: roll.pendingBlocks - 1 };
  return chain(
    context,
    { set: { samples: samples.filter((other) => other !== sample) } },
    recorded(action, { block, result: action.result, ...(roll && { roll: roll.id }) }),
    answered ? putRoll(context, answered) : {},
    (now) => (action.result === 'fail' ? defect(now, roll?.scrapped ? null : answered, failure) : {}),
  );
}

function selectJob(_: Context, action: Action<'select-job'>): Step {
  const { job } = action;
  return { set: { job, waste: 0 }, ...recorded(action, { job: job.name }) };
}

/** The job that a lane has after the action. */
function nextJobOf(context: Context, action: Action<'select-job' | 'start-order'>): Job {
  const jobs = laneJobsOf(
    action.name === 'start-order' ? withOrder(action.job, orderOf(action)) : action.job,
  );
  return jobs[(context.job.lane ?? 1) - 1] ?? action.job;
}

/**
 * Wraps the rule of an action that changes the job, so that it is refused while a roll is open. Another web is threaded
 * afterwards, unless the next order begins where this one ends.
 */
function betweenRolls<Given extends Action<'select-job' | 'start-order'>>(
  refusal: 'refusal.jobWhileRollOpen' | 'order.rollIsOpen',
  rule: (context: Context, action: Given) => Step | Message,
) {
  return (context: Context, action: Given): Step | Message => {
    if (context.roll !== null && !isRollOver(context) && !isUnbegun(context.roll))
      return message(refusal, { roll: context.roll.id });
    // One lane only puts its roll away. The job is then changed once, for the whole line.
    const next = nextJobOf(context, action);
    const ending = chain(
      context,
      areLikelyStrays(context) ? recordStrays : {},
      withdrawUnbegun,
      putAway,
      (now) => loseRestOfOrder(now, next),
    );
    const begun = action.isAcross ? {} : rule({ ...context, ...ending.set }, action);
    const step = isMessage(begun) ? begun : chain(context, ending, begun);
    return isMessage(step) || followsOn(context, next) ? step : chain(context, step, newWeb);
  };
}

/** Checks what the action's row demands of the line, and then applies its rule. */
export function applyRule<Name extends ActionName>(context: Context, action: Action<Name>): Outcome {
  const { needsStop, needsRest, waitsForForwardPass } = actions[action.name];
  if (needsStop && context.causes.length === 0) return message('refusal.stopFirst', { action: action.name });
  if (needsRest && !context.isAtRest) return message('refusal.stillMoving');
  if (waitsForForwardPass && isInForwardPass(context)) return message('refusal.beingReread');
  const rule: Rule<Name> = rules[action.name];
  return rule(context, action);
}

/** The roll that the web must have been wound back into, for a person to take this action. */
export function rollWoundInto({ name }: Action, { notices }: Step): number | undefined {
  return actions[name].showsWinding && notices?.find((notice) => notice.type === 'action')?.roll;
}

/** Notes on the stop that its question about the reel has been answered. */
function answered({ causes }: Context, { name }: Action): Step {
  if ((name !== 'wound-to' && name !== 'take-off') || !causes.some(({ reel }) => reel)) return {};
  return {
    set: {
      causes: causes.map((cause) =>
        cause.reel === 'uncertain' || (cause.reel && name === 'take-off')
          ? { ...cause, answer: name }
          : cause,
      ),
    },
  };
}

export function planForLane(context: Context, action: Action): Step | Message {
  const outcome = applyRule(context, action);
  if (isMessage(outcome)) return outcome;
  const step = amending(context, typeof outcome === 'function' ? outcome() : outcome);
  const roll = rollWoundInto(action, step);
  return chain(
    context,
    step,
    noteForUndo(context, action, step),
    (now) => (roll === undefined ? {} : withEvidence(now, roll)),
    (now) => answered(now, action),
  );
}
