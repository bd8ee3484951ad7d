/** Fits a backup's settings, jobs and users to this machine. What fits already stays as it was written. */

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

export interface Backup {
  folder: string;
  manifest: Manifest;
  secrets: Secrets | null;
}

export interface Fitted {
  settings: string;
  jobsDir: string;
  /** The files that lie in `jobsDir` now, by their names in it. */
  oldJobs: string[];
  /** Where each file that belongs there lies now, by its name in `jobsDir`. */
  newJobs: Map<string, string>;
  users: User[];
  lacking: Lacking;
}

function presentSettings({ settings }: Context): Settings | null {
  try {
    return settings.load();
  } catch {
    // Settings that fail are one of the reasons to restore.
    return null;
  }
}

/** Whoever restores keeps their PIN and role, and so cannot be locked out by it. */
async function usersOf(
  { folder, manifest, secrets }: Backup,
  { places, author }: Context,
): Promise<[User[], string[]]> {
  const present = await readUsers(places.dataDir);
  const restorer = findUser(present, author?.name ?? '');
  const withRestorer = (users: User[]): User[] =>
    restorer ? [...users.filter((one) => !findUser([restorer], one.name)), restorer] : users;
  if (secrets) {
    await writeDurably(join(folder, 'users.json'), secrets.users);
    return [withRestorer(await readUsers(folder)), []];
  }
  // No digits match this.
  const pin = await hashPin(randomBytes(32).toString('base64'));
  return [
    withRestorer(
      manifest.users.map((one) => ({ pin, slate: randomUUID(), ...findUser(present, one.name), ...one })),
    ),
    manifest.users.map(({ name }) => name).filter((name) => !findUser(present, name)),
  ];
}

/** Files that the settings name and this machine lacks go to `home`. A site's file is shared, so none is overwritten. */
export async function fit(backup: Backup, home: string, context: Context): Promise<Fitted> {
  const { folder, manifest, secrets } = backup;
  const { config, dataDir, address } = context.places;
  const present = presentSettings(context);
  const jobsDir = present?.jobsDir ?? join(dirname(config), 'jobs');
  const oldJobs = (await jobFilesOf(jobsDir, present, context)).map((path) => relative(jobsDir, path));
  const jobs = Object.keys(manifest.files).filter((name) => name.startsWith(JOBS));
  const newJobs = new Map(jobs.map((name) => [name.slice(JOBS.length), join(folder, name)]));
  const stays = async (path: string): Promise<boolean> =>
    !oldJobs.includes(relative(jobsDir, path)) && (await isFile(path));

  async function keep(name: string, content: Buffer): Promise<string> {
    await mkdir(home, { recursive: true, mode: 0o700 });
    await writeDurably(join(home, name), content);
    return join(home, name);
  }
  /** Where a file of the backup will be: at `wanted`, if that is the same file. */
  async function placeOf(name: string, wanted: string): Promise<string> {
    if (name.startsWith(JOBS)) return join(jobsDir, name.slice(JOBS.length));
    if ((await stays(wanted)) && (await digestOf(wanted)) === manifest.files[name]?.sha256) return wanted;
    return keep(`${basename(dirname(name))}-${basename(name)}`, await readFile(join(folder, name)));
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
    const path = await placeOf(manifest.named.site, wanted);
    if (path !== wanted) change([['site'], path]);
  }
  const given = load();
  const set = (key: string, value: unknown): void => {
    if (valueAt(given, key.split('.')) !== value) change([key.split('.'), value]);
  };
  // An empty value takes back what the site's file sets.
  const unset = (...keys: string[]): void =>
    change(
      ...keys.map(
        (key): Edit => [
          key.split('.'),
          valueAt(given.files.at(-2)?.value, key.split('.')) ? null : undefined,
        ],
      ),
    );
  const own = { dataDir, jobsDir, 'web.host': address.host, 'web.port': address.port };
  for (const [key, value] of Object.entries(own)) set(key, value);
  for (const key of OPEN_KEYS) {
    const [name, wanted] = [manifest.named[key], fileAt(given, key)];
    if (key !== 'site' && name && wanted) set(key, await placeOf(name, wanted));
  }

  const keys: Lacking['keys'] = [];
  for (const key of SECRET_KEYS) {
    const [wanted, sealed] = [fileAt(given, key), secrets?.files[key]];
    if (wanted === undefined) continue;
    const here = (await stays(wanted)) ? await readFile(wanted, 'base64') : undefined;
    // One file may hold both the certificate and its key.
    const certificate = key.replace('keyFile', 'certFile');
    if (sealed !== undefined && sealed !== here) {
      const path = await keep(key, Buffer.from(sealed, 'base64'));
      set(key, path);
      if (valueAt(given, certificate.split('.')) === wanted) set(certificate, path);
    } else if (sealed === undefined && here === undefined) {
      unset(key, certificate);
      keys.push(key);
    }
  }
  load();

  for (const [job, list] of Object.entries(manifest.lists)) {
    const wanted = listOf(join(folder, job), jobsDir);
    const path = wanted && (await placeOf(list, wanted));
    if (path === wanted) continue;
    const fitted = join(folder, randomUUID());
    await writeDurably(fitted, edited(readSmallText(join(folder, job)), [[['list', 'file'], path]]));
    newJobs.set(job.slice(JOBS.length), fitted);
  }
  const [users, pins] = await usersOf(backup, context);
  return { settings: text, jobsDir, oldJobs, newJobs, users, lacking: { pins, keys } };
}
