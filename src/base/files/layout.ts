/** Works out from the start of a file how its codes are laid out: the delimiter, the header, and the columns. */

import { parse } from 'csv-parse/sync';
import { message } from '../../../machines/message.ts';
import { UserError } from '../errors.ts';
import { clip, printable } from '../text.ts';
import { cleanCell, trimCell, unwrap } from './cells.ts';
import type { Lines } from './lines.ts';

const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_ROWS = 500;
const CODE_HEADING =
  /^((scan(ned)?|read|sticker|label|expected|raw) ?)?((bar ?|strich)?codes?|c[oó]digos?|scans?|serials?( ?(number|no))?|seriennummer|stickers?|labels?|etikett(en)?|text|data|value|u?id|number|nummer|code ?128|ean ?13|gs1 ?(code)?|sscc|ai ?21)$/;
const GRADE_HEADING = /grade|quality|qualität|calidad|score|^note$/;
const TIME =
  /^\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}(\b|T)|^\d{1,2}:\d\d|^\d{1,2}[ -]\p{L}{3,9}\.?[ -]\d{2,4}|^\p{L}{3,9}\.? \d{1,2},? \d{4}/u;

export const CSV_OPTIONS = {
  relax_column_count: true,
  relax_quotes: true,
  record_delimiter: '\n',
  max_record_size: 65_536,
};

/** What the caller is looking for in a table, and what the user has said about it. */
export interface Wanted {
  isCode(text: string): boolean;
  /** This is given only if grades are wanted. */
  isGrade?: ((text: string) => boolean) | undefined;
  /**
   * What the reader puts between a code and its grade. It is preferred as a delimiter, because splitting at it gives
   * the same scans.
   */
  separator?: string | undefined;
  /**
   * Given the lines that are not blank, this says whether each is a single code even if it contains a delimiter.
   * Undefined means that it cannot tell.
   */
  isOneColumn?(lines: string[]): boolean | undefined;
  /** Says for each column whether it may be the column of codes, for when several look like it. */
  narrow?(columns: string[][]): boolean[];
  /** A column's heading, or its number counted from 1. */
  column?: string | undefined;
  gradeColumn?: string | undefined;
  /** How many lines come before the first code. */
  skip?: number | undefined;
  /** The names of the flags or settings for `column`, `gradeColumn` and `skip`, which error messages mention. */
  names: { column: string; gradeColumn?: string; skip: string };
}

export interface Layout {
  /** It is null for a file with one code on each line. */
  delimiter: string | null;
  skip: number;
  header: string[] | null;
  column: number;
  gradeColumn: number | null;
  /** The codes in the first rows of the file. */
  codes: string[];
  /** The same codes as they are written, with their spaces and apostrophes. */
  written: string[];
}

interface Row {
  /** The number of the line on which the row ends. */
  line: number;
  cells: string[];
  written: string[];
}

export function isTime(text: string): boolean {
  return TIME.test(text);
}

