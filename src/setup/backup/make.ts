/** Makes a backup, which is one zip file with a manifest. The line may go on running meanwhile. */

import { createReadStream, createWriteStream, existsSync, statSync } from 'node:fs';
import { copyFile, mkdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, relative } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import { message } from '../../../machines/message.ts';
import { wholeUrlOf } from '../../base/broker-url.ts';
import { unreadable } from '../../base/errors.ts';
import { printable } from '../../base/text.ts';
import { version } from '../../base/version.ts';
import { draftOf } from '../../record/backup.ts';
import { journalPath } from '../../record/journal/files.ts';
import { INDEX } from '../../settings/jobs/list-rows.ts';
import type { Settings } from '../../settings/schema.ts';
import { readUsers } from '../../settings/users.ts';
import { readSmallFile, readSmallText } from '../../settings/yaml-file.ts';
import type { Context } from '../calls.ts';
import { SECRET_FILES } from '../guarded-keys.ts';
import type { Progress } from '../long-work.ts';
import { onJournalThread } from './journal-thread.ts';
import {
  digestOf,
  fileAt,
  filesUnder,
  isFile,
  jobFilesIn,
  jobFilesOf,
  listOf,
  needRoom,
  secretTest,
} from './line-files.ts';
import {
  entryName,
  FORMAT,
  JOBS,
  JOURNAL,
  KIND,
  LISTS,
  MANIFEST,
  MAX_FILE_BYTES,
  MAX_FILES,
  MAX_LISTS,
  type Manifest,
  MB,
  OPEN_KEYS,
  SECRETS,
  SETTINGS,
} from './manifest.ts';
import { openTextOf } from './open-text.ts';
import { type Secrets, seal } from './secrets.ts';

/** The lightest compression is used, so that the running line keeps the processor. */
const FASTEST = { compressionLevel: 1 };

interface Gathered extends Pick<Manifest, 'named' | 'lists'> {
  /** For each file's path on this controller, its name in the backup. */
  names: Map<string, string>;
}

/** The size of the journal's copy is looked at this often, since SQLite does not say how far it has come. */
const WATCH_MS = 250;

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

async function gather(settings: Settings, context: Context): Promise<Gathered> {
  const { jobsDir } = settings;
  const { dataDir } = context.places;
  const isSecret = secretTest(settings, dataDir);
  const { names, named, lists }: Gathered = { names: new Map(), named: {}, lists: {} };
  for (const path of await jobFilesOf(jobsDir, settings, context))
    names.set(path, JOBS + relative(jobsDir, path));

  async function add(path: string | undefined): Promise<string | undefined> {
    if (path === undefined || isSecret(path) || !(await isFile(path))) return undefined;
    if (!names.has(path)) names.set(path, `files/${names.size}/${basename(path)}`);
    return names.get(path);
  }
  for (const key of OPEN_KEYS) {
    const name = await add(fileAt(settings, key));
    if (name) named[key] = name;
  }
  for (const path of jobFilesIn(jobsDir)) {
    const [job, list] = [names.get(path), await add(listOf(path, jobsDir))];
    if (job && list) lists[job] = list;
  }
  return { names, named, lists };
}

/** The paths of the copies of lists. Their indexes are left out, since those are made again when they are missing. */
function keptLists(dataDir: string): Promise<string[]> {
  return filesUnder(join(dataDir, LISTS), (path) => path.endsWith('.new') || path.endsWith(INDEX));
}

const nameOfList = (path: string): string => `${LISTS}/${basename(path)}`;

async function secretsOf(settings: Settings, dataDir: string): Promise<Secrets> {
  const files: Secrets['files'] = {};
  for (const key of SECRET_FILES) {
    const path = fileAt(settings, key);
    if (path && existsSync(path)) files[key] = readSmallFile(path).toString('base64');
  }
  const brokerUrl = settings.mqtt && wholeUrlOf(settings.mqtt);
  return {
    users: await readFile(join(dataDir, 'users.json'), 'utf8'),
    files,
    ...(brokerUrl !== settings.mqtt?.url && { brokerUrl }),
  };
}

