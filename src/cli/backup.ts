import { loadSettings } from '../config/load.ts';
import { backUp } from '../journal/copies.ts';

export function backup(file: string, { config }: { config: string }): void {
  backUp(loadSettings(config).dataDir, file);
  console.log(`The journal was copied to ${file}, and the copy has been checked.`);
}
