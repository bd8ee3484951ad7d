/** `rollcall reset-journal` sets a damaged journal aside, and goes on with a backup or with an empty journal. */
import { replaceJournal } from '../../record/backup.ts';
import { actAsService } from '../../service/service-user.ts';
import { loadSettings } from '../../settings/load.ts';

export function resetJournal({ config, from }: { config: string; from?: string }): void {
  const { dataDir } = loadSettings(config);
  actAsService(dataDir);
  const aside = replaceJournal(dataDir, from);
  const next = from
    ? 'The controller will start where the backup ends. Stickers that have passed since will show as a gap.'
    : 'The controller will wait for a new roll. The roll on the machine has no record.';
  console.log(`The old journal is in ${aside}.\n${next}`);
}
