/** The folders in `dataDir` that hold what restores have replaced. */

import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const PREFIX = 'set-aside-';

export const stampOfNow = (): string => new Date().toISOString().replaceAll(':', '');

export function setAsideFolders(dataDir: string): string[] {
  return readdirSync(dataDir)
    .filter((name) => name.startsWith(PREFIX))
    .map((name) => join(dataDir, name));
}

/** The stamp for a folder that does not exist yet. A wrong clock can show the same time at two restores. */
export function unusedStamp(dataDir: string): string {
  const [stamp, taken] = [stampOfNow(), setAsideFolders(dataDir)];
  for (let count = 1; ; count++) {
    const name = count === 1 ? stamp : `${stamp}-${count}`;
    if (!taken.includes(setAsidePath(dataDir, name))) return name;
  }
}

export const setAsidePath = (dataDir: string, stamp: string): string => join(dataDir, PREFIX + stamp);
