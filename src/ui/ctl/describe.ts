import { plural, printable } from '../../base/text.ts';
import type { Located } from '../../line/state.ts';
import { english } from '../../locales/english.ts';
import { brakingOf } from '../guide/braking.ts';
import { instructionOf } from '../guide/instruction.ts';
import { nextStepOf } from '../guide/next-step.ts';
import type { GuidedState } from './server.ts';

const WEB = {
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

/** The page's next step. Where the page has a button to tap, there is a command to give. */
function nextOf(state: GuidedState): string[] {
  const step = nextStepOf(state, state.tasks ?? []);
  if (step === null) return [];
  const command =
    step.is === 'mend' ? `"rollcall ctl ${step.task.action} --defect ${step.task.defect}"` : undefined;
  const { text, hints } = instructionOf(english, state, step, command);
  return [
    `Do now: ${[text, ...hints].join(' ')}`,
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

function rollOf({ roll, good }: Pick<GuidedState, 'roll' | 'good'>, hasMarkers: boolean): string {
  return roll
    ? `Roll ${roll.id}${hasMarkers ? ` (${roll.marker ?? 'no marker'})` : ''}: ${roll.status}${roll.awaitingQuality ? ', waiting for QC' : ''}, ${good} of ${roll.count} good.`
    : 'No roll is open.';
}

function dueOf({ expected }: Pick<GuidedState, 'expected'>, hasMarkers: boolean): string {
  return `Next: ${expected ?? (hasMarkers ? 'a marker' : "the next roll's first number")}.`;
}

/** The state for a person to read. */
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
  const ofHalt = new Set(stop?.details.map(({ defect }) => defect));
  return [
    `${phase === 'halted' ? 'HALTED' : `Running (${phase})`}${state.table?.isBringing ? ', running on to the table' : WEB[web]}. Job ${job}.`,
    ...orderOf(state),
    ...(state.lanes?.map(
      (lane) => `Lane ${lane.lane}: ${rollOf(lane, hasMarkers)} ${dueOf(lane, hasMarkers)}`,
    ) ?? [rollOf(state, hasMarkers)]),
    ...unacknowledged.map(
      ({ id, lane }) =>
        `Roll ${id}${lane ? ` (lane ${lane})` : ''} has FAILED, and nobody has acknowledged it.`,
    ),
    ...(state.lanes ? [] : [dueOf(state, hasMarkers)]),
    ...(stop?.details ?? []).map((cause) => {
      const isOpen = defects.some(({ defect }) => defect === cause.defect);
      const isToldBelow =
        cause.mend ||
        cause.reason === 'order-complete' ||
        state.tasks?.some(({ defect }) => defect === cause.defect);
      const label = cause.defect === undefined ? '' : `, defect ${cause.defect}${isOpen ? '' : ', resolved'}`;
      return `Stop (${cause.reason}${label}): ${cause.message}${cause.defect === undefined || isOpen ? `${whereIs(cause)}${isToldBelow ? '' : `\n  ${cause.remedy}`}` : ''}`;
    }),
    ...defects
      .filter(({ defect }) => !ofHalt.has(defect))
      .map(
        (one) =>
          `Open defect ${one.defect} on roll ${one.roll} (${one.reason}): ${one.message}${whereIs(one)}`,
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
