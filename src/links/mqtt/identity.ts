/** How a controller tells itself from others at the broker. */

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';

export interface Identity {
  /** Tells this controller from another that has been given the same line name. */
  instance: string;
  host: string;
}

/**
 * The same after a restart, so that the new connection ends the old one and its will. It is stored nowhere, since a
 * copied card would then share it.
 */
export function identityOf(dataDir: string): Identity {
  const hash = createHash('sha256').update(`${hostname()} ${dataDir}`);
  for (const path of ['/etc/machine-id', '/proc/device-tree/serial-number']) {
    try {
      hash.update(readFileSync(path));
    } catch {
      // Not every machine has both.
    }
  }
  return { instance: hash.digest('hex').slice(0, 8), host: hostname() };
}
