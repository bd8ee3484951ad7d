/** Finds the files that make up a line, and tells which of them are secret. */

import { createHash } from 'node:crypto';
import { createReadStream, existsSync, readdirSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { message } from '../../../machines/message.ts';
import { codeOf, unreadable } from '../../base/errors.ts';
import { freeBytesIn } from '../../base/files/room.ts';
import { RETIRED } from '../../settings/jobs/job-files.ts';
import { valueAt } from '../../settings/layers.ts';
import type { Settings } from '../../settings/schema.ts';
import { readYaml } from '../../settings/yaml-file.ts';
import type { Context } from '../calls.ts';
import { realPathOf, SECRET_FILES } from '../guarded-keys.ts';
import { type FileKey, MB } from './manifest.ts';

/** A backup or a restore leaves this much free, so that the journal can still be written. */
const KEEP_FREE_BYTES = 200 * MB;

export async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const piece of createReadStream(path)) hash.update(piece);
  return hash.digest('hex');
}

export const isFile = async (path: string): Promise<boolean> =>
  (await stat(path).catch(() => null))?.isFile() ?? false;

/** The absolute path of the file that a setting names. */
export function fileAt(settings: Settings, key: FileKey): string | undefined {
  const path = key === 'site' ? settings.files.at(-2)?.path : valueAt(settings, key.split('.'));
  return typeof path === 'string' ? resolve(path) : undefined;
}

/** The paths of the jobs in a folder, including the retired ones. */
export function jobFilesIn(folder: string): string[] {
  const isJob = new RegExp(`\\.(ya?ml|json)(${RETIRED})?$`, 'i');
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => isJob.test(name)).map((name) => join(folder, name));
}

/** The path of the list that a job's file names. A relative name starts from `jobsDir`, wherever the job's file is. */
export function listOf(jobFile: string, jobsDir: string): string | undefined {
  try {
    const name = valueAt(readYaml(jobFile).value, ['list', 'file']);
    return typeof name === 'string' ? resolve(jobsDir, name) : undefined;
  } catch {
    // A job's file that cannot be read is still backed up, but its list cannot be found.
    return undefined;
  }
}

/**
 * Makes a test for files that hold passwords, keys, PINs or sessions. It also recognises them behind a symbolic link.
 */
export function secretTest(settings: Settings | null, dataDir: string): (path: string) => boolean {
  const named = settings ? SECRET_FILES.flatMap((key) => fileAt(settings, key) ?? []) : [];
  const secrets = [...named, join(dataDir, 'users.json'), join(dataDir, 'sessions.json')].map(realPathOf);
  return (path) => secrets.includes(realPathOf(path));
}

/** The paths of all files in a folder and its subfolders, sorted. A symbolic link to a folder is not followed. */
export async function filesUnder(folder: string, skips: (path: string) => boolean): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    if (codeOf(error) === 'ENOENT') return [];
    throw unreadable(folder, error);
  });
  const files: string[] = [];
  for (const entry of entries) {
    const path = join(folder, entry.name);
    if (skips(path)) continue;
    if (entry.isDirectory()) files.push(...(await filesUnder(path, skips)));
    else if (await isFile(path)) files.push(path);
  }
  return files.sort();
}

/**
 * The files that belong to the jobs. The settings, secrets or the journal may be in the same folder, and are left out.
 */
export function jobFilesOf(
  jobsDir: string,
  settings: Settings | null,
  { places }: Context,
): Promise<string[]> {
  const { config, dataDir } = places;
  const isSecret = secretTest(settings, dataDir);
  const others = [config, dataDir, settings && fileAt(settings, 'site')];
  const isData = (path: string): boolean => jobsDir === dataDir && !/\.(ya?ml|json)$/i.test(path);
  // Editors and macOS leave hidden files behind. They are skipped, because the image does not let Rollcall write or
  // remove them.
  const isHidden = (path: string): boolean => basename(path).startsWith('.');
  return filesUnder(
    jobsDir,
    (path) => others.includes(path) || isHidden(path) || isData(path) || isSecret(path),
  );
}

/** Refuses the call unless the card has room for `bytes` more. */
export async function needRoom(bytes: number, { places, refuse }: Context): Promise<void> {
  const [needed, free] = [bytes + KEEP_FREE_BYTES, await freeBytesIn(places.dataDir)];
  if (needed > free)
    refuse(message('setup.backup.noRoom', { needed: Math.ceil(needed / MB), free: Math.floor(free / MB) }));
}
