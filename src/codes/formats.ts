/** From a code to its kind and number, by the formats of a job. */
import { checkDigitOf, counterValue, DECIMAL, mirror } from '../../machines/job/codes.ts';
import { inCaseOf, type Job } from '../../machines/job/job.ts';
import type { ReadableKind } from '../../machines/job/sticker.ts';
import { UserError } from '../base/errors.ts';
import { clip, printable } from '../base/text.ts';
import { GS, type Gs1Code, parseGs1 } from './gs1/elements.ts';
import { aboutElement, faultOf } from './gs1/identifiers.ts';
import { symbolData } from './symbol-data.ts';

type Marker = Exclude<ReadableKind, 'enumerated'>;

const MARKERS: readonly Marker[] = ['quality', 'newRoll', 'endRoll'];
const QUALITY_ONLY: readonly Marker[] = ['quality'];
// biome-ignore lint/suspicious/noControlCharactersInRegex: GS parts the fields of a GS1 code
const ASCII = /^[ -~\x1d]*$/;
const LONGEST_SERIAL = 20;

export const NO_SERIAL = 'It holds no GS1 serial number (21).';

export interface Match {
  kind: ReadableKind;
  code: string;
  number: number;
}

/** Digits and capitals, as nearly every code is. */
function isPlain(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit < 0x20 || unit > 0x5a) return false;
  }
  return true;
}

export function normalise(text: string, job: Job): string {
  if (isPlain(text)) return text;
  // Outside ASCII, capitals can turn one character into another: "ſ" into "S".
  return ASCII.test(text) ? inCaseOf(job, symbolData(text)) : '';
}

export function markersOf(job: Job): readonly Marker[] {
  return job.markers === 'none' ? QUALITY_ONLY : MARKERS;
}

/** Where the counter ends in a code, or -1 if the code's length leaves it no right width. */
export function counterEnd(code: string, { prefixes, digits, padded, checkDigit, suffix }: Job): number {
  const end = code.length - suffix.length - (checkDigit === 'none' ? 0 : 1);
  const width = end - prefixes.enumerated.length;
  return width <= digits && width >= (padded ? digits : 1) ? end : -1;
}

/** After a pause between scans, this is quicker than the string functions, which must be fetched from memory. */
function holds(code: string, part: string, start: number): boolean {
  for (let at = 0; at < part.length; at++)
    if (code.charCodeAt(start + at) !== part.charCodeAt(at)) return false;
  return true;
}

/** The number of an enumerated code, or -1. */
function numberOf(code: string, job: Job): number {
  if (job.codes) return (job.case === 'any' ? job.codes.rowInAnyCase(code) : job.codes.rowOf(code)) || -1;
  const { prefixes, checkDigit, suffix, alphabet } = job;
  const start = prefixes.enumerated.length;
  const end = counterEnd(code, job);
  if (end < 0 || !holds(code, prefixes.enumerated, 0)) return -1;
  if (!job.padded && end - start > 1 && code.charAt(start) === alphabet.charAt(0)) return -1;
  const tail = checkDigit === 'none' ? suffix : checkDigitOf(code.slice(0, end), job) + suffix;
  return holds(code, tail, end) && end + tail.length === code.length
    ? counterValue(code, alphabet, start, end)
    : -1;
}

/** Nearly every code is told from a marker by its first character. */
const mayBegin = (code: string, prefix: string): boolean =>
  prefix === '' || code.charCodeAt(0) === prefix.charCodeAt(0);

export function matchMarker(code: string, job: Job): Match | null {
  const { quality, newRoll, endRoll } = job.prefixes;
  if (!mayBegin(code, quality) && !mayBegin(code, newRoll) && !mayBegin(code, endRoll)) return null;
  for (const printed of markersOf(job)) {
    const prefix = job.prefixes[printed];
    const end = prefix.length + job.markerDigits;
    if (code.length < end || code.length > end + 1 || !code.startsWith(prefix)) continue;
    // A reader that is set to demand Code 39's check character reads no marker without one.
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

/** A code as the record and the messages spell it: for a GS1 job, the serial number alone. */
export function matchCode(code: string, job: Job): Match | null {
  // A marker comes first, since a counter with no prefix and a wide alphabet would take any of them for its own.
  const marker = matchMarker(code, job);
  const number = marker ? -1 : numberOf(code, job);
  return number < 0 ? marker : { kind: 'enumerated', code, number };
}

/** A whole GS1 code as a job takes it. Its elements are checked before any change of case. */
export function gs1Of(text: string, job: Job): Gs1Code {
  const code = parseGs1(symbolData(text));
  if (code.serial === undefined) return code;
  const due = job.gs1?.gtin ?? code.gtin;
  if (due !== code.gtin) return { fault: `Its GTIN is not the job's ${due}.` };
  return { gtin: code.gtin, serial: inCaseOf(job, code.serial) };
}

export function matchScan(text: string, job: Job): Match | null {
  const code = normalise(text, job);
  if (!job.gs1) return matchCode(code, job);
  const marker = matchMarker(code, job);
  if (marker) return marker;
  const { gtin, serial } = gs1Of(text, job);
  if (serial === undefined) return null;
  // A list keeps such a code whole where it cannot be told from a serial number: see isWhole.
  return (
    matchCode(serial, job) ??
    (job.codes && serial.length <= 2 ? matchCode(`01${gtin}21${serial}`, job) : null)
  );
}

/** Whether a list's cell is a whole GS1 code. Up to 20 digits are taken for a serial number, unless the GTIN tells. */
function isWhole(code: string, job: Job): boolean {
  if (code.length > LONGEST_SERIAL) return /^(\d\d|\(\d{2,4}\)|https?:\/\/)/i.test(code) || code.includes(GS);
  if (code.includes(GS) || code.startsWith('(21)')) return true;
  return /^01\d{14}21./.test(code) && (/\D/.test(code) || code.slice(2, 16) === job.gs1?.gtin);
}

/** What a list's cell is stored as: for a GS1 job, the serial number. It refuses a GS1 code that no sticker may carry. */
export function listedCode(text: string, job: Job): string {
  const code = normalise(text, job);
  if (!job.gs1 || code === '') return code;
  const refusal = (fault: string): UserError =>
    new UserError(printable(`"${clip(text, 60)}": ${fault} Mend the row, or check list.column.`));
  if (isWhole(code, job)) {
    const { serial, fault = NO_SERIAL } = gs1Of(text, job);
    if (serial === undefined) throw refusal(fault);
    return serial;
  }
  const fault = faultOf('21', code);
  if (fault) throw refusal(aboutElement('21', fault));
  return code;
}
