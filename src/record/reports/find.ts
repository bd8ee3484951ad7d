/** Finds a whole code, or a roll's uid, and says what state it is in. It reads no scans, so their number does not matter. */

import type { Database } from 'better-sqlite3';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { MAX_CODE_LENGTH } from '../../codes/scan.ts';
import { symbolData } from '../../codes/symbol-data.ts';
import { findByUid } from './find/by-uid.ts';
import type { Found } from './find/found.ts';
import { findInLedger } from './find/in-ledger.ts';
import { findInPlainRolls } from './find/in-plain-rolls.ts';
import { CodeReader } from './find/readings.ts';

export type { Found };

export interface Finding {
  /** The code as its job spells it, which for a GS1 code is its serial number. If nothing was found, the given text. */
  code: string;
  /** The first item gives the code's state. The rolls of plain jobs come last, from the latest back. */
  found: Found[];
  /** The text is a roll's uid, and the state is that of the codes on that roll. */
  isUid?: true;
  /** The search has stopped at one of its limits, or a list is lost. */
  isIncomplete?: true;
}

async function search(db: Database, dataDir: string, text: string): Promise<Finding> {
  const roll = await findByUid(db, dataDir, symbolData(text));
  if (roll) return { code: roll.uid ?? text, found: [roll], isUid: true };
  const reader = new CodeReader(text, dataDir);
  const parts = [await findInLedger(db, reader), await findInPlainRolls(db, dataDir, reader)];
  const isIncomplete = reader.isListLost || parts.some((part) => part.isIncomplete);
  return {
    code: parts.find(({ code }) => code !== undefined)?.code ?? text,
    found: parts.flatMap(({ found }) => found),
    ...(isIncomplete && { isIncomplete }),
  };
}

/** Takes a code as somebody types it or as the scanner sends it. The journal may be in use, and of any format. */
export async function findCode(db: Database, dataDir: string, given: string): Promise<Finding> {
  const text = given.trim();
  if (text === '' || given.length > MAX_CODE_LENGTH)
    throw new UserError(message('report.searchLength', { max: MAX_CODE_LENGTH }));
  db.exec('BEGIN');
  try {
    return await search(db, dataDir, text);
  } finally {
    db.exec('ROLLBACK');
  }
}
