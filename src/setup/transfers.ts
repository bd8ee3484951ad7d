/** Files on their way to and from the browser. They go by made-up ids, so that no name of a user's becomes a path. */

import { randomUUID } from 'node:crypto';
import { appendFile, mkdir, readdir, rename, rm, stat, statfs } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { message } from '../../machines/message.ts';
import { UserError } from '../base/errors.ts';
import type { Download } from '../ui/setup/api.ts';

/** A backup is the largest upload. A call that takes one may allow less. */
const MAX_UPLOAD_BYTES = 4 * 1024 ** 3;
/** The journal must not run out of room for an upload. */
const KEEP_FREE_BYTES = 200 * 1024 ** 2;
const MAX_FILES = 8;
const KEEP_MS = 3_600_000;

export const transferId = z.uuid();

export class Transfers {
  readonly #folder: string;

  constructor(dataDir: string) {
    this.#folder = join(dataDir, 'transfers');
  }

  /** Where an upload lies. It stays for an hour, or until eight newer files have come. */
  async pathOf(id: string): Promise<string> {
    const path = join(this.#folder, `${transferId.safeParse(id).data}.in`);
    if (await stat(path).catch(() => null)) return path;
    throw new UserError(message('setup.transfer.uploadGone'));
  }

  async receive(known: string | null, at: number, bytes: Uint8Array): Promise<string> {
    const id = known ?? (await this.#newId());
    const path = known === null ? join(this.#folder, `${id}.in`) : await this.pathOf(id);
    if (at !== (known === null ? 0 : (await stat(path)).size))
      throw new UserError(message('setup.transfer.pieceLost'));
    const { bavail, bsize } = await statfs(this.#folder);
    const problem =
      (at + bytes.length > MAX_UPLOAD_BYTES && message('setup.transfer.tooLarge')) ||
      (bavail * bsize < KEEP_FREE_BYTES && message('setup.transfer.noRoom'));
    if (problem) {
      await rm(path, { force: true });
      throw new UserError(problem);
    }
    await appendFile(path, bytes, { mode: 0o600 });
    return id;
  }

  /** `make` writes the file at the path that it is given. */
  async offer(name: string, make: (path: string) => Promise<unknown>): Promise<Download> {
    const id = await this.#newId();
    const path = join(this.#folder, `${id}.out`);
    await make(path).catch(async (error: unknown) => {
      await rm(path, { force: true });
      throw error;
    });
    return { id, name };
  }

  async collect(id: string): Promise<string | null> {
    const path = join(this.#folder, `${transferId.safeParse(id).data}`);
    return rename(`${path}.out`, `${path}.sent`).then(
      () => `${path}.sent`,
      () => null,
    );
  }

  /** Makes room first. */
  async #newId(): Promise<string> {
    await mkdir(this.#folder, { recursive: true, mode: 0o700 });
    const files = await Promise.all(
      (await readdir(this.#folder)).map(async (name) => {
        const path = join(this.#folder, name);
        return { path, ageMs: Date.now() - ((await stat(path).catch(() => null))?.mtimeMs ?? 0) };
      }),
    );
    for (const [index, { path, ageMs }] of files.sort((a, b) => a.ageMs - b.ageMs).entries())
      if (index >= MAX_FILES - 1 || ageMs > KEEP_MS) await rm(path, { force: true, recursive: true });
    return randomUUID();
  }
}
