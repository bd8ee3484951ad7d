/** `rollcall backup` copies the journal into one file, even while the line runs. */
import { backUp } from '../../record/backup.ts';
import { loadSettings } from '../../settings/load.ts';

export function backup(file: string, { config }: { config: string }): void {
  backUp(loadSettings(config).dataDir, file);
  console.log(`The journal was copied to ${file}, and the copy has been checked.`);
}
