/**
 * Keeps the changes that are made in the set-up as small files, until a journal can record them. A controller that is
 * being set up may have no journal open.
 */

import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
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
const namesIn = async (folder: string): Promise<string[]> =>
  (await readdir(folder).catch(() => [])).filter((name) => name.endsWith('.json')).sort();

/** Saves a change to be recorded later. If the change then fails, call the returned function with the reason. */
export async function noteChange(
  dataDir: string,
  noted: WaitingChange,
): Promise<(error: Message) => Promise<void>> {
  const folder = folderOf(dataDir);
  await mkdir(folder, { recursive: true });
  // The files are ordered by a number and not by time, because the change may be to the clock.
  const number = Number.parseInt((await namesIn(folder)).at(-1) ?? '0', 10) + 1;
  const path = join(folder, `${String(number).padStart(8, '0')}-${randomUUID()}.json`);
  const details = { ...noted.details, madeAt: new Date().toISOString() };
  const write = (failure: Message | null): Promise<void> => {
    const { sentence: error = null, json: errorMessage } = failure === null ? {} : saveMessage(failure);
    return writeDurably(path, JSON.stringify({ ...noted, details, error, errorMessage }));
  };
  await write(noted.error);
  return write;
}

/**
 * Moves the waiting changes into the journal. A power cut in the middle can record a change twice, but never loses one.
 */
export async function recordChanges(
  dataDir: string,
  journal: Pick<LineJournal, 'recordCommand' | 'flush'>,
): Promise<void> {
  const folder = folderOf(dataDir);
  const names = await namesIn(folder);
  // A failed journal keeps in its backlog whatever it is given, so each further try would add the same changes again.
  if (names.length === 0 || !(await journal.flush())) return;
  for (const name of names) {
    const path = join(folder, name);
    const read = await readFile(path, 'utf8')
      .then((text) => change.parse(JSON.parse(text)))
      .catch(() => null);
    if (read === null) continue;
    const { error, errorMessage, details, source = 'web', ...who } = read;
    const finish = journal.recordCommand({ source, id: null, ...who, details: JSON.stringify(details) });
    finish(error === null ? null : loadMessage(error, errorMessage));
    if (!(await journal.flush())) return;
    await rm(path, { force: true });
  }
}
