/**
 * Keeps the changes that are made in the set-up as small files, until a journal can record them. A controller that is
 * being set up may have no journal open.
 */

import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm } from 'node:fs/promises';
import { extname, join } from 'node:path';
import * as z from 'zod';
import type { Message } from '../../machines/message.ts';
import { writeDurably } from '../base/files/durable.ts';
import type { LineJournal } from '../line/line-journal.ts';
import { loadMessage, saveMessage } from './stored-message.ts';

const change = z.object({
  action: z.string(),
  /** It is absent for a change that was made on the page. */
  source: z.literal('file').optional(),
  user: z.string().nullable(),
  role: z.string().nullable(),
  details: z.record(z.string(), z.unknown()),
  /** Why it failed, in English, and the JSON of the message behind that. */
  error: z.string().nullable(),
  errorMessage: z.string().nullish(),
});

export type WaitingChange = Omit<z.output<typeof change>, 'error' | 'errorMessage'> & {
  error: Message | null;
};

const folderOf = (dataDir: string): string => join(dataDir, 'changes');
/** While a change is being made, its file has the extension `.begun`. The file is renamed to `.json` when it is over. */
const [BEGUN, ENDED] = ['.begun', '.json'];
/** The file gets this extension if the controller stopped in the middle of the change. */
const CUT_SHORT = '.cut';

async function namesIn(folder: string, endings: string[]): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names.filter((name) => endings.includes(extname(name))).sort();
}

function readChange(path: string): Promise<z.output<typeof change> | null> {
  return readFile(path, 'utf8')
    .then((text) => change.parse(JSON.parse(text)))
    .catch(() => null);
}

function writeChange(
  path: string,
  noted: Omit<WaitingChange, 'error'>,
  failure: Message | null,
): Promise<void> {
  const { sentence: error = null, json: errorMessage } = failure === null ? {} : saveMessage(failure);
  return writeDurably(path, JSON.stringify({ ...noted, error, errorMessage }));
}

async function writeNext(dataDir: string, noted: WaitingChange, ending: string): Promise<string> {
  const folder = folderOf(dataDir);
  await mkdir(folder, { recursive: true });
  // The files are ordered by a number and not by time, because the change may be to the clock.
  const number = Number.parseInt((await namesIn(folder, [BEGUN, ENDED, CUT_SHORT])).at(-1) ?? '0', 10) + 1;
  const path = join(folder, `${String(number).padStart(8, '0')}-${randomUUID()}${ending}`);
  const details = { ...noted.details, madeAt: new Date().toISOString() };
  await writeChange(path, { ...noted, details }, noted.error);
  return path;
}

const withEnding = (path: string, ending: string): string => path.slice(0, -extname(path).length) + ending;

/** A change that has succeeded needs only a new name for its file, which works on a full card too. */
async function endChange(path: string, failure: Message | null): Promise<void> {
  const noted = failure && (await readChange(path));
  if (noted) await writeChange(path, noted, failure);
  await rename(path, withEnding(path, ENDED));
}

/** Saves something that has happened, to be recorded later. */
export async function noteChange(dataDir: string, noted: WaitingChange): Promise<void> {
  await writeNext(dataDir, noted, ENDED);
}

/**
 * Notes a change before it is made. Call the returned function afterwards, with the reason if the change has failed. If
 * that call never comes, the change goes on record as interrupted.
 */
export async function beginChange(
  dataDir: string,
  noted: Omit<WaitingChange, 'error'>,
): Promise<(failure: Message | null) => Promise<void>> {
  const path = await writeNext(dataDir, { ...noted, error: null }, BEGUN);
  return (failure) => endChange(path, failure);
}

/** Gives its result to the latest change of this kind that was interrupted. Returns false if there is none. */
export async function endInterrupted(
  dataDir: string,
  action: string,
  failure: Message | null,
): Promise<boolean> {
  const folder = folderOf(dataDir);
  for (const name of (await namesIn(folder, [BEGUN])).reverse()) {
    if ((await readChange(join(folder, name)))?.action !== action) continue;
    await endChange(join(folder, name), failure);
    return true;
  }
  return false;
}

/** Call it at a start, before any change can begin. Whatever had begun by then will never end. */
export async function giveUpBegunChanges(dataDir: string): Promise<void> {
  for (const name of await namesIn(folderOf(dataDir), [BEGUN])) {
    const path = join(folderOf(dataDir), name);
    await rename(path, withEnding(path, CUT_SHORT));
  }
}

/**
 * Moves the waiting changes into the journal, and returns false if that has not taken them all. A power cut in the middle
 * can record a change twice, but never loses one.
 */
export async function recordChanges(
  dataDir: string,
  journal: Pick<LineJournal, 'recordCommand' | 'flush'>,
): Promise<boolean> {
  const folder = folderOf(dataDir);
  const names = await namesIn(folder, [ENDED, CUT_SHORT]);
  if (names.length === 0) return true;
  // A failed journal keeps in its backlog whatever it is given, so each further try would add the same changes again.
  if (!(await journal.flush())) return false;
  for (const name of names) {
    const path = join(folder, name);
    const read = await readChange(path);
    if (read === null) continue;
    const { error, errorMessage, details, source = 'web', ...who } = read;
    const finish = journal.recordCommand({ source, id: null, ...who, details: JSON.stringify(details) });
    if (error !== null) finish(loadMessage(error, errorMessage));
    else if (extname(name) === ENDED) finish(null);
    if (!(await journal.flush())) return false;
    await rm(path, { force: true });
  }
  return true;
}