/** Refuses the call unless the files are within a backup's limits, and the card has room for them. */
async function checkSizes(names: Gathered['names'], lists: string[], context: Context): Promise<void> {
  const journal = journalPath(context.places.dataDir);
  const refuse = (path: string, files: number): never =>
    context.refuse(
      message('setup.backup.cannotHold', { name: printable(path), files, megabytes: MAX_FILE_BYTES / MB }),
    );
  for (const [index, [path, name]] of [...names].entries())
    if (index >= MAX_FILES || sizeOf(path) > MAX_FILE_BYTES || !entryName.safeParse(name).success)
      refuse(path, MAX_FILES);
  for (const [index, path] of lists.entries())
    if (index >= MAX_LISTS || sizeOf(path) > MAX_FILE_BYTES || !entryName.safeParse(nameOfList(path)).success)
      refuse(path, MAX_LISTS);
  const bytes = [journal, `${journal}-wal`, ...names.keys(), ...lists].reduce(
    (sum, path) => sum + sizeOf(path),
    0,
  );
  // The copies take `bytes`, and half as much again is allowed for the zip file.
  await needRoom(bytes * 1.5, context);
}

/** The files are copied first, so that none can change between the taking of its checksum and its packing. */
async function copyInto(folder: string, names: Iterable<[path: string, name: string]>): Promise<void> {
  for (const [path, name] of names) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await copyFile(path, join(folder, name)).catch((error: unknown) => {
      throw unreadable(path, error);
    });
  }
}

async function pack(folder: string, manifest: Manifest, target: string, progress: Progress): Promise<void> {
  const total = Object.values(manifest.files).reduce((sum, { bytes }) => sum + bytes, 0);
  let packed = 0;
  async function* counted(name: string): AsyncGenerator<Buffer> {
    for await (const piece of createReadStream(join(folder, name))) {
      packed += piece.length;
      progress('packing', packed / total);
      yield piece;
    }
  }
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  zip.on('error', (error) => output.destroy(error));
  zip.addBuffer(Buffer.from(JSON.stringify(manifest, null, 2)), MANIFEST);
  for (const [name, { bytes }] of Object.entries(manifest.files))
    zip.addReadStreamLazy(name, { ...FASTEST, size: bytes }, (give) =>
      give(
        null,
        Readable.from(counted(name)).on('error', (error) => output.destroy(error)),
      ),
    );
  zip.end();
  await pipeline(output, createWriteStream(target, { mode: 0o600 }));
}

/** Copies all that the set-up can change, and gives what the manifest says about it. */
async function copyLine(
  folder: string,
  passphrase: string | undefined,
  context: Context,
): Promise<Pick<Manifest, 'line' | 'users' | 'named' | 'lists'>> {
  const { dataDir } = context.places;
  const text = context.settings.text();
  const settings = context.settings.load(text);
  const { names, named, lists } = await gather(settings, context);
  await checkSizes(names, await keptLists(dataDir), context);
  await copyInto(folder, names);
  await writeFile(join(folder, SETTINGS), openTextOf(text));
  if (named.site) {
    const site = join(folder, named.site);
    const before = readSmallText(site);
    const after = openTextOf(before);
    if (before !== after) await rm(site).then(() => writeFile(site, after));
  }
  if (passphrase)
    await writeFile(join(folder, SECRETS), seal(await secretsOf(settings, dataDir), passphrase));
  const users = (await readUsers(dataDir)).map(({ name, role }) => ({ name, role }));
  return { line: settings.line, users, named, lists };
}

/** Returns whether the copy passes its audit. */
async function copyJournal(dataDir: string, folder: string, progress: Progress): Promise<boolean> {
  const [target, total] = [join(folder, JOURNAL), sizeOf(journalPath(dataDir))];
  const watch = setInterval(() => progress('copying', sizeOf(draftOf(target)) / (total || 1)), WATCH_MS);
  return onJournalThread(
    async (thread) => {
      await thread.call('copy', dataDir, target).finally(() => clearInterval(watch));
      // The lists come after the journal, because the line may have begun a new one while the journal was being copied.
      await copyInto(
        folder,
        (await keptLists(dataDir)).map((path) => [path, nameOfList(path)]),
      );
      return (await thread.call('audit', target, 0)).ok;
    },
    (share) => progress('checking', share),
  );
}

/** Writes the backup to `target`. Returns whether the journal in it passes its audit. */
export async function makeBackup(
  target: string,
  passphrase: string | undefined,
  context: Context,
  progress: Progress,
): Promise<boolean> {
  const folder = `${target}.parts`;
  await mkdir(folder);
  try {
    const line = await context.inTurn(() => copyLine(folder, passphrase, context));
    const madeAt = new Date().toISOString();
    const isSound = await copyJournal(context.places.dataDir, folder, progress);
    progress('packing');
    const files: Manifest['files'] = {};
    for (const path of await filesUnder(folder, () => false))
      files[relative(folder, path)] = { bytes: (await stat(path)).size, sha256: await digestOf(path) };
    await pack(folder, { kind: KIND, format: FORMAT, version, madeAt, ...line, files }, target, progress);
    return isSound;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
