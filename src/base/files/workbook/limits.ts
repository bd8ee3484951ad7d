/** How large a workbook may be. */
import { message } from '../../../../machines/message.ts';
import { UserError } from '../../errors.ts';

const MIB = 1024 * 1024;

export const MAX_WORKBOOK_BYTES = 128 * MIB;
export const MAX_UNPACKED_BYTES = 1024 * MIB;
/** The texts that cells share are the one large part that is kept in memory. */
export const MAX_TEXTS_BYTES = 256 * MIB;
/** The limit for the parts that list the sheets and the number formats. */
export const MAX_INDEX_BYTES = 32 * MIB;
export const MAX_PARTS = 10_000;
/** This is Excel's own limit. */
export const MAX_SHEET_ROWS = 1_048_576;

export type TooLargeId =
  | 'workbook.tooLarge'
  | 'workbook.tooLargeUnpacked'
  | `workbook.${'cell' | 'texts' | 'formats' | 'links' | 'names'}TooLarge`;

export function tooLarge(id: TooLargeId, maxBytes: number): UserError {
  return new UserError(message(id, { mib: maxBytes / MIB, remedy: message('workbook.makeSmaller') }));
}
