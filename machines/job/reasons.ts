/** Every reason for which a line stops, and all that the rest of the code needs to know about each. */
import type { Message } from '../message.ts';

export interface ReasonTraits {
  /**
   * - `defect`: something is wrong with the stickers. It fails the roll that it is on.
   * - `request`: no sticker is wrong, but someone has to act.
   * - `condition`: the controller cannot vouch for the line, and refuses to resume for as long as that lasts.
   */
  kind: 'defect' | 'request' | 'condition';
  /** A job may let the line run on with a warning. With `mark`, it may also have the sticker marked. */
  mayRunOn?: 'warn' | 'mark';

  /** The stop is part of the normal work, so the lamp shows amber instead of red. */
  isRoutine?: true;
  /** A roll or an order has come to its end. */
  isFinish?: true;
  /** A person has stopped the line or started the controller, so the buzzer stays quiet. */
  isDeliberate?: true;
  /** The controller or one of its devices has failed. */
  isFailure?: true;
  /** While this lasts, stickers may pass that nobody counts. */
  losesCount?: true;

  /** The defect belongs to the sticker that showed it. Any other defect is about a whole roll or QC block. */
  isAboutSticker?: true;
  /** The operator can put it right on the web, one sticker at a time. */
  isRepairable?: true;
  /** The defect can stand where a numbered sticker should be. */
  mayDisplaceNumber?: true;
  /** The sticker that was due has not been read. People know such a defect by that sticker's code. */
  lacksDueSticker?: true;
  /** The scanner could not make out a code of the job. The same sticker may read differently the next time. */
  isUnreadable?: true;
  /** When the web is read again, this is the same defect even if another sticker shows it. */
  isSameWhateverCode?: true;
  /** A new numbered sticker does not put it right, so Replace is not offered. */
  needsNoNewSticker?: true;
  /** The action that the page puts forward, for a cause that is not repaired sticker by sticker. */
  usualAction?: 'quality-result' | 'start-roll' | 'remove';
}

const defect = { kind: 'defect', mayRunOn: 'mark' } as const;
const wrongSticker = {
  ...defect,
  isAboutSticker: true,
  isRepairable: true,
  mayDisplaceNumber: true,
} as const;
const wrongRoll = { ...defect, isSameWhateverCode: true } as const;

const table = {
  'quality-control': { kind: 'request', isRoutine: true, usualAction: 'quality-result' },
  gap: { ...wrongSticker, lacksDueSticker: true },
  duplicate: wrongSticker,
  'out-of-order': wrongSticker,
  'bad-code': { ...wrongSticker, lacksDueSticker: true, isUnreadable: true },
  'no-read': { ...wrongSticker, lacksDueSticker: true, isUnreadable: true },
  'low-quality': { ...defect, isAboutSticker: true, isRepairable: true },
  'no-roll': { ...defect, needsNoNewSticker: true, usualAction: 'start-roll' },
  'short-roll': { ...wrongRoll, mayDisplaceNumber: true, lacksDueSticker: true },
  'long-roll': { ...wrongRoll, isAboutSticker: true, needsNoNewSticker: true, usualAction: 'remove' },
  'no-end-marker': wrongRoll,
  'broken-quality-block': { ...wrongRoll, needsNoNewSticker: true },
  'misplaced-quality-block': { ...wrongRoll, needsNoNewSticker: true },
  'quality-failed': { kind: 'defect', mayRunOn: 'warn', needsNoNewSticker: true },
  // Each site rule says itself whether it stops, warns or marks.
  rule: { kind: 'defect', isAboutSticker: true },
  'end-of-roll': { kind: 'request', isRoutine: true, isFinish: true },
  'order-complete': { kind: 'request', isRoutine: true, isFinish: true },
  startup: { kind: 'request', isDeliberate: true },
  operator: { kind: 'request', isDeliberate: true },
  'scanner-lost': { kind: 'condition', isFailure: true, losesCount: true },
  'scanner-silent': { kind: 'request', mayRunOn: 'warn', isFailure: true, losesCount: true },
  storage: { kind: 'condition', isFailure: true, losesCount: true },
  stalled: { kind: 'request', isFailure: true },
  unchecked: { kind: 'request', needsNoNewSticker: true },
} satisfies Record<string, ReasonTraits>;

