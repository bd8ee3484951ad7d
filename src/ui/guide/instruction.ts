/** Puts the next step at a stop into words, for the page and for `rollcall ctl`. */

import type { EarlierRoll } from '../../../machines/job/reasons.ts';
import { mayBeMissedRead, reasons } from '../../../machines/job/reasons.ts';
import { printable } from '../../base/text.ts';
import { explain } from '../../line/explain.ts';
import type { LineState, LocatedCause } from '../../line/state.ts';
import type { Words } from '../../locales/words.ts';
import type { Answer } from './answers.ts';
import { isAtTable, isBetweenRolls, type NextStep, toTableOf, WITHIN_REACH } from './next-step.ts';
import type { Task } from './tasks.ts';

/** Writes the terminal's command for an answer. Without one, an instruction names the page's button. */
export type CommandFor = (answer: Answer) => string;

export interface Instruction {
  /** What has happened, where the cause's own message would not say it well. */
  situation?: string;
  text: string;
  /** Further advice, which the page shows in smaller type. */
  hints: string[];
}

const instruction = (text: string, ...hints: (string | false | undefined)[]): Instruction => ({
  text,
  hints: hints.filter((hint) => typeof hint === 'string'),
});

/** Whether the last few stickers to wind back may be the first of the web. If the scanner misses those, no more come. */
const isNearStart = ({ good }: LineState, stickers: number): boolean => stickers <= 2 && good <= 5;

function windToTable(t: Words, stickers: number): string {
  return t(stickers > 0 ? 'table.forward' : 'table.back', { count: Math.abs(stickers) });
}

/**
 * What to do if the sticker turns out to be there and good. Only the scanner can close such a defect, so from a splice
 * table the web has to be wound back until the sticker is read.
 */
function ifMissedHint(t: Words, defect: LocatedCause, stop: LineState['stop']): string {
  if (isAtTable(defect) && defect.windBack) return t('table.ifMissed', { count: defect.windBack });
  return stop?.windBack ? t('step.ifMissedWindOn', { count: stop.windBack }) : t('step.ifMissed');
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
    isBroughtByResume ? t('table.orResume') : mayBeMissed && ifMissedHint(t, cause, stop),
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
  { recheck, stop }: LineState,
  { task, defect }: NextStep & { is: 'repair' },
  commandFor?: CommandFor,
): Instruction {
  const { work, action, copies } = task;
  const { reason, code, distance = 0 } = defect;
  const { isUnreadable } = reasons[reason];
  const what = describeWork(t, task, isUnreadable ? null : printable(code ?? ''));
  const how = { button: t(`do.${action}`), command: commandFor?.({ action, defect: task.defect }) };
  // Without a forward pass, the new sticker is shown to the scanner, and the line must expect it before it comes.
  const isTapFirst = action === 'replace' && recheck !== 'required';
  return instruction(
    isTapFirst ? `${t('step.tapFirst', how)} ${what}` : `${what} ${t('step.thenTap', how)}`,
    copies !== undefined && work !== 'takeOffTwin' && t('step.copies', { count: copies }),
    !isAtTable(defect) && distance < -WITHIN_REACH && t('step.ahead', { count: -distance }),
    (work === 'putIn' || isUnreadable) && ifMissedHint(t, defect, stop),
  );
}

/** Names the roll that has the reel's numbers, and its verdict. */
function earlierRollSentence(t: Words, { earlier, cause }: NextStep & { earlier: EarlierRoll }): string {
  const { roll, uid, status } = earlier;
  if (roll === null) return t('reel.mayBeInStock', { uid });
  return t('reel.onRoll', { code: printable(cause.code ?? ''), roll, verdict: t(`status.${status}`) });
}

function duplicateReelInstruction(t: Words, step: NextStep & { is: 'duplicateReel' }): Instruction {
  const { roll } = step.earlier;
  if (roll === null) return instruction(t('reel.takeOff'), t('reel.orSettle'));
  return step.isReprintLikely
    ? instruction(t('reel.scrapFirst', { roll }), t('reel.orTakeOff'))
    : instruction(t('reel.takeOff'), t('reel.orScrap', { roll }));
}

