/** What a person can do to a roll. Each rule gives its step, or the reason why it cannot be taken. */

import { codeAt } from '../job/codes.ts';
import { fromSpans, seek } from '../job/index-set.ts';
import { planAcross } from '../lanes/lane-actions.ts';
import type { ActionName } from '../roll/action-record.ts';
import { type Context, chain, type Step, unwound } from '../roll/context.ts';
import { closeOnTrust, defect, pickDefect } from '../roll/defects.ts';
import {
  amending,
  changeRoll,
  findRoll,
  putRoll,
  rollOf,
  rollsOf,
  runningRoll,
} from '../roll/recent-rolls.ts';
import { type Defect, holesOf, isShort, type Roll, withEarlierPass } from '../roll/roll.ts';
import { endRoll, open, putAway, shortfall } from '../roll/roll-rules.ts';
import { emptyWebOrder, positionOf } from '../roll/web-order.ts';
import { acknowledge } from './acknowledge.ts';
import { type Action, recorded } from './action.ts';
import { isInForwardPass } from './forward-pass.ts';
import { startOrder } from './order.ts';
import { remove } from './remove.ts';
import { replace } from './replace.ts';
import { moveTo } from './standstill.ts';
import { findOnWeb } from './web-position.ts';

/** The web at the scanner is no longer the one on the web order. */
const newWeb: Step = {
  set: { webOrder: emptyWebOrder, winding: unwound, replacing: null, block: null, copies: null },
};

/** The latest roll has its verdict, and awaits no more stickers. */
function isOver(context: Context): boolean {
  return rollOf(context).closed && runningRoll(context) === null;
}

function accept(context: Context, action: Action<'accept'>): (() => Step) | string {
  const picked = pickDefect(context, action);
  if (typeof picked === 'string' && !action.all) return picked;
  // Defects that the list had no room for are open too.
  const isFailed = (one: Roll): boolean => one.defects > one.resolved && one.id === (action.roll ?? one.id);
  const roll = typeof picked === 'string' ? rollsOf(context).findLast(isFailed) : picked.roll;
  if (roll === undefined || roll.scrapped) return 'No defect is open.';
  const only = typeof picked === 'string' || action.all ? null : picked.defect;
  return () => excuse(context, action, roll, only);
}

function excuse(context: Context, action: Action<'accept'>, roll: Roll, only: Defect | null): Step {
  const whole = withEarlierPass(roll);
  const { job, sequence, ended } = whole;
  const end = ended ? job.count : Math.min(job.count, sequence.next + sequence.allowance);
  const acceptedMissing = fromSpans(holesOf(whole, 0, end), job.count);
  return chain(
    context,
    recorded(action, { roll: roll.id, ...(only && { defect: only.defect }) }),
    closeOnTrust(roll.id, only ? [only] : roll.open, 'accept', action.author),
    changeRoll(roll.id, (one) => ({ ...one, acceptedMissing, resolved: only ? one.resolved : one.defects })),
  );
}

/** For a web that was wound back unread. Like a read at a standstill, it proves nothing. */
function woundTo(context: Context, action: Action<'wound-to'>): Step | string {
  const { code } = action.sticker;
  const match = findOnWeb(context, action.sticker);
  if (!context.isAtRest) return 'The machine may still be moving. Wait until it stands.';
  if (match?.is !== 'recorded' || match.at >= positionOf(context.webOrder))
    return `${code} is not among the stickers that have passed the scanner.`;
  return chain(context, moveTo(context, match.at + 1), recorded(action, { code }));
}

function startRoll(context: Context, action: Action<'start-roll'>): Step | string {
  const marker = action.marker ?? null;
  const started = { marker, hasKnownStart: true, touched: true };
  const record = (now: Context): Step =>
    recorded(action, { roll: rollOf(now).id, ...(marker && { code: marker }) });
  const { roll } = context;
  if (roll === null || (roll.hasKnownStart && isOver(context)))
    return chain(context, newWeb, (now) => open(now, marker, started), record);
  if (roll.hasKnownStart) return `Roll ${roll.id} is open. Use "close-roll" or "scrap-roll" first.`;

  // The roll has begun without its marker. Now that it is known to be whole, its first stickers must be there too.
  const { job, sequence } = roll;
  const first = sequence.good > 0 ? seek(sequence.read, job.count, 0, true) : 0;
  const markerless = roll.open.filter(({ reason }) => reason === 'no-roll');
  const { scan, code } = markerless[0] ?? {};
  const expected = codeAt(job, 0);
  return chain(
    context,
    changeRoll(roll.id, (one) => ({ ...one, ...started })),
    record,
    closeOnTrust(roll.id, markerless, 'start-roll', action.author),
    (now) =>
      first === 0
        ? {}
        : defect(now, rollOf(now), {
            reason: 'gap',
            ...(scan && { scan, code }),
            expected,
            range: [expected, codeAt(job, first - 1)],
          }),
  );
}

