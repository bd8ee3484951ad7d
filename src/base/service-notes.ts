/** Small files through which the controller passes information to the service's scripts. */

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Writes a note into systemd's runtime folder, if there is one. The note `permit` says how to drop the run output, and
 * `status` says how the controller is doing.
 */
export function leaveNote(name: 'permit' | 'status', text: string): void {
  const folder = process.env.RUNTIME_DIRECTORY;
  try {
    if (folder) writeFileSync(join(folder, name), `${text}\n`);
  } catch {
    // Neither note is essential. `safe-outputs` can also drop the run output, and the status is in the log.
  }
}
