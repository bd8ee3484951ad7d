/** A grade as the reader gave it. The journal has its value, and the whole text of the scan, which holds it. */

import type { Database } from 'better-sqlite3';
import type { Job } from '../../../machines/job/job.ts';
import { gradeValue } from '../../codes/grade.ts';
import { english } from '../../locales/english.ts';
import { scansIn } from '../journal/lane-reads.ts';
import type { RecordedCause } from './rows.ts';

const ENDINGS = [/[A-F]$/i, /(?<!\d)\d{1,3}[.,]\d+$/, /\d{1,3}$/];
const WORDS = /\d+\.\d+|[0-9A-Z]+/gi;

/** The fields that the scans of a roll's job have, if they have any. */
export function recordOf(db: Database, roll: number | null): Job['record'] {
  const record = db.prepare("SELECT job ->> 'record' FROM rolls WHERE id = ?").pluck().get(roll);
  return typeof record === 'string' ? JSON.parse(record) : undefined;
}

/** It can do without `record`, since a scan between two rolls has no job on record. The result is a letter or a number. */
export function givenGrade(text: string, quality: number | null, record?: Job['record']): string | undefined {
  if (quality === null) return undefined;
  const scan = text.trimEnd();
  const isGiven = (grade: string): boolean => gradeValue(grade) === quality;
  // A code that holds the separator moves the grade to a later field.
  const fields = record?.grade ? scan.split(record.separator).slice(record.grade - 1) : [];
  return (
    fields.map((field) => field.trim()).find(isGiven) ??
    ENDINGS.map((ending) => ending.exec(scan)?.[0] ?? '').find(isGiven) ??
    scan.match(WORDS)?.findLast(isGiven) ??
    String(quality)
  );
}

type Graded = Pick<RecordedCause, 'scan' | 'lane' | 'detail' | 'detailMessage' | 'message'> & {
  grade?: string;
};

/** Gives a defect the grade of its scan, also in the words that quote it. */
export function withGrade<T extends Graded>(db: Database, fault: T): T {
  const scan = db
    .prepare<[number], { text: string; quality: number | null; roll: number | null }>(
      `SELECT text, quality, roll FROM ${scansIn(fault.lane)} WHERE seq = ?`,
    )
    .get(fault.scan ?? 0);
  const grade =
    scan && scan.quality !== null ? givenGrade(scan.text, scan.quality, recordOf(db, scan.roll)) : undefined;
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
