/**
 * Unpacks an uploaded backup into a folder beside the upload. Anything but a complete backup that this version can read
 * is refused.
 */

import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { copyFile, mkdir, open, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { type Entry, openPromise, type ZipFile } from 'yauzl';
import { message } from '../../../machines/message.ts';
import { ExplainedError, problemOf, UserError } from '../../base/errors.ts';
import { printable } from '../../base/text.ts';
import { valueAt } from '../../settings/layers.ts';
import type { Context } from '../calls.ts';
import type { Progress } from '../long-work.ts';
import { complaintsOf, shortened } from '../problems.ts';
import { onJournalThread } from './journal-thread.ts';
import type { JournalFacts } from './journal-worker.ts';
import { needRoom } from './line-files.ts';
import {
  FORMAT,
  JOURNAL,
  KIND,
  MANIFEST,
  MAX_FILE_BYTES,
  MAX_FILES,
  MAX_LISTS,
  MAX_MANIFEST_BYTES,
  type Manifest,
  MB,
  manifestSchema,
} from './manifest.ts';

/**
 * A file that would grow by more than this factor is refused, as it could fill the card. A real journal grows about
 * fourfold, while a zip file can be made to grow a thousandfold.
 */
const MAX_EXPANSION = 100;
const ALWAYS_FITS_BYTES = 64 * MB;

export interface Unpacked extends JournalFacts {
  folder: string;
  /** Null if the upload is a journal alone, as `rollcall backup` writes it. */
  manifest: Manifest | null;
}

/**
 * Makes a function that finds an entry by its name. Safari unpacks a download, so the user may have zipped it again.
 * The files are then in a subfolder, and macOS has turned each ü in a name into a u and two dots.
 */
async function entriesOf(zip: ZipFile): Promise<(name: string) => Entry | undefined> {
  const entries = new Map<string, Entry>();
  for await (const entry of zip.eachEntry()) entries.set(entry.fileName, entry);
  const inFolder = [...entries.keys()].find((name) => name.slice(name.indexOf('/') + 1) === MANIFEST);
  const top = entries.has(MANIFEST) ? '' : (inFolder?.slice(0, -MANIFEST.length) ?? '');
  return (name) => entries.get(top + name) ?? entries.get(top + name.normalize('NFD'));
}

async function manifestOf(zip: ZipFile, entry: Entry | undefined, { refuse }: Context): Promise<Manifest> {
  if (entry === undefined) return refuse(message('setup.backup.notABackup'));
  if (entry.uncompressedSize > MAX_MANIFEST_BYTES) refuse(message('setup.backup.tooLargeUnpacked'));
  const read: unknown = JSON.parse(await text(await zip.openReadStreamPromise(entry)));
  if (valueAt(read, ['kind']) !== KIND) refuse(message('setup.backup.notABackup'));
  if (Number(valueAt(read, ['format'])) > FORMAT) refuse(message('setup.backup.newer'));
  const { data, error } = manifestSchema.safeParse(read);
  if (error)
    throw new ExplainedError(message('setup.restore.badManifest', { problem: complaintsOf(error)[0] }));
  return data;
}

/** Unpacks only the files that the manifest lists. yauzl stops an entry that grows past its declared size. */
async function unzip(path: string, folder: string, context: Context, progress: Progress): Promise<Manifest> {
  const zip = await openPromise(path, { lazyEntries: true, autoClose: false });
  try {
    if (zip.entryCount > 2 * (MAX_FILES + MAX_LISTS))
      context.refuse(message('setup.backup.tooLargeUnpacked'));
    const entryOf = await entriesOf(zip);
    const manifest = await manifestOf(zip, entryOf(MANIFEST), context);
    const files = Object.entries(manifest.files);
    const total = files.reduce((sum, [, { bytes }]) => sum + bytes, 0);
    const isHuge = files.some(([name, { bytes }]) => name !== JOURNAL && bytes > MAX_FILE_BYTES);
    if (isHuge || total > ALWAYS_FITS_BYTES + MAX_EXPANSION * zip.fileSize)
      context.refuse(message('setup.backup.tooLargeUnpacked'));
    await needRoom(total, context);
    let unpacked = 0;
    for (const [name, { bytes, sha256 }] of files) {
      const [entry, target] = [entryOf(name), join(folder, name)];
      if (entry?.uncompressedSize !== bytes)
        throw new ExplainedError(message('setup.restore.wrongSize', { name }));
      await mkdir(dirname(target), { recursive: true });
      const hash = createHash('sha256');
      async function* counted(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
        for await (const piece of pieces) {
          hash.update(piece);
          unpacked += piece.length;
          progress('unpacking', unpacked / total);
          yield piece;
        }
      }
      await pipeline(await zip.openReadStreamPromise(entry), counted, createWriteStream(target));
      if (hash.digest('hex') !== sha256)
        throw new ExplainedError(message('setup.restore.wrongChecksum', { name }));
    }
    return manifest;
  } finally {
    zip.close();
  }
}

async function beginningOf(path: string): Promise<string> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(16), 0, 16, 0).finally(() => file.close());
  return buffer.toString('latin1');
}

export async function unpack(path: string, context: Context, progress: Progress): Promise<Unpacked> {
  const folder = `${path}.parts`;
  const beginning = await beginningOf(path);
  const isJournal = beginning === 'SQLite format 3\0';
  if (!isJournal && !beginning.startsWith('PK')) context.refuse(message('setup.backup.notABackup'));
  await rm(folder, { recursive: true, force: true });
  await mkdir(folder);
  try {
    if (isJournal) {
      await needRoom((await stat(path)).size, context);
      await copyFile(path, join(folder, JOURNAL));
    }
    const manifest = isJournal ? null : await unzip(path, folder, context, progress);
    progress('checking');
    const facts = await onJournalThread(
      (thread) => thread.call('checkUpload', join(folder, JOURNAL)),
      (share) => progress('checking', share),
    );
    return { folder, manifest, ...facts };
  } catch (error) {
    await rm(folder, { recursive: true, force: true });
    if (error instanceof UserError) throw error;
    return context.refuse(
      message('setup.backup.damaged', { problem: shortened(problemOf(error), 200, printable) }),
    );
  }
}
