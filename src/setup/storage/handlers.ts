/** The calls that show what takes up the card, and delete what the line no longer needs. */
import { existsSync } from 'node:fs';
import { lstat, readdir, rm, statfs } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { message } from '../../../machines/message.ts';
import { codeOf } from '../../base/errors.ts';
import { journalPath } from '../../record/journal/files.ts';
import { setAsideFolders } from '../../record/restore/set-aside.ts';
import type { Disposable, StorageCalls } from '../../ui/setup/calls/storage.ts';
import { jobFilesIn } from '../backup/line-files.ts';
import { LISTS } from '../backup/manifest.ts';
import { restoreNoteOf } from '../backup/restore-note.ts';
import type { Context, Handlers } from '../calls.ts';
import { STORED_NAME } from '../jobs/lists.ts';
import { KeptSettings, textOnFile } from '../kept-settings.ts';
import { TRANSFERS } from '../transfers.ts';
import { RESERVE } from './reserve.ts';

type Found = Disposable & { path: string };

async function bytesUnder(path: string): Promise<number> {
  const stats = await lstat(path).catch(() => null);
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  let bytes = 0;
  for (const name of await readdir(path).catch(() => [])) bytes += await bytesUnder(join(path, name));
  return bytes;
}

/**
 * The uploaded lists whose names are in no job and in no settings. The names are looked for in the text, so that a job with
 * a typing error keeps its list. Rolls are checked against copies of lists, so no report needs these files.
 */
async function unusedLists({ settings, places }: Context): Promise<string[]> {
  const guard = settings.guard();
  const jobsDir = String(guard.presentValue('jobsDir'));
  const site = guard.presentValue('site');
  const files = [places.config, ...(site ? [String(site)] : []), ...jobFilesIn(jobsDir)];
  const texts = [...files.map(textOnFile), new KeptSettings(places).read('worked')?.text];
  if (places.noLine === 'first-run') texts.push(settings.text());
  return (await readdir(jobsDir).catch(() => []))
    .filter((name) => STORED_NAME.test(name) && !texts.some((text) => text?.includes(name)))
    .map((name) => join(jobsDir, name));
}

/** The largest comes first. */
async function disposablesOf(context: Context): Promise<Found[]> {
  const { dataDir } = context.places;
  const paths: Record<Disposable['kind'], string[]> = {
    // A restore that is under way needs its folder in order to be undone.
    setAside: existsSync(restoreNoteOf(dataDir)) ? [] : setAsideFolders(dataDir),
    transfers: [join(dataDir, TRANSFERS)],
    unusedList: await unusedLists(context),
    reserve: [join(dataDir, RESERVE)],
  };
  const found: Found[] = [];
  for (const kind of Object.keys(paths) as Disposable['kind'][])
    for (const path of paths[kind]) {
      const [bytes, stats] = [await bytesUnder(path), await lstat(path).catch(() => null)];
      if (stats && bytes > 0) found.push({ kind, name: basename(path), bytes, time: stats.mtimeMs, path });
    }
  return found.sort((a, b) => b.bytes - a.bytes);
}

export const storageHandlers: Handlers<StorageCalls> = {
  'storage.read': {
    input: z.object({}),
    async answer(_, context) {
      const { dataDir } = context.places;
      const [{ blocks, bavail, bsize }, journal] = [await statfs(dataDir), journalPath(dataDir)];
      return {
        totalBytes: blocks * bsize,
        freeBytes: bavail * bsize,
        journalBytes: (await bytesUnder(journal)) + (await bytesUnder(`${journal}-wal`)),
        keptListBytes: await bytesUnder(join(dataDir, LISTS)),
        disposable: (await disposablesOf(context)).map(({ path, ...shown }) => shown),
      };
    },
  },
  'storage.free': {
    input: z.object({
      kind: z.enum(['setAside', 'transfers', 'unusedList', 'reserve']),
      name: z.string().max(255),
    }),
    writes: true,
    async answer({ kind, name }, context) {
      const { machine, change, refuse, longWork } = context;
      if (kind === 'transfers') longWork.refuseIfRunning();
      // The name is only looked up, and is never made into a path.
      const { path, bytes } =
        (await disposablesOf(context)).find((found) => found.kind === kind && found.name === name) ??
        refuse(message('setup.storage.isGone'));
      const remove = (): Promise<void> =>
        kind === 'unusedList' ? machine.removeFile(path) : rm(path, { recursive: true, force: true });
      await change('free-space', { name, bytes }, remove).catch(async (error: unknown) => {
        if (codeOf(error) !== 'ENOSPC' && codeOf(error) !== 'EDQUOT') throw error;
        // There is no room even for the note of this change, so here the change comes first.
        await remove();
        await change('free-space', { name, bytes }, async () => {});
      });
      return null;
    },
  },
};
