/** Finds the files that the build has put in `dist`. */

import { fileURLToPath } from 'node:url';

// All built code lies directly in `dist`, so it finds that folder as its own. Tests run the source, which is two
// folders further down.
const DIST = new URL(import.meta.url.endsWith('.ts') ? '../../dist/' : './', import.meta.url);

/** The path of a file in `dist`. */
export function builtFile(name: string): string {
  return fileURLToPath(new URL(name, DIST));
}