function resumeInstruction(
  t: Words,
  state: LineState,
  { why, cause }: NextStep & { is: 'resume' },
): Instruction {
  const values = { first: state.order?.first, next: state.expected, roll: cause.onRoll?.roll };
  const text = t(`step.${why}`, values);
  if (why === 'restored')
    return { situation: t('restored.situation'), ...instruction(text, t('restored.thenCheck')) };
  // The cause's message is about a reel that is dealt with, or about the order before this one.
  return {
    ...((cause.reel || cause.reason === 'order-complete') && { situation: '' }),
    ...instruction(text),
  };
}

function instructionFor(t: Words, state: LineState, step: NextStep, commandFor?: CommandFor): Instruction {
  switch (step.is) {
    case 'wait':
      return instruction(t(state.table?.isBringing ? 'table.bringing' : 'step.wait'));
    case 'toTable':
      return toTableInstruction(t, state, step);
    case 'windBack':
      return instruction(
        t('step.windBack', { count: step.stickers }),
        isNearStart(state, step.stickers) && t('step.ifWebBegins'),
      );
    case 'askQuality':
      return {
        situation: t('step.askQuality.situation'),
        ...instruction(t('step.askQuality', { roll: step.cause.roll })),
      };
    case 'noScanner':
      return {
        situation: t('step.noScanner.situation'),
        ...instruction(t('step.noScanner'), t('step.noScanner.then')),
      };
    case 'repair':
      return repairInstruction(t, state, step, commandFor);
    case 'lostGap':
      return {
        situation: t('restored.gap', { roll: step.cause.roll }),
        ...instruction(describeWork(t, step.task, null), t('restored.thenSettle')),
      };
    case 'show':
      return instruction(t('step.show', { range: t.range(step.range) }));
    case 'remedy':
      return instruction(
        explain(t, step.cause).remedy,
        step.cause.reason === 'long-roll' && !!state.roll?.marker && t('step.ifMarkerMissed'),
      );
    case 'newOrder':
      return instruction(explain(t, { reason: 'order-complete' }).remedy);
    case 'overrun':
      return {
        situation: t('overrun.situation', { count: step.count }),
        ...instruction(t('overrun.cut', { code: step.cutAfter }), t('overrun.then', { count: step.count })),
      };
    case 'duplicateReel':
      return { situation: earlierRollSentence(t, step), ...duplicateReelInstruction(t, step) };
    case 'reelOfOtherOrder':
      return {
        situation: earlierRollSentence(t, step),
        ...instruction(t('reel.takeOff'), t('reel.notOfOrder')),
      };
    case 'earlyReel': {
      const { range } = step.cause;
      return {
        situation: t('reel.early', {
          code: printable(step.cause.code ?? ''),
          range: range && t.range(range),
        }),
        ...instruction(t('reel.runNow'), t('reel.orTakeOff')),
      };
    }
    case 'whichReel':
      return {
        situation: earlierRollSentence(t, step),
        ...instruction(t('reel.which', { roll: step.earlier.roll ?? step.earlier.uid }), t('reel.ifAnother')),
      };
    case 'resume':
      return resumeInstruction(t, state, step);
  }
}

export function instructionOf(
  t: Words,
  state: LineState,
  step: NextStep,
  commandFor?: CommandFor,
): Instruction {
  const { situation, text, hints } = instructionFor(t, state, step, commandFor);
  // Mention the QC block at every step, since it is out of reach once the web has been wound back over it.
  const block = state.stop?.details.find(({ reason }) => reason === 'quality-control')?.range;
  const isAboutBlock = step.is === 'remedy' && step.cause.reason === 'quality-control';
  const toTable =
    (step.is === 'repair' || step.is === 'remedy') && state.web === 'standing' && toTableOf(step);
  // Name the lane only for a repair, since winding moves all the lanes together.
  const lane = step.is === 'repair' || step.is === 'show' ? step.cause.lane : undefined;
  const whole = instruction(
    // The winding is named first, because the defect must be on the splice table before the operator can work on it.
    [toTable && windToTable(t, toTable), lane ? t('inLane', { lane }) + text : text]
      .filter(Boolean)
      .join(' '),
    ...hints,
    isBetweenRolls(step) &&
      t(step.cause.between === 'end' ? 'between.end' : 'between.start', { roll: step.cause.roll }),
    block && !isAboutBlock && t('step.takeBlock', { range: t.range(block) }),
  );
  return situation === undefined ? whole : { situation, ...whole };
}
