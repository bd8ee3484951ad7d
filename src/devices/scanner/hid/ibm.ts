/** Decodes the reports of a scanner in IBM hand-held mode. */

import type { TextSink } from '../assembler.ts';

export const IBM_PAGE = 0xff45;

/** The header is one byte for the length, which includes the header, and three status bytes. */
const HEADER_BYTES = 4;
/**
 * The data is followed by the type of the barcode. That takes three bytes if its last byte has this value, and
 * otherwise one.
 */
const LONG_SYMBOLOGY = 0x0b;

/** A report with nothing after its header only gives a status, and produces no scan. */
export function decodeIbm(report: Uint8Array, assembler: TextSink): void {
  const label = report.subarray(HEADER_BYTES, report[0] ?? 0);
  const data = label.subarray(0, label.at(-1) === LONG_SYMBOLOGY ? -3 : -1);
  // The digits of a UPC or EAN code may come as the values 0 to 9 instead of as characters.
  assembler.endMessage(data.every((byte) => byte <= 9) ? data.join('') : String.fromCharCode(...data));
}
