/** The calls that make a backup, show what one holds, and restore it. */

import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import * as z from 'zod';
import { message } from '../../../machines/message.ts';
import { lockDataDir } from '../../record/journal/lock.ts';
import { setAsidePath, stampOfNow, unusedStamp } from '../../record/restore/set-aside.ts';
import { START_MARK, writeMarks } from '../../record/restore/start-mark.ts';
import { prepareSuccessor } from '../../record/restore/successor.ts';
import { jobFiles } from '../../settings/jobs/job-files.ts';
import { writeUsers } from '../../settings/users.ts';
import type { BackupCalls, Lacking } from '../../ui/setup/calls/backup.ts';
import type { Context, Handlers } from '../calls.ts';
import { transferId } from '../transfers.ts';
import { fit } from './fit.ts';
import { makeBackup } from './make.ts';
import { JOBS, JOURNAL, LISTS, SECRETS } from './manifest.ts';
import { restoreNoteOf } from './restore-note.ts';
import { MAX_PASSPHRASE, MIN_PASSPHRASE, type Secrets, unseal } from './secrets.ts';
import { settleRestore, swap } from './swap.ts';
import { type Unpacked, unpack } from './unpack.ts';

const JOURNAL_FILES = [JOURNAL, `${JOURNAL}-wal`, `${JOURNAL}-shm`, 'journal.mark', START_MARK];
const NOTHING_LACKING: Lacking = { pins: [], keys: [] };
const passphrase = z.string().max(MAX_PASSPHRASE).optional();
const discard = (folder: string): Promise<void> => rm(folder, { recursive: true, force: true });

/**
 * The upload that was checked last. A Pi takes minutes to check a full journal, so `backup.restore` reuses the work of
 * `backup.look`.
 */
let checked: (Unpacked & { upload: string }) | undefined;

async function unpacked(upload: string, context: Context): Promise<Unpacked> {
  const path = await context.transfers.pathOf(upload);
  if (checked?.upload === upload && existsSync(join(checked.folder, JOURNAL))) return checked;
  if (checked) await discard(checked.folder);
  checked = { ...(await unpack(path, context)), upload };
  return checked;
}

async function secretsIn(
  { folder, manifest }: Unpacked,
  given: string | undefined,
  { refuse }: Context,
): Promise<Secrets | null> {
  if (!given || !manifest?.files[SECRETS]) return null;
  return (
    unseal(await readFile(join(folder, SECRETS)), given) ?? refuse(message('setup.backup.wrongPassphrase'))
  );
}

async function restore(backup: Unpacked, secrets: Secrets | null, context: Context): Promise<Lacking> {
  const { folder, manifest } = backup;
  const { places, machine } = context;
  const { dataDir } = places;
  const stamp = unusedStamp(dataDir);
  const [aside, home] = [setAsidePath(dataDir, stamp), join(dataDir, `restored-${stamp}`)];
  if (existsSync(restoreNoteOf(dataDir))) await settleRestore(places);
  const lock = lockDataDir(dataDir);
  try {
    const line = manifest && (await fit({ folder, manifest, secrets }, home, context));
    const lacking = line?.lacking ?? NOTHING_LACKING;
    const origin = manifest ? `the backup of ${manifest.line} from ${manifest.madeAt}` : 'a backup';
    await context.change(
      'restore',
      { origin, rolls: backup.rolls, aside: basename(aside), lacking },
      async () => {
        const madeAt = manifest ? Date.parse(manifest.madeAt) : undefined;
        writeMarks(folder, prepareSuccessor(dataDir, join(folder, JOURNAL), aside, { name: origin, madeAt }));
        if (line) await writeUsers(folder, line.users);
        const names = [...JOURNAL_FILES, LISTS, ...(line ? ['users.json'] : [])];
        await swap({ folder, names, aside, line }, places, machine);
      },
    );
    return lacking;
  } finally {
    lock.release();
    await discard(folder);
  }
}

export const backupHandlers: Handlers<BackupCalls> = {
  'backup.make': {
    input: z.object({ passphrase }),
    // This makes other calls wait, so that none changes a file while it is being copied.
    writes: true,
    async answer(input, context) {
      if (input.passphrase && input.passphrase.trim().length < MIN_PASSPHRASE)
        context.refuse(message('setup.backup.shortPassphrase', { min: MIN_PASSPHRASE }));
      const name = `rollcall-${context.settings.load().line}-${stampOfNow().slice(0, 15)}Z.zip`;
      return context.change('backup', { name, hasSecrets: Boolean(input.passphrase) }, async () => {
        let isSound = false;
        const file = await context.transfers.offer(name, async (path) => {
          isSound = await makeBackup(path, input.passphrase, context);
        });
        return { file, isSound };
      });
    },
  },
  'backup.look': {
    input: z.object({ upload: transferId }),
    writes: true,
    async answer({ upload }, context) {
      const { folder, manifest, rolls, lastEventAt } = await unpacked(upload, context);
      if (manifest === null) return { line: null, madeAt: lastEventAt, rolls, lacking: NOTHING_LACKING };
      const { lacking } = await fit({ folder, manifest, secrets: null }, join(folder, 'trial'), context);
      const line = {
        name: manifest.line,
        jobs: jobFiles({ jobsDir: join(folder, JOBS) }).size,
        users: manifest.users.length,
        hasSecrets: SECRETS in manifest.files,
      };
      return { line, madeAt: manifest.madeAt, rolls, lacking };
    },
  },
  'backup.restore': {
    input: z.object({ upload: transferId, passphrase }),
    writes: true,
    async answer(input, context) {
      const { noLine } = context.places;
      if (noLine === null) context.refuse(message('setup.backup.lineIsRunning'));
      const backup = await unpacked(input.upload, context);
      const lacking = await restore(backup, await secretsIn(backup, input.passphrase, context), context);
      await rm(await context.transfers.pathOf(input.upload));
      // The controller restarts at once, because everything that it has loaded belongs to the line that was replaced.
      // Only a first run that has restored a journal alone goes on, since it still has no settings.
      const isStarting = backup.manifest !== null || noLine !== 'first-run';
      if (isStarting) await context.askHost('restart', 'line');
      return { lacking, isStarting };
    },
  },
};