const plainHeading = (cell: string): string =>
  cell
    .toLowerCase()
    .replace(/[\s_.:#-]+/g, ' ')
    .trim();
export const isCodeHeading = (cell: string): boolean => CODE_HEADING.test(plainHeading(cell));

function rowsOf(lines: string[], delimiter: string | null, isSheet = false): Row[] {
  const rows: Row[] = [];
  const add = (cells: string[], line: number): null => {
    const written = cells.map((cell) => unwrap(cell, delimiter !== null));
    const cleaned = written.map(trimCell);
    if (cleaned.some(Boolean)) rows.push({ line, cells: cleaned, written });
    return null;
  };
  if (delimiter === null || isSheet)
    for (const [index, line] of lines.entries()) add(isSheet ? line.split('\t') : [line], index + 1);
  else {
    const options = {
      ...CSV_OPTIONS,
      delimiter,
      skip_records_with_error: true,
      to_line: Math.max(lines.length, 1),
    };
    parse(lines.join('\n'), {
      ...options,
      on_record: (cells: string[], { lines: line }) => add(cells, line),
    });
  }
  return rows.slice(0, SAMPLE_ROWS);
}

function chooseDelimiter(lines: string[], wanted: Wanted): string | null {
  // Excel understands a first line such as "sep=;", and some programs write one.
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines[0] ?? '')?.[1];
  if (declared) return declared;
  const filled = lines.filter((line) => line.trim() !== '');
  const isOneColumn = wanted.column ? undefined : wanted.isOneColumn?.(filled);
  if (isOneColumn) return null;
  // A delimiter scores a point for each row in which it reveals a code. A known heading or the reader's separator
  // breaks a tie.
  const scoreOf = (delimiter: string | null): number => {
    const rows = rowsOf(lines, delimiter);
    const isNamed =
      delimiter !== null &&
      rows.slice(0, 20).some(({ cells }) => cells.length > 1 && (wanted.column || cells.some(isCodeHeading)));
    return (
      rows.filter(({ cells }) => cells.some(wanted.isCode)).length +
      (isNamed || delimiter === wanted.separator ? 0.5 : 0)
    );
  };
  // A bad code may contain any character, so only a character that is on most lines can be the delimiter.
  const common = DELIMITERS.filter(
    (sign) => filled.filter((line) => line.trim().includes(sign)).length > filled.length / 2,
  );
  if (common.length === 0) return null;
  const scores = (isOneColumn === false ? common : [null, ...common]).map((delimiter) => ({
    delimiter,
    score: scoreOf(delimiter),
  }));
  return scores.reduce((best, other) => (other.score > best.score ? other : best)).delimiter;
}

/**
 * Counts the rows of title and header at the top. A row that could be a bad code is never counted, because it has to be
 * reported.
 */
function countLeading(rows: Row[], isTable: boolean, wanted: Wanted): number {
  const firstCode = rows.findIndex(({ cells }) => cells.some(wanted.isCode));
  const isHeader = ({ cells, line }: Row, index: number): boolean => {
    // Several words with a blank line under them are a title.
    if (
      firstCode > index &&
      rows[index + 1]?.line !== line + 1 &&
      /\p{L}{3}.*\s\S/u.test(cells.find(Boolean) ?? '')
    )
      return true;
    if (!isTable)
      return cells.some((cell) => cell.split(/[,;:\t|]/).some((part) => isCodeHeading(cleanCell(part))));
    const filled = cells.filter(Boolean);
    const isData = (cell: string): boolean => isTime(cell) || /^[\d.,]+$|^[A-F]$/.test(cell);
    const isUnlikeData = filled.length > 1 || (rows[firstCode]?.cells.filter(Boolean).length ?? 0) > 1;
    return filled.some(isCodeHeading) || (isUnlikeData && firstCode >= 0 && !filled.some(isData));
  };
  // A title may contain something that looks like a code. So a row with a known heading is the header even if it comes
  // after that.
  const known = rows
    .slice(0, 10)
    .findIndex(({ cells }) => cells.some(isCodeHeading) && !cells.some(wanted.isCode));
  const codesAbove = rows.slice(0, Math.max(known, 0)).filter(({ cells }) => cells.some(wanted.isCode));
  if (
    isTable &&
    known > 0 &&
    codesAbove.every(({ cells }) => cells.filter(Boolean).length < (rows[known]?.cells.length ?? 0))
  )
    return known + 1;
  return rows.slice(0, firstCode < 0 ? 20 : firstCode).findLastIndex(isHeader) + 1;
}

/** Lists columns for a message, as in: 1 ("time"), 2 ("code"). */
function describe(header: string[] | null, indexes: number[]): string {
  return indexes
    .map((index) => `${index + 1}${header?.[index] ? ` ("${printable(clip(header[index], 30))}")` : ''}`)
    .join(', ');
}

function namedColumn(given: string, setting: string, header: string[] | null, width: number): number {
  const index = /^\d+$/.test(given)
    ? Number(given) - 1
    : (header ?? []).findIndex((cell) => plainHeading(cell) === plainHeading(given));
  if (index >= 0 && index < width) return index;
  const columns = describe(header, [...Array(Math.min(width, 20)).keys()]);
  throw new UserError(message('table.noSuchColumn', { column: printable(given), setting, columns }));
}

/**
 * Chooses the only column whose content fits. If there are several or none, a known heading decides. If that leaves
 * several, the user has to choose.
 */
function onlyColumn(
  fitting: number[],
  headed: number[],
  ambiguityId: 'table.severalCodeColumns' | 'table.severalGradeColumns',
  setting: string,
  header: string[] | null,
): number | undefined {
  const best =
    fitting.length === 1
      ? fitting
      : headed.filter((index) => fitting.length === 0 || fitting.includes(index));
  if (best.length === 1 || (fitting.length === 0 && best.length === 0)) return best[0];
  throw new UserError(
    message(ambiguityId, { columns: describe(header, best.length > 0 ? best : fitting), setting }),
  );
}

function findColumns(
  columns: string[][],
  header: string[] | null,
  wanted: Wanted,
): Pick<Layout, 'column' | 'gradeColumn'> {
  const { names, isGrade } = wanted;
  const indexes = [...columns.keys()];
  const where = (test: (cells: string[], index: number) => boolean): number[] =>
    indexes.filter((index) => test(columns[index] ?? [], index));
  const possible = wanted.narrow?.(columns);
  const column = wanted.column
    ? namedColumn(wanted.column, names.column, header, columns.length)
    : onlyColumn(
        where((cells, index) => cells.some(wanted.isCode) && possible?.[index] !== false),
        where((_, index) => isCodeHeading(header?.[index] ?? '')),
        'table.severalCodeColumns',
        names.column,
        header,
      );
  if (column === undefined) throw new UserError(message('table.noCodeColumn', { setting: names.column }));
  if (!isGrade || !names.gradeColumn) return { column, gradeColumn: null };
  if (wanted.gradeColumn)
    return {
      column,
      gradeColumn: namedColumn(wanted.gradeColumn, names.gradeColumn, header, columns.length),
    };
  const headed = where(
    (_, index) => index !== column && GRADE_HEADING.test(plainHeading(header?.[index] ?? '')),
  );
  const fitting = where(
    (cells, index) => index !== column && cells.filter(isGrade).length > cells.length / 2,
  );
  return {
    column,
    gradeColumn:
      onlyColumn(
        headed.length > 0 ? headed : fitting,
        [],
        'table.severalGradeColumns',
        names.gradeColumn,
        header,
      ) ?? null,
  };
}

export function layoutOf({ sample, isSheet }: Lines, wanted: Wanted): Layout {
  const delimiter = isSheet ? '\t' : chooseDelimiter(sample, wanted);
  const rows = rowsOf(sample, delimiter, isSheet);
  const used = new Set(rows.flatMap(({ cells }) => cells.flatMap((cell, index) => (cell ? [index] : []))));
  const isTable = isSheet ? used.size > 1 : delimiter !== null;
  const declared = /^"?sep=/i.test(sample[0] ?? '') ? 1 : 0;
  const skip = wanted.skip ?? Math.max(declared, rows[countLeading(rows, isTable, wanted) - 1]?.line ?? 0);
  const header = rows.findLast(({ line }) => line <= skip && line > declared)?.cells ?? null;
  const data = rows.filter(({ line }) => line > skip);
  const width = Math.max(1, header?.length ?? 0, ...data.map(({ cells }) => cells.length));
  const columns = Array.from({ length: Math.min(width, 1000) }, (_, index) =>
    data.map(({ cells }) => cells[index] ?? ''),
  );
  const found =
    !isTable || data.length === 0
      ? { column: isTable ? 0 : ([...used][0] ?? 0), gradeColumn: null }
      : findColumns(columns, header, wanted);
  const written = data.map((row) => row.written[found.column] ?? '');
  return { delimiter, skip, header, ...found, codes: columns[found.column] ?? [], written };
}
