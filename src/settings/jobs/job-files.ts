/**
 * Finds the jobs in the jobs' folder. A job's name is only ever looked up among the files that are there, and never made
 * into a path, so a name such as "../line" cannot lead out of the folder.
 */

import { readdirSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type Message, message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { clip, printable } from '../../base/text.ts';
import { LINE_JOB } from '../job-schema.ts';

const MAX_NAME_LENGTH = 64;
const MAX_JOBS_IN_ERROR = 50;
/** This also matches "tags.yaml.txt", so that it can be reported: Notepad adds the .txt, and Windows hides it. */
const JOB_FILE = /^(.+)\.(ya?ml|json)(\W.*)?$/is;

/** A retired job's file is renamed to "tags.yaml_retired", which takes the job out of the choices. */
export const RETIRED = '_retired';

type Folder = { jobsDir: string };

interface JobFiles {
  /** The file of each job by its name. */
  files: Map<string, string>;
  /** For each file that looks like a job but is not taken as one, the reason. */
  passedOver: Map<string, Message>;
}

function flawOf(file: string, name: string, ending: string, rest: string | undefined): Message | null {
  if (rest !== undefined)
    return message('jobFile.extraEnding', {
      file,
      rest: printable(rest),
      better: printable(`${name}.${ending}`),
    });
  if (name === LINE_JOB) return message('jobFile.reservedName', { file, name });
  if (name.includes('\ufffd')) return message('jobFile.notUtf8', { file });
  if (/[\p{C}\p{Zl}\p{Zp}]/u.test(name) || name !== name.trim())
    return message('jobFile.invisibleCharacter', { file });
  return name.length > MAX_NAME_LENGTH
    ? message('jobFile.nameTooLong', { file, most: MAX_NAME_LENGTH })
    : null;
}

function sortOut(jobsDir: string, entries: string[]): JobFiles {
  const files = new Map<string, string>();
  const passedOver = new Map<string, Message>();
  const fileByName = new Map<string, string>();
  // Editors and macOS leave hidden files and lock files behind, which are ignored.
  for (const file of entries.filter((entry) => !/^(\.|~\$)/.test(entry)).sort()) {
    // The name is normalised, because macOS stores "ü" as a "u" followed by a combining mark.
    const [, name, ending = '', rest] = JOB_FILE.exec(file.normalize()) ?? [];
    if (name === undefined) continue;
    const flaw = flawOf(printable(file), name, ending, rest);
    if (flaw) passedOver.set(file, flaw);
    else {
      const earlier = fileByName.get(name);
      if (earlier)
        passedOver.set(
          earlier,
          message('jobFile.sameName', { file: printable(earlier), other: printable(file) }),
        );
      fileByName.set(name, file);
      files.set(name, resolve(jobsDir, file));
    }
  }
  return { files, passedOver };
}

/** This is asynchronous because a running line calls it, and must not wait for the card. */
export async function jobNames({ jobsDir }: Folder): Promise<string[]> {
  return [LINE_JOB, ...sortOut(jobsDir, await readdir(jobsDir).catch(() => [])).files.keys()];
}

function entriesOf(jobsDir: string): string[] {
  try {
    return readdirSync(jobsDir);
  } catch {
    // A line with one job needs no folder.
    return [];
  }
}

export function jobFiles({ jobsDir }: Folder): JobFiles['files'] {
  return sortOut(jobsDir, entriesOf(jobsDir)).files;
}

export function filesPassedOver({ jobsDir }: Folder): Message[] {
  return [...sortOut(jobsDir, entriesOf(jobsDir)).passedOver.values()];
}

/** The path of a job's file. If there is none, the error also names the files that may have been meant. */
export function jobFileOf({ jobsDir }: Folder, name: string): string {
  const entries = entriesOf(jobsDir);
  const { files, passedOver } = sortOut(jobsDir, entries);
  const path = files.get(name.normalize());
  if (path !== undefined) return path;
  const plain = (text: string): string => text.normalize().toLowerCase();
  const reasons = entries
    .filter((file) => `${plain(file)}.`.startsWith(`${plain(name)}.`) && !JOB_FILE.test(file))
    .map((file) => message('jobFile.wrongEnding', { file: printable(file) }));
  const isMeant = ([file]: [string, Message]): number => Number(plain(file).startsWith(plain(name)));
  const others = [...passedOver].sort((a, b) => isMeant(b) - isMeant(a)).map(([, reason]) => reason);
  const known = [LINE_JOB, ...files.keys()].slice(0, MAX_JOBS_IN_ERROR).join(', ');
  const noSuchJob = message('jobFile.noSuchJob', {
    name: printable(clip(name, 100)),
    folder: jobsDir,
    jobs: known,
  });
  throw new UserError(
    message('sentences', { sentences: [noSuchJob, ...[...reasons, ...others].slice(0, 3)] }),
  );
}
