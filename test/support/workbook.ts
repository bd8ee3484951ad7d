import { strToU8, zipSync } from 'fflate';

const escaped = (text) =>
  text
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('"', '&quot;')
    .replaceAll('\x1d', '_x001D_');
const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const links = (pairs) =>
  `<Relationships>${pairs.map(([type, target], index) => `<Relationship Id="r${index}" Type="${RELATION}/${type}" Target="${target}"/>`).join('')}</Relationships>`;

/**
 * Makes an .xlsx file from an object that has the rows of each sheet under its name. A row is one cell or an array of
 * cells. A cell is a text, a number, `{ value, format }`, or `{ xml }` with everything that follows the cell's
 * reference in its tag.
 */
export function workbook(sheets, moreParts = {}) {
  const [texts, formats] = [[], []];
  function cellOf(cell, reference) {
    if (cell === null) return '';
    if (typeof cell === 'string')
      return `<c r="${reference}" t="s"><v>${texts.push(`<si><t xml:space="preserve">${escaped(cell)}</t></si>`) - 1}</v></c>`;
    if (cell.xml) return `<c r="${reference}" ${cell.xml}</c>`;
    if (cell.format && !formats.includes(cell.format)) formats.push(cell.format);
    return `<c r="${reference}" s="${formats.indexOf(cell.format) + 1}"><v>${cell.value ?? cell}</v></c>`;
  }
  const rowOf = (row, index) =>
    `<row r="${index + 1}">${[row]
      .flat()
      .map((cell, column) => cellOf(cell, `${'ABCDEF'[column]}${index + 1}`))
      .join('')}</row>`;
  const names = Object.keys(sheets);
  const parts = {
    '_rels/.rels': links([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook xmlns:r="${RELATION}"><sheets>${names.map((name, index) => `<sheet name="${name}" r:id="r${index}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': links([
      ...names.map((_, index) => ['worksheet', `worksheets/sheet${index}.xml`]),
      ['sharedStrings', 'sharedStrings.xml'],
      ['styles', '/xl/styles.xml'],
    ]),
    ...Object.fromEntries(
      names.map((name, index) => [
        `xl/worksheets/sheet${index}.xml`,
        `<worksheet><sheetData>${sheets[name].map(rowOf).join('')}</sheetData></worksheet>`,
      ]),
    ),
    'xl/sharedStrings.xml': `<sst>${texts.join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${formats.map((format, index) => `<numFmt numFmtId="${164 + index}" formatCode="${escaped(format)}"/>`).join('')}</numFmts><cellXfs><xf numFmtId="0"/>${formats.map((_, index) => `<xf numFmtId="${164 + index}"/>`).join('')}</cellXfs></styleSheet>`,
    ...moreParts,
  };
  const files = Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]));
  return Buffer.from(zipSync(files, { level: 1 }));
}
