/**
 * Adapts a backup's settings, jobs and users to this controller, whose folders and address may differ from those of the
 * one that made the backup. A value that already fits stays as it was written.
 */

import { randomBytes, randomUUID } from 'node:crypto';
import { basename, extname, join } from 'node:path';
import { writeDurably } from '../../base/files/durable.ts';
import type { Settings } from '../../settings/schema.ts';
import { findUser, hashPin, readUsers, type User } from '../../settings/users.ts';
import { readSmallText } from '../../settings/yaml-file.ts';
import type { Lacking } from '../../ui/setup/calls/backup.ts';
import type { Context } from '../calls.ts';
import { edited } from '../settings-file.ts';
import { fitSettings } from './fit-settings.ts';
import { jobFilesIn, listOf } from './line-files.ts';
import { JOBS } from './manifest.ts';
import type { Backup } from './restored-files.ts';
import { RestoredFiles } from './restored-files.ts';

/** What a restore will write. */
export interface Fitted {
  /** The text of the new settings file. */
  settings: string;
  jobsDir: string;
  /** The files that are in `jobsDir` before the restore, by their names in that folder. */
  oldJobs: string[];
  /** For each name that `jobsDir` will have after the restore, the path to copy it from. */
  newJobs: Map<string, string>;
  users: User[];
  lacking: Lacking;
}

function presentSettings({ settings }: Context): Settings | null {
  try {
    return settings.load();
  } catch {
    // Broken settings must not prevent a restore, since they are one of the reasons for it.
    return null;
  }
}

/**
 * Gives the users after the restore. The supervisor who restores keeps their PIN and role, so that the restore cannot lock
 * them out.
 */
async function usersOf({ folder, manifest, secrets }: Backup, { places, author }: Context): Promise<User[]> {
  const present = await readUsers(places.dataDir);
  const restorer = findUser(present, author?.name ?? '');
  const withRestorer = (users: User[]): User[] =>
    restorer ? [...users.filter((user) => !findUser([restorer], user.name)), restorer] : users;
  if (secrets) {
    await writeDurably(join(folder, 'users.json'), secrets.users);
    return withRestorer(await readUsers(folder));
  }
  const pin = await hashPin(randomBytes(32).toString('base64'));
  return withRestorer(
    manifest.users.map((user) => ({
      ...(findUser(present, user.name) ?? { pin, slate: randomUUID(), lacksPin: true as const }),
      ...user,
    })),
  );
}

/** Gives the jobs' files, with each list pointed at where it will be. */
async function jobsOf(
  { folder, manifest }: Backup,
  files: RestoredFiles,
  lacking: Lacking,
): Promise<Fitted['newJobs']> {
  const jobs = files.jobFiles();
  for (const file of jobFilesIn(join(folder, JOBS))) {
    const [name, wanted] = [basename(file), listOf(file, files.jobsDir)];
    if (wanted === undefined) continue;
    const [job, inBackup] = [basename(name, extname(name)), manifest.lists[JOBS + name]];
    const path = inBackup ? await files.place(inBackup, wanted) : files.placeAbsentList(job, wanted);
    if (path === wanted) continue;
    if (!inBackup) lacking.lists.push(job);
    const fitted = join(folder, randomUUID());
    await writeDurably(fitted, edited(readSmallText(file), [[['list', 'file'], path]]));
    jobs.set(name, fitted);
  }
  return jobs;
}

/** `home` is the folder for files that the settings name and this controller lacks, such as a certificate. */
export async function fit(backup: Backup, home: string, context: Context): Promise<Fitted> {
  const present = presentSettings(context);
  const files = await RestoredFiles.of(backup, home, present, context);
  const users = await usersOf(backup, context);
  const pins = users.filter(({ lacksPin }) => lacksPin).map(({ name }) => name);
  const lacking: Lacking = { pins, keys: [], leftOut: [], lists: [] };
  const settings = await fitSettings(backup, files, lacking, context);
  const newJobs = await jobsOf(backup, files, lacking);
  return { settings, jobsDir: files.jobsDir, oldJobs: files.oldJobs, newJobs, users, lacking };
}
