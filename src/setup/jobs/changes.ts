/** What the page does to the jobs' files. Each step leaves whole files, and none that a job needs is ever missing. */
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { UserError } from '../../base/errors.ts';
import { LINE_JOB } from '../../settings/job-schema.ts';
import { RETIRED } from '../../settings/jobs/job-files.ts';
import type { JobCalls } from '../../ui/setup/calls/jobs.ts';
import { keyNames, keysWhere } from '../../ui/setup/job-keys.ts';
import type { Context } from '../calls.ts';
import { baseOf, orRefusal, readied } from './drafts.ts';
import { JobFolder, type JobSource } from './folder.ts';
import { selectedJob } from './in-use.ts';
import { type FileKeys, isShared } from './keys.ts';
import { texts } from './texts.ts';

async function mustBeFree(name: string, { settings }: JobFolder, context: Context): Promise<void> {
  if (await context.askHost('isStopped')) return;
  if (name === LINE_JOB || (selectedJob(settings.dataDir) ?? name) === name) context.refuse(texts.inUse);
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
 * The other jobs fall back to the line's own, and must not get its new numbering or list. So they are first made to
 * hold over both the old and the new, and once it is written they drop what they no longer need to take back.
 */
async function writeLineJob(text: string, before: JobFolder, context: Context): Promise<void> {
  const after = new JobFolder(context, text);
  const kept: { source: JobSource; keys: FileKeys }[] = [];
  for (const path of [...before.active.values(), ...before.retired.values()]) {
    try {
      const [old, source] = [before.at(path).keys, after.at(path)];
      const { 'list.file': file } = old;
      const own = { ...keysWhere(old, (key) => !isShared(key)), ...(file && { 'list.file': file }) };
      kept.push({ source, keys: { ...own, ...keysWhere(source.keys, isShared) } });
    } catch (error) {
      // A file that cannot be read is no job now, and is left to its author.
      if (!(error instanceof UserError)) throw error;
    }
  }
  async function fitAll(below: FileKeys): Promise<void> {
    for (const job of kept) {
      const fitted = job.source.fitted(job.keys, { below });
      if (isDeepStrictEqual(fitted.own, job.source.own)) continue;
      await context.machine.writeFile(fitted.path, fitted.text);
      job.source = fitted;
    }
  }
  const [old, fresh] = [before.source(LINE_JOB).keys, after.source(LINE_JOB).keys];
  await fitAll({
    ...keysWhere(old, (key) => !isShared(key)),
    ...(old['list.file'] && { 'list.file': old['list.file'] }),
    ...fresh,
  });
  await context.settings.write(text);
  await fitAll(fresh);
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
  if (!isNew && !isFirst && base.version !== version) refuse(texts.changed);
  const { source, newList } = orRefusal(await readied(draft, base, folder, context));
  // A long list takes its time, in which the line may have been started or a file edited.
  if (!isNew) await mustBeFree(name, folder, context);
  if (isNew) folder.freeName(name);
  else if (new JobFolder(context).source(name).text !== base.text) refuse(texts.changed);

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

/** Byte for byte. A power cut between the two steps leaves both files. */
async function move(from: string, to: string, { machine }: Context): Promise<void> {
  await machine.writeFile(to, await readFile(from));
  await machine.removeFile(from);
}

/** A file that is in the way is the trace of a move that was cut short, or else somebody's work. */
async function mustNotReplace(from: string, to: string, name: string, context: Context): Promise<void> {
  if (existsSync(to) && !(await readFile(to)).equals(await readFile(from)))
    context.refuse(texts.taken, { name });
}

export async function rename(
  { name, to }: { name: string; to: string },
  context: Context,
): Promise<{ name: string }> {
  const folder = new JobFolder(context);
  const [path, fresh] = [folder.pathOf(name), folder.freeName(to)];
  await mustBeFree(name.normalize(), folder, context);
  const target = join(folder.settings.jobsDir, fresh + extname(path));
  await context.change('job-rename', { job: name, to: fresh }, () => move(path, target, context));
  return { name: fresh };
}

export async function retire({ name }: { name: string }, context: Context): Promise<null> {
  const folder = new JobFolder(context);
  const path = folder.pathOf(name);
  await mustBeFree(name.normalize(), folder, context);
  await mustNotReplace(path, path + RETIRED, name, context);
  await context.change('job-retire', { job: name }, () => move(path, path + RETIRED, context));
  return null;
}

export async function bringBack({ name }: { name: string }, context: Context): Promise<null> {
  const folder = new JobFolder(context);
  const path = folder.pathOf(name, folder.retired);
  const target =
    folder.active.get(name.normalize()) ?? join(folder.settings.jobsDir, basename(path, RETIRED));
  await mustNotReplace(path, target, name, context);
  await context.change('job-bring-back', { job: name }, () => move(path, target, context));
  return null;
}
