/**
 * Makes the set-up's changes outside `dataDir`: to the settings file, the jobs' folder and the clock. On the image and
 * with the Debian package, the service may not do all of these itself, and asks a helper that runs as root.
 */

import { mkdir, open, rm, stat } from 'node:fs/promises';
import { dirname, relative, resolve } from 'node:path';
import { message, verbatim } from '../../machines/message.ts';
import { UserError, unreadable } from '../base/errors.ts';
import { writeDurably } from '../base/files/durable.ts';
import { printable } from '../base/text.ts';
import { askRoot, type Pieces } from './root-helper.ts';

export interface Machine {
  /** Replaces the settings file, or a file in the jobs' folder. A power cut leaves the old one or the whole new one. */
  writeFile(path: string, content: string | Uint8Array): Promise<void>;
  /** Like `writeFile`, but the content comes from a file, which may be large. */
  copyFile(from: string, path: string): Promise<void>;
  removeFile(path: string): Promise<void>;
  /** Whether `setClock` can work here. */
  canSetClock: boolean;
  setClock(time: Date): Promise<void>;
}

/** A file that exists already keeps its permissions. */
async function writeDirectly(path: string, content: Pieces): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeDurably(path, content, await stat(path).catch(() => undefined));
  } catch (error) {
    throw unreadable(path, error);
  }
}

/**
 * The package's service sets two variables: the socket of the root helper, and the folder that the helper writes to.
 */
export function machineOf(env = process.env): Machine {
  const { ROLLCALL_ROOT_SOCKET: socket, ROLLCALL_ROOT_FOLDER: folder } = env;

  /**
   * Gives the function that asks the root helper about this path, or null if the path is outside the helper's folder.
   */
  function rootFor(path: string): ((verb: string, content?: () => Pieces) => Promise<void>) | null {
    if (!socket || !folder || !resolve(path).startsWith(`${folder}/`)) return null;
    return (verb, content) =>
      askRoot(socket, verbatim(printable(path)), `${verb} ${relative(folder, path)}`, content);
  }
  const write = (path: string, bytes: number, content: () => Pieces): Promise<void> =>
    rootFor(path)?.(`write ${bytes}`, content) ?? writeDirectly(path, content());

  return {
    writeFile(path, content) {
      const bytes = typeof content === 'string' ? Buffer.from(content) : content;
      return write(path, bytes.length, () => [bytes]);
    },
    async copyFile(from, path) {
      const file = await open(from).catch((error: unknown) => Promise.reject(unreadable(from, error)));
      try {
        await write(path, (await file.stat()).size, () => file.createReadStream());
      } finally {
        await file.close();
      }
    },
    removeFile: (path) =>
      rootFor(path)?.('remove 0') ??
      rm(path, { force: true }).catch((error: unknown) => Promise.reject(unreadable(path, error))),
    canSetClock: Boolean(socket),
    async setClock(time) {
      if (!socket) throw new UserError(message('setup.clock.cannotSet'));
      await askRoot(
        socket,
        message('setup.root.theClock'),
        `clock ${Math.max(0, Math.round(time.getTime() / 1000))}`,
      );
    },
  };
}
