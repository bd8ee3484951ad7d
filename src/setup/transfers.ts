/**
 * Keeps uploads and downloads in `dataDir/transfers`. Each file has a random id, so that no name from a browser becomes
 * part of a path.
 */

import { randomUUID } from 'node:crypto';
import { appendFile, mkdir, readdir, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { message } from '../../machines/message.ts';
import { UserError } from '../base/errors.ts';
import { freeBytesIn } from '../base/files/room.ts';
import type { Download } from '../ui/setup/api.ts';

/** The limit is set for a backup, which is the largest upload. A call that takes an upload may have a lower one. */
const MAX_UPLOAD_BYTES = 4 * 1024 ** 3;
/** An upload leaves this much free, so that the journal can still be written. */
const KEEP_FREE_BYTES = 200 * 1024 ** 2;
const MAX_FILES = 8;
export const KEEP_MS = 3_600_000;

export const TRANSFERS = 'transfers';
export const transferId = z.uuid();

export class Transfers {
  readonly #folder: string;

  constructor(dataDir: string) {
    this.#folder = join(dataDir, TRANSFERS);
  }

  /** The path of an upload. It is kept for an hour, or until eight newer files have come. */
  async pathOf(id: string): Promise<string> {
    const path = join(this.#folder, `${transferId.safeParse(id).data}.in`);
    if (await stat(path).catch(() => null)) return path;
    throw new UserError(message('setup.transfer.uploadGone'));
  }

  /** Adds a piece to an upload, and returns the upload's id. For the first piece, `known` is null. */
  async receive(known: string | null, offset: number, bytes: Uint8Array): Promise<string> {
    const id = known ?? (await this.#newId());
    const path = known === null ? join(this.#folder, `${id}.in`) : await this.pathOf(id);
    if (offset !== (known === null ? 0 : (await stat(path)).size))
      throw new UserError(message('setup.transfer.pieceLost'));
    const freeBytes = await freeBytesIn(this.#folder);
    const problem =
      (offset + bytes.length > MAX_UPLOAD_BYTES && message('setup.transfer.tooLarge')) ||
      (freeBytes < KEEP_FREE_BYTES && message('setup.transfer.noRoom'));
    if (problem) {
      await rm(path, { force: true });
      throw new UserError(problem);
    }
    await appendFile(path, bytes, { mode: 0o600 });
    return id;
  }

  /** Prepares a download. `make` must write the file at the path that it is given. */
  async offer(name: string, make: (path: string) => Promise<unknown>): Promise<Download> {
    const id = await this.#newId();
    const path = join(this.#folder, `${id}.out`);
    await make(path).catch(async (error: unknown) => {
      await rm(path, { force: true });
      throw error;
    });
    return { id, name };
  }

  /** Gives the path of a download, or null. The file is renamed, so that each download can be fetched only once. */
  async collect(id: string): Promise<string | null> {
    const path = join(this.#folder, `${transferId.safeParse(id).data}`);
    return rename(`${path}.out`, `${path}.sent`).then(
      () => `${path}.sent`,
      () => null,
    );
  }

  /** Deletes old files, and then gives the id for a new one. */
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
