/** The calls of a new line: taking ownership, the wizard, and the commissioning checklist. */
import type { Language } from '../../../locales/words.ts';

export const SETUP_CODE_DIGITS = 12;

/**
 * The calls by which a line without users gets its first supervisor. A `ticket` is a secret that one browser has made
 * up. A proof of being at the line counts only for that ticket. The released routes call this a "claim", which has
 * nothing to do with the claim of a repair.
 */
export interface OwnershipCalls {
  /**
   * Says whether ownership can be taken, and whether this ticket has its proof. While the page keeps asking, the
   * controller listens to the USB scanners for `barcode`. A running line gives no barcode.
   */
  'claim.watch'(input: {
    ticket: string;
  }): { isOpen: true; barcode: string | null; isProven: boolean } | { isOpen: false; hasSupervisor: boolean };
  'claim.code'(input: { ticket: string; code: string }): null;
  'claim.supervisor'(input: { ticket: string; name: string; pin: string }): null;
}

export const wizardSteps = ['line', 'scanner', 'pins', 'broker', 'job', 'start'] as const;
export type WizardStep = (typeof wizardSteps)[number];

export interface LineBasics {
  line: string;
  language: Language;
  timeZone: string;
  signInToRead?: boolean | undefined;
}

export const checks = [
  'findings',
  'outputs',
  'buttons',
  'brake',
  'roll',
  'gap',
  'unplugged',
  'covered',
  'frozen',
  'power',
] as const;
export type Check = (typeof checks)[number];

export const checkResults = ['passed', 'failed', 'skipped'] as const;
export type CheckResult = (typeof checkResults)[number];

export interface Commissioning {
  /** The latest result of each check. */
  results: Partial<Record<Check, { result: CheckResult; user: string | null; at: string }>>;
  /** For each check, when the line last stopped in the way that the check asks for. */
  seenAt: Partial<Record<Check, string>>;
  brakeMs: number;
  timeZone: string;
}

export interface FirstRunCalls {
  'firstRun.progress'(input: object): { reached: WizardStep; basics: LineBasics };
  'firstRun.basics'(input: LineBasics): null;
  /** Notes how far the wizard has come. Going back to an earlier step does not undo that. */
  'firstRun.reach'(input: { step: WizardStep }): null;
  'firstRun.finish'(input: object): null;
  'commissioning.state'(input: object): Commissioning;
  'commissioning.record'(input: { check: Check; result: CheckResult }): null;
  /** Freezes the controller for a moment, which must stop the machine. */
  'commissioning.freeze'(input: object): null;
}
