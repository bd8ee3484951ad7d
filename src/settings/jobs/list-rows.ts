/** Looks codes up in the kept copy of a list. */

import { join } from 'node:path';
import { forEachLine, openLines } from '../../base/files/lines.ts';

export const LISTS = 'lists';

export function keptListPath(dataDir: string, digest: string): string {
  return join(dataDir, LISTS, digest);
}

/** The rows of some codes in the copy of a list that is kept in `dataDir`, without holding the list in memory. */
export async function rowsInList(
  dataDir: string,
  digest: string,
  codes: string[],
): Promise<Map<string, number>> {
  const wanted = new Set(codes);
  const rows = new Map<string, number>();
  let row = 0;
  await forEachLine(await openLines(keptListPath(dataDir, digest)), (code) => {
    row++;
    if (wanted.has(code)) rows.set(code, row);
  });
  return rows;
}
