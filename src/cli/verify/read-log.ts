/** The scans in a log: one code a line, or a table as a spreadsheet or another program saves it. */

import { inAnyCase, indexInRoll, type Job } from '../../../machines/job/job.ts';
import { UserError } from '../../base/errors.ts';
import { cleanCell, ROUNDED, SCIENTIFIC } from '../../base/files/cells.ts';
import type { Wanted } from '../../base/files/layout.ts';
import type { Lines } from '../../base/files/lines.ts';
import { findLayout, type Row, readRows } from '../../base/files/table.ts';
import { clip, printable } from '../../base/text.ts';
import { matchScan } from '../../codes/formats.ts';
import { parseGrade } from '../../codes/grade.ts';
import { stickersIn } from '../../codes/row.ts';
import { MAX_CODE_LENGTH, type Scan, TOO_LONG } from '../../codes/scan.ts';
import { toSticker } from '../../codes/sticker.ts';

export interface LogOptions extends Pick<Wanted, 'column' | 'gradeColumn' | 'skip'> {
  /** The digits to fill bare numbers up to; 0 takes them as they are. */
  width?: number;
}

const NAMES = { column: '--column', gradeColumn: '--grade-column', skip: '--skip' };
const MAX_LOST_ZEROS = 30;

/** The width at which a bare number would be one of the job's codes, or 0. */
function paddedWidth(text: string, job: Job): number {
  if (!/^\d{1,40}$/.test(text) || matchScan(text, job)) return 0;
  for (let width = text.length + 1; width <= text.length + MAX_LOST_ZEROS; width++) {
    const match = matchScan(text.padStart(width, '0'), job);
    if (match?.kind === 'enumerated' && (job.continues || indexInRoll(job, match.number) >= 0)) return width;
  }
  return 0;
}

/** For a job with `record`, the fields of a line are the reader's, and no columns. */
function areRecords(lines: string[], job: Job): boolean {
  const isRecord = (text: string): boolean => {
    const { kind, quality } = toSticker({ text }, job, 0, 0);
    return kind !== 'bad' && (job.record?.grade === undefined || quality !== undefined);
  };
  return lines.filter((line) => isRecord(line) || isRecord(cleanCell(line))).length >= lines.length / 2;
}

/** With lanes, the same goes for the codes of a row. A line that has something else too is a table's. */
function areRows(lines: string[], job: Job): boolean {
  const isRow = (text: string): boolean =>
    stickersIn({ text }, job).every(({ flaw }) => flaw?.reason !== 'bad-code');
  return lines.filter((line) => isRow(line) || isRow(cleanCell(line))).length >= lines.length / 2;
}

export async function readLog(
  lines: Lines,
  job: Job,
  options: LogOptions,
  onScan: (scan: Scan) => void,
  onNote: (note: string) => void,
): Promise<void> {
  const { grade } = job;
  const { width } = options;
  // A code in the wrong case is a defect to report, and must not be passed over as a title or a header.
  const lenient = inAnyCase(job);
  const isCode = (text: string): boolean => stickersIn({ text }, lenient).some(({ kind }) => kind !== 'bad');
  /** Spaces around a code are stray, unless the code needs them: as its check character, or to part its fields. */
  function scanIn({ text, written }: Row): string {
    if (text === written || text === '' || isCode(text)) return text;
    const hasSpace = written.includes(`${text} `);
    if (hasSpace && isCode(`${text} `)) return `${text} `;
    return job.record && isCode(written) ? written : text;
  }
  const hasNumbers =
    job.codes !== undefined || job.gs1 !== undefined || /^\d*$/.test(job.prefixes.enumerated);
  const isMangled = (text: string): boolean =>
    hasNumbers && (SCIENTIFIC.test(text) || paddedWidth(text, job) > 0);
  const layout = findLayout(lines, {
    ...options,
    isCode: (text) =>
      isCode(text) || isMangled(text) || isCode(`${text} `) || (text[0] === "'" && isCode(text.slice(1))),
    isOneColumn: (sample) =>
      (job.lanes ? areRows(sample, lenient) : job.record && areRecords(sample, lenient)) || undefined,
    // Row numbers look like codes that have lost their zeros, so a column with whole codes comes first.
    narrow: (columns) =>
      columns.map((cells) => cells.some(isCode) || !columns.some((other) => other.some(isCode))),
    isGrade: grade && ((text) => parseGrade(text, grade.scale) !== undefined),
    separator: job.record ? undefined : grade?.separator,
    names: NAMES,
  });
  // A row that the table has parted into columns would be checked by one of its codes.
  if (
    job.lanes &&
    layout.delimiter !== null &&
    !layout.codes.some((text) => text.includes(job.lanes?.separator ?? ''))
  )
    throw new UserError(
      `${lines.name}: the job has lanes, and no cell holds a row of codes between "${job.lanes.separator}". Give one row a line with nothing else, or a table that has each row in one cell.`,
    );
  const [first = ''] = layout.codes;
  if (
    options.skip === undefined &&
    /\p{L}{3}/u.test(first) &&
    first[0] !== "'" &&
    !isCode(`${first} `) &&
    !isCode(first) &&
    toSticker({ text: first }, lenient, 0, 0).flaw?.reason === 'bad-code'
  ) {
    const line = lines.sample.findIndex((text, index) => index >= layout.skip && text.trim() !== '') + 1;
    onNote(
      `${lines.name}:${line} "${printable(clip(first, 40))}" is checked as a scan. If it is a title or a header, add --skip ${line}.`,
    );
  }

  // One short number among codes that have their zeros is a bad read. Where none has, the file has lost them.
  let hasZeros = layout.codes.some((text) => /^0\d/.test(text));
  await readRows(lines, layout, (row) => {
    const cell = scanIn(row);
    const text = width && /^\d+$/.test(cell) ? cell.padStart(width, '0') : cell;
    if (hasNumbers && width === undefined) {
      if (SCIENTIFIC.test(text) && !isCode(text)) throw new UserError(`"${text}": ${ROUNDED}`);
      hasZeros ||= /^0\d/.test(text);
      const whole = hasZeros ? 0 : paddedWidth(text, job);
      if (whole > 0) {
        throw new UserError(
          `"${text}" is too short, and no code so far begins with 0: a spreadsheet may have eaten the leading zeros. ` +
            `Add --width ${whole} to put them back, or --width 0 to check the codes as they are.`,
        );
      }
    }
    if (text.length > MAX_CODE_LENGTH) onScan({ text: text.slice(0, MAX_CODE_LENGTH), problem: TOO_LONG });
    else onScan(row.grade === undefined ? { text } : { text, grade: row.grade });
  });
}
