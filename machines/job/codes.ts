/** How a job's numbers are printed as codes. */
import { DECIMAL } from './constants.ts';
import { keyIn } from './gs1-keys.ts';
import { type Job, numberAt } from './job.ts';
import type { ReadableKind } from './sticker.ts';

/** What every second digit adds to the sum, starting with the last one. The other digits add just their value. */
const weighted = { gs1: (digit: number) => digit * 3, luhn: (digit: number) => ((digit * 2 - 1) % 9) + 1 };

/** The characters of Code 39. A character's index is its value in the mod 43 sum. */
export const CODE_39 = `${DECIMAL}ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%`;

function mod43Of(body: string): string {
  let sum = 0;
  for (const character of body) sum += CODE_39.indexOf(character);
  return CODE_39.charAt(sum % CODE_39.length);
}

/** The check character that follows `body`, or '' if the job has none. `gs1` and `luhn` cover only the digits at its end. */
export function checkDigitOf(body: string, { checkDigit: method, gs1 }: Job): string {
  if (method === 'none') return '';
  if (method === 'mod43') return mod43Of(body);
  // A GS1 check digit does not cover an application identifier in front of the key. In a job with `gs1`, though, the
  // code is only a serial number, so there is no identifier to leave out.
  const text = method === 'gs1' && !gs1 ? keyIn(body) : body;
  let sum = 0;
  for (let back = 1; back <= text.length; back++) {
    const digit = DECIMAL.indexOf(text.charAt(text.length - back));
    if (digit < 0) break;
    sum += back % 2 === 1 ? weighted[method](digit) : digit;
  }
  return String((10 - (sum % 10)) % 10);
}

/** The number that a counter spells, such as 160 for "00A0" in hex. Returns -1 if a character is not in the alphabet. */
export function counterValue(text: string, alphabet: string, start = 0, end = text.length): number {
  const isDecimal = alphabet === DECIMAL;
  let value = 0;
  for (let offset = start; offset < end; offset++) {
    const digit = isDecimal ? text.charCodeAt(offset) - 0x30 : alphabet.indexOf(text.charAt(offset));
    if (digit < 0 || digit >= alphabet.length) return -1;
    value = value * alphabet.length + digit;
  }
  return value;
}

export function counterText(
  value: number,
  { alphabet, digits, padded }: Pick<Job, 'alphabet' | 'digits' | 'padded'>,
): string {
  // No sticker has such a number, but a message may ask for the one after the last of a run that counts down to 0.
  if (value < 0) return `-${counterText(-value, { alphabet, digits, padded })}`;
  let text = '';
  for (
    let rest = value;
    rest > 0 || text.length < (padded ? digits : 1);
    rest = Math.floor(rest / alphabet.length)
  ) {
    text = alphabet.charAt(rest % alphabet.length) + text;
  }
  return text;
}

/**
 * On a rewound roll the end marker opens the roll, and a QC block counts down. This maps what is printed to what it
 * means. The mapping is its own inverse, so it also gives what is printed for a meaning.
 */
export function mirror(job: Job, kind: ReadableKind, number: number): [ReadableKind, number] {
  if (job.markers !== 'reversed' || kind === 'enumerated') return [kind, number];
  if (kind !== 'quality') return [kind === 'newRoll' ? 'endRoll' : 'newRoll', number];
  return [kind, number >= 1 && number <= job.quality.size ? job.quality.size + 1 - number : number];
}

export function formatCode(job: Job, kind: ReadableKind, number: number): string {
  if (kind !== 'enumerated') {
    const [printedKind, printed] = mirror(job, kind, number);
    return job.prefixes[printedKind] + String(printed).padStart(job.markerDigits, '0');
  }
  if (job.codes) return job.codes.codeOf(number);
  const body = job.prefixes.enumerated + counterText(number, job);
  return body + checkDigitOf(body, job) + job.suffix;
}

/** The code that belongs at an index of the run. */
export function codeAt(job: Job, index: number): string {
  return formatCode(job, 'enumerated', numberAt(job, index));
}

/**
 * The number in a code that was written by this job. It checks only the prefix and the counter, so do not use it on a
 * scan.
 */
export function numberOfCode(job: Job, code: string): number | undefined {
  if (job.codes) return job.codes.rowOf(code) || undefined;
  const { prefixes, suffix, checkDigit, alphabet } = job;
  if (!code.startsWith(prefixes.enumerated)) return undefined;
  const end = code.length - suffix.length - (checkDigit === 'none' ? 0 : 1);
  const number = counterValue(code.slice(prefixes.enumerated.length, end), alphabet);
  return number < 0 ? undefined : number;
}
