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
 * The instance stays the same after a restart. So does the default client id, which is made from it, and the broker
 * then replaces the old connection with the new one. It is worked out and not stored, because a copy of the card would
 * otherwise give a second controller the same instance.
 */
export function identityOf(dataDir: string): Identity {
  const hash = createHash('sha256').update(`${hostname()} ${dataDir}`);
  for (const path of ['/etc/machine-id', '/proc/device-tree/serial-number']) {
    try {
      hash.update(readFileSync(path));
    } catch {
      // Not every computer has both files.
    }
  }
  return { instance: hash.digest('hex').slice(0, 8), host: hostname() };
}
