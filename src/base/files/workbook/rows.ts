/**
 * Turns a sheet into lines of text. Line 7 is row 7, with tabs between the cells, and each cell is written as Excel
 * shows it.
 */
import { message } from '../../../../machines/message.ts';
import { ExplainedError, UserError } from '../../errors.ts';
import { MAX_LINE_LENGTH, NOT_CALCULATED } from '../cells.ts';
import { Archive, type Attributes } from './archive.ts';
import { MAX_SHEET_ROWS } from './limits.ts';
import { readNumberFormats } from './numbers.ts';
import { chooseSheet, contentsOf, type SheetChoice } from './sheets.ts';
import { CellText, readSharedTexts } from './texts.ts';

/** The thread that checks scans handles one batch at a time, so a batch must be small enough not to delay it. */
const BATCH_LINES = 500;
const BATCH_LENGTH = 32_768;

/** The column of a cell reference, counted from 0. "AB12" gives 27. */
function columnOf(reference: string): number {
  let column = 0;
  for (let index = 0; reference.charCodeAt(index) >= 0x41; index++)
    column = column * 26 + (reference.charCodeAt(index) & 0x1f);
  return column - 1;
}

function* inBatches(lines: string[]): Generator<string[]> {
  let [start, length] = [0, 0];
  for (const [index, line] of lines.entries()) {
    length += line.length;
    if (index + 1 - start < BATCH_LINES && length < BATCH_LENGTH && index + 1 < lines.length) continue;
    yield lines.slice(start, index + 1);
    [start, length] = [index + 1, 0];
  }
}

export async function* rowsOf(source: string | Uint8Array, choice: SheetChoice): AsyncGenerator<string[]> {
  const archive = await Archive.open(source);
  const { sheets, texts, styles, isFrom1904 } = await contentsOf(archive);
  const path = await chooseSheet(archive, sheets, choice);
  const showNumber = await readNumberFormats(archive, styles, isFrom1904);
  const sharedText = await readSharedTexts(archive, texts);

  const lines: string[] = [];
  const text = new CellText();
  let cell: ReturnType<Attributes> = {};
  let [row, column, tabs, line, hasFormula] = [0, -1, 0, '', false];

  function shown(value: string): string {
    const { t: type = 'n', s: style = 0 } = cell;
    if (value === '') return hasFormula && type !== 'str' ? NOT_CALCULATED : '';
    if (type === 'n') return showNumber(Number(value), Number(style));
    if (type === 'b') return value === '0' ? 'FALSE' : 'TRUE';
    // A tab or a line break inside a cell would split it. It is replaced by a no-break space, which no valid code
    // contains.
    return (type === 's' ? sharedText(Number(value)) : value)
      .replace(/^[\t\r\n]+|[\t\r\n]+$/g, '')
      .replace(/[\t\r\n]/g, '\u00a0');
  }

  function openRow(number: number): void {
    if (number > MAX_SHEET_ROWS)
      throw new UserError(message('workbook.tooManyRows', { max: MAX_SHEET_ROWS }));
    if (!(number > row)) throw new ExplainedError(message('workbook.rowsOutOfOrder'));
    while (++row < number) lines.push('');
    [column, tabs, line] = [-1, 0, ''];
  }

  function closeCell(): void {
    column = cell.r ? columnOf(cell.r) : column + 1;
    const value = shown(text.take());
    if (value === '' || column + line.length > MAX_LINE_LENGTH) return;
    if (column < tabs) throw new ExplainedError(message('workbook.cellsOutOfOrder'));
    line += '\t'.repeat(column - tabs) + value;
    tabs = column;
  }

  const pieces = archive.stream(path, {
    open(name, attributes) {
      text.open(name);
      if (name === 'row') openRow(Number(attributes().r ?? row + 1));
      else if (name === 'c') [cell, hasFormula] = [attributes(), false];
      else if (name === 'f') hasFormula = true;
    },
    text: (piece) => text.add(piece),
    close(name) {
      text.close(name);
      if (name === 'c') closeCell();
      else if (name === 'row') lines.push(line.slice(0, MAX_LINE_LENGTH));
    },
  });
  for await (const _ of pieces) if (lines.length > 0) yield* inBatches(lines.splice(0));
}
