/**
 * Replaces the line's files with those from a backup, in a way that survives a power cut. First a note is written to
 * `dataDir` that says how to undo the swap. The settings are written last. If the next start finds the note but not the
 * new settings, it undoes everything, so the line is always either the old one or the new one.
 */

import { existsSync } from 'node:fs';
import { mkdir, open, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { message } from '../../../machines/message.ts';
import { problemOf, UserError } from '../../base/errors.ts';
import { writeDurably } from '../../base/files/durable.ts';
import { lockDataDir } from '../../record/journal/lock.ts';
import { endInterrupted, noteChange } from '../../record/waiting-changes.ts';
import type { Places } from '../../ui/setup/api.ts';
import { KeptSettings } from '../kept-settings.ts';
import { type Machine, machineOf } from '../machine.ts';
import type { Folders } from '../places.ts';
import { writeOnTrial } from '../settings-file.ts';
import type { Fitted } from './fit.ts';
import { digestOf, filesUnder } from './line-files.ts';
import { JOBS, SETTINGS } from './manifest.ts';
import { restoreNoteOf } from './restore-note.ts';

const noteSchema = z.object({
  /** The folder that the old files are put into. */
  aside: z.string(),
  /** Each name in `dataDir` that is replaced, and whether it existed before. */
  data: z.record(z.string(), z.boolean()),
  jobsDir: z.string(),
  /** Each name in `jobsDir` that is replaced, and whether it existed before. */
  jobs: z.array(z.tuple([z.string(), z.boolean()])),
  /**
   * The new settings. Finding them in the settings file proves that the swap was completed. Null if they do not change.
   */
  settings: z.string().nullable(),
});
type Note = z.output<typeof noteSchema>;

export interface Swap {
  /** The folder with the new files for `dataDir`. */
  folder: string;
  /** The names in `dataDir` to replace. One that `folder` lacks is set aside, and nothing takes its place. */
  names: string[];
  aside: string;
  /** Null if only the journal is restored. */
  line: Fitted | null;
}

async function sync(...paths: string[]): Promise<void> {
  for (const path of paths.filter((path) => existsSync(path))) {
    const file = await open(path);
    await file.sync().finally(() => file.close());
  }
}

const isSame = async (path: string, other: string): Promise<boolean> =>
  existsSync(path) && existsSync(other) && (await digestOf(path)) === (await digestOf(other));
const textOf = (path: string): Promise<string | null> => readFile(path, 'utf8').catch(() => null);

async function removeNote(dataDir: string): Promise<void> {
  await rm(restoreNoteOf(dataDir));
  await sync(dataDir);
}

/**
 * Removes the note that the backup's settings are on trial, if there are no earlier settings to go back to. The next
 * start would otherwise write those settings, although the rest of the restore has been undone.
 */
async function withdrawTrial({ settings }: Note, folders: Folders): Promise<void> {
  const kept = new KeptSettings(folders);
  const trial = kept.read('trial');
  if (trial?.text === settings && (trial.replaces?.text === null || kept.read('worked') === null))
    await kept.write('trial', null);
}

/** Undoes the swap unless it was completed, and returns whether it was. It is safe to run again after a power cut. */
async function finishOrUndo(note: Note, folders: Folders, machine: Machine): Promise<boolean> {
  const { config, dataDir } = folders;
  const isComplete = note.settings !== null && note.settings === (await textOf(config));
  if (!isComplete) {
    await withdrawTrial(note, folders);
    for (const [name, wasThere] of Object.entries(note.data)) {
      const [path, old] = [join(dataDir, name), join(note.aside, name)];
      if (!wasThere || existsSync(old)) await rm(path, { recursive: true, force: true });
      if (existsSync(old)) await rename(old, path);
    }
    await sync(note.aside, dataDir);
    // New files are removed before old ones are put back. On FAT, `A.yaml` and `a.yaml` are the same file.
    for (const [name, wasThere] of note.jobs.toSorted((a, b) => Number(a[1]) - Number(b[1]))) {
      const [path, old] = [join(note.jobsDir, name), join(note.aside, JOBS, name)];
      if (wasThere && !(await isSame(old, path))) await machine.copyFile(old, path);
      else if (!wasThere && existsSync(path)) await machine.removeFile(path);
    }
  }
  await removeNote(dataDir);
  return isComplete;
}

async function copyAside({ aside, line }: Swap, config: string): Promise<void> {
  await mkdir(aside);
  if (line === null) return;
  if (existsSync(config)) await writeDurably(join(aside, SETTINGS), await readFile(config));
  for (const name of line.oldJobs) {
    const copy = join(aside, JOBS, name);
    await mkdir(dirname(copy), { recursive: true });
    await writeDurably(copy, await readFile(join(line.jobsDir, name)));
  }
}

/** The caller must hold the lock on `dataDir`. */
export async function swap(plan: Swap, places: Places, machine: Machine): Promise<void> {
  const { folder, names, aside, line } = plan;
  const { config, dataDir } = places;
  const { jobsDir = '', oldJobs = [], newJobs = new Map<string, string>() } = line ?? {};
  const note: Note = {
    aside,
    jobsDir,
    data: Object.fromEntries(names.map((name) => [name, existsSync(join(dataDir, name))])),
    jobs: [...new Set([...oldJobs, ...newJobs.keys()])].map((name) => [name, oldJobs.includes(name)]),
    settings: line && line.settings !== (await textOf(config)) ? line.settings : null,
  };
  const inTheWay = note.jobs.find(
    ([name, wasThere]) => !wasThere && belongsToLine(join(jobsDir, name), places),
  );
  if (inTheWay) throw new UserError(message('setup.restore.jobFileInTheWay', { name: inTheWay[0] }));
  await copyAside(plan, config);
  await sync(...(await filesUnder(folder, () => false)), ...names.map((name) => join(folder, name)), aside);
  await writeDurably(restoreNoteOf(dataDir), JSON.stringify(note));
  try {
    for (const name of oldJobs) if (!newJobs.has(name)) await machine.removeFile(join(jobsDir, name));
    for (const [name, source] of newJobs)
      if (!(await isSame(source, join(jobsDir, name)))) await machine.copyFile(source, join(jobsDir, name));
    for (const name of names) if (note.data[name]) await rename(join(dataDir, name), join(aside, name));
    await sync(aside, dataDir);
    for (const name of names)
      if (existsSync(join(folder, name))) await rename(join(folder, name), join(dataDir, name));
    await sync(dataDir);
    if (note.settings !== null) await writeOnTrial(note.settings, places, machine);
  } catch (error) {
    if (!(await finishOrUndo(note, places, machine))) throw error;
    return;
  }
  await removeNote(dataDir);
}

/** Whether a path is the settings file or a file of `dataDir`. The jobs' folder may be the same folder as theirs. */
function belongsToLine(path: string, { config, dataDir }: Folders): boolean {
  return path === config || (dirname(path) === dataDir && existsSync(path));
}

/** Called by a start that finds the note of a restore, which means that the restore was interrupted. */
export async function settleRestore(places: Folders): Promise<void> {
  const path = restoreNoteOf(places.dataDir);
  const lock = lockDataDir(places.dataDir);
  try {
    const note = noteSchema.parse(JSON.parse(await readFile(path, 'utf8')));
    const error = (await finishOrUndo(note, places, machineOf())) ? null : message('setup.restore.undone');
    if ((await endInterrupted(places.dataDir, 'setup-restore', error)) || error === null) return;
    await noteChange(places.dataDir, { action: 'setup-restore', user: null, role: null, details: {}, error });
  } catch (error) {
    throw new UserError(message('setup.restore.cannotUndo', { path, problem: problemOf(error) }));
  } finally {
    lock.release();
  }
}
