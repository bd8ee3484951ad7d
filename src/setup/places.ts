/** Finds the controller's folders, even when its settings file is missing or broken. */
import { dirname, join, resolve } from 'node:path';
import { loadDataDir } from '../settings/load.ts';
import type { Places } from '../ui/setup/api.ts';

export type Folders = Pick<Places, 'config' | 'stateDir' | 'dataDir'>;

export function foldersOf(path: string): Folders {
  const config = resolve(path);
  const { STATE_DIRECTORY } = process.env;
  const stateDir = STATE_DIRECTORY ?? dirname(config);
  try {
    return { config, stateDir, dataDir: loadDataDir(config) };
  } catch {
    return { config, stateDir, dataDir: STATE_DIRECTORY ?? join(stateDir, 'data') };
  }
}
