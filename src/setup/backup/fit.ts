/**
 * Adapts a backup's settings, jobs and users to this controller, whose folders and address may differ from those of the
 * one that made the backup. A value that already fits stays as it was written.
 */

import { randomBytes, randomUUID } from 'node:crypto';
import { mkdir, readFile } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { parseDocument } from 'yaml';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { writeDurably } from '../../base/files/durable.ts';
import { valueAt } from '../../settings/layers.ts';
import type { Settings } from '../../settings/schema.ts';
import { findUser, hashPin, readUsers, type User } from '../../settings/users.ts';
import { readSmallText } from '../../settings/yaml-file.ts';
import type { Lacking } from '../../ui/setup/calls/backup.ts';
import type { Context } from '../calls.ts';
import { type Edit, edited } from '../settings-file.ts';
import { digestOf, fileAt, isFile, jobFilesOf, listOf } from './line-files.ts';
import { JOBS, type Manifest, OPEN_KEYS, SECRET_KEYS, SETTINGS } from './manifest.ts';
import type { Secrets } from './secrets.ts';

/** An unpacked backup. `secrets` is null unless its passphrase was given. */
export interface Backup {
  folder: string;
  manifest: Manifest;
  secrets: Secrets | null;
}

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
 * Gives the users after the restore, and the names of those who will need a new PIN. The supervisor who restores keeps
 * their PIN and role, so that the restore cannot lock them out.
 */
async function usersOf(
  { folder, manifest, secrets }: Backup,
  { places, author }: Context,
): Promise<[User[], string[]]> {
  const present = await readUsers(places.dataDir);
  const restorer = findUser(present, author?.name ?? '');
  const withRestorer = (users: User[]): User[] =>
    restorer ? [...users.filter((user) => !findUser([restorer], user.name)), restorer] : users;
  if (secrets) {
    await writeDurably(join(folder, 'users.json'), secrets.users);
    return [withRestorer(await readUsers(folder)), []];
  }
  // A user whose PIN is not known here gets the hash of a random text, which no PIN can match.
  const pin = await hashPin(randomBytes(32).toString('base64'));
  return [
    withRestorer(
      manifest.users.map((user) => ({ pin, slate: randomUUID(), ...findUser(present, user.name), ...user })),
    ),
    manifest.users.map(({ name }) => name).filter((name) => !findUser(present, name)),
  ];
}

/**
 * A file that the settings name and this controller lacks, such as a certificate, is written to `home`, and the
 * settings are pointed there. No existing file is overwritten, because other lines may share it, as they do the site's
 * file.
 */
export async function fit(backup: Backup, home: string, context: Context): Promise<Fitted> {
  const { folder, manifest, secrets } = backup;
  const { config, dataDir, address } = context.places;
  const present = presentSettings(context);
  const jobsDir = present?.jobsDir ?? join(dirname(config), 'jobs');
  const oldJobs = (await jobFilesOf(jobsDir, present, context)).map((path) => relative(jobsDir, path));
  const jobs = Object.keys(manifest.files).filter((name) => name.startsWith(JOBS));
  const newJobs = new Map(jobs.map((name) => [name.slice(JOBS.length), join(folder, name)]));
  const survivesRestore = async (path: string): Promise<boolean> =>
    !oldJobs.includes(relative(jobsDir, path)) && (await isFile(path));

  async function writeToHome(name: string, content: Buffer): Promise<string> {
    await mkdir(home, { recursive: true, mode: 0o700 });
    await writeDurably(join(home, name), content);
    return join(home, name);
  }
  /** The path that a file of the backup will have. It is `wanted` if an identical file is there already. */
  async function destinationOf(name: string, wanted: string): Promise<string> {
    if (name.startsWith(JOBS)) return join(jobsDir, name.slice(JOBS.length));
    if ((await survivesRestore(wanted)) && (await digestOf(wanted)) === manifest.files[name]?.sha256)
      return wanted;
    return writeToHome(`${basename(dirname(name))}-${basename(name)}`, await readFile(join(folder, name)));
  }

  let text = readSmallText(join(folder, SETTINGS));
  function change(...edits: Edit[]): void {
    text = edited(text, edits);
  }
  function load(): Settings {
    try {
      return context.settings.load(text);
    } catch (error) {
      if (error instanceof UserError)
        context.refuse(message('setup.backup.settingsDoNotWork', { problem: error.problem }));
      throw error;
    }
  }
  if (manifest.named.site) {
    const wanted = resolve(dirname(config), String(parseDocument(text).get('site')));
    const path = await destinationOf(manifest.named.site, wanted);
    if (path !== wanted) change([['site'], path]);
  }
  const given = load();
  const set = (key: string, value: unknown): void => {
    if (valueAt(given, key.split('.')) !== value) change([key.split('.'), value]);
  };
  // Where the site's file sets a key too, leaving the key out would bring that value back. It takes a null to unset it.
  const unset = (...keys: string[]): void =>
    change(
      ...keys.map(
        (key): Edit => [
          key.split('.'),
          valueAt(given.files.at(-2)?.value, key.split('.')) ? null : undefined,
        ],
      ),
    );
  const ofThisController = { dataDir, jobsDir, 'web.host': address.host, 'web.port': address.port };
  for (const [key, value] of Object.entries(ofThisController)) set(key, value);
  for (const key of OPEN_KEYS) {
    const [name, wanted] = [manifest.named[key], fileAt(given, key)];
    if (key !== 'site' && name && wanted) set(key, await destinationOf(name, wanted));
  }

  const keys: Lacking['keys'] = [];
  for (const key of SECRET_KEYS) {
    const [wanted, sealed] = [fileAt(given, key), secrets?.files[key]];
    if (wanted === undefined) continue;
    const onDisk = (await survivesRestore(wanted)) ? await readFile(wanted, 'base64') : undefined;
    // The certificate and its key may be in one file, and must then move together.
    const certificate = key.replace('keyFile', 'certFile');
    if (sealed !== undefined && sealed !== onDisk) {
      const path = await writeToHome(key, Buffer.from(sealed, 'base64'));
      set(key, path);
      if (valueAt(given, certificate.split('.')) === wanted) set(certificate, path);
    } else if (sealed === undefined && onDisk === undefined) {
      unset(key, certificate);
      keys.push(key);
    }
  }
  load();

  for (const [job, list] of Object.entries(manifest.lists)) {
    const wanted = listOf(join(folder, job), jobsDir);
    const path = wanted && (await destinationOf(list, wanted));
    if (path === wanted) continue;
    const fitted = join(folder, randomUUID());
    await writeDurably(fitted, edited(readSmallText(join(folder, job)), [[['list', 'file'], path]]));
    newJobs.set(job.slice(JOBS.length), fitted);
  }
  const [users, pins] = await usersOf(backup, context);
  return { settings: text, jobsDir, oldJobs, newJobs, users, lacking: { pins, keys } };
}