export type Reason = keyof typeof table;

export const reasons: Readonly<Record<Reason, ReasonTraits>> = table;

export const reasonNames = Object.keys(table) as Reason[];

export function reasonsWhere(test: (traits: ReasonTraits) => unknown): Reason[] {
  return reasonNames.filter((reason) => test(reasons[reason]));
}

export const defectReasons = reasonsWhere(({ kind }) => kind === 'defect');

export function isReason(name: string): name is Reason {
  return Object.hasOwn(table, name);
}

/** The traits of a name that comes from a journal or another controller, which may be one that is unknown here. */
export function traitsOf(name: string): Partial<ReasonTraits> {
  return isReason(name) ? reasons[name] : {};
}

/** Whether a stop with these reasons is part of the normal work. The start-up cause does not count either way. */
export function isRoutine(names: readonly string[]): boolean {
  const others = names.filter((name) => name !== 'startup');
  return others.length > 0 && others.every((name) => traitsOf(name).isRoutine);
}

/** A sticker that was due has not been read, so the scanner may only have missed it. */
export function mayBeMissedRead(reason: Reason): boolean {
  return Boolean(reasons[reason].lacksDueSticker && reasons[reason].isAboutSticker);
}

/** Both ends are included, and they are in the order in which the stickers run. */
export type CodeRange = [first: string, last: string];

export const unmarkedReasons = ['no-pin', 'stop', 'wound', 'restart', 'crowded'] as const;
export type Unmarked = (typeof unmarkedReasons)[number];

/**
 * What seems to be wrong with the reel on the machine.
 * - `duplicate`: its codes are on another roll.
 * - `early`: nothing is wrong with it, but rolls before it have not been run.
 * - `uncertain`: it is either a finished roll that was wound far back unseen, or a second reel with that roll's codes.
 */
export const reelDoubts = ['duplicate', 'early', 'uncertain'] as const;

/** The roll that has a code already. `roll` is null if it ran after a backup, and so is not on record. */
export interface EarlierRoll {
  roll: number | null;
  uid: string;
  status: 'pass' | 'fail' | 'open' | 'reworked' | 'scrapped';
}

/** One thing that has stopped the line, or that it warns of. */
export interface Cause {
  reason: Reason;
  /** The scan that showed it. Causes that no sticker showed have none. */
  scan?: number;
  code?: string;
  expected?: string;
  /** The stickers concerned: those missing, or the QC block to pull. */
  range?: CodeRange;
  /** The roll that it counts against. */
  roll?: number;
  /** Lanes count from 1. It is absent if the job has no lanes, or if the cause concerns the whole line. */
  lane?: number;
  /** Its number among the line's defects, by which an action names it. */
  defect?: number;
  /** The number of a QC block. */
  block?: number;
  /** The error code of a site rule. */
  rule?: string;
  /** The job lets the line run on. */
  warned?: boolean;
  /** The marking device is to put a mark on the sticker. */
  marked?: boolean;
  /** How many stickers in a row were to be marked, including this one. If `marked` is absent, that is too many. */
  inRow?: number;
  /** Why the sticker could not be marked after all. */
  unmarked?: Unmarked;
  /** The cause is about the whole reel, and not about one sticker. */
  reel?: (typeof reelDoubts)[number];
  /** What a person has done about that reel. */
  answer?: 'wound-to' | 'take-off';
  onRoll?: EarlierRoll;
  /** On a web without markers, the sticker lies at this end of its roll, and so counts against the neighbour too. */
  between?: 'start' | 'end' | undefined;
  detail?: Message;
}

/** The numbers that this cause lacks may have run after a backup was made, so nobody should print them again. */
export function isLostInRestore({ detail }: Pick<Cause, 'detail'>): boolean {
  return detail?.id === 'detail.lostInRestore';
}
