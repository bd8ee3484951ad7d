/** The calls that make a backup, show what one holds, restore it, and check the record. */

import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import * as z from 'zod';
import { message } from '../../../machines/message.ts';
import { journalPath, readWatermark } from '../../record/journal/files.ts';
import { lockDataDir } from '../../record/journal/lock.ts';
import { setAsidePath, stampOfNow, unusedStamp } from '../../record/restore/set-aside.ts';
import { START_MARK } from '../../record/restore/start-mark.ts';
import { jobFiles } from '../../settings/jobs/job-files.ts';
import { writeUsers } from '../../settings/users.ts';
import type { BackupCalls, Lacking } from '../../ui/setup/calls/backup.ts';
import type { Context, Handlers } from '../calls.ts';
import type { Progress } from '../long-work.ts';
import { transferId } from '../transfers.ts';
import { fit } from './fit.ts';
import { onJournalThread } from './journal-thread.ts';
import { makeBackup } from './make.ts';
import { JOBS, JOURNAL, LISTS, SECRETS } from './manifest.ts';
import { restoreNoteOf } from './restore-note.ts';
import { MAX_PASSPHRASE, MIN_PASSPHRASE, type Secrets, unseal } from './secrets.ts';
import { settleRestore, swap } from './swap.ts';
import { type Unpacked, unpack } from './unpack.ts';

const JOURNAL_FILES = [JOURNAL, `${JOURNAL}-wal`, `${JOURNAL}-shm`, 'journal.mark', START_MARK];
const NOTHING_LACKING: Lacking = { pins: [], keys: [], leftOut: [], lists: [] };
const SHOWN_PROBLEMS = 10;
const passphrase = z.string().max(MAX_PASSPHRASE).optional();
const discard = (folder: string): Promise<void> => rm(folder, { recursive: true, force: true });

/**
 * The upload that was checked last. A Pi takes minutes to check a full journal, so `backup.restore` reuses the work of
 * `backup.look`.
 */
let checked: (Unpacked & { upload: string }) | undefined;

async function unpacked(upload: string, context: Context, progress: Progress): Promise<Unpacked> {
  const path = await context.transfers.pathOf(upload);
  if (checked?.upload === upload && existsSync(join(checked.folder, JOURNAL))) return checked;
  if (checked) await discard(checked.folder);
  checked = { ...(await unpack(path, context, progress)), upload };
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

async function restore(
  backup: Unpacked,
  secrets: Secrets | null,
  context: Context,
  progress: Progress,
): Promise<Lacking> {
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
        progress('carrying');
        await onJournalThread((thread) =>
          thread.call('prepare', dataDir, folder, aside, { name: origin, madeAt }),
        );
        progress('replacing');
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

type Answer<Name extends keyof BackupCalls> = Promise<ReturnType<BackupCalls[Name]>>;

async function make(given: string | undefined, context: Context, progress: Progress): Answer<'backup.make'> {
  const name = `rollcall-${context.settings.load().line}-${stampOfNow().slice(0, 15)}Z.zip`;
  return context.change('backup', { name, hasSecrets: Boolean(given) }, async () => {
    let isSound = false;
    const file = await context.transfers.offer(name, async (path) => {
      isSound = await makeBackup(path, given, context, progress);
    });
    return { file, isSound };
  });
}

async function look(upload: string, context: Context, progress: Progress): Answer<'backup.look'> {
  const { folder, manifest, rolls, lastEventAt } = await unpacked(upload, context, progress);
  if (manifest === null) return { upload, line: null, madeAt: lastEventAt, rolls, lacking: NOTHING_LACKING };
  const { lacking } = await fit({ folder, manifest, secrets: null }, join(folder, 'trial'), context);
  const line = {
    name: manifest.line,
    jobs: jobFiles({ jobsDir: join(folder, JOBS) }).size,
    users: manifest.users.length,
    hasSecrets: SECRETS in manifest.files,
  };
  return { upload, line, madeAt: manifest.madeAt, rolls, lacking };
}

async function restoreUpload(
  { upload, passphrase: given }: Parameters<BackupCalls['backup.restore']>[0],
  context: Context,
  progress: Progress,
): Answer<'backup.restore'> {
  const backup = await unpacked(upload, context, progress);
  const secrets = await secretsIn(backup, given, context);
  // Calls that only read are answered meanwhile. Those that write wait, since their files are about to be replaced.
  const lacking = await context.inTurn(() => restore(backup, secrets, context, progress));
  await rm(await context.transfers.pathOf(upload));
  // The controller restarts at once, because everything that it has loaded belongs to the line that was replaced.
  // Only a first run that has restored a journal alone goes on, since it still has no settings.
  const isStarting = backup.manifest !== null || context.places.noLine !== 'first-run';
  if (isStarting) await context.askHost('restart', 'line');
  return { lacking, isStarting };
}

async function checkRecord({ places: { dataDir } }: Context, progress: Progress): Answer<'audit.run'> {
  // The watermark is read before the journal. A running line raises it only after it has written the journal.
  const reached = readWatermark(dataDir)?.reached ?? 0;
  const { ok, seal, problems } = await onJournalThread(
    (thread) => thread.call('audit', journalPath(dataDir), reached),
    (share) => progress('checking', share),
  );
  return { isSound: ok, seal, problems: problems.slice(0, SHOWN_PROBLEMS) };
}

export const backupHandlers: Handlers<BackupCalls> = {
  'backup.make': {
    input: z.object({ passphrase }),
    answer({ passphrase: given }, context) {
      if (given && given.trim().length < MIN_PASSPHRASE)
        context.refuse(message('setup.backup.shortPassphrase', { min: MIN_PASSPHRASE }));
      const steps = { copying: 15, checking: 55, packing: 30 };
      return context.longWork.run('backup.make', steps, (progress) => make(given, context, progress));
    },
  },
  'backup.look': {
    input: z.object({ upload: transferId }),
    answer: ({ upload }, context) =>
      context.longWork.run('backup.look', { unpacking: 25, checking: 75 }, (progress) =>
        look(upload, context, progress),
      ),
  },
  'backup.restore': {
    input: z.object({ upload: transferId, passphrase }),
    answer(input, context) {
      if (context.places.noLine === null) context.refuse(message('setup.backup.lineIsRunning'));
      // The first two steps have usually been done by `backup.look`.
      const steps = { unpacking: 5, checking: 15, carrying: 60, replacing: 20 };
      return context.longWork.run('backup.restore', steps, (progress) =>
        restoreUpload(input, context, progress),
      );
    },
  },
  'audit.run': {
    input: z.object({}),
    answer: (_, context) =>
      context.longWork.run('audit.run', { checking: 100 }, (progress) => checkRecord(context, progress)),
  },
  'work.progress': { input: z.object({}), answer: (_, { longWork }) => longWork.state },
  'work.seen': {
    input: z.object({}),
    answer(_, { longWork }) {
      longWork.forget();
      return null;
    },
  },
};
