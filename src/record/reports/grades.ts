/**
 * Finds a grade as the scanner wrote it, such as "B" or "3,5". The journal stores only the grade's value as a number,
 * but also the whole text of the scan, which contains the grade.
 */

import type { Database } from 'better-sqlite3';
import type { Job } from '../../../machines/job/job.ts';
import { gradeValue } from '../../codes/grade.ts';
import { english } from '../../locales/english.ts';
import { scansIn } from '../journal/lane-reads.ts';
import type { RecordedCause } from './rows.ts';

const ENDINGS = [/[A-F]$/i, /(?<!\d)\d{1,3}[.,]\d+$/, /\d{1,3}$/];
const WORDS = /\d+\.\d+|[0-9A-Z]+/gi;

/** How the roll's job divides a scan into fields, if it does. */
export function scanFieldsOf(db: Database, roll: number | null): Job['record'] {
  const fields = db.prepare("SELECT job ->> 'record' FROM rolls WHERE id = ?").pluck().get(roll);
  return typeof fields === 'string' ? JSON.parse(fields) : undefined;
}

/**
 * The grade as it stands in a scan's text, which is a letter or a number. `fields` is optional, because a scan between
 * two rolls has no job on record.
 */
export function givenGrade(text: string, quality: number | null, fields?: Job['record']): string | undefined {
  if (quality === null) return undefined;
  const scan = text.trimEnd();
  const isGiven = (grade: string): boolean => gradeValue(grade) === quality;
  // If the code itself contains the separator, the grade is in a later field than the job says.
  const candidates = fields?.grade ? scan.split(fields.separator).slice(fields.grade - 1) : [];
  return (
    candidates.map((field) => field.trim()).find(isGiven) ??
    ENDINGS.map((ending) => ending.exec(scan)?.[0] ?? '').find(isGiven) ??
    scan.match(WORDS)?.findLast(isGiven) ??
    String(quality)
  );
}

type Graded = Pick<RecordedCause, 'scan' | 'lane' | 'detail' | 'detailMessage' | 'message'> & {
  grade?: string;
};

/**
 * Adds the grade of its scan to a defect. If the defect is a low grade, its texts quote the grade in that spelling too.
 */
export function withGrade<T extends Graded>(db: Database, fault: T): T {
  const scan = db
    .prepare<[number], { text: string; quality: number | null; roll: number | null }>(
      `SELECT text, quality, roll FROM ${scansIn(fault.lane)} WHERE seq = ?`,
    )
    .get(fault.scan ?? 0);
  const grade =
    scan && scan.quality !== null
      ? givenGrade(scan.text, scan.quality, scanFieldsOf(db, scan.roll))
      : undefined;
  if (grade === undefined) return fault;
  if (fault.detailMessage?.id !== 'detail.lowGrade') return { ...fault, grade };
  const detailMessage = { ...fault.detailMessage, values: { ...fault.detailMessage.values, grade } };
  const detail = english.say(detailMessage);
  // The stored `message` contains the stored `detail`, so the new detail takes its place there too.
  return {
    ...fault,
    grade,
    message: fault.message.replace(fault.detail ?? '', () => detail),
    detail,
    detailMessage,
  };
}
