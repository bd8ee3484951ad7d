/** How a job's numbers are printed. */
import { keyIn } from './gs1-keys.ts';
import { type Job, numberAt } from './job.ts';
import type { ReadableKind } from './sticker.ts';

export const DECIMAL = '0123456789';

/** What a digit adds to the sum, in every second place from the right. */
const weighted = { gs1: (digit: number) => digit * 3, luhn: (digit: number) => ((digit * 2 - 1) % 9) + 1 };

/** Code 39's characters, each at its value. */
export const CODE_39 = `${DECIMAL}ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%`;

function mod43Of(body: string): string {
  let sum = 0;
  for (const character of body) sum += CODE_39.indexOf(character);
  return CODE_39.charAt(sum % CODE_39.length);
}

/** The job's check character for `body`, if it has one. A mod-10 digit is over the digits that `body` ends in. */
export function checkDigitOf(body: string, { checkDigit: method, gs1 }: Job): string {
  if (method === 'none') return '';
  if (method === 'mod43') return mod43Of(body);
  // In a GS1 job the code is a serial number, which holds no application identifier.
  const text = method === 'gs1' && !gs1 ? keyIn(body) : body;
  let sum = 0;
  for (let back = 1; back <= text.length; back++) {
    const digit = DECIMAL.indexOf(text.charAt(text.length - back));
    if (digit < 0) break;
    sum += back % 2 === 1 ? weighted[method](digit) : digit;
  }
  return String((10 - (sum % 10)) % 10);
}

/** -1 if a character is not in the alphabet. */
export function counterValue(text: string, alphabet: string, start = 0, end = text.length): number {
  const isDecimal = alphabet === DECIMAL;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = isDecimal ? text.charCodeAt(at) - 0x30 : alphabet.indexOf(text.charAt(at));
    if (digit < 0 || digit >= alphabet.length) return -1;
    value = value * alphabet.length + digit;
  }
  return value;
}

export function counterText(
  value: number,
  { alphabet, digits, padded }: Pick<Job, 'alphabet' | 'digits' | 'padded'>,
): string {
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
 * means, and back.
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

/** The code that belongs at a place in the run. */
export function codeAt(job: Job, index: number): string {
  return formatCode(job, 'enumerated', numberAt(job, index));
}
