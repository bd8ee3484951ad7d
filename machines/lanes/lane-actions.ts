/** Which lanes a person's action is for. Each of them takes it by the rules of a single roll. */
import { formatCode } from '../job/codes.ts';
import { indexInRoll, type Job, numberAt, withOrder } from '../job/job.ts';
import { laneJobsOf, totalProblem } from '../job/lanes.ts';
import type { Sticker } from '../job/sticker.ts';
import { unacknowledgedRolls } from '../rework/acknowledge.ts';
import { type Action, recorded } from '../rework/action.ts';
import { rangeOfOrder, startOrder } from '../rework/order.ts';
import { placesToCut } from '../rework/remove.ts';
import type { Context, Notice, Step } from '../roll/context.ts';
import { openDefects } from '../roll/defects.ts';
import { findRoll } from '../roll/recent-rolls.ts';
import type { Defect } from '../roll/roll.ts';
import { currentOf, positionOf, windTo } from '../roll/web-order.ts';
import { ownerOf } from './assign.ts';
import { laneFor, lanesOf, lineContextOf, regrouped, rollBeside, sharedOf } from './line-context.ts';

export type Planner = (context: Context, action: Action) => Step | string;

/** The lanes that take an action, each with the action as it is meant there. */
interface Shares {
  parts: [lane: Context, action: Action][];
  /** It is enough that one of them can take it. */
  isLenient?: boolean;
}

const only = (lane: Context, action: Action): Shares => ({ parts: [[lane, action]] });

const all = (lanes: readonly Context[], action: Action): Shares => ({
  parts: lanes.map((lane) => [lane, action]),
  isLenient: true,
});

/** The line's first open defect of this halt that nobody has seen to, else the latest. If it is of a whole row, each lane's. */
function defectsAtHand(context: Context): Defect[] {
  const open = lanesOf(context)
    .flatMap(openDefects)
    .map(({ defect }) => defect)
    .sort((one, other) => one.defect - other.defect);
  const ofHalt = open.filter(({ defect }) => context.causes.some((cause) => cause.defect === defect));
  const picked = ofHalt.find(({ repair }) => repair?.author === undefined) ?? ofHalt[0] ?? open.at(-1);
  if (picked === undefined) return [];
  const isAlike = ({ scan, reason }: Defect): boolean => scan === picked.scan && reason === picked.reason;
  const inRow = lanesOf(context).flatMap(
    ({ job }) => open.find((one) => one.lane === job.lane && isAlike(one)) ?? [],
  );
  return inRow.length === lanesOf(context).length ? inRow : [picked];
}

function stickerAt(job: Job, index: number, like: Sticker): Sticker {
  const number = numberAt(job, index);
  return { ...like, number, code: formatCode(job, 'enumerated', number) };
}

/** A cut goes across the web. Its two ends may be named in any lane. */
function splice(context: Context, action: Action<'remove'>, range: [Sticker, Sticker]): Shares | string {
  const lanes = lanesOf(context);
  const named =
    action.roll === undefined ? undefined : findRoll(laneFor(context, { roll: action.roll }), action.roll);
  const ends = range.map((sticker) => {
    const cuts = lanes.map((lane) => {
      const roll = named ? (rollBeside(lane, named)?.id ?? 0) : action.roll;
      return placesToCut(lane, { ...action, roll }, [sticker, sticker]);
    });
    return cuts.find((cut) => cut !== null);
  });
  const [from, to] = ends;
  const isOneSet = from && to && rollBeside(laneFor(context, { roll: to.roll.id }), from.roll) === to.roll;
  if (!isOneSet)
    return `No roll within reach has ${range.map(({ code }) => code).join(' and ')}. Give two codes of one roll's run.`;
  const parts = lanes.flatMap((lane): Shares['parts'] => {
    const roll = rollBeside(lane, from.roll);
    if (roll === undefined || roll.scrapped) return [];
    const end = (index: number): Sticker =>
      stickerAt(roll.job, Math.min(index, roll.job.count - 1), range[0]);
    return [[lane, { ...action, roll: roll.id, range: [end(from.span[0]), end(to.span[0])] }]];
  });
  const isGone = parts.every(
    ([lane, own]) => own.name === 'remove' && own.range && placesToCut(lane, own, own.range)?.isGone,
  );
  return { parts: isGone ? parts : parts.map(([lane, own]) => [lane, { ...own, isAcross: true }]) };
}

function sharesOf(context: Context, action: Action): Shares | string {
  const lanes = lanesOf(context);
  const { lane, roll, defect } = { roll: undefined, defect: undefined, ...action };
  if (action.name === 'remove' && action.range) return splice(context, action, action.range);
  const ofDefect = lanes.find((one) => openDefects(one).some((open) => open.defect.defect === defect));
  if (defect !== undefined && !ofDefect) {
    const listed = lanes.flatMap(openDefects).map((open) => open.defect.defect);
    return `Defect ${defect} is not open. ${listed.length > 0 ? `These are: ${listed.slice(0, 20).join(', ')}.` : 'None is.'}`;
  }
  const owner = ofDefect ?? lanes.find((one) => findRoll(one, roll));
  if (owner && lane !== undefined && owner.job.lane !== lane)
    return `That is in lane ${owner.job.lane}, and not in lane ${lane}.`;
  const named = owner ?? lanes[(lane ?? 0) - 1];
  if (named) return only(named, action);

  switch (action.name) {
    case 'accept':
    case 'replace':
    case 'remove': {
      const defects = defectsAtHand(context);
      if (defects.length === 0 || roll !== undefined || ('all' in action && action.all))
        return all(lanes, action);
      return { parts: defects.map((one) => [laneFor(context, one), { ...action, defect: one.defect }]) };
    }
    case 'scrap-roll': {
      const defects = defectsAtHand(context).filter((one) =>
        context.causes.some((cause) => cause.defect === one.defect),
      );
      if (defects.length === 0 || roll !== undefined) return all(lanes, action);
      return { parts: defects.map((one) => [laneFor(context, one), { ...action, roll: one.roll }]) };
    }
    case 'quality-result': {
      const latest = Math.max(0, ...lanes.flatMap(({ samples }) => samples.map(({ block }) => block)));
      return all(lanes, { ...action, block: action.block ?? (latest || undefined) });
    }
    case 'acknowledge': {
      const [oldest] = lanes.flatMap(unacknowledgedRolls).sort((one, other) => one.id - other.id);
      return oldest && roll === undefined
        ? only(laneFor(context, { roll: oldest.id }), action)
        : all(lanes, action);
    }
    default:
      return all(lanes, action);
  }
}

