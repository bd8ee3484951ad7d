/**
 * Chooses the buttons that the page shows. The table of actions says which buttons exist. Each is then tried against its
 * action's rule, so that the page does not offer what the line would refuse.
 */

import type { Subject, Subjects } from '../../../machines/actions/offers.ts';
import { actionNames, actions } from '../../../machines/actions/table.ts';
import { laneOf } from '../../../machines/job/lanes.ts';
import { reasons } from '../../../machines/job/reasons.ts';
import { lanesOf } from '../../../machines/lanes/line-context.ts';
import { jobChangeRefusal, refusalOf } from '../../../machines/lanes/plan.ts';
import type { Action } from '../../../machines/rework/action.ts';
import type { Context } from '../../../machines/roll/context.ts';
import { openDefects } from '../../../machines/roll/defects.ts';
import { rollsOf } from '../../../machines/roll/recent-rolls.ts';
import { currentOf } from '../../../machines/roll/web-order.ts';
import { shortBy } from '../../../machines/winding/proof.ts';
import type { LineCheckpoint } from '../../line/state.ts';
import { type LineState, stateOf } from '../../line/state.ts';
import type { PossibleAction } from './view.ts';

/**
 * Each button is tried on the thread that judges the scans, so only this many defects and QC blocks get buttons. The
 * others get theirs as these are dealt with.
 */
const MAX_DEFECTS = 12;
const MAX_BLOCKS = 6;

const author = { source: 'web' };

/** The buttons for one subject, in the order of the table. `filled` has the fields that name that subject. */
function offersFor<About extends Subject>(
  context: Context,
  subject: About,
  facts: Subjects[About],
  filled: Omit<PossibleAction, 'action'> = {},
): PossibleAction[] {
  return actionNames.flatMap((name) => {
    const offer = actions[name].offers[subject];
    if (offer === undefined || offer.when?.(facts) === false) return [];
    const fields = { ...filled, ...offer.sends };
    const trial = { name, author, ...fields, ...offer.triedWith } as Action;
    return offer.isUntried || refusalOf(context, trial) === null ? { action: name, ...fields } : [];
  });
}

/** A button for a defect or a roll is tried on that lane alone, and afterwards says which lane that is. */
function inLane(lane: Context, offers: PossibleAction[]): PossibleAction[] {
  return offers.map((offer) => ({ ...offer, ...laneOf(lane.job) }));
}

/** The defects of this stop come first, and then the others from the latest back. */
function forDefects(context: Context, atHand: number | undefined): PossibleAction[] {
  const lanes = lanesOf(context);
  const open = lanes.flatMap((lane) =>
    openDefects(lane).map(({ defect: { defect, reason, reel } }) => ({ lane, defect, reason, reel })),
  );
  if (context.lanes) open.sort((a, b) => a.defect - b.defect);
  const ofStop = open.filter(({ defect }) => context.causes.some((cause) => cause.defect === defect));
  // A missing row is a defect in every lane, and each of those needs its buttons.
  const most = Math.max(MAX_DEFECTS, lanes.length);
  const listed = [...new Set([...ofStop.slice(-most), ...open.toReversed()])].slice(0, most);
  const unlistedAtHand = open.filter((entry) => entry.defect === atHand && !listed.includes(entry));
  return [...unlistedAtHand, ...listed].flatMap(({ lane, defect, reason, reel }) => {
    const facts = {
      traits: reasons[reason],
      isUnprovedCut: reason === 'unchecked',
      isBeingReplaced: lane.replacing?.defect === defect,
      isAboutReel: reel !== undefined,
    };
    return inLane(lane, offersFor(lane, 'defect', facts, { defect }));
  });
}

function forBlocks(context: Context): PossibleAction[] {
  const blocks = new Set(lanesOf(context).flatMap(({ samples }) => samples.map(({ block }) => block)));
  const latest = [...blocks].sort((a, b) => b - a).slice(0, MAX_BLOCKS);
  return latest.flatMap((block) => offersFor(context, 'block', {}, { block }));
}

