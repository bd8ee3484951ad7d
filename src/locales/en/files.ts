/** What can be wrong with a file, a table or a workbook. */
export default {
  'file.unreadable': '{file}: {problem}',
  'file.missing': 'there is no such file. Check the path.',
  'file.isFolder': 'this is a folder. Name a file.',
  'file.forbidden': 'permission denied. Check the owner and mode of the file.',

  'textFile.atLine': '{file}:{line} {problem}',
  'textFile.binary':
    'this is not a text file. Save it as .xlsx, as CSV, or as plain text with one code a line.',

  'table.inFile': '{file}: {problem}',
  'table.unclosedQuote':
    '{file}:{line} a quote opens here that nothing closes. Remove it, or double it inside quotes.',
  'table.rounded':
    'a spreadsheet has rounded a long number, and its digits are lost. Export the file again, with the column as text.',
  'table.noSuchColumn': 'there is no column "{column}". Give {setting} one of: {columns}.',
  'table.noCodeColumn': 'no column holds codes. Say which does with {setting}.',
  'table.severalCodeColumns': 'columns {columns} could each hold the codes. Say which with {setting}.',
  'table.severalGradeColumns': 'columns {columns} could each hold the grades. Say which with {setting}.',

  'workbook.oldOrLocked':
    'this is not a text file, but an .xls workbook or one with a password. Save it as .xlsx without a password, or as CSV.',
  'workbook.otherArchive': 'this is not a text file, and no .xlsx workbook. Save it as .xlsx or CSV.',
  'workbook.notCalculated':
    'a formula was saved without its value. Open the workbook in a spreadsheet, and save it again.',
  'workbook.noSuchSheet': 'there is no sheet "{sheet}". Give {setting} one of: {sheets}.',
  'workbook.severalSheets': 'sheets {sheets} could each hold the codes. Say which with {setting}.',
  'workbook.sheetsAndMore': '{sheets} and more',

  'workbook.tooManyParts': 'the archive has over {max} parts. Is it the right file?',
  'workbook.tooManyRows': 'the sheet has over {max} rows. Split it, or save it as CSV.',
  'workbook.tooLarge': 'the workbook is over {mib} MiB. {remedy}',
  'workbook.tooLargeUnpacked': 'unpacked, the workbook is over {mib} MiB. {remedy}',
  'workbook.cellTooLarge': 'a cell is over {mib} MiB. {remedy}',
  'workbook.textsTooLarge': "unpacked, the workbook's texts are over {mib} MiB. {remedy}",
  'workbook.formatsTooLarge': "unpacked, the workbook's formats are over {mib} MiB. {remedy}",
  'workbook.linksTooLarge': "unpacked, the workbook's links are over {mib} MiB. {remedy}",
  'workbook.namesTooLarge': "unpacked, the workbook's names are over {mib} MiB. {remedy}",
  'workbook.makeSmaller': 'Keep only the column of codes, or save it as CSV.',

  // The texts after this one are its possible causes, besides the errors of the zip and XML libraries.
  'workbook.damaged': 'the workbook is damaged, or not copied whole ({cause}). Save or copy it again.',
  'workbook.partMissing': 'a part is missing',
  'workbook.partCutShort': 'a part is cut short',
  'workbook.rowsOutOfOrder': 'its rows are out of order',
  'workbook.cellsOutOfOrder': 'its cells are out of order',
  'workbook.noSheets': 'it has no sheet',
  'workbook.textMissing': "a cell's text is missing",
  'textFile.webPage':
    'this is a web page (HTML), whatever its name says. Open it in a spreadsheet, and save it as .xlsx or CSV.',
  'textFile.xmlWorkbook':
    'this is a workbook in the XML format of Excel 2003. Open it in a spreadsheet, and save it as .xlsx or CSV.',
  'table.tooManyColumns':
    'the rows have more than {most} columns, and no code is in the first {most}. Remove the empty columns.',
  'document.damaged':
    'this is not valid {format}, or it was not copied whole ({cause}). Ask for the file again.',
  'document.tooDeep': 'it is nested more than {most} deep, which no list of codes is. Is it the right file?',
  'document.tokenTooLong': 'it has a single text or tag of over {mib} MiB. Is it the right file?',
  'document.tooManyEntries': 'it has more than {most} entries. Split the job.',
  'document.tooManyArrays': 'it has more than {most} different arrays. Keep only the one with the codes.',
  'document.hasDoctype':
    'it has a DOCTYPE. Entities and outside references are never resolved, and EPCIS needs none. Remove it.',
  'document.notEpcis':
    'this XML file is no EPCIS document, since it has no EventList. Ask for EPCIS, JSON, CSV or .xlsx.',
  'document.noArray':
    'this JSON file has no array of codes. It should look like ["A1", "A2"], or have such an array under the key "codes".',
  'document.whichArray': 'say with list.sheet which array holds the codes. The file has: {arrays}.',
  'document.emptyEntry': 'entry {number} is empty. Remove it, or ask for the file again.',
  'document.noItems': 'its events name no item[ with the GTIN {gtin}]. Is it the right file?',
} as const;
