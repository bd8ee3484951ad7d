/**
 * Some settings cannot be changed on the page, but only by editing the file: those that give access to the Pi, and
 * those that say which files the controller opens. A supervisor's PIN must not be enough to read or overwrite any file.
 */
import { dirname, relative, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { isGroup } from '../../base/json.ts';
import { valueAt } from '../../settings/layers.ts';

const FIXED = ['dataDir', 'jobsDir', 'site', 'system.sshKeys', 'system.users'];
/** The page may remove these keys. It may also point a list into the jobs' folder, and a scanner's path into /dev. */
const FILES = [
  'mqtt.passwordFile',
  'mqtt.caFile',
  'mqtt.certFile',
  'mqtt.keyFile',
  'web.certFile',
  'web.keyFile',
  'job.list.file',
  'scanner.path',
];

const isIn = (folder: string, path: string): boolean => !/^\.\.(\/|$)/.test(relative(folder, path));

/**
 * Returns the first such key that `next` changes, or null. A value is allowed if one of the `known` settings has it.
 * `next` and `known` are what the line's own file holds, without the site's file or defaults.
 */
export function changedFileOnlyKey(
  next: unknown,
  known: unknown[],
  config: string,
  jobsDir?: string,
): string | null {
  const folders: Record<string, string | undefined> = { 'job.list.file': jobsDir, 'scanner.path': '/dev' };
  const isAllowed = (key: string): boolean => {
    const [path, folder] = [key.split('.'), folders[key]];
    const value = valueAt(next, path);
    if (value === undefined && FILES.includes(key)) return true;
    if (folder && typeof value === 'string') {
      const file = resolve(dirname(config), value);
      if (isIn(folder, file) && !/^\/dev\/(fd|shm|std)/.test(file)) return true;
    }
    return (known.length > 0 ? known : [{}]).some((settings) =>
      isDeepStrictEqual(valueAt(settings, path), value),
    );
  };
  return isGroup(next) ? ([...FIXED, ...FILES].find((key) => !isAllowed(key)) ?? null) : null;
}
