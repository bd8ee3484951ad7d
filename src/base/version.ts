/** The version and the description in package.json. */

import { readFileSync } from 'node:fs';
import { builtFile } from './built.ts';

export const { version, description }: { version: string; description: string } = JSON.parse(
  readFileSync(builtFile('../package.json'), 'utf8'),
);
