/** Reads the codes and grades in a sheet, a CSV file or a plain list. */

import { UserError } from '../errors.ts';
import { cleanCell, NOT_CALCULATED, trimCell, unwrap } from './cells.ts';
import { forEachRecord } from './csv.ts';
import { type Layout, layoutOf, type Wanted } from './layout.ts';
import { forEachLine, type Lines } from './lines.ts';

export interface Row {
  /** Without what a spreadsheet or a hand has put around it. */
  text: string;
  /** With its spaces, since one of them may belong to it. */
  written: string;
  grade: string | undefined;
  /** The row has more cells than the header, as when a code holds the delimiter and is not in quotes. */
  isTooWide: boolean;
}

export function findLayout(lines: Lines, wanted: Wanted): Layout {
  try {
    return layoutOf(lines, wanted);
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${lines.name}: ${error.message}`) : error;
  }
}

/** Streams each row's code and grade. Blank rows are passed over, and so is the header where files were joined. */
export async function readRows(lines: Lines, layout: Layout, onRow: (row: Row) => void): Promise<void> {
  const { delimiter, skip, header, column, gradeColumn } = layout;
  const heading = header?.[column] || null;
  // Where nearly all codes have an apostrophe in front, it marks them as text. A lone one may begin a serial number.
  const marked = layout.written.filter((cell) => cell.trim()[0] === "'").length;
  const areMarked = marked > 1 && marked > layout.written.length * 0.9;
  const areEnclosed = areMarked && layout.codes.every((code) => code.endsWith("'"));
  function take(cells: string[], line: number): void {
    const written = unwrap(cells[column] ?? '', delimiter !== null);
    let text = trimCell(written);
    if (line <= skip || text === heading || (text === '' && !cells.some((cell) => cleanCell(cell)))) return;
    if (text === NOT_CALCULATED)
      throw new UserError(
        'a formula was saved without its value. Open the workbook in a spreadsheet, and save it again.',
      );
    if (areMarked && text[0] === "'")
      text = text.slice(1, areEnclosed && text.endsWith("'") ? -1 : undefined);
    const grade = gradeColumn === null ? undefined : cleanCell(cells[gradeColumn] ?? '');
    const isTooWide =
      !lines.isSheet && header !== null && cells.length > header.length && cells.at(-1) !== '';
    onRow({ text, written, grade, isTooWide });
  }
  // Line by line, since a bad code may hold a quote that nothing closes.
  if (delimiter === null) return forEachLine(lines, (text, line) => take([text], line));
  if (lines.isSheet) return forEachLine(lines, (text, line) => take(text.split('\t'), line));
  return forEachRecord(lines, delimiter, take);
}
