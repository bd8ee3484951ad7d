/** Reads a job's list from its file, and refuses a list that is probably not what will be printed. */

import { stat } from 'node:fs/promises';
import { inAnyCase, inCaseOf, type Job, roomFrom } from '../../../machines/job/job.ts';
import { laneJobsOf, rowsApart, totalProblem } from '../../../machines/job/lanes.ts';
import { startingAt } from '../../../machines/job/rolls.ts';
import { type Message, message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { FORMULA_ERROR, SCIENTIFIC } from '../../base/files/cells.ts';
import { type Lines, openLines } from '../../base/files/lines.ts';
import { findLayout, readRows } from '../../base/files/table.ts';
import { clip, printable } from '../../base/text.ts';
import { listedCode, matchMarker } from '../../codes/formats.ts';
import type { JobSettings, ListSettings } from '../job-schema.ts';
import { MAX_LISTED_LENGTH, MAX_ROWS, PackedList } from './code-list.ts';
import { cellReader, isWholeGs1, looksLikeCode, wantedInList } from './list-cells.ts';

const MAX_FILE_BYTES = 256 * 1024 * 1024;

const quoted = (text: string): string => `"${printable(clip(text, 40))}"`;

/** Refuses a first row that could be a heading as well as a code, because a wrong guess would shift every sticker by one. */
function checkFirstRow([first = '', ...rest]: string[], name: string, line: number, job: Job): void {
  const isLikeRest = rest.some((code) => code.length === first.length) && first === first.toUpperCase();
  if (
    looksLikeCode(first, job) ||
    isLikeRest ||
    rest.filter((code) => looksLikeCode(code, job)).length <= rest.length / 2
  )
    return;
  throw new UserError(message('list.headingOrCode', { file: name, text: quoted(first), line }));
}

const markerRefusal = (code: string): Message => message('list.isMarker', { code });

/** Returns the job with its list. With `isCaseOpen`, the letters in the list also decide the job's `case`. */
async function readList(
  lines: Lines,
  { file, column, skip, width }: ListSettings,
  job: Job,
  isCaseOpen: boolean,
): Promise<Job & { codes: PackedList }> {
  const layout = findLayout(lines, {
    ...wantedInList(job),
    column,
    skip,
    names: { column: 'list.column', skip: 'list.skip' },
  });
  if (skip === undefined && layout.header === null) checkFirstRow(layout.codes, file, layout.skip + 1, job);

  const list = new PackedList();
  // Codes that are all plain numbers without leading zeros, and differ in length, may have lost those zeros.
  const numbers = { shortest: Number.POSITIVE_INFINITY, longest: 0, areBare: true };
  // `marker` is the first code that would be taken for a marker if case did not matter.
  const letters = { hasSmall: false, hasCapital: false, marker: '' };
  const asWritten: Job = { ...job, case: 'exact' };
  const anyCase = inAnyCase(job);
  const codeIn = cellReader(layout.written, job);
  await readRows(lines, layout, (row) => {
    const text = codeIn(row.text, row.written);
    if (text === '') throw new UserError(message('list.rowWithoutCode'));
    if (row.isTooWide && isWholeGs1(text, job))
      throw new UserError(message('list.rowTooWide', { delimiter: layout.delimiter }));
    if (FORMULA_ERROR.test(text)) throw new UserError(message('list.formulaError', { text: quoted(text) }));
    const code = listedCode(width && /^\d+$/.test(text) ? text.padStart(width, '0') : text, asWritten);
    if (SCIENTIFIC.test(code))
      throw new UserError(message('list.rounded', { text: quoted(text), problem: message('table.rounded') }));
    if (code === '' || code.length > MAX_LISTED_LENGTH)
      throw new UserError(message('list.notACode', { text: quoted(text), most: MAX_LISTED_LENGTH }));
    if (matchMarker(inCaseOf(job, code), job)) throw new UserError(markerRefusal(code));
    if (job.lanes && code.includes(job.lanes.separator))
      throw new UserError(message('list.holdsLaneSeparator', { code: quoted(code) }));
    if (list.size >= MAX_ROWS) throw new UserError(message('list.tooManyRows', { most: MAX_ROWS }));
    const earlier = (job.case === 'any' && list.rowInAnyCase(code)) || list.add(code);
    if (earlier) {
      const other = list.codeOf(earlier);
      throw new UserError(
        other === code
          ? message('list.codeTwice', { code: quoted(code), row: earlier })
          : message('list.caseVariant', { code: quoted(code), row: earlier, other: quoted(other) }),
      );
    }
    // Once the list is known to mix cases, there is nothing more to find out.
    if (isCaseOpen && !(letters.hasSmall && letters.hasCapital)) {
      letters.hasSmall ||= /[a-z]/.test(code);
      letters.hasCapital ||= /[A-Z]/.test(code);
      if (matchMarker(code.toUpperCase(), anyCase)) letters.marker ||= code;
    }
    numbers.areBare &&= /^[1-9]\d*$/.test(code);
    numbers.shortest = Math.min(numbers.shortest, code.length);
    numbers.longest = Math.max(numbers.longest, code.length);
  });
  if (list.size === 0) throw new UserError(message('list.empty', { file }));
  if (width === undefined && job.padded !== false && numbers.areBare && numbers.shortest < numbers.longest) {
    throw new UserError(
      message('list.zerosLost', { file, shortest: numbers.shortest, longest: numbers.longest }),
    );
  }
  const isAny = isCaseOpen && !(letters.hasSmall && letters.hasCapital);
  if (isAny && letters.marker)
    throw new UserError(message('table.inFile', { file, problem: markerRefusal(letters.marker) }));
  const decided = isAny ? anyCase : job;
  return { ...decided, codes: await list.seal(decided.case) };
}

function checkedForLanes(job: Job, file: string): Job {
  const empty = laneJobsOf(job).find((laneJob) => roomFrom(laneJob, laneJob.first) === 0);
  if (empty)
    throw new UserError(
      message('list.laneBeyondEnd', { file, lane: empty.lane, first: empty.first, size: job.codes?.size }),
    );
  const problem = totalProblem(job);
  if (problem !== null) throw new UserError(message('list.totalProblem', { file, problem }));
  return job;
}

/** Reads the job's list, if it has one, and fits `first` and `count` to the list's length. */
export async function withList({ list, isCaseOpen, ...job }: JobSettings): Promise<Job> {
  if (list === undefined) return job;
  if (((await stat(list.file).catch(() => null))?.size ?? 0) > MAX_FILE_BYTES)
    throw new UserError(message('list.fileTooLarge', { file: list.file, mib: MAX_FILE_BYTES / 1024 / 1024 }));
  const lines = await openLines(list.file, undefined, { sheet: list.sheet, setting: 'list.sheet' });
  const listed = await readList(lines, list, job, isCaseOpen === true).finally(lines.close);
  const { codes } = listed;
  if (job.first > codes.size)
    throw new UserError(
      message('list.firstBeyondEnd', { file: list.file, first: job.first, size: codes.size }),
    );
  const first = job.first || (job.step < 0 ? codes.size : 1);
  const room = roomFrom(listed, first);
  if (job.lanes)
    return checkedForLanes({ ...listed, first, count: Math.min(job.count, room, rowsApart(job)) }, list.file);
  if (job.total !== undefined && job.total > room)
    throw new UserError(message('list.totalBeyondEnd', { file: list.file, total: job.total, room }));
  return startingAt(listed, first);
}
