/** Puts the next step at a stop into words, for the page and for `rollcall ctl`. */

import { mayBeMissedRead, reasons } from '../../../machines/job/reasons.ts';
import { printable } from '../../base/text.ts';
import { explain } from '../../line/explain.ts';
import type { LineState, LocatedCause } from '../../line/state.ts';
import type { Words } from '../../locales/words.ts';
import { isAtTable, type NextStep, toTableOf, WITHIN_REACH } from './next-step.ts';
import type { Task } from './tasks.ts';

export interface Instruction {
  text: string;
  /** Further advice, which the page shows in smaller type. */
  hints: string[];
}

const instruction = (text: string, ...hints: (string | false | undefined)[]): Instruction => ({
  text,
  hints: hints.filter((hint) => typeof hint === 'string'),
});

function windToTable(t: Words, stickers: number): string {
  return t(stickers > 0 ? 'table.forward' : 'table.back', { count: Math.abs(stickers) });
}

/**
 * What to do if the sticker turns out to be there and good. Only the scanner can close such a defect, so from a splice
 * table the web has to be wound back until the sticker is read.
 */
function ifMissedHint(t: Words, defect: LocatedCause): string {
  return isAtTable(defect) && defect.windBack
    ? t('table.ifMissed', { count: defect.windBack })
    : t('step.ifMissed');
}

function toTableInstruction(
  t: Words,
  { stop }: LineState,
  { stickers, cause }: NextStep & { is: 'toTable' },
): Instruction {
  // A later defect of this stop need not be wound to the table: after a resume, the machine stops there again.
  const isBroughtByResume = stickers > 0 && stop?.shortBy === 0 && stop.details.indexOf(cause) > 0;
  const mayBeMissed = stickers > 0 && mayBeMissedRead(cause.reason);
  return instruction(
    windToTable(t, stickers),
    isBroughtByResume ? t('table.orResume') : mayBeMissed && ifMissedHint(t, cause),
  );
}

/** Such as "Take off NN0020, and put in NN0003." `code` is null if the bad sticker could not be read. */
function describeWork(t: Words, { work, range, copies, copy }: Task, code: string | null): string {
  if (work === 'takeOffTwin')
    return copies ? t('work.takeOffCopy', { code, count: copies }) : t('work.takeOffDuplicate', { code });
  const stickers = range && t.range(range);
  if (!copy) return t(`work.${work}`, { code, range: stickers });
  const [from, to] = copy;
  const someCopies = t(from === to ? 'copyOf' : 'copiesOf', { from, to, code: stickers });
  return t(`work.${work}`, { code, range: someCopies });
}

function repairInstruction(
  t: Words,
  { recheck }: LineState,
  { task, defect }: NextStep & { is: 'repair' },
  command?: string,
): Instruction {
  const { work, action, copies } = task;
  const { reason, code, distance = 0 } = defect;
  const { isUnreadable } = reasons[reason];
  const what = describeWork(t, task, isUnreadable ? null : printable(code ?? ''));
  const how = { button: t(`do.${action}`), command };
  // Without a forward pass, the new sticker is shown to the scanner, and the line must expect it before it comes.
  const isTapFirst = action === 'replace' && recheck !== 'required';
  return instruction(
    isTapFirst ? `${t('step.tapFirst', how)} ${what}` : `${what} ${t('step.thenTap', how)}`,
    copies !== undefined && work !== 'takeOffTwin' && t('step.copies', { count: copies }),
    !isAtTable(defect) && distance < -WITHIN_REACH && t('step.ahead', { count: -distance }),
    (work === 'putIn' || isUnreadable) && ifMissedHint(t, defect),
  );
}

function instructionFor(t: Words, state: LineState, step: NextStep, command?: string): Instruction {
  switch (step.is) {
    case 'wait':
      return instruction(t(state.table?.isBringing ? 'table.bringing' : 'step.wait'));
    case 'toTable':
      return toTableInstruction(t, state, step);
    case 'windBack':
      return instruction(t('step.windBack', { count: step.stickers }));
    case 'repair':
      return repairInstruction(t, state, step, command);
    case 'show':
      return instruction(t('step.show', { range: t.range(step.range) }));
    case 'remedy':
      return instruction(explain(t, step.cause).remedy);
    case 'newOrder':
      return instruction(explain(t, { reason: 'order-complete' }).remedy);
    case 'resume':
      return instruction(t(`step.${step.why}`, { first: state.order?.first }));
  }
}

/** If a `command` is given, the instruction names it instead of the page's button. */
export function instructionOf(t: Words, state: LineState, step: NextStep, command?: string): Instruction {
  const { text, hints } = instructionFor(t, state, step, command);
  // Mention the QC block at every step, since it is out of reach once the web has been wound back over it.
  const block = state.stop?.details.find(({ reason }) => reason === 'quality-control')?.range;
  const isAboutBlock = step.is === 'remedy' && step.cause.reason === 'quality-control';
  const toTable =
    (step.is === 'repair' || step.is === 'remedy') && state.web === 'standing' && toTableOf(step);
  // Name the lane only for a repair, since winding moves all the lanes together.
  const lane = step.is === 'repair' || step.is === 'show' ? step.cause.lane : undefined;
  return instruction(
    lane ? t('inLane', { lane }) + text : text,
    !!toTable && windToTable(t, toTable),
    ...hints,
    block && !isAboutBlock && t('step.takeBlock', { range: t.range(block) }),
  );
}
