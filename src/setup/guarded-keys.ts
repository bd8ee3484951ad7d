/**
 * Some settings can be changed only by editing the file: those that give access to the Pi, and those that say which files
 * the controller opens. A supervisor's PIN must not be enough to become root, or to read any file. Every way in which the
 * page changes the settings is checked here: the forms, the text editor and a restore.
 */
import { existsSync, realpathSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { valueAt } from '../settings/layers.ts';
import { uncheckedLayers } from '../settings/load.ts';
import { readYaml } from '../settings/yaml-file.ts';
import type { GuardedKey } from '../ui/setup/calls/settings.ts';
import type { Folders } from './places.ts';

const ACCESS = ['system.sshKeys', 'system.users'] as const;
/** The settings that name a secret file. Such a file goes into a backup only encrypted. */
export const SECRET_FILES = ['mqtt.passwordFile', 'mqtt.keyFile', 'web.keyFile', 'web.tokenFile'] as const;
/** The page may remove these keys, but not point them at another file. */
const FILES = [...SECRET_FILES, 'mqtt.caFile', 'mqtt.certFile', 'web.certFile'] as const;
const PATHS = ['site', 'dataDir', 'jobsDir', 'job.list.file', ...FILES] as const;
const guardedKeys: GuardedKey[] = [...PATHS, ...ACCESS, 'scanner.path'];
/** Opening any other device can do harm. Opening `/dev/watchdog`, for example, reboots the Pi a little later. */
const SERIAL_PORT = /^\/dev\/(tty[A-Za-z]+\d+|rfcomm\d+|pts\/\d+|serial\d|serial\/by-\w+\/[^/]+)$/;

/** The values as the site's file and the line's give them together, with absolute paths. */
type Values = Partial<Record<GuardedKey | 'mqtt.url', unknown>>;

export const realPathOf = (path: string): string => (existsSync(path) ? realpathSync(path) : resolve(path));
const isIn = (folder: string, path: string): boolean => !/^\.\.(\/|$)/.test(relative(folder, path));

/** Whether the path is that of a serial port, or a link to one. The port need not be plugged in. */
export function isSerialPort(path: string): boolean {
  // What these folders hold depends on who looks, and when.
  return !/^\/(proc|dev\/fd)\//.test(resolve(path)) && SERIAL_PORT.test(realPathOf(path));
}

/** The value of `site` in a text of settings, found without opening the site's file. A path is made absolute. */
export function siteIn(config: string, text: string): unknown {
  const name = valueAt(readYaml(config, text).value, ['site']);
  return typeof name === 'string' ? resolve(dirname(config), name) : name;
}

function valuesIn(config: string, text: string): Values {
  const layers = uncheckedLayers(config, text);
  const values: Values = { jobsDir: resolve(dirname(config), 'jobs') };
  for (const key of [...guardedKeys, 'mqtt.url'] as const) {
    const value = layers.valueAt(key.split('.')) ?? values[key];
    const isPath = typeof value === 'string' && PATHS.some((path) => path === key);
    values[key] = isPath ? layers.resolve(key, value) : value;
  }
  return values;
}

export class SettingsGuard {
  readonly #folders: Folders;
  /** The present settings come first. There is always at least one entry. */
  readonly #known: Values[];

  /** `texts` are the settings that the controller has or has had. The page may keep any value that is in one of them. */
  constructor(folders: Folders, texts: string[]) {
    const known = texts.flatMap((text) => {
      try {
        return [valuesIn(folders.config, text)];
      } catch {
        // A text that is not YAML gives no values.
        return [];
      }
    });
    this.#folders = folders;
    this.#known = known.length > 0 ? known : [valuesIn(folders.config, '{}')];
  }

  presentValue(key: keyof Values): unknown {
    return this.#known[0]?.[key];
  }

  /** Whether this is the settings file, or one that it names. Letter case does not count, since the card ignores it. */
  isOwnFile(path: string): boolean {
    const named = this.#known.flatMap((values) => [values.site, ...SECRET_FILES.map((key) => values[key])]);
    const file = realPathOf(path).toLowerCase();
    return [this.#folders.config, ...named].some(
      (own) => typeof own === 'string' && realPathOf(own).toLowerCase() === file,
    );
  }

  /** Whether a job's list may be this file: one in the jobs' folder that is none of the controller's own. */
  mayBeList(path: string): boolean {
    const [file, data] = [realPathOf(path), realPathOf(this.#folders.dataDir)];
    const jobs = realPathOf(String(this.presentValue('jobsDir')));
    const isData = isIn(data, file) && isIn(jobs, data);
    return isIn(jobs, file) && !isData && !this.isOwnFile(path);
  }

  /**
   * The keys that `text` changes although the page may not. `granted` are keys that the caller has set by itself, such as
   * that of a password file which it has just written.
   */
  forbiddenIn(text: string, granted: readonly GuardedKey[] = []): GuardedKey[] {
    const { config } = this.#folders;
    // The site's file is read for the other values, so its own path is checked before that.
    const site = siteIn(config, text);
    if (!granted.includes('site') && !this.#allows('site', { site })) return ['site'];
    const values = valuesIn(config, text);
    return guardedKeys.filter((key) => !granted.includes(key) && !this.#allows(key, values));
  }

  /**
   * Whether `text` names a password file that the controller already has. If that key is forbidden all the same, the reason
   * is that the password would go to another broker.
   */
  movesPassword(text: string): boolean {
    const { 'mqtt.passwordFile': file } = valuesIn(this.#folders.config, text);
    return this.#known.some((known) => known['mqtt.passwordFile'] === file);
  }

  #allows(key: GuardedKey, values: Values): boolean {
    const value = values[key];
    const isKnownWith = (...others: (keyof Values)[]): boolean =>
      this.#known.some((known) =>
        [key, ...others].every((each) => isDeepStrictEqual(known[each], values[each])),
      );
    switch (key) {
      case 'site':
      case 'jobsDir':
      case 'system.sshKeys':
      case 'system.users':
        return isKnownWith();
      case 'dataDir':
        return value === undefined || value === this.#folders.dataDir || isKnownWith();
      // A stored password is used only for the address that it was typed for. Otherwise anyone at the page could have it
      // sent to a broker of their own.
      case 'mqtt.passwordFile':
        return value === undefined || isKnownWith('mqtt.url');
      case 'job.list.file':
        return typeof value !== 'string' || isKnownWith() || this.mayBeList(value);
      case 'scanner.path':
        return typeof value !== 'string' || isKnownWith() || isSerialPort(value);
      default:
        return value === undefined || isKnownWith();
    }
  }
}