/** The code may be any lane's. Every other lane goes back to the same row, and only the first is put on record. */
function woundTo(context: Context, action: Action<'wound-to'>, plan: Planner): Step | string {
  const lanes = lanesOf(context);
  const { sticker } = action;
  const owner = lanes[sticker.kind === 'enumerated' ? ownerOf(lanes, sticker.number) : -1];
  const own = owner ?? lanes.find((lane) => typeof plan(lane, action) !== 'string') ?? context;
  const step = plan(own, action);
  if (typeof step === 'string') return step;
  const webOrder = step.set?.webOrder ?? own.webOrder;
  const roll = findRoll(own, currentOf(webOrder)?.roll);
  const index = roll && sticker.kind === 'enumerated' ? indexInRoll(roll.job, sticker.number) : -1;
  const back = positionOf(own.webOrder) - positionOf(webOrder);
  const steps = lanes.map((lane): Step => {
    if (lane === own) return step;
    const beside = roll && index >= 0 ? rollBeside(lane, roll) : undefined;
    const same = plan(lane, { ...action, sticker: beside ? stickerAt(beside.job, index, sticker) : sticker });
    if (typeof same !== 'string') return { ...same, notices: [] };
    const wound = windTo(lane.webOrder, Math.max(0, positionOf(lane.webOrder) - back));
    return {
      set: { webOrder: wound, winding: { ...lane.winding, isWound: true, isLoose: true, leaptFrom: null } },
    };
  });
  return { lanes: steps };
}

/** A job or an order is for the whole line, which may have other lanes afterwards. */
function changeJob(
  context: Context,
  action: Action<'select-job' | 'start-order'>,
  plan: Planner,
): Step | string {
  const isOrder = action.name === 'start-order';
  const notices: Notice[] = [];
  let shared = sharedOf(context);
  const emptied = [];
  for (const lane of lanesOf(context)) {
    const own = { ...lane, ...shared };
    const step = plan(own, {
      name: action.name,
      author: action.author,
      job: lane.job,
      isAcross: true,
    } as Action);
    if (typeof step === 'string') return step;
    notices.push(...(step.notices ?? []));
    emptied.push({ phase: 'awaitingNewRoll', context: { ...own, ...step.set } } as const);
    shared = sharedOf({ ...own, ...step.set });
  }
  const job = isOrder ? withOrder(action.job, { ...action.order, afterRoll: shared.lastRollId }) : action.job;
  const problem = totalProblem(job);
  if (problem !== null) return problem;
  const line = regrouped(lineContextOf(context.job, emptied, shared), job);
  if (!isOrder)
    return { line, notices: [...notices, ...(recorded(action, { job: job.name }).notices ?? [])] };

  let { numbering } = line;
  for (const own of laneJobsOf(job)) {
    const order = own.order ?? action.order;
    const step = startOrder({ ...line, numbering }, { ...action, job: own, order });
    if (typeof step === 'string') return step;
    numbering = step.set?.numbering ?? numbering;
  }
  const { name: order, customer, total } = action.order;
  const record = recorded(action, { job: job.name, order, customer, total, range: rangeOfOrder(job) });
  return { line: regrouped({ ...line, numbering }, job), notices: [...notices, ...(record.notices ?? [])] };
}

/** What an action would do on a line that has lanes, or is to have them. */
export function planAcross(context: Context, action: Action, plan: Planner): Step | string {
  const lanes = lanesOf(context);
  if (action.lane !== undefined && (context.lanes === undefined || action.lane > lanes.length))
    return context.lanes
      ? `The job has only ${lanes.length} lanes.`
      : 'The job has no lanes. Leave "lane" out.';
  if (action.name === 'select-job' || action.name === 'start-order') return changeJob(context, action, plan);
  if (action.name === 'wound-to') return woundTo(context, action, plan);
  const shares = sharesOf(context, action);
  if (typeof shares === 'string') return shares;
  const steps: Step[] = lanes.map(() => ({}));
  const refusals: string[] = [];
  let shared = sharedOf(context);
  for (const [lane, own] of shares.parts) {
    const step = plan({ ...lane, ...shared }, own);
    if (typeof step === 'string') refusals.push(step);
    else {
      steps[lanes.indexOf(lane)] = step;
      shared = sharedOf({ ...shared, ...step.set });
    }
  }
  const isRefused = shares.isLenient ? refusals.length === shares.parts.length : refusals.length > 0;
  return isRefused
    ? (refusals[0] ?? 'There is no roll.')
    : { lanes: steps, halts: steps.flatMap(({ halts }) => halts ?? []) };
}
