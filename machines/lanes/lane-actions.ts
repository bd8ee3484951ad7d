/**
 * Works out which lanes a person's action is for, by the `lanes` of its row in the table of actions. Each of those lanes
 * then takes it by the rules of a single roll.
 */

import { type ActionNameWith, type ActionTraits, actions } from '../actions/table.ts';
import { formatCode } from '../job/codes.ts';
import { indexInRoll, type Job, numberAt, withOrder } from '../job/job.ts';
import { laneJobsOf, totalProblem } from '../job/lanes.ts';
import type { Sticker } from '../job/sticker.ts';
import { isMessage, type Message, message } from '../message.ts';
import { unacknowledgedRolls } from '../rework/acknowledge.ts';
import { type Action, recorded } from '../rework/action.ts';
import { rollWoundInto } from '../rework/action-rules.ts';
import { orderOf, recordedOrder, startOrderOf } from '../rework/order.ts';
import { cutBetween, endsOfCut } from '../rework/remove.ts';
import { claimOn } from '../roll/claims.ts';
import type { Context, Notice, Step } from '../roll/context.ts';
import { chain } from '../roll/context.ts';
import { openDefects } from '../roll/defects.ts';
import { findRoll, rollsOf } from '../roll/recent-rolls.ts';
import type { Defect } from '../roll/roll.ts';
import { currentOf, positionOf, windTo } from '../roll/web-order.ts';
import { withEvidence } from '../winding/evidence.ts';
import { followsOn } from '../winding/overrun.ts';
import { ownerOf } from './assign.ts';
import {
  laneFor,
  lanesOf,
  lineContextOf,
  regrouped,
  rollBeside,
  sharedOf,
  withNextJob,
} from './line-context.ts';

/** Plans an action for a single lane. */
type Planner = (lane: Context, action: Action) => Step | Message;

type ActionFor<Lanes extends ActionTraits['lanes']> = Action<ActionNameWith<{ lanes: Lanes }>>;

/** A refusal lists at most this many open defects. */
const MAX_LISTED_DEFECTS = 20;

function isFor<Lanes extends ActionTraits['lanes']>(
  lanes: Lanes,
  action: Action,
): action is Extract<Action, { name: ActionNameWith<{ lanes: Lanes }> }> {
  return actions[action.name].lanes === lanes;
}

/** The lanes that take an action, each with the action as it is meant there. */
interface Shares {
  parts: [lane: Context, action: Action][];
  /** It is enough that one of the lanes can take it. Otherwise a refusal in any lane refuses the whole action. */
  isLenient?: boolean;
}

const oneLane = (lane: Context, action: Action): Shares => ({ parts: [[lane, action]] });

const everyLane = (lanes: readonly Context[], action: Action): Shares => ({
  parts: lanes.map((lane) => [lane, action]),
  isLenient: true,
});

/**
 * The defect that an action means if it names none: the first of this stop for which nobody has claimed a repair, or
 * else the first of this stop, or else the latest. If the same row showed it in every lane, all of those are meant.
 */
function defectsAtHand(context: Context): Defect[] {
  const open = lanesOf(context)
    .flatMap(openDefects)
    .map(({ roll, defect }) => ({ ...defect, isClaimed: claimOn(roll, defect) !== undefined }))
    .sort((a, b) => a.defect - b.defect);
  const ofStop = open.filter(({ defect }) => context.causes.some((cause) => cause.defect === defect));
  const picked = ofStop.find(({ isClaimed }) => !isClaimed) ?? ofStop[0] ?? open.at(-1);
  if (picked === undefined) return [];
  const isAlike = ({ scan, reason }: Defect): boolean => scan === picked.scan && reason === picked.reason;
  const inRow = lanesOf(context).flatMap(
    ({ job }) => open.find((defect) => defect.lane === job.lane && isAlike(defect)) ?? [],
  );
  return inRow.length === lanesOf(context).length ? inRow : [picked];
}

/** The numbered sticker at an index of the job's run. All else about it is copied from `like`. */
function stickerAt(job: Job, index: number, like: Sticker): Sticker {
  const number = numberAt(job, index);
  return { ...like, number, code: formatCode(job, 'enumerated', number) };
}

