/** Reads the codes and grades in a sheet, a CSV file or a plain list. */

import { message } from '../../../machines/message.ts';
import { UserError } from '../errors.ts';
import { cleanCell, NOT_CALCULATED, trimCell, unwrap } from './cells.ts';
import { forEachRecord } from './csv.ts';
import { type Layout, layoutOf, type Wanted } from './layout.ts';
import { forEachLine, type Lines } from './lines.ts';

export interface Row {
  /** The code, without the quotes, spaces or apostrophe that a spreadsheet or a person has put around it. */
  text: string;
  /** The code with its spaces, because one of them may be its check character. */
  written: string;
  grade: string | undefined;
  /** The row has more cells than the header, as when a code holds the delimiter and is not in quotes. */
  isTooWide: boolean;
}

/** Like `layoutOf`, but an error names the file. */
export function findLayout(lines: Lines, wanted: Wanted): Layout {
  try {
    return layoutOf(lines, wanted);
  } catch (error) {
    throw error instanceof UserError
      ? new UserError(message('table.inFile', { file: lines.name, problem: error.problem }))
      : error;
  }
}

/**
 * Streams each row's code and grade. It skips blank rows, and also the header that is repeated where two files were
 * joined.
 */
export async function readRows(lines: Lines, layout: Layout, onRow: (row: Row) => void): Promise<void> {
  const { delimiter, skip, header, column, gradeColumn } = layout;
  const heading = header?.[column] || null;
  // If nearly all codes begin with an apostrophe, a spreadsheet has put it there to show that they are text. If only a
  // few do, it is part of their serial numbers.
  const apostrophes = layout.written.filter((cell) => cell.trim()[0] === "'").length;
  const haveApostrophes = apostrophes > 1 && apostrophes > layout.written.length * 0.9;
  const areEnclosed = haveApostrophes && layout.codes.every((code) => code.endsWith("'"));
  function take(cells: string[], line: number): void {
    const written = unwrap(cells[column] ?? '', delimiter !== null);
    let text = trimCell(written);
    if (line <= skip || text === heading || (text === '' && !cells.some((cell) => cleanCell(cell)))) return;
    if (text === NOT_CALCULATED) throw new UserError(message('workbook.notCalculated'));
    if (haveApostrophes && text[0] === "'")
      text = text.slice(1, areEnclosed && text.endsWith("'") ? -1 : undefined);
    const grade = gradeColumn === null ? undefined : cleanCell(cells[gradeColumn] ?? '');
    const isTooWide =
      !lines.isSheet && header !== null && cells.length > header.length && cells.at(-1) !== '';
    onRow({ text, written, grade, isTooWide });
  }
  // A plain list is not parsed as CSV, because a bad code may contain a quote that is never closed.
  if (delimiter === null) return forEachLine(lines, (text, line) => take([text], line));
  if (lines.isSheet) return forEachLine(lines, (text, line) => take(text.split('\t'), line));
  return forEachRecord(lines, delimiter, take);
}
