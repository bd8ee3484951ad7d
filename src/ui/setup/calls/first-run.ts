import type { Language } from '../../../locales/words.ts';

export const CLAIM_CODE_DIGITS = 12;

/** A `ticket` is a secret that one browser has made up. The proof of standing at the line is tied to it. */
export interface ClaimCalls {
  /** While a page keeps asking, the USB scanners are listened to for its `barcode`. A line that runs gives none. */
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
  /** When the line last did what a check asks for. */
  seenAt: Partial<Record<Check, string>>;
  brakeMs: number;
  timeZone: string;
}

export interface FirstRunCalls {
  'firstRun.progress'(input: object): { reached: WizardStep; basics: LineBasics };
  'firstRun.basics'(input: LineBasics): null;
  /** A step that has been reached stays so. */
  'firstRun.reach'(input: { step: WizardStep }): null;
  'firstRun.finish'(input: object): null;
  'commissioning.state'(input: object): Commissioning;
  'commissioning.record'(input: { check: Check; result: CheckResult }): null;
  /** Freezes the controller for a moment, which must stop the machine. */
  'commissioning.freeze'(input: object): null;
}
