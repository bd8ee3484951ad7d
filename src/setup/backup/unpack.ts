/** Unpacks an upload beside itself, and refuses all but a whole backup that this Rollcall can read. */

import { createWriteStream } from 'node:fs';
import { copyFile, mkdir, open, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import Database from 'better-sqlite3';
import { type Entry, openPromise, type ZipFile } from 'yauzl';
import { message } from '../../../machines/message.ts';
import { ExplainedError, problemOf, UserError } from '../../base/errors.ts';
import { printable } from '../../base/text.ts';
import { audit } from '../../record/audit.ts';
import { checkFormat, migrations } from '../../record/journal/schema.ts';
import { valueAt } from '../../settings/layers.ts';
import type { Context } from '../calls.ts';
import { complaintsOf, shortened } from '../problems.ts';
import { digestOf, needRoom } from './line-files.ts';
import {
  FORMAT,
  JOURNAL,
  KIND,
  MANIFEST,
  MAX_FILE_BYTES,
  MAX_FILES,
  MAX_MANIFEST_BYTES,
  type Manifest,
  MB,
  manifestSchema,
} from './manifest.ts';

/** A journal shrinks to about a quarter, and deflate can do a thousandth. */
const MAX_SWELLING = 100;
const ALWAYS_FITS_BYTES = 64 * MB;

export interface Unpacked {
  folder: string;
  /** Null for a journal alone. */
  manifest: Manifest | null;
  rolls: number;
  lastEventAt: string | null;
}

/** Safari unpacks a download. Packed again, it lies in a folder, and ü in a name has become u and two dots. */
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

/** Only what the manifest lists is unpacked. yauzl ends an entry that grows past its declared size. */
async function unzip(path: string, folder: string, context: Context): Promise<Manifest> {
  const zip = await openPromise(path, { lazyEntries: true, autoClose: false });
  try {
    if (zip.entryCount > 2 * MAX_FILES) context.refuse(message('setup.backup.tooLargeUnpacked'));
    const entryOf = await entriesOf(zip);
    const manifest = await manifestOf(zip, entryOf(MANIFEST), context);
    const files = Object.entries(manifest.files);
    const total = files.reduce((sum, [, { bytes }]) => sum + bytes, 0);
    const isHuge = files.some(([name, { bytes }]) => name !== JOURNAL && bytes > MAX_FILE_BYTES);
    if (isHuge || total > ALWAYS_FITS_BYTES + MAX_SWELLING * zip.fileSize)
      context.refuse(message('setup.backup.tooLargeUnpacked'));
    await needRoom(total, context);
    for (const [name, { bytes, sha256 }] of files) {
      const [entry, target] = [entryOf(name), join(folder, name)];
      if (entry?.uncompressedSize !== bytes)
        throw new ExplainedError(message('setup.restore.wrongSize', { name }));
      await mkdir(dirname(target), { recursive: true });
      await pipeline(await zip.openReadStreamPromise(entry), createWriteStream(target));
      if ((await digestOf(target)) !== sha256)
        throw new ExplainedError(message('setup.restore.wrongChecksum', { name }));
    }
    return manifest;
  } finally {
    zip.close();
  }
}

function checkJournal(path: string, { refuse }: Context): Pick<Unpacked, 'rolls' | 'lastEventAt'> {
  const db = new Database(path, { readonly: true });
  try {
    const one = (sql: string): unknown => db.prepare(sql).pluck().get();
    if (one("SELECT count(*) FROM sqlite_schema WHERE name IN ('head', 'audit')") !== 2)
      refuse(message('setup.backup.notABackup'));
    if (Number(one('PRAGMA user_version')) > migrations.length) refuse(message('setup.backup.newer'));
    checkFormat(db);
    const verdict = one('PRAGMA quick_check');
    if (verdict !== 'ok') throw new Error(String(verdict));
    const [cause] = audit(db, 0, []).problems;
    if (cause) refuse(message('setup.backup.altered', { problem: cause }));
    const time = one('SELECT time FROM events ORDER BY seq DESC LIMIT 1');
    return {
      rolls: Number(one('SELECT count(*) FROM rolls')),
      lastEventAt: typeof time === 'number' ? new Date(time).toISOString() : null,
    };
  } finally {
    db.close();
  }
}

async function beginningOf(path: string): Promise<string> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(16), 0, 16, 0).finally(() => file.close());
  return buffer.toString('latin1');
}

export async function unpack(path: string, context: Context): Promise<Unpacked> {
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
    const manifest = isJournal ? null : await unzip(path, folder, context);
    return { folder, manifest, ...checkJournal(join(folder, JOURNAL), context) };
  } catch (error) {
    await rm(folder, { recursive: true, force: true });
    if (error instanceof UserError) throw error;
    return context.refuse(
      message('setup.backup.damaged', { problem: shortened(problemOf(error), 200, printable) }),
    );
  }
}
