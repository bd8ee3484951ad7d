import { laneOf } from '../../../machines/job/lanes.ts';
import { reasons } from '../../../machines/job/reasons.ts';
import { lanesOf } from '../../../machines/lanes/line-context.ts';
import type { Action } from '../../../machines/rework/action.ts';
import { refusalOf } from '../../../machines/rework/action-rules.ts';
import { shortBy } from '../../../machines/rework/recheck.ts';
import type { Context } from '../../../machines/roll/context.ts';
import { openDefects } from '../../../machines/roll/defects.ts';
import { rollsOf } from '../../../machines/roll/recent-rolls.ts';
import { currentOf } from '../../../machines/roll/web-order.ts';
import type { LineCheckpoint } from '../../line/state.ts';
import type { PossibleAction } from './view.ts';

/** Each action costs the decision thread a trial. The next defects come up as these are dealt with. */
const MAX_DEFECTS = 12;
const MAX_BLOCKS = 6;

const author = { source: 'web' };

function ifAllowed(context: Context, action: Action): PossibleAction[] {
  const { name, author, job, result, ...about } = { job: null, result: null, ...action };
  return refusalOf(context, action) === null ? [{ action: name, ...about } as PossibleAction] : [];
}

/** What names a defect or a roll is up to that lane alone, which spares a trial on all the others. */
function allowedInLane(lane: Context, actions: Action[]): PossibleAction[] {
  return actions.flatMap((action) => ifAllowed(lane, action)).map((one) => ({ ...one, ...laneOf(lane.job) }));
}

function onDefects(context: Context, atHand: number | undefined): PossibleAction[] {
  const lanes = lanesOf(context);
  const open = lanes.flatMap((lane) =>
    openDefects(lane).map(({ defect: { defect, reason } }) => ({ lane, defect, reason })),
  );
  if (context.lanes) open.sort((one, other) => one.defect - other.defect);
  const ofHalt = open.filter(({ defect }) => context.causes.some((cause) => cause.defect === defect));
  // A missing row is a defect in every lane.
  const most = Math.max(MAX_DEFECTS, lanes.length);
  const listed = [...new Set([...ofHalt.slice(-most), ...open.toReversed()])].slice(0, most);
  const due = open.filter((one) => one.defect === atHand && !listed.includes(one));
  return [...due, ...listed].flatMap(({ lane, defect, reason }) => {
    // A cut that awaits its proof has no sticker to mend.
    const isCut = reason === 'unchecked';
    const isReplaceable = lane.replacing?.defect !== defect && !reasons[reason].needsNoNewSticker;
    const names = [isReplaceable && 'replace', !isCut && 'remove', 'accept'] as const;
    return allowedInLane(
      lane,
      names.flatMap((name) => (name ? { name, author, defect } : [])),
    );
  });
}

function onRolls(lane: Context): PossibleAction[] {
  const actions: Action[] = [];
  for (const roll of rollsOf(lane).toReversed()) {
    if (roll.defects - roll.resolved > 1) actions.push({ name: 'accept', author, roll: roll.id, all: true });
    if (roll === rollsOf(lane).at(-1) || roll.defects > roll.resolved)
      actions.push({ name: 'scrap-roll', author, roll: roll.id });
  }
  return allowedInLane(lane, actions);
}

/** Asks the rules themselves, so that the page cannot disagree with them. `atHand` is the defect of the next step. */
export function possibleActionsOf(
  { halted, context, table }: LineCheckpoint,
  canResume: boolean,
  canRecord: boolean,
  atHand?: number,
): PossibleAction[] {
  if (table?.isBringing) return [{ action: 'stop' }];
  const possibleActions: PossibleAction[] = halted ? [] : [{ action: 'stop' }];
  if (halted && canResume && shortBy(context) === 0) possibleActions.push({ action: 'resume' });
  if (!canRecord) return possibleActions;

  const addIfAllowed = (action: Action): unknown => possibleActions.push(...ifAllowed(context, action));
  const lanes = lanesOf(context);
  possibleActions.push(...onDefects(context, atHand));
  const blocks = new Set(lanes.flatMap(({ samples }) => samples.map(({ block }) => block)));
  for (const block of [...blocks].sort((one, other) => other - one).slice(0, MAX_BLOCKS))
    addIfAllowed({ name: 'quality-result', author, block, result: 'pass' });
  if (lanes.filter((lane) => openDefects(lane).length > 0).length > 1)
    addIfAllowed({ name: 'accept', author, all: true });
  possibleActions.push(...lanes.flatMap(onRolls));
  // These two take codes, which only the person can give.
  if (halted && lanes.flatMap(rollsOf).some(({ scrapped }) => !scrapped))
    possibleActions.push({ action: 'remove' });
  if (context.isAtRest && lanes.some(({ webOrder }) => currentOf(webOrder)))
    possibleActions.push({ action: 'wound-to' });
  if (context.job.markers !== 'none') addIfAllowed({ name: 'start-roll', author });
  addIfAllowed({ name: 'close-roll', author });
  addIfAllowed({ name: 'select-job', author, job: context.job });
  // Its numbers are not known yet, but the moment for it is the same.
  if (possibleActions.at(-1)?.action === 'select-job') possibleActions.push({ action: 'start-order' });
  return possibleActions;
}
