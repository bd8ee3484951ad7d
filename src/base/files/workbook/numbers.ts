/** Writes a cell's number as Excel shows it. For example, 4711 with the format "000000" is the code 004711. */
import { format, isDateFormat } from 'numfmt';
import type { Archive } from './archive.ts';
import { MAX_INDEX_BYTES } from './limits.ts';

/** Excel keeps 15 digits of a number, and turns the rest into zeros. */
const FIRST_ROUNDED = 1e15;
const DAYS_FROM_1900_TO_1904 = 1462;

/**
 * The formats that a workbook names only by their number (ECMA-376, 18.8.30). Excel shows dates in the local style, and
 * here they are ISO.
 */
const BUILT_IN: [ids: number[], pattern: string][] = [
  [[1], '0'],
  [[2], '0.00'],
  [[3, 37, 38], '#,##0'],
  [[4, 39, 40], '#,##0.00'],
  [[9], '0%'],
  [[10], '0.00%'],
  [[11, 48], '0.00E+00'],
  [[12, 13], '# ??/??'],
  [[14, 15, 16, 17], 'yyyy-mm-dd'],
  [[18, 19, 20, 21, 45, 46, 47], 'hh:mm:ss'],
  [[22], 'yyyy-mm-dd hh:mm'],
];

export type ShowNumber = (value: number, style: number) => string;

export async function readNumberFormats(
  archive: Archive,
  path: string | undefined,
  isFrom1904: boolean,
): Promise<ShowNumber> {
  const patterns = new Map(BUILT_IN.flatMap(([ids, pattern]) => ids.map((id) => [id, pattern] as const)));
  const styles: number[] = [];
  let section = '';
  if (path !== undefined) {
    await archive.read(path, MAX_INDEX_BYTES, 'workbook.formatsTooLarge', {
      open(name, attributes) {
        if (name === 'numFmts' || name === 'cellXfs') section = name;
        else if (section === 'cellXfs' && name === 'xf') styles.push(Number(attributes().numFmtId ?? 0));
        else if (section === 'numFmts' && name === 'numFmt') {
          const { numFmtId, formatCode = '' } = attributes();
          patterns.set(Number(numFmtId), /^(general|@)$/i.test(formatCode) ? '' : formatCode);
        }
      },
      close(name) {
        if (name === section) section = '';
      },
    });
  }
  return (value, style) => {
    // A number this long has lost digits. It is written as 3.40123E+17 whatever its format, so that it is refused like
    // a rounded number in CSV.
    if (Math.abs(value) >= FIRST_ROUNDED) return value.toExponential(5).toUpperCase();
    const pattern = patterns.get(styles[style] ?? 0);
    // Without a format, Excel shortens a number of 12 to 15 digits only on the screen. The file has all its digits.
    if (!pattern) return String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
    const shift = isFrom1904 && isDateFormat(pattern) ? DAYS_FROM_1900_TO_1904 : 0;
    return format(pattern, value + shift, { throws: false, invalid: '#VALUE!' }).trim();
  };
}
