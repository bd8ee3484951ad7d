/** `rollcall audit` checks that nothing in the journal has been changed. */
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { plural } from '../../base/text.ts';
import { type Audit, audit as check } from '../../record/audit.ts';
import { journalPath, readWatermark } from '../../record/journal/files.ts';
import { readJournal } from '../../record/journal/open.ts';
import { loadDataDir } from '../../settings/load.ts';

/** The exit code for a record that has been changed. */
const BROKEN = 1;
const SEAL = /^\d{1,15}-[0-9a-f]{32}$/;

interface Options {
  config?: string;
  journal?: string;
  seal?: string[];
  json?: boolean;
}

function describe({ ok, links, keptFrom, unlinkedScans, seal, problems, unlisted }: Audit): string {
  return [
    ...problems,
    ...(unlisted > 0 ? [`And ${unlisted} more.`] : []),
    ok ? `The record agrees with its chain of ${plural(links, 'link')}.` : 'THE RECORD HAS BEEN CHANGED.',
    ...(keptFrom ? [`It begins at roll ${keptFrom}: retention has deleted what came before.`] : []),
    ...(unlinkedScans > 0 ? [`Not yet in the chain: the latest ${plural(unlinkedScans, 'scan')}.`] : []),
    ...(ok && seal
      ? [`Seal: ${seal}`, 'Keep it away from the Pi. Only a seal shows up a chain that was forged anew.']
      : []),
  ].join('\n');
}

export async function audit({ config, journal, seal = [], json }: Options): Promise<void> {
  if (!config === !journal) throw new UserError(message('audit.needsJournal'));
  const seals = seal.map((text) => text.trim().toLowerCase());
  if (!seals.every((text) => SEAL.test(text))) throw new UserError(message('audit.notASeal'));
  const dataDir = config && loadDataDir(config);
  // The watermark is read before the journal. A running line raises it only after it has written the journal, so it
  // cannot be ahead.
  const reached = (dataDir && readWatermark(dataDir)?.reached) || 0;
  const result = await readJournal(journal ?? journalPath(dataDir ?? ''), (db) => check(db, reached, seals));
  console.log(json ? JSON.stringify(result, null, 2) : describe(result));
  process.exitCode = result.ok ? 0 : BROKEN;
}
