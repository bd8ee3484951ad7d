/** Recognises what spreadsheets and their users put around a code, or in place of one. */

/** The rest of a longer line is dropped as it is read. The limit leaves room for the longest report in a recording. */
export const MAX_LINE_LENGTH = 16_384;

/** A spreadsheet turns a long number into something like 4.00638E+12. The other digits cannot be recovered. */
export const SCIENTIFIC = /^\d([.,]\d+)?E\+\d+$/i;

/** The workbook reader puts this in a cell whose formula was saved without its value. */
export const NOT_CALCULATED = '#NOT-CALCULATED!';
/**
 * A spreadsheet's error values in English, German and Spanish. A column that is too narrow may also be saved as
 * ########.
 */
export const FORMULA_ERROR =
  /^#(N\/A|NV|N\/D|NAME\?|¿NOMBRE\?|¡?(REF|VALUE|DIV\/0|NUM|NULL|SPILL|CALC|BEZUG|WERT|ZAHL|VALOR)!|#{4,})$/;

/**
 * Removes the quotes around a cell, and the ="…" that stops a spreadsheet from dropping leading zeros. `isParsed` says
 * that a CSV parser has already removed the table's own quotes. Any that are left then belong to the code, unless
 * spaces around them hid them from the parser.
 */
export function unwrap(cell: string, isParsed: boolean): string {
  if (!cell.includes('"')) return cell;
  const text = cell.trim();
  if (isParsed && cell === text && text[0] !== '=') return cell;
  const inner = /^=?"((?:[^"]|"")*)"$/.exec(text)?.[1]?.replaceAll('""', '"');
  if (inner === undefined) return cell;
  return text[0] === '"' && inner.startsWith('="') ? unwrap(inner, true) : inner;
}

/**
 * Removes spaces, and the apostrophe that tells a spreadsheet to treat digits as text. An apostrophe before anything
 * else may be part of the code.
 */
export function trimCell(text: string): string {
  const trimmed = text.trim();
  return trimmed[0] === "'" && /^'(\d+$|01\d{14})/.test(trimmed) ? trimmed.slice(1) : trimmed;
}

export const cleanCell = (cell: string, isParsed = false): string => trimCell(unwrap(cell, isParsed));
