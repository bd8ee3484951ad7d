/** Writes the state of the line for the terminal, as `rollcall ctl` prints it. */

import { isCleared } from '../../../machines/ledger/verdict.ts';
import { plural, printable } from '../../base/text.ts';
import type { PublishedStop } from '../../line/published.ts';
import { fromPublishedState } from '../../line/published.ts';
import type { Located } from '../../line/state.ts';
import type { StockRoll } from '../../line/stock.ts';
import { english } from '../../locales/english.ts';
import { type Answer, answersTo } from '../guide/answers.ts';
import { brakingOf } from '../guide/braking.ts';
import { nameOfRoll, whyOnHold } from '../guide/holds.ts';
import { instructionOf } from '../guide/instruction.ts';
import type { NextStep } from '../guide/next-step.ts';
import { nextStepOf } from '../guide/next-step.ts';
import type { GuidedState } from './server.ts';

const WEB_NOTES = {
  advancing: '',
  braking: ', still braking',
  standing: ', standing',
  reverifying: ', reading wound-back stickers again',
};

function whereIs({ distance }: Located): string {
  if (distance === undefined) return '';
  if (distance === 0) return ' [at the scanner]';
  return ` [${plural(Math.abs(distance), 'sticker')} ${distance > 0 ? 'back' : 'ahead'}]`;
}

function commandFor({ action, subject, ...fields }: Answer): string {
  const flags = Object.entries(fields).map(([name, value]) => ` --${name} ${value}`);
  return `"rollcall ctl ${action}${flags.join('')}"`;
}

/** The commands for a step whose instruction names none, because the page has a button for each. */
function commandsFor(step: NextStep): string[] {
  if (!step.cause.reel && step.is !== 'overrun') return [];
  const commands = answersTo(step).map((answer) =>
    commandFor({ ...answer, ...(answer.subject === 'reel' && { code: step.cause.code }) }),
  );
  return commands.length > 0 ? [`  Commands: ${printable(commands.join(' or '))}.`] : [];
}

/** The same next step as the page shows. Where the page names a button, this names the command. */
function nextOf(published: GuidedState): string[] {
  const state = fromPublishedState(published);
  const step = nextStepOf(state, published.tasks ?? []);
  if (step === null) return [];
  const { situation, text, hints } = instructionOf(english, state, step, commandFor);
  return [
    `Do now: ${[situation, text, ...hints].filter(Boolean).join(' ')}`,
    ...commandsFor(step),
    ...(state.stop?.shortBy ? ['The web is not far enough back to resume.'] : []),
  ];
}

function orderOf({ order }: GuidedState): string[] {
  if (!order) return [];
  const { name, customer, first, last, done, total, isComplete } = order;
  const title = printable(['Order', name, customer && `for ${customer}`].filter(Boolean).join(' '));
  return [
    `${title}: ${done} of ${total}${isComplete ? ', complete' : ''} (${english.range([first, last])}).`,
  ];
}

function statusOf({ status, holds, isTakenOff }: NonNullable<GuidedState['roll']>): string {
  if (isTakenOff) return 'taken off';
  if (!holds?.length) return status;
  return isCleared({ status }) ? 'ON HOLD' : `${status}, ON HOLD`;
}

function stockOf({ onHold = [], toCheck = [] }: GuidedState): string[] {
  const nameOf = (stock: StockRoll): string =>
    nameOfRoll(english, stock) + (stock.roll === null ? '' : ` (${printable(stock.uid)})`);
  return [
    ...onHold.map((held) => `${nameOf(held)} is ON HOLD, and may not ship. ${whyOnHold(english, held)}`),
    ...toCheck.map((roll) => {
      const why = english(roll.isLost ? 'stock.lost' : 'stock.unread', { count: roll.count });
      return `Check in stock: ${nameOf(roll)}, ${printable(english.range([roll.first, roll.last]))}. ${why}`;
    }),
  ];
}

function rollOf({ roll, good }: Pick<GuidedState, 'roll' | 'good'>, hasMarkers: boolean): string {
  return roll
    ? `Roll ${roll.id}${hasMarkers ? ` (${roll.marker ?? 'no marker'})` : ''}: ${statusOf(roll)}${roll.awaitingQuality ? ', waiting for QC' : ''}, ${good} of ${roll.count} good.`
    : 'No roll is open.';
}

function dueOf({ expected }: Pick<GuidedState, 'expected'>, hasMarkers: boolean): string {
  return `Next: ${expected ?? (hasMarkers ? 'a marker' : "the next roll's first number")}.`;
}

function causeOf(
  { defects, tasks, isRestored }: GuidedState,
  cause: PublishedStop['details'][number],
): string {
  const { reason, defect, message, remedy } = cause;
  if (defect !== undefined && !defects.some((open) => open.defect === defect))
    return `Stop (${reason}, defect ${defect}, resolved): ${message}`;
  const label = defect === undefined ? reason : `${reason}, defect ${defect}`;
  // For these causes the line "Do now" says what to do, so their general remedy is left out.
  const hasOwnStep =
    cause.mend ||
    cause.reel ||
    reason === 'order-complete' ||
    (reason === 'startup' && isRestored) ||
    tasks?.some((task) => task.defect === defect);
  return `Stop (${label}): ${message}${whereIs(cause)}${hasOwnStep ? '' : `\n  ${remedy}`}`;
}

export function describeState(state: GuidedState): string {
  const {
    phase,
    web,
    job,
    stop,
    defects,
    replacing,
    samples,
    warning,
    unacknowledged,
    hasMarkers = true,
  } = state;
  const defectsOfStop = new Set(stop?.details.map(({ defect }) => defect));
  return [
    `${phase === 'halted' ? 'HALTED' : `Running (${phase})`}${state.table?.isBringing ? ', running on to the table' : WEB_NOTES[web]}. Job ${job}.`,
    ...orderOf(state),
    ...(state.lanes?.map(
      (lane) => `Lane ${lane.lane}: ${rollOf(lane, hasMarkers)} ${dueOf(lane, hasMarkers)}`,
    ) ?? [rollOf(state, hasMarkers)]),
    ...unacknowledged.map(
      ({ id, lane }) =>
        `Roll ${id}${lane ? ` (lane ${lane})` : ''} has FAILED, and nobody has acknowledged it.`,
    ),
    ...stockOf(state),
    ...(state.lanes ? [] : [dueOf(state, hasMarkers)]),
    ...(stop?.details ?? []).map((cause) => causeOf(state, cause)),
    ...defects
      .filter(({ defect }) => !defectsOfStop.has(defect))
      .map(
        (open) =>
          `Open defect ${open.defect} on roll ${open.roll} (${open.reason}): ${open.message}${whereIs(open)}`,
      ),
    ...(replacing && state.recheck !== 'required'
      ? [`Scan the new sticker: ${english.range(replacing.range)}.`]
      : []),
    ...(samples.length > 0
      ? [`QC blocks without a result: ${samples.map(({ block }) => block).join(', ')}.`]
      : []),
    ...(warning ? [`Warning (${warning.reason}): ${warning.message}`] : []),
    ...(state.table ? [`Splice table: ${brakingOf(english, state.table).join(' ')}`] : []),
    ...nextOf(state),
  ].join('\n');
}