/** A cut goes through every lane at the same indexes. Each of its two ends may be named by the code of any lane. */
function sharesOfCut(context: Context, action: Action<'remove'>, ends: [Sticker, Sticker]): Shares | Message {
  const lanes = lanesOf(context);
  const named =
    action.roll === undefined ? undefined : findRoll(laneFor(context, { roll: action.roll }), action.roll);
  const [from, to] = ends.map((sticker) => {
    const cuts = lanes.map((lane) => {
      const roll = named ? (rollBeside(lane, named)?.id ?? 0) : action.roll;
      return cutBetween(lane, [sticker, sticker], roll);
    });
    return cuts.find((cut) => cut !== null);
  });
  const areSideBySide =
    from && to && rollBeside(laneFor(context, { roll: to.roll.id }), from.roll) === to.roll;
  if (!areSideBySide) return message('refusal.notOnOneRoll', { first: ends[0].code, last: ends[1].code });
  const cuts = lanes.flatMap((lane) => {
    const roll = rollBeside(lane, from.roll);
    if (roll === undefined || roll.scrapped) return [];
    const endAt = (index: number): Sticker =>
      stickerAt(roll.job, Math.min(index, roll.job.count - 1), ends[0]);
    return { lane, cut: { roll: roll.id, from: endAt(from.span[0]), to: endAt(to.span[0]) } };
  });
  // If no lane has any of these stickers left, each lane's rule is left to refuse the cut.
  const isGone = cuts.every(({ lane, cut }) => cutBetween(lane, [cut.from, cut.to], cut.roll)?.isGone);
  return {
    parts: cuts.map(({ lane, cut }) => [lane, { ...action, ...cut, ...(!isGone && { isAcross: true }) }]),
  };
}

function sharesOf(context: Context, action: Action): Shares | Message {
  const ends = action.name === 'remove' && endsOfCut(action);
  if (ends) return sharesOfCut(context, action, ends);
  const lanes = lanesOf(context);
  const { lane, roll, defect, uid } = { roll: undefined, defect: undefined, uid: undefined, ...action };
  const ofDefect = lanes.find((each) => openDefects(each).some((open) => open.defect.defect === defect));
  if (defect !== undefined && !ofDefect) {
    const open = lanes.flatMap(openDefects).map((other) => other.defect.defect);
    return message('defect.notOpen', { defect, open: open.slice(0, MAX_LISTED_DEFECTS).join(', ') });
  }
  const owner =
    ofDefect ?? lanes.find((each) => rollsOf(each).some((kept) => kept.id === roll || kept.uid === uid));
  if (owner && lane !== undefined && owner.job.lane !== lane)
    return message('refusal.otherLane', { lane: owner.job.lane, named: lane });
  const named = owner ?? lanes[(lane ?? 0) - 1];
  if (named) return oneLane(named, action);
  // No lane has the roll that is named, so the rule is left to say that.
  if (roll !== undefined) return everyLane(lanes, action);
  return defaultShares(context, action) ?? everyLane(lanes, action);
}

/** The lanes for an action that names no lane, defect or roll. Null if nothing singles out a lane. */
function defaultShares(context: Context, action: Action): Shares | null {
  const lanes = lanesOf(context);
  // The overrun lies across all the lanes.
  if (action.name === 'remove' && context.overrun.length > 0)
    return oneLane(laneFor(context, { lane: 1 }), action);
  if (isFor('defectAtHand', action)) {
    const defects = defectsAtHand(context);
    if (defects.length === 0 || ('all' in action && action.all)) return null;
    return { parts: defects.map((open) => [laneFor(context, open), { ...action, defect: open.defect }]) };
  }
  if (isFor('rollAtHand', action)) {
    const defects = defectsAtHand(context).filter(({ defect }) =>
      context.causes.some((cause) => cause.defect === defect),
    );
    if (defects.length === 0) return null;
    return { parts: defects.map((open) => [laneFor(context, open), { ...action, roll: open.roll }]) };
  }
  if (isFor('latestBlock', action)) {
    const latest = Math.max(0, ...lanes.flatMap(({ samples }) => samples.map(({ block }) => block)));
    return everyLane(lanes, { ...action, block: action.block ?? (latest || undefined) });
  }
  if (isFor('oldestFailedRoll', action)) {
    const [oldest] = lanes.flatMap(unacknowledgedRolls).sort((a, b) => a.id - b.id);
    return oldest ? oneLane(laneFor(context, { roll: oldest.id }), action) : null;
  }
  return null;
}

/** The code may be any lane's. Every other lane goes back to the same row, and the action is recorded only once. */
function windToRow(context: Context, action: ActionFor<'sameRow'>, plan: Planner): Step | Message {
  const lanes = lanesOf(context);
  const sticker = action.code;
  const owner = lanes[sticker.kind === 'enumerated' ? ownerOf(lanes, sticker.number) : -1];
  const named = owner ?? lanes.find((lane) => !isMessage(plan(lane, action))) ?? context;
  const step = plan(named, action);
  if (isMessage(step)) return step;
  const webOrder = step.set?.webOrder ?? named.webOrder;
  const roll = findRoll(named, currentOf(webOrder)?.roll);
  const index = roll && sticker.kind === 'enumerated' ? indexInRoll(roll.job, sticker.number) : -1;
  const stickersBack = positionOf(named.webOrder) - positionOf(webOrder);
  const steps = lanes.map((lane): Step => {
    if (lane === named) return step;
    const beside = roll && index >= 0 ? rollBeside(lane, roll) : undefined;
    const same = plan(lane, { ...action, code: beside ? stickerAt(beside.job, index, sticker) : sticker });
    if (!isMessage(same)) return { ...same, notices: [] };
    // This lane's sticker of that row was never read, so the lane goes back by as many stickers as the named one.
    const wound = windTo(lane.webOrder, Math.max(0, positionOf(lane.webOrder) - stickersBack));
    const evidence = beside && step.set?.winding?.evidence ? beside.id : lane.winding.evidence;
    const doubt = { evidence, isUncertain: false, wasInMiddle: false, doubted: [] };
    return {
      set: {
        webOrder: wound,
        winding: { ...lane.winding, ...doubt, isWound: true, isLoose: true, leaptFrom: null },
      },
    };
  });
  return { lanes: steps };
}

