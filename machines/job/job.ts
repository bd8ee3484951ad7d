import type { Reason } from './reasons.ts';
import type { Rule } from './site-rules.ts';
import type { ReadableKind } from './sticker.ts';

/** Codes with no arithmetic order. A code's number is its row, from 1. */
export interface CodeList {
  size: number;
  /** Names the content. */
  digest: string;
  /** The digest that it would have in capitals. */
  foldedDigest: string;
  codeOf(row: number): string;
  /** 0 for a code that is not on the list. */
  rowOf(code: string): number;
  /** The first row that has the code, letter case aside. */
  rowInAnyCase(code: string): number;
}

export interface Grading {
  scale: 'A-F' | '0-4' | '0-100';
  separator: string;
  min?: number;
}

/** What a customer has ordered. It takes the place of the job's own `first`, `total` and `count`. */
export interface Order {
  name: string;
  customer?: string | undefined;
  first: number;
  total: number;
  count?: number | undefined;
  /** The job's own count, for the next order. */
  ownCount?: number | undefined;
  /** The last roll before it. */
  afterRoll?: number | undefined;
}

/** What a good roll looks like. */
export interface Job {
  name: string;
  /** With `any`, the job's texts and its list are in capitals, and so is every code that is compared with them. */
  case: 'exact' | 'any';
  prefixes: Record<ReadableKind, string>;
  /** The width of the counter. */
  digits: number;
  /** The width of the number on every other kind of sticker. */
  markerDigits: number;
  /** The counter's characters, from the lowest. */
  alphabet: string;
  suffix: string;
  checkDigit: 'none' | 'gs1' | 'luhn' | 'mod43';
  /** Without it the counter has no leading zeros, and `digits` is its greatest width. */
  padded: boolean;
  /** The code is the serial number within a GS1 element string. */
  gs1?: { gtin?: string };
  /** Takes the place of the counter. */
  codes?: CodeList;
  first: number;
  count: number;
  step: number;
  /** The number that follows the largest one that the counter can hold. */
  wrapTo?: number | undefined;
  /** Each number comes so many times in a row. */
  copies: number;
  /** The numbers in the whole order, from `first`. */
  total?: number | undefined;
  order?: Order | undefined;
  /** A scan is fields, which are numbered from 1. */
  record?: { separator: string; code: number; grade?: number | undefined } | undefined;
  /** A scan is a row across the web. Each lane's numbers lie `offset` beyond those of the lane before. */
  lanes?: { count: number; offset: number; separator: string } | undefined;
  /** On the job of one lane, from 1. `first`, `total` and the order are then that lane's. */
  lane?: number | undefined;
  /** Each roll begins where the one before ended. */
  continues: boolean;
  markers: 'forward' | 'reversed' | 'none';
  endMarker: 'optional' | 'required';
  /** With `required`, a mend counts only once a forward pass has run over it. */
  recheck: 'optional' | 'required';
  stopAtEnd: boolean;
  leadIn: number;
  noRead: string[];
  grade?: Grading;
  quality: { size: number; stopAt: 'first' | 'last'; inRun: boolean };
  faults: Partial<Record<Reason, 'stop' | 'warn' | 'mark'>>;
  /** So many stickers in a row are marked, and the next one stops the line. */
  maxMarked?: number | undefined;
  rules: Rule[];
}

/** A text as the job compares it. */
export function inCaseOf(job: Job, text: string): string {
  return job.case === 'any' ? text.toUpperCase() : text;
}

/** The job as it takes any case. Its list, if it has one, is left as it is. */
export function inAnyCase<T extends Job>(job: T): T {
  const { newRoll, enumerated, quality, endRoll } = job.prefixes;
  return {
    ...job,
    case: 'any',
    prefixes: {
      newRoll: newRoll.toUpperCase(),
      enumerated: enumerated.toUpperCase(),
      quality: quality.toUpperCase(),
      endRoll: endRoll.toUpperCase(),
    },
    alphabet: job.alphabet.toUpperCase(),
    suffix: job.suffix.toUpperCase(),
  };
}

export function withOrder(job: Job, order: Order | undefined): Job {
  if (order === undefined) return job;
  const ownCount = job.order?.ownCount ?? job.count;
  const { first, total, count = ownCount } = order;
  return { ...job, order: { ...order, ownCount }, first, total, count, continues: true };
}

type Counter = Pick<Job, 'codes' | 'alphabet' | 'digits' | 'step' | 'wrapTo'>;

export function highestOf({ codes, alphabet, digits }: Counter): number {
  return codes ? codes.size : alphabet.length ** digits - 1;
}

export function numberAt(job: Job, index: number): number {
  const number = job.first + index * job.step;
  if (job.wrapTo === undefined) return number;
  const cycle = highestOf(job) + 1 - job.wrapTo;
  const isPastEnd = job.step > 0 ? number > highestOf(job) : number < job.wrapTo;
  return isPastEnd ? job.wrapTo + ((((number - job.wrapTo) % cycle) + cycle) % cycle) : number;
}

/** How many steps a number lies after the job's first. It is no whole number from 0 for one that the job never reaches. */
export function stepsTo(job: Job, number: number): number {
  const steps = (number - job.first) / job.step;
  if (steps >= 0 || job.wrapTo === undefined || number < job.wrapTo) return steps;
  return (highestOf(job) + 1 - job.wrapTo - Math.abs(number - job.first)) / Math.abs(job.step);
}

/** Where a number belongs in the run, or -1 for one that is not the job's. Places count from 0, whichever way the numbers go. */
export function indexInRoll(job: Job, number: number): number {
  const index = stepsTo(job, number);
  // Adding 0 turns the -0 of a run that counts down into 0.
  return Number.isInteger(index) && index >= 0 && index < job.count ? index + 0 : -1;
}

/** How many numbers there are from `first` on, before the counter or the list runs out, or comes round to them again. */
export function roomFrom(job: Counter, first: number): number {
  const [lowest, highest] = [job.codes ? 1 : 0, highestOf(job)];
  if (first < lowest || first > highest) return 0;
  if (job.wrapTo !== undefined)
    return Math.floor((highest - Math.min(first, job.wrapTo)) / Math.abs(job.step)) + 1;
  return Math.floor(((job.step > 0 ? highest : lowest) - first) / job.step) + 1;
}
