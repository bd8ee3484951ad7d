/** How a row of the table of actions says when the page has a button for it, and what that button opens. */
import type { ReasonTraits } from '../job/reasons.ts';
import type { LabelId } from '../message.ts';

/** What the page asks for before it sends the action. */
export type Form =
  /** Nothing: one tap sends the action. */
  | { kind: 'none' }
  | { kind: 'confirm'; question: LabelId }
  /** A keypad, with a label for each field. Each field starts with the prefix of that kind of sticker. */
  | { kind: 'codes'; labels: Record<string, LabelId>; prefix: 'enumerated' | 'newRoll'; isOptional?: true }
  /** A text for the field `reason`. A tap on one of the suggestions fills it in. */
  | { kind: 'reason'; label: LabelId; suggestions?: readonly LabelId[] }
  | { kind: 'qualityResult' }
  | { kind: 'job' }
  | { kind: 'order' };

/** What a button can be about, and what is known about each such subject when the buttons are chosen. */
export interface Subjects {
  /** An open defect. The button fills in the field `defect`. */
  defect: {
    traits: ReasonTraits;
    /** It stands for a cut that a forward pass has yet to prove, so it has no sticker of its own. */
    isUnprovedCut: boolean;
    /** The scanner is waiting to be shown its new sticker. */
    isBeingReplaced: boolean;
  };
  /** A QC block that has no result yet. The button fills in the field `block`. */
  block: object;
  /** The open defects of all lanes together. The button sets the field `all`. */
  allDefects: { lanesWithDefects: number };
  /** A roll that can still be changed. The button fills in the field `roll`. */
  roll: { openDefects: number; isLatest: boolean };
  /** The line as a whole. */
  line: {
    isStopped: boolean;
    isAtRest: boolean;
    hasMarkers: boolean;
    hasUnscrappedRoll: boolean;
    hasPassedStickers: boolean;
    mayChangeJob: boolean;
  };
}

export type Subject = keyof Subjects;

/** A button. It is shown if `when` holds and the action's rule would not refuse it. */
export interface Offer<Facts = never> {
  form: Form;
  /** By default the button bears the action's name. */
  label?: LabelId;
  when?: (facts: Facts) => boolean;
  /** Fields that the button always sends. */
  sends?: { all: true };
  /** Stand-ins for what the form will ask, so that the rule can be tried beforehand. */
  triedWith?: Record<string, string>;
  /** The rule cannot be tried without the person's answers, so `when` alone decides. */
  isUntried?: true;
}

export type Offers = { [About in Subject]?: Offer<Subjects[About]> };

/** The subject of a button, which follows from the fields that it has filled in. */
export function subjectOf(filled: { defect?: number; block?: number; roll?: number; all?: true }): Subject {
  const named = (['defect', 'block', 'roll'] as const).find((field) => filled[field] !== undefined);
  return named ?? (filled.all ? 'allDefects' : 'line');
}
