/** What only somebody with the file itself may change: the way in as root, and which files the controller opens. */
import { dirname, relative, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { isGroup } from '../../base/json.ts';
import { valueAt } from '../../settings/layers.ts';

const FIXED = ['dataDir', 'jobsDir', 'site', 'system.sshKeys', 'system.users'];
/** These may be taken out, too. */
const FILES = [
  ...['mqtt.passwordFile', 'mqtt.caFile', 'mqtt.certFile', 'mqtt.keyFile', 'web.certFile', 'web.keyFile'],
  ...['job.list.file', 'scanner.path'],
];

const isIn = (folder: string, path: string): boolean => !/^\.\.(\/|$)/.test(relative(folder, path));

/** The first such key in which `next` is like none of `known`. All are the contents of a line's own file. */
export function guardedKeyIn(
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
    return (known.length > 0 ? known : [{}]).some((one) => isDeepStrictEqual(valueAt(one, path), value));
  };
  return isGroup(next) ? ([...FIXED, ...FILES].find((key) => !isAllowed(key)) ?? null) : null;
}
