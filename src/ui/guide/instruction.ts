/** The next step in the operator's words. */
import { mayBeMissedRead, reasons } from '../../../machines/job/reasons.ts';
import { printable } from '../../base/text.ts';
import { explain } from '../../line/messages.ts';
import type { LineState, LocatedCause } from '../../line/state.ts';
import type { Words } from '../../locales/words.ts';
import { isAtTable, type NextStep, toTableOf, WITHIN_REACH } from './next-step.ts';

export interface Instruction {
  text: string;
  /** In smaller type. */
  hints: string[];
}

const said = (text: string, ...hints: (string | false | undefined)[]): Instruction => ({
  text,
  hints: hints.filter((hint) => typeof hint === 'string'),
});

function windToTable(t: Words, stickers: number): string {
  const way = stickers > 0 ? 'forward' : 'back';
  const count = Math.abs(stickers);
  return count === 1 ? t(`table.${way}One`) : t(`table.${way}`, { count: t.number(count) });
}

/** A sticker that was only missed is cleared by the scanner, and not at the table. */
function ifMissed(t: Words, defect: LocatedCause): string {
  return isAtTable(defect) && defect.windBack
    ? t('table.ifMissed', { count: t.number(defect.windBack) })
    : t('step.ifMissed');
}

function bringing(
  t: Words,
  { stop }: LineState,
  { stickers, cause }: NextStep & { is: 'toTable' },
): Instruction {
  const isInTurn = stickers > 0 && stop?.shortBy === 0 && stop.details.indexOf(cause) > 0;
  const mayBeMissed = stickers > 0 && mayBeMissedRead(cause.reason);
  return said(windToTable(t, stickers), isInTurn ? t('table.orResume') : mayBeMissed && ifMissed(t, cause));
}

function mending(
  t: Words,
  { recheck }: LineState,
  { task, defect }: NextStep & { is: 'mend' },
  command?: string,
): Instruction {
  const { work, action, range, copies, copy } = task;
  const { reason, code, distance = 0 } = defect;
  const { isUnreadable } = reasons[reason];
  const stickers = range && t.range(range);
  const what = t(copies && work === 'takeOffTwin' ? 'work.takeOffCopy' : `work.${work}`, {
    code: isUnreadable ? null : printable(code ?? ''),
    range: copy
      ? t(copy[0] === copy[1] ? 'copyOf' : 'copiesOf', { from: copy[0], to: copy[1], code: stickers })
      : stickers,
    copies,
  });
  const how = { button: t(`do.${action}`), command };
  const isTapFirst = action === 'replace' && recheck !== 'required';
  return said(
    isTapFirst ? `${t('step.tapFirst', how)} ${what}` : `${what} ${t('step.thenTap', how)}`,
    copies !== undefined && work !== 'takeOffTwin' && t('step.copies', { copies }),
    !isAtTable(defect) && distance < -WITHIN_REACH && t('step.ahead', { count: t.number(-distance) }),
    (work === 'putIn' || isUnreadable) && ifMissed(t, defect),
  );
}

function instructionFor(t: Words, state: LineState, step: NextStep, command?: string): Instruction {
  switch (step.is) {
    case 'wait':
      return said(t(state.table?.isBringing ? 'table.bringing' : 'step.wait'));
    case 'toTable':
      return bringing(t, state, step);
    case 'windBack':
      return said(
        step.stickers === 1 ? t('step.windBackOne') : t('step.windBack', { count: t.number(step.stickers) }),
      );
    case 'mend':
      return mending(t, state, step, command);
    case 'show':
      return said(t('scanNew', { range: t.range(step.range) }));
    case 'remedy':
      return said(explain(t, step.cause).remedy);
    case 'newOrder':
      return said(explain(t, { reason: 'order-complete' }).remedy);
    case 'resume':
      return said(t(`step.${step.why}`, { first: state.order?.first }));
  }
}

/** A `command` stands in for the page's button. */
export function instructionOf(t: Words, state: LineState, step: NextStep, command?: string): Instruction {
  const { text, hints } = instructionFor(t, state, step, command);
  // A QC block is within reach only until the web has been wound back over it.
  const block = state.stop?.details.find(({ reason }) => reason === 'quality-control')?.range;
  const isBlockTold = step.is === 'remedy' && step.cause.reason === 'quality-control';
  const off = (step.is === 'mend' || step.is === 'remedy') && state.web === 'standing' && toTableOf(step);
  // The web is wound as a whole, and mended in one lane.
  const lane = step.is === 'mend' || step.is === 'show' ? step.cause.lane : undefined;
  return said(
    lane ? t('inLane', { lane }) + text : text,
    !!off && windToTable(t, off),
    ...hints,
    block && !isBlockTold && t('step.takeBlock', { range: t.range(block) }),
  );
}
