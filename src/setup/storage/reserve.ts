/**
 * On a card that is completely full, nobody can even save the setting that makes the journal smaller. So when the card begins to fill
 * up, a few megabytes are put aside in a file, which a supervisor can delete when that has happened.
 */

import { access, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { freeBytesIn } from '../../base/files/room.ts';

export const RESERVE = 'reserve';
const MB = 1024 ** 2;
const RESERVE_MB = 16;
/** The lower limit keeps the file from being made again just after it has been deleted. */
const MADE_WHILE_FREE_MB = { below: 500, above: 100 };
const CHECK_EVERY_MS = 60_000;

export async function keepReserve(dataDir: string): Promise<void> {
  const [path, freeMb] = [join(dataDir, RESERVE), (await freeBytesIn(dataDir)) / MB];
  if (freeMb >= MADE_WHILE_FREE_MB.below || freeMb <= MADE_WHILE_FREE_MB.above) return;
  await access(path).catch(() =>
    writeFile(path, Array(RESERVE_MB).fill(Buffer.alloc(MB))).catch(() => rm(path, { force: true })),
  );
}

/** Each check waits for the one before, because on a card that hangs each would block a thread of Node's pool. */
export function watchReserve(dataDir: string): void {
  const checkAgain = (): void => void setTimeout(() => watchReserve(dataDir), CHECK_EVERY_MS).unref();
  keepReserve(dataDir).then(checkAgain, checkAgain);
}
