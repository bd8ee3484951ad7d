/** Reads the print grade that a verifier sends with a code. */

import { letterGrade } from '../../machines/job/grades.ts';
import type { Grading } from '../../machines/job/job.ts';

const HIGHEST = { '0-4': 4, '0-100': 100 };

/**
 * The grade as a number, or undefined if the text is no grade on that scale. Letters count from A, which is 4, down to
 * F, which is 0.
 */
export function parseGrade(text: string, scale: Grading['scale']): number | undefined {
  if (scale === 'A-F') return letterGrade(text);
  const value = /^\d{1,3}([.,]\d+)?$/.test(text) ? Number(text.replace(',', '.')) : Number.NaN;
  return value <= HIGHEST[scale] ? value : undefined;
}

/** Reads a grade whose scale is not known: a letter, or a number up to 100. */
export function gradeValue(text: string): number | undefined {
  return letterGrade(text) ?? parseGrade(text, '0-100');
}

/** Takes the grade off the end of a scan, if it has one. */
export function splitGrade(text: string, { scale, separator }: Grading): [text: string, quality?: number] {
  const index = separator === '' ? text.length - 1 : text.lastIndexOf(separator);
  const quality = index > 0 ? parseGrade(text.slice(index + separator.length).trim(), scale) : undefined;
  return quality === undefined ? [text] : [text.slice(0, index), quality];
}
