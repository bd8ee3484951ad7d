/** Finds the code and the grade in a scan. A reader may send more than the code, as in "NN0001,B" or "NN0001:01:88". */

import type { Job } from '../../machines/job/job.ts';
import { type Message, message } from '../../machines/message.ts';
import { matchScan, normalise } from './formats.ts';
import { gradeValue, parseGrade, splitGrade } from './grade.ts';
import type { Scan } from './scan.ts';

/**
 * A code may itself contain the character that separates the fields, as a web address contains ":". Such a code is
 * looked for across at most this many separators.
 */
const MOST_SEPARATORS = 8;

export interface Fields {
  code: string;
  quality?: number | undefined;
  /** Set if the scan lacks the field that should hold the code. `code` is then the whole scan. */
  missingField?: Message;
}

/**
 * Whether the text is what the scanner sends when it cannot read a sticker. It is not printed, so its case never
 * matters.
 */
export function isNoRead(text: string, job: Job): boolean {
  return job.noRead.includes(normalise(text, job).toUpperCase());
}

const isKnown = (text: string, job: Job): boolean => matchScan(text, job) !== null || isNoRead(text, job);

/** Removes the spaces with which readers pad a field. The first space stays if it is Code 39's check character. */
function trimmed(field: string, job: Job): string {
  const code = field.trimEnd();
  return job.checkDigit === 'mod43' && field.startsWith(' ', code.length) && matchScan(`${code} `, job)
    ? `${code} `
    : code;
}

/** Takes the grade off the end of the text, unless the grade came separately. */
function withGrade(text: string, grade: string | undefined, job: Job): Fields {
  if (!job.grade) return { code: text };
  if (grade !== undefined) return { code: text, quality: parseGrade(grade, job.grade.scale) };
  // Without a separator, the A in "NN000A" could be a grade or the last character of a code that came without one.
  if (job.grade.separator === '' && isKnown(text, job)) return { code: text };
  const [code, quality] = splitGrade(text, job.grade);
  return quality === undefined ? { code: text } : { code: trimmed(code, job), quality };
}

/** For a job with `record`, whose reader sends several fields in each scan. */
function fromFields({ text, grade }: Scan, record: NonNullable<Job['record']>, job: Job): Fields {
  const fields = text.split(record.separator);
  /** Reads the scan on the assumption that the code contains `extra` separators of its own. */
  const spanning = (extra: number): Fields => {
    const field = fields.slice(record.code - 1, record.code + extra).join(record.separator);
    const code = trimmed(field.trimStart(), job);
    if (record.grade === undefined || grade !== undefined) return withGrade(code, grade, job);
    const given = fields[record.grade - 1 + (record.grade > record.code ? extra : 0)]?.trim() ?? '';
    return { code, quality: job.grade ? parseGrade(given, job.grade.scale) : gradeValue(given) };
  };
  if (fields.length < record.code) {
    // A reader that has read nothing may send fewer fields. In a log with a grade column, the fields are already
    // separate.
    if (text === '' || isNoRead(text, job) || grade !== undefined) return withGrade(text, grade, job);
    const noRead = fields.find((field) => isNoRead(field.trim(), job));
    if (noRead !== undefined) return { code: noRead.trim() };
    return { code: text, missingField: message('code.noField', { field: record.code }) };
  }
  for (let extra = 0; extra <= Math.min(fields.length - record.code, MOST_SEPARATORS); extra++) {
    const found = spanning(extra);
    if (isKnown(found.code, job)) return found;
  }
  return isNoRead(text, job) ? { code: text } : spanning(0);
}

export function fieldsOf(read: Scan, job: Job): Fields {
  return job.record ? fromFields(read, job.record, job) : withGrade(read.text, read.grade, job);
}