function closeRoll(context: Context, action: Action<'close-roll'>): Step | string {
  const { roll } = context;
  if (roll === null || isOver(context)) return 'No roll is open.';
  const lacksEnd = roll.job.endMarker === 'required';
  const lack = isShort(roll) ? shortfall(roll) : lacksEnd && ({ reason: 'no-end-marker' } as const);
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

function scrapRoll(context: Context, action: Action<'scrap-roll'>): Step | string {
  const ofHalt = context.causes.find(
    (cause) => cause.defect !== undefined && !findRoll(context, cause.roll)?.scrapped,
  )?.roll;
  const roll = findRoll(context, action.roll ?? ofHalt ?? rollsOf(context).at(-1)?.id);
  if (roll === undefined && action.roll === undefined) return 'There is no roll.';
  if (roll === undefined)
    return `Roll ${action.roll} is not within reach: only the latest rolls can be changed.`;
  if (roll.scrapped) return `Roll ${roll.id} has been scrapped already.`;
  return chain(
    context,
    recorded(action, { roll: roll.id }),
    changeRoll(roll.id, (one) => ({ ...one, scrapped: true, open: [], closedDefects: [] })),
    roll === context.roll ? (now) => chain(now, endRoll, newWeb) : {},
  );
}

function qualityResult(context: Context, action: Action<'quality-result'>): Step | string {
  const { samples } = context;
  const waiting =
    samples.length > 0 ? `These do: ${samples.map(({ block }) => block).join(', ')}.` : 'None does.';
  const sample = samples.findLast(({ block }) => block === (action.block ?? block));
  if (sample === undefined)
    return action.block
      ? `Block ${action.block} awaits no result. ${waiting}`
      : 'No QC block awaits a result.';
  const { block } = sample;
  const roll = findRoll(context, sample.roll) ?? null;
  const { why } = action.author;
  const failure = { reason: 'quality-failed', block, ...(why && { detail: why }) } as const;
  const answered = roll && { ...roll, pendingBlocks: roll.pendingBlocks - 1 };
  return chain(
    context,
    { set: { samples: samples.filter((other) => other !== sample) } },
    recorded(action, { block, result: action.result, ...(roll && { roll: roll.id }) }),
    answered ? putRoll(context, answered) : {},
    (now) => (action.result === 'fail' ? defect(now, roll?.scrapped ? null : answered, failure) : {}),
  );
}

function selectJob(context: Context, action: Action<'select-job'>): Step {
  const { job } = action;
  return chain(context, putAway, { set: { job, waste: 0 } }, recorded(action, { job: job.name }));
}

/** For an action after which another web is threaded. */
function betweenRolls<Given extends Action>(
  what: string,
  rule: (context: Context, action: Given) => Step | string,
) {
  return (context: Context, action: Given): Step | string => {
    if (context.roll !== null && !isOver(context))
      return `Roll ${context.roll.id} is open, and ${what} between rolls. Finish it, or use "close-roll".`;
    const step = action.isAcross ? putAway(context) : rule(context, action);
    return typeof step === 'string' ? step : chain(context, step, newWeb);
  };
}

interface Row<Name extends ActionName> {
  /** A step that is costly to work out is given as a function, since the page only asks whether there is one. */
  rule(context: Context, action: Action<Name>): Step | (() => Step) | string;
  /** It is work on the web, or takes time, so the line must be held. */
  needsHalt: boolean;
  /** It is about whole rolls, and so must wait while a pass has only a part of them. */
  endsPass?: true;
}

const table: { [Name in ActionName]: Row<Name> } = {
  replace: { rule: replace, needsHalt: true },
  remove: { rule: remove, needsHalt: true },
  accept: { rule: accept, needsHalt: false },
  'wound-to': { rule: woundTo, needsHalt: true },
  'start-roll': { rule: startRoll, needsHalt: false, endsPass: true },
  'close-roll': { rule: closeRoll, needsHalt: true, endsPass: true },
  'scrap-roll': { rule: scrapRoll, needsHalt: true, endsPass: true },
  'quality-result': { rule: qualityResult, needsHalt: false },
  'select-job': { rule: betweenRolls('a job is chosen', selectJob), needsHalt: true, endsPass: true },
  'start-order': { rule: betweenRolls('an order is started', startOrder), needsHalt: false, endsPass: true },
  acknowledge: { rule: acknowledge, needsHalt: false },
};

function ruleOn<Name extends ActionName>(
  context: Context,
  action: Action<Name>,
): ReturnType<Row<Name>['rule']> {
  const { rule, needsHalt, endsPass }: Row<Name> = table[action.name];
  if (needsHalt && context.causes.length === 0) return `Stop the line before "${action.name}".`;
  if (endsPass && isInForwardPass(context))
    return 'Stickers that were wound back are being read again. Wait until that is done, or the machine stands.';
  return rule(context, action);
}

function planForLane(context: Context, action: Action): Step | string {
  const step = ruleOn(context, action);
  return typeof step === 'string' ? step : amending(context, typeof step === 'function' ? step() : step);
}

function isAboutLanes(context: Context, action: Action): boolean {
  return (context.lanes ?? action.lane ?? ('job' in action ? action.job.lanes : undefined)) !== undefined;
}

/** Why an action cannot be taken now, or null if it can. */
export function refusalOf(context: Context, action: Action): string | null {
  const outcome = isAboutLanes(context, action) ? plan(context, action) : ruleOn(context, action);
  return typeof outcome === 'string' ? outcome : null;
}

/** What an action would do, or why it cannot be taken. */
export function plan(context: Context, action: Action): Step | string {
  return isAboutLanes(context, action)
    ? planAcross(context, action, planForLane)
    : planForLane(context, action);
}
