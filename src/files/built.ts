import { fileURLToPath } from 'node:url';

// Tests run the source, which lies one folder higher than what is built from it.
const DIST = new URL(import.meta.url.endsWith('.ts') ? '../../dist/' : '../../', import.meta.url);

/** The path of a file in `dist`. */
export function builtFile(name: string): string {
  return fileURLToPath(new URL(name, DIST));
}
