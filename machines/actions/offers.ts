/** How a row of the table of actions says when the page has a button for it, and what that button opens. */
import type { ReasonTraits } from '../job/reasons.ts';
import type { LabelId } from '../message.ts';

/** What the page asks for before it sends the action. */
export type Form =
  /** Nothing: one tap sends the action. For a defect on an earlier roll, the page asks all the same. */
  | { kind: 'none' }
  | { kind: 'confirm'; question: LabelId }
  /**
   * A keypad, with a label for each field. Each field starts with the prefix of that kind of sticker. If the action cannot be
   * undone, it has a question too.
   */
  | {
      kind: 'codes';
      labels: Record<string, LabelId>;
      prefix: 'enumerated' | 'newRoll';
      isOptional?: true;
      question?: 'ask.splice' | 'ask.start-roll';
    }
  /** Asks for a reason, and before that whether stickers that were not read are on the roll. */
  | { kind: 'accept' }
  /** A confirmation that names the roll. */
  | { kind: 'scrap' }
  | { kind: 'settle' }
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
    /** The whole reel is wrong, so no work on one sticker puts it right. */
    isAboutReel: boolean;
  };
  /** A QC block that has no result yet. The button fills in the field `block`. */
  block: object;
  /** The open defects of all lanes together. The button sets the field `all`. */
  allDefects: { lanesWithDefects: number };
  /** A roll that can still be changed. The button fills in the field `roll`. */
  roll: { openDefects: number; isLatest: boolean; isOnHold: boolean };
  /** A roll that has unknown codes. The button fills in the field `uid`. */
  rollToCheck: object;
  /** A reel that may be a finished roll, wound back. The button fills in the field `code`. */
  reel: { isAtRest: boolean };
  /** The stickers that have run past the end of the order. */
  overrun: object;
  /** The line as a whole. */
  line: {
    isStopped: boolean;
    isAtRest: boolean;
    hasMarkers: boolean;
    hasUnscrappedRoll: boolean;
    hasPassedStickers: boolean;
    mayChangeJob: boolean;
    mayUndo: boolean;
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

/** What the page knows about a button, besides its action. */
export interface Filled {
  defect?: number;
  roll?: number;
  block?: number;
  uid?: string;
  code?: string;
  all?: true;
  /** The subject, where no field tells it. It is not sent to the line. */
  subject?: 'reel' | 'overrun';
}

export function subjectOf(filled: Filled): Subject {
  if (filled.uid !== undefined) return 'rollToCheck';
  const named = (['defect', 'block', 'roll'] as const).find((field) => filled[field] !== undefined);
  return filled.subject ?? named ?? (filled.all ? 'allDefects' : 'line');
}
