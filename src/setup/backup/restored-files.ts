/**
 * Decides where the files that a backup's settings and jobs name will be. A backup can name any path, so a path is kept only
 * if this controller already uses it in the same way. No existing file is overwritten, because other lines may share it, as
 * they do the site's file.
 */
import { existsSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import { basename, dirname, join, relative } from 'node:path';
import { message } from '../../../machines/message.ts';
import { writeDurably } from '../../base/files/durable.ts';
import type { Settings } from '../../settings/schema.ts';
import { readSmallText } from '../../settings/yaml-file.ts';
import type { Context } from '../calls.ts';
import type { SettingsGuard } from '../guarded-keys.ts';
import { digestOf, isFile, jobFilesIn, jobFilesOf, listOf } from './line-files.ts';
import { JOBS, type Manifest, OPEN_KEYS } from './manifest.ts';
import { openTextOf } from './open-text.ts';
import type { Secrets } from './secrets.ts';

/** An unpacked backup. `secrets` is null unless its passphrase was given. */
export interface Backup {
  folder: string;
  manifest: Manifest;
  secrets: Secrets | null;
}

export class RestoredFiles {
  readonly jobsDir: string;
  /** The files that are in `jobsDir` before the restore, by their names in that folder. */
  readonly oldJobs: string[];
  readonly #backup: Backup;
  readonly #home: string;
  readonly #context: Context;
  readonly #guard: SettingsGuard;
  /** The files that this controller's settings and jobs name, apart from secret ones. */
  readonly #inUse: Set<unknown>;

  static async of(
    backup: Backup,
    home: string,
    present: Settings | null,
    context: Context,
  ): Promise<RestoredFiles> {
    const jobsDir = String(context.settings.guard().presentValue('jobsDir'));
    return new RestoredFiles(backup, home, context, jobsDir, await jobFilesOf(jobsDir, present, context));
  }

  private constructor(backup: Backup, home: string, context: Context, jobsDir: string, oldJobs: string[]) {
    this.jobsDir = jobsDir;
    this.oldJobs = oldJobs.map((path) => relative(jobsDir, path));
    this.#backup = backup;
    this.#home = home;
    this.#context = context;
    this.#guard = context.settings.guard();
    this.#inUse = new Set([
      ...OPEN_KEYS.map((key) => this.#guard.presentValue(key)),
      ...jobFilesIn(jobsDir).map((job) => listOf(job, jobsDir)),
    ]);
  }

  /** The backup's files for the jobs' folder, by their names there. The line's own files may lie in that folder too. */
  jobFiles(): Map<string, string> {
    const { folder, manifest } = this.#backup;
    const names = Object.keys(manifest.files).flatMap((name) =>
      name.startsWith(JOBS) ? name.slice(JOBS.length) : [],
    );
    const inTheWay = names.find((name) => this.#guard.isOwnFile(join(this.jobsDir, name)));
    if (inTheWay) this.#context.refuse(message('setup.restore.jobFileInTheWay', { name: inTheWay }));
    return new Map(names.map((name) => [name, join(folder, JOBS, name)]));
  }

  /** Whether this file will still be there after the restore. */
  async outlasts(path: string): Promise<boolean> {
    return !this.oldJobs.includes(relative(this.jobsDir, path)) && (await isFile(path));
  }

  async write(name: string, content: Buffer): Promise<string> {
    await mkdir(this.#home, { recursive: true, mode: 0o700 });
    await writeDurably(join(this.#home, name), content);
    return join(this.#home, name);
  }

  /** The path that a file of the backup will have. It is `wanted` if the line already uses an identical file there. */
  async place(name: string, wanted: string): Promise<string> {
    const { folder, manifest } = this.#backup;
    // The site's file is checked where it will be, so it must be there already, and not come later with the jobs.
    if (name.startsWith(JOBS) && name !== manifest.named.site)
      return join(this.jobsDir, name.slice(JOBS.length));
    const isIdentical = async (): Promise<boolean> =>
      name === manifest.named.site
        ? openTextOf(readSmallText(wanted)) === openTextOf(readSmallText(join(folder, name)))
        : (await digestOf(wanted)) === manifest.files[name]?.sha256;
    if (this.#inUse.has(wanted) && (await this.outlasts(wanted)) && (await isIdentical())) return wanted;
    return this.write(`${basename(dirname(name))}-${basename(name)}`, await readFile(join(folder, name)));
  }

  /**
   * The path for a job's list that is not in the backup. If it names some other file of this controller, the restore is
   * refused, since the next backup would hold that file. One that is simply gone is looked for in the jobs' folder.
   */
  placeAbsentList(job: string, wanted: string): string {
    if (this.#inUse.has(wanted) || this.#guard.mayBeList(wanted)) return wanted;
    const instead = join(this.jobsDir, basename(wanted));
    if (existsSync(wanted) || !this.#guard.mayBeList(instead))
      this.#context.refuse(message('setup.backup.foreignList', { job, name: basename(wanted) }));
    return instead;
  }
}
