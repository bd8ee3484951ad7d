/**
 * Tells the codes in a list's file from its headings and its other columns. A job with a list has no format that its
 * codes must match, so this goes by what codes usually look like.
 */

import { checkDigitOf } from '../../../machines/job/codes.ts';
import type { Job } from '../../../machines/job/job.ts';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { cleanCell } from '../../base/files/cells.ts';
import { isCodeHeading, isTime, type Wanted } from '../../base/files/layout.ts';

const GS = '\x1d';
const SIGN = /[,;|]/;
/** The start of a whole GS1 code: an element string, the same in brackets, or a Digital Link. */
const WHOLE_GS1 = new RegExp(`^((\\][A-Za-z]\\d)?${GS}?(01|\\(01\\))\\d{14}\\S|https?://\\S+/01/\\d)`, 'i');

export const isWholeGs1 = (text: string, job: Job): boolean =>
  job.gs1 !== undefined && (WHOLE_GS1.test(text) || (/^\d\d/.test(text) && text.includes(GS)));

export function looksLikeCode(text: string, job: Job): boolean {
  if (isWholeGs1(text, job)) return true;
  return (
    /^[!-~]*$/.test(text) && /\d/.test(text) && !SIGN.test(text) && !isTime(text) && !isCodeHeading(text)
  );
}

/**
 * Whether each line is one whole code, although it may hold a comma or a semicolon, as GS1 serial numbers can. Splitting
 * such lines into columns would give codes that nobody printed. Undefined leaves the decision to the table reader.
 */
function isOneColumn([first = '', ...rest]: string[], job: Job): boolean | undefined {
  const top = cleanCell(first);
  const codes = (isCodeHeading(top) ? rest : [first, ...rest]).map((line) => cleanCell(line));
  const hasHeader = codes
    .slice(0, 10)
    .some((line) => SIGN.test(line) && line.split(SIGN).some((cell) => isCodeHeading(cleanCell(cell))));
  if (hasHeader || codes.some((line) => line.includes('\t'))) return false;
  // The reprint files that Rollcall writes have the single heading "code".
  if (top === 'code') return true;
  if (!job.gs1) return undefined;
  const whole = codes.filter((line) => isWholeGs1(line, job));
  if (whole.length <= codes.length / 2) {
    // Lines of equal length are bare serial numbers if one of them has no delimiter, since every row of a table has one.
    const areSerials = codes.every((line) => line.length === codes[0]?.length && !/\s/.test(line));
    return (areSerials && codes.some((line) => !SIGN.test(line))) || undefined;
  }
  const sign = [...',;|'].find((candidate) => whole.every((line) => line.includes(candidate)));
  if (!sign || isCodeHeading(top) || whole.some((line) => line.lastIndexOf(GS) > line.indexOf(sign)))
    return true;
  const isRow = (line: string): boolean =>
    line.includes(GS) || line.endsWith(sign) || /\s/.test(line) || line.split(sign).some(isTime);
  if (whole.length < codes.length || whole.every(isRow)) return false;
  throw new UserError(message('list.tableOrCodes', { sign }));
}

export function wantedInList(job: Job): Pick<Wanted, 'isCode' | 'isOneColumn' | 'narrow'> {
  const isCode = (text: string): boolean => looksLikeCode(text, job);
  return {
    isCode,
    isOneColumn: (lines) => isOneColumn(lines, job),
    // Of several possible columns, prefer those whose cells mostly differ and are more than small counts or prices.
    narrow(columns) {
      const isDistinct = columns.map(
        (cells) =>
          new Set(cells.filter(isCode)).size > cells.length / 2 &&
          cells.some((cell) => !/^\d{1,3}([.,]\d+)?$/.test(cell)),
      );
      return isDistinct.includes(true) ? isDistinct : columns.map(() => true);
    },
  };
}

/**
 * Returns a function that turns a cell into its code. It judges by `sample`, the first cells as they are written:
 * - In a list of mod 43 codes, a space at the end is kept if it is the code's check character.
 * - An apostrophe in front, which spreadsheets use to mark text, is dropped if the codes have no other punctuation.
 */
export function cellReader(sample: string[], job: Job): (text: string, written: string) => string {
  const mod43: Job = { ...job, checkDigit: 'mod43' };
  const isChecked = (code: string): boolean =>
    code.length > 1 && checkDigitOf(code.slice(0, -1), mod43) === code.at(-1);
  const needsSpace = (text: string, written: string): boolean =>
    written.includes(`${text} `) && isChecked(`${text} `);
  const hasChecks =
    !job.gs1 && sample.every((cell) => isChecked(cell.trim()) || needsSpace(cell.trim(), cell));
  // If the file pads its lines with spaces, a code that is valid both with and without a space is taken without it.
  const isPadded = sample.some((cell) => cell.endsWith(' ') && !needsSpace(cell.trim(), cell));
  const isPlain = !job.gs1 && sample.every((cell) => /^'?[\w-]*$/.test(cell.trim()));
  return (text, written) => {
    if (hasChecks && needsSpace(text, written) && !(isPadded && isChecked(text))) return `${text} `;
    return isPlain && /^'[\w-]+$/.test(text) ? text.slice(1) : text;
  };
}