/** Each lane puts its roll away, and then the line is divided into the lanes of the new job or order. */
function changeJob(context: Context, action: ActionFor<'wholeLine'>, plan: Planner): Step | Message {
  const isOrder = action.name === 'start-order';
  const notices: Notice[] = [];
  let shared = sharedOf(context);
  const emptied = [];
  for (const lane of lanesOf(context)) {
    const before = { ...lane, ...shared };
    const step = plan(before, { ...action, isAcross: true });
    if (isMessage(step)) return step;
    notices.push(...(step.notices ?? []));
    const after = { ...before, ...step.set };
    emptied.push({ phase: 'awaitingNewRoll', context: after } as const);
    shared = sharedOf(after);
  }
  const job = isOrder
    ? withOrder(action.job, { ...orderOf(action), afterRoll: shared.lastRollId })
    : action.job;
  const problem = totalProblem(job);
  if (problem !== null) return problem;
  const between = lineContextOf(context.job, emptied, shared);
  const line =
    (followsOn(laneFor(context, { lane: 1 }), laneJobsOf(job)[0] ?? job) && withNextJob(between, job)) ||
    regrouped(between, job);
  if (!isOrder)
    return { line, notices: [...notices, ...(recorded(action, { job: job.name }).notices ?? [])] };

  // Each lane's share of the order is checked against the ledger.
  for (const laneJob of laneJobsOf(job)) {
    const share = laneJob.order ?? orderOf(action);
    const step = startOrderOf(line, { ...action, job: laneJob }, share);
    if (isMessage(step)) return step;
  }
  const record = recordedOrder(action, job);
  return { line, notices: [...notices, ...(record.notices ?? [])] };
}

/** What an action would do on a line that has lanes or is about to get them, or why it cannot be taken. */
export function planAcross(context: Context, action: Action, plan: Planner): Step | Message {
  const lanes = lanesOf(context);
  if (action.lane !== undefined && (context.lanes === undefined || action.lane > lanes.length))
    return context.lanes
      ? message('refusal.noSuchLane', { lanes: lanes.length })
      : message('refusal.noLanes');
  if (isFor('wholeLine', action)) return changeJob(context, action, plan);
  const step = isFor('sameRow', action)
    ? windToRow(context, action, plan)
    : planShares(context, action, plan);
  return isMessage(step) ? step : withEvidenceAcross(context, action, step);
}

/** The lanes are one web, so evidence that one of them has been wound back is evidence for all. */
function withEvidenceAcross(context: Context, action: Action, step: Step): Step {
  const id = step.lanes?.map((own) => rollWoundInto(action, own)).find((roll) => roll !== undefined);
  const named = findRoll(laneFor(context, { roll: id }), id);
  if (named === undefined) return step;
  const lanes = lanesOf(context).map((lane, at) =>
    chain(lane, step.lanes?.[at] ?? {}, (now) => withEvidence(now, rollBeside(lane, named)?.id ?? named.id)),
  );
  return { ...step, lanes };
}

function planShares(context: Context, action: Action, plan: Planner): Step | Message {
  const lanes = lanesOf(context);
  const shares = sharesOf(context, action);
  if (isMessage(shares)) return shares;
  const steps: Step[] = lanes.map(() => ({}));
  const refusals: Message[] = [];
  let shared = sharedOf(context);
  for (const [lane, share] of shares.parts) {
    const step = plan({ ...lane, ...shared }, { ...share, undoable: context.undoable });
    if (isMessage(step)) refusals.push(step);
    else {
      steps[lanes.indexOf(lane)] = step;
      shared = sharedOf({ ...shared, ...step.set });
    }
  }
  const isRefused = shares.isLenient ? refusals.length === shares.parts.length : refusals.length > 0;
  return isRefused
    ? (refusals[0] ?? message('refusal.noRoll'))
    : { lanes: steps, halts: steps.flatMap(({ halts }) => halts ?? []) };
}