function forAllDefects(context: Context): PossibleAction[] {
  const lanesWithDefects = lanesOf(context).filter((lane) => openDefects(lane).length > 0).length;
  return offersFor(context, 'allDefects', { lanesWithDefects }, { all: true });
}

function forRolls(lane: Context, onHold: ReadonlySet<number>): PossibleAction[] {
  const latestFirst = rollsOf(lane).toReversed();
  return latestFirst.flatMap((roll) => {
    const facts = {
      openDefects: roll.defects - roll.resolved,
      isLatest: roll === latestFirst[0],
      isOnHold: onHold.has(roll.id),
    };
    return inLane(lane, offersFor(lane, 'roll', facts, { roll: roll.id }));
  });
}

/** The rolls that are on hold, or that have the codes of the reel on the machine. */
function heldRollsIn({ onHold = [], stop }: LineState): Set<number> {
  const inTheWay =
    stop?.details.map(({ reel, defect, onRoll }) => (reel && defect ? onRoll : undefined)) ?? [];
  return new Set([...onHold, ...inTheWay].flatMap((held) => held?.roll ?? []));
}

/** The buttons for rolls that only the ledger still has. */
function forStock(
  context: Context,
  { toCheck = [] }: LineState,
  onHold: ReadonlySet<number>,
): PossibleAction[] {
  const kept = new Set(lanesOf(context).flatMap((lane) => rollsOf(lane).map(({ id }) => id)));
  const facts = { openDefects: 0, isLatest: false, isOnHold: true };
  return [
    ...[...onHold].flatMap((roll) => (kept.has(roll) ? [] : offersFor(context, 'roll', facts, { roll }))),
    ...toCheck.flatMap(({ uid }) => offersFor(context, 'rollToCheck', {}, { uid })),
  ];
}

function forReel(context: Context, { stop, overrun }: LineState): PossibleAction[] {
  const { isAtRest } = context;
  const code = stop?.details.find(({ reel }) => reel === 'uncertain')?.code;
  return [
    ...(code ? offersFor(context, 'reel', { isAtRest }, { subject: 'reel', code }) : []),
    ...(overrun ? offersFor(context, 'overrun', {}, { subject: 'overrun' }) : []),
  ];
}

function forLine(context: Context, isStopped: boolean): PossibleAction[] {
  const lanes = lanesOf(context);
  return offersFor(context, 'line', {
    isStopped,
    isAtRest: context.isAtRest,
    hasMarkers: context.job.markers !== 'none',
    hasUnscrappedRoll: lanes.flatMap(rollsOf).some(({ scrapped }) => !scrapped),
    hasPassedStickers: lanes.some(({ webOrder }) => currentOf(webOrder)),
    mayUndo: context.undoable.length > 0,
    mayChangeJob: jobChangeRefusal(context) === null,
  });
}

/** `atHand` is the defect that the operator's next step is about. It gets its buttons however many others are open. */
export function possibleActionsOf(
  checkpoint: LineCheckpoint,
  canResume: boolean,
  canRecord: boolean,
  atHand?: number,
  state = stateOf(checkpoint),
): PossibleAction[] {
  const { halted, context, table } = checkpoint;
  if (table?.isBringing) return [{ action: 'stop' }];
  const stopOrResume: PossibleAction[] = halted ? [] : [{ action: 'stop' }];
  if (halted && canResume && shortBy(context) === 0) stopOrResume.push({ action: 'resume' });
  if (!canRecord) return stopOrResume;
  const onHold = heldRollsIn(state);
  return [
    ...stopOrResume,
    ...forDefects(context, atHand),
    ...forBlocks(context),
    ...forAllDefects(context),
    ...lanesOf(context).flatMap((lane) => forRolls(lane, onHold)),
    ...forStock(context, state, onHold),
    ...forReel(context, state),
    ...forLine(context, halted),
  ];
}
