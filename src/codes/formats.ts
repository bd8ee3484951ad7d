/** Matches a code against the formats of a job, to find what kind of sticker it is and which number it has. */

import { checkDigitOf, counterValue, mirror } from '../../machines/job/codes.ts';
import { DECIMAL } from '../../machines/job/constants.ts';
import { inCaseOf, type Job } from '../../machines/job/job.ts';
import type { ReadableKind } from '../../machines/job/sticker.ts';
import { type Message, message } from '../../machines/message.ts';
import { UserError } from '../base/errors.ts';
import { clip, printableValues } from '../base/text.ts';
import { GS, type Gs1Code, parseGs1 } from './gs1/elements.ts';
import { elementProblem } from './gs1/identifiers.ts';
import { symbolData } from './symbol-data.ts';

type Marker = Exclude<ReadableKind, 'enumerated'>;

const MARKERS: readonly Marker[] = ['quality', 'newRoll', 'endRoll'];
const QUALITY_ONLY: readonly Marker[] = ['quality'];
// biome-ignore lint/suspicious/noControlCharactersInRegex: GS separates the fields of a GS1 code.
const ASCII = /^[ -~\x1d]*$/;
/** Nearly every code has only these characters, and needs no work. That saves `verify` about a tenth of its time. */
const PLAIN = /^[ -Z]*$/;
const LONGEST_SERIAL = 20;

export interface Match {
  kind: ReadableKind;
  code: string;
  number: number;
}

/** The text in the form in which codes are compared. Text that cannot be a code gives an empty string. */
export function normalise(text: string, job: Job): string {
  if (PLAIN.test(text)) return text;
  // Only ASCII is allowed, because making capitals of other text can produce a valid code: "ſ" becomes "S".
  return ASCII.test(text) ? inCaseOf(job, symbolData(text)) : '';
}

export function markersOf(job: Job): readonly Marker[] {
  return job.markers === 'none' ? QUALITY_ONLY : MARKERS;
}

/** The index at which the counter ends in a code, or -1 if the code is too long or too short for the job's counter. */
export function counterEnd(code: string, { prefixes, digits, padded, checkDigit, suffix }: Job): number {
  const end = code.length - suffix.length - (checkDigit === 'none' ? 0 : 1);
  const width = end - prefixes.enumerated.length;
  return width <= digits && width >= (padded ? digits : 1) ? end : -1;
}

/** The number of a numbered sticker's code, or -1. In a job with a list, the number is the code's row. */
export function numberOf(code: string, job: Job): number {
  if (job.codes) return (job.case === 'any' ? job.codes.rowInAnyCase(code) : job.codes.rowOf(code)) || -1;
  const { prefixes, checkDigit, suffix, alphabet } = job;
  const start = prefixes.enumerated.length;
  const end = counterEnd(code, job);
  if (end < 0 || !code.startsWith(prefixes.enumerated)) return -1;
  if (!job.padded && end - start > 1 && code.charAt(start) === alphabet.charAt(0)) return -1;
  const tail = checkDigit === 'none' ? suffix : checkDigitOf(code.slice(0, end), job) + suffix;
  return code.slice(end) === tail ? counterValue(code, alphabet, start, end) : -1;
}

const mayBeginWith = (code: string, prefix: string): boolean => prefix === '' || code[0] === prefix[0];

/** Matches the codes that are not numbered stickers: the markers of a roll, and QC stickers. */
export function matchMarker(code: string, job: Job): Match | null {
  // Most codes are not markers, and their first character shows it. That saves `verify` about a tenth of its time.
  const { quality, newRoll, endRoll } = job.prefixes;
  if (!mayBeginWith(code, quality) && !mayBeginWith(code, newRoll) && !mayBeginWith(code, endRoll))
    return null;
  for (const printed of markersOf(job)) {
    const prefix = job.prefixes[printed];
    const end = prefix.length + job.markerDigits;
    if (code.length < end || code.length > end + 1 || !code.startsWith(prefix)) continue;
    // A reader that is set to demand Code 39's check character can only read markers that have one too.
    const isChecked =
      job.checkDigit === 'mod43' &&
      code.length > end &&
      code.charAt(end) === checkDigitOf(code.slice(0, end), job);
    if (code.length !== end && !isChecked) continue;
    const value = counterValue(code, DECIMAL, prefix.length, end);
    if (value < 0) continue;
    const [kind, number] = mirror(job, printed, value);
    return { kind, code: isChecked ? code.slice(0, end) : code, number };
  }
  return null;
}

/** Matches a code as the record and the messages spell it. For a GS1 job, that is the serial number alone. */
export function matchCode(code: string, job: Job): Match | null {
  // Markers are tried first, because a base36 counter without a prefix would also accept "XX0001" as a number.
  const marker = matchMarker(code, job);
  const number = marker ? -1 : numberOf(code, job);
  return number < 0 ? marker : { kind: 'enumerated', code, number };
}

/**
 * Parses a whole GS1 code and compares its GTIN with the job's. The elements are checked in the case in which they were
 * scanned.
 */
export function gs1Of(text: string, job: Job): Gs1Code {
  const code = parseGs1(symbolData(text));
  if (code.serial === undefined) return code;
  const gtin = job.gs1?.gtin ?? code.gtin;
  if (gtin !== code.gtin) return { problem: message('gs1.otherGtin', { gtin }) };
  return { gtin: code.gtin, serial: inCaseOf(job, code.serial) };
}

/** Matches a code as the scanner sends it. */
export function matchScan(text: string, job: Job): Match | null {
  const code = normalise(text, job);
  if (!job.gs1) return matchCode(code, job);
  const marker = matchMarker(code, job);
  if (marker) return marker;
  const { gtin, serial } = gs1Of(text, job);
  if (serial === undefined) return null;
  // A whole GS1 code with a serial number of one or two digits is short enough to pass for a serial number itself. A
  // list may therefore hold it whole (see `isWhole`), so it is looked up that way too.
  return (
    matchCode(serial, job) ??
    (job.codes && serial.length <= 2 ? matchCode(`01${gtin}21${serial}`, job) : null)
  );
}

/**
 * Whether a list's cell is a whole GS1 code and not just a serial number. A cell of up to 20 digits could be either. It
 * counts as a serial number unless it contains the job's GTIN.
 */
function isWhole(code: string, job: Job): boolean {
  if (code.length > LONGEST_SERIAL) return /^(\d\d|\(\d{2,4}\)|https?:\/\/)/i.test(code) || code.includes(GS);
  if (code.includes(GS) || code.startsWith('(21)')) return true;
  return /^01\d{14}21./.test(code) && (/\D/.test(code) || code.slice(2, 16) === job.gs1?.gtin);
}

/**
 * The code that is stored for a list's cell. For a GS1 job that is the serial number, and an invalid GS1 code is
 * refused.
 */
export function listedCode(text: string, job: Job): string {
  const code = normalise(text, job);
  if (!job.gs1 || code === '') return code;
  const refusal = (problem: Message): UserError =>
    new UserError(printableValues(message('gs1.wrongInList', { cell: clip(text, 60), problem })));
  if (isWhole(code, job)) {
    const { serial, problem = message('gs1.noSerial') } = gs1Of(text, job);
    if (serial === undefined) throw refusal(problem);
    return serial;
  }
  const problem = elementProblem('21', code);
  if (problem) throw refusal(problem);
  return code;
}
