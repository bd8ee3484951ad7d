/**
 * Saves, renames, retires and brings back jobs. The power may fail between any two steps, so each step leaves only whole
 * files, and never removes a file that a job still needs.
 */

import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { LINE_JOB } from '../../settings/job-schema.ts';
import { RETIRED } from '../../settings/jobs/job-files.ts';
import type { Draft, JobCalls } from '../../ui/setup/calls/jobs.ts';
import { keysWhere } from '../../ui/setup/job-keys.ts';
import type { Context } from '../calls.ts';
import { baseOf, checkDraft, orRefusal } from './drafts.ts';
import { JobFolder, type JobSource } from './folder.ts';
import { isShared, keyNames } from './form.ts';
import { selectedJob } from './in-use.ts';
import type { FileKeys } from './keys.ts';

async function refuseIfInUse(name: string, { settings }: JobFolder, context: Context): Promise<void> {
  if (await context.askHost('isStopped')) return;
  if (name === LINE_JOB || (selectedJob(settings.dataDir) ?? name) === name)
    context.refuse(message('jobs.inUse'));
}

function differences(before: FileKeys, after: FileKeys): Record<string, unknown> {
  const changed = ['list.file' as const, ...keyNames].filter(
    (key) => !isDeepStrictEqual(before[key] ?? '', after[key] ?? ''),
  );
  return Object.fromEntries(
    changed.map((key) => [key, { from: before[key] ?? null, to: after[key] ?? null }]),
  );
}

/**
 * Writes the line's own job. The other jobs fall back to it, but must not pick up its new numbering or its list. So
 * their files are first rewritten to give the same job with both the old and the new settings. Then the settings are
 * written. Last, the files drop the `null`s that only the old settings needed.
 */
async function writeLineJob(text: string, before: JobFolder, context: Context): Promise<void> {
  const after = new JobFolder(context, text);
  const [old, fresh] = [before.source(LINE_JOB).keys, after.source(LINE_JOB).keys];
  const kept: { source: JobSource; keys: FileKeys }[] = [];
  for (const path of [...before.active.values(), ...before.retired.values()]) {
    try {
      const source = after.at(path);
      const stickerKeys = keysWhere(before.at(path).keys, (key) => !isShared(key));
      kept.push({ source, keys: { ...stickerKeys, ...keysWhere(source.keys, isShared) } });
    } catch (error) {
      // A file that cannot be read is not a usable job anyway, so it is left as it is.
      if (!(error instanceof UserError)) throw error;
    }
  }
  async function fitAll(below: FileKeys): Promise<void> {
    for (const job of kept) {
      const fitted = job.source.fitted(job.keys, { below });
      if (isDeepStrictEqual(fitted.ownValues, job.source.ownValues)) continue;
      await context.machine.writeFile(fitted.path, fitted.text);
      job.source = fitted;
    }
  }
  await fitAll({
    ...keysWhere(old, (key) => !isShared(key)),
    ...fresh,
  });
  await context.settings.write(text);
  await fitAll(fresh);
}

/**
 * The series in which a job is saved. A job that is edited keeps its own, and a copy joins that of its original, unless
 * the form names another. `edited` is null for a new job.
 */
function seriesFor({ from, keys }: Draft, edited: JobSource | null, folder: JobFolder): string | undefined {
  if (keys.series !== undefined) return String(keys.series);
  if (edited) return edited.series;
  return from === null ? undefined : (folder.source(from).series ?? from.normalize());
}

export async function save(
  { name: given, draft, version }: Parameters<JobCalls['jobs.save']>[0],
  context: Context,
): Promise<{ name: string }> {
  const { places, machine, refuse } = context;
  const folder = new JobFolder(context);
  const isFirst = places.noLine === 'first-run' && given === LINE_JOB;
  const isNew = version === null && !isFirst;
  const name = isNew ? folder.freeName(given) : given.normalize();
  const base = baseOf(folder, draft, name, isNew);
  if (!isNew && !isFirst && base.version !== version) refuse(message('jobs.changedMeanwhile'));
  const series = seriesFor(draft, isNew ? null : base, folder);
  const keys = { ...draft.keys, ...(series !== undefined && { series }) };
  const { source: fitted, newList } = orRefusal(await checkDraft({ ...draft, keys }, base, folder, context));
  const source = isNew && series !== undefined ? fitted.inSeries(series) : fitted;
  // Reading a long list takes a while. Meanwhile somebody may have started the line or edited a file, so check again.
  if (!isNew) await refuseIfInUse(name, folder, context);
  if (isNew) folder.freeName(name);
  else if (new JobFolder(context).source(name).text !== base.text) refuse(message('jobs.changedMeanwhile'));

  const details = {
    job: name,
    ...(isNew && { copyOf: draft.from }),
    changes: differences(isNew ? {} : base.keys, source.keys),
  };
  await context.change(isNew ? 'job-add' : 'job-edit', details, async () => {
    if (newList && !existsSync(newList.to)) await machine.copyFile(newList.from, newList.to);
    await (source.isLine
      ? writeLineJob(source.text, folder, context)
      : machine.writeFile(source.path, source.text));
  });
  if (source.isLine && places.noLine === null) await context.askHost('restart', 'line');
  return { name };
}

/** Copies the file and then removes the original, so a power cut in between leaves both. */
async function move(from: string, to: string, { machine }: Context, text?: string): Promise<void> {
  await machine.writeFile(to, text ?? (await readFile(from)));
  await machine.removeFile(from);
}

/** An identical file at the target is left over from an interrupted move, and may be overwritten. Any other may not. */
async function refuseToOverwrite(from: string, to: string, name: string, context: Context): Promise<void> {
  if (existsSync(to) && !(await readFile(to)).equals(await readFile(from)))
    context.refuse(message('jobs.nameTaken', { name }));
}

export async function rename(
  { name, to }: { name: string; to: string },
  context: Context,
): Promise<{ name: string }> {
  const folder = new JobFolder(context);
  const [path, fresh] = [folder.pathOf(name), folder.freeName(to)];
  await refuseIfInUse(name.normalize(), folder, context);
  const target = join(folder.settings.jobsDir, fresh + extname(path));
  const source = folder.at(path);
  const { text } = source.inSeries(source.series ?? name.normalize());
  await context.change('job-rename', { job: name, to: fresh }, () => move(path, target, context, text));
  return { name: fresh };
}

export async function retire({ name }: { name: string }, context: Context): Promise<null> {
  const folder = new JobFolder(context);
  const path = folder.pathOf(name);
  await refuseIfInUse(name.normalize(), folder, context);
  await refuseToOverwrite(path, path + RETIRED, name, context);
  await context.change('job-retire', { job: name }, () => move(path, path + RETIRED, context));
  return null;
}

export async function bringBack({ name }: { name: string }, context: Context): Promise<null> {
  const folder = new JobFolder(context);
  const path = folder.pathOf(name, folder.retired);
  const target =
    folder.active.get(name.normalize()) ?? join(folder.settings.jobsDir, basename(path, RETIRED));
  await refuseToOverwrite(path, target, name, context);
  await context.change('job-bring-back', { job: name }, () => move(path, target, context));
  return null;
}
