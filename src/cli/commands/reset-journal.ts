/** `rollcall reset-journal` sets a damaged journal aside, and goes on with a backup or with an empty journal. */

import { english } from '../../locales/english.ts';
import { replaceJournal } from '../../record/backup.ts';
import { actAsService } from '../../service/service-user.ts';
import { loadSettings, useLineTimeZone } from '../../settings/load.ts';

export function resetJournal({ config, from }: { config: string; from?: string }): void {
  const { dataDir, line } = loadSettings(config);
  useLineTimeZone(config);
  actAsService(dataDir);
  const { aside, note, goesOn } = replaceJournal(dataDir, from, line);
  const next = from
    ? 'The controller will start where the backup ends. Stickers that have passed since will show as a gap, or as unknown if the numbers of the job continue.'
    : 'The controller will wait for a new roll. The roll on the machine has no record.';
  console.log([`The old journal is in ${aside}.`, english.say(note), ...(goesOn ? [] : [next])].join('\n'));
}
