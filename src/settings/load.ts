/** Reads and checks the settings of a site, a line and its jobs. */

import { basename, dirname, extname, join } from 'node:path';
import * as z from 'zod';
import { saying } from '../../machines/job/schema-messages.ts';
import { message } from '../../machines/message.ts';
import { UserError } from '../base/errors.ts';
import { printable } from '../base/text.ts';
import { setLocalTimeZone } from '../base/time-zone.ts';
import { type GpioSettings, outputsShape } from './gpio-schema.ts';
import { CUT_BY_SCANNER, cutsFields } from './job-checks.ts';
import { type JobSettings, jobSchema, LINE_JOB } from './job-schema.ts';
import { jobFileOf } from './jobs/job-files.ts';
import { Layers, valueAt } from './layers.ts';
import { type Settings, settingsSchema } from './schema.ts';
import { systemShape } from './system-schema.ts';
import { readYaml, type YamlFile } from './yaml-file.ts';

/** The site's file, if the line names one, and then the line's. */
function filesOf(line: YamlFile): YamlFile[] {
  const name = valueAt(line.value, ['site']);
  if (typeof name !== 'string' || name === '') return [line];
  const site = readYaml(name.startsWith('/') ? name : join(dirname(line.path), name));
  const onlyInLine = z.never(saying('settings.onlyInLineFile')).optional();
  new Layers([{ file: site }]).check(z.looseObject({ line: onlyInLine, site: onlyInLine }));
  return [site, line];
}

/** The layers of a line's settings, unchecked. If the site's file cannot be used, there is only the line's. */
export function uncheckedLayers(path: string, text?: string): Layers {
  const line = readYaml(path, text);
  try {
    return layersOf(filesOf(line));
  } catch {
    return layersOf([line]);
  }
}

export function layersOf(files: YamlFile[]): Layers {
  return new Layers(files.map((file) => ({ file })));
}

/** The layers of a job: the `job` group of each settings file, and on top of those the job's own file, if it has one. */
function jobLayersOf(files: YamlFile[], jobFile?: string, text?: string): Layers {
  const top = jobFile === undefined ? [] : [{ file: readYaml(jobFile, text), isJobFile: true }];
  return new Layers([...files.map((file) => ({ file, under: 'job' })), ...top]);
}

function jobOf(layers: Layers, name: string): JobSettings {
  const job = layers.check(jobSchema);
  return {
    ...job,
    name,
    ...(job.list && { list: { ...job.list, file: layers.resolve('list.file', job.list.file) } }),
  };
}

function dataDirOf(
  layers: Layers,
  { line, dataDir }: { line: string; dataDir?: string | undefined },
): string {
  return layers.resolve('dataDir', dataDir ?? `${line}-data`);
}

/**
 * Reads only the data folder, through which commands reach the running controller. A mistake elsewhere in a file that
 * is being edited must not keep anyone from stopping the line.
 */
export function loadDataDir(path: string): string {
  const layers = layersOf(filesOf(readYaml(path)));
  const { line, dataDir } = settingsSchema.shape;
  return dataDirOf(layers, layers.check(z.object({ line, dataDir })));
}

/** If `text` is given, it is checked in place of what the file holds. */
export function loadSettings(path: string, text?: string): Settings {
  const files = filesOf(readYaml(path, text));
  const layers = layersOf(files);
  const settings = layers.check(settingsSchema);
  const { mqtt, web } = settings;
  for (const key of ['certFile', 'keyFile', 'tokenFile'] as const) {
    if (web?.[key]) web[key] = layers.resolve(`web.${key}`, web[key]);
  }
  for (const key of ['passwordFile', 'caFile', 'certFile', 'keyFile'] as const) {
    if (mqtt?.[key]) mqtt[key] = layers.resolve(`mqtt.${key}`, mqtt[key]);
  }
  return {
    ...settings,
    files,
    dataDir: dataDirOf(layers, settings),
    jobsDir: layers.resolve('jobsDir', settings.jobsDir),
    job: jobOf(jobLayersOf(files), LINE_JOB),
  };
}

export function loadJobFile(path: string, below: YamlFile[] = [], text?: string): JobSettings {
  return jobOf(jobLayersOf(below, path, text), basename(path, extname(path)).normalize());
}

/** A job, and the layers that say where each of its values comes from. */
export function loadJobWithLayers(settings: Settings, name: string): { job: JobSettings; layers: Layers } {
  if (name === LINE_JOB) return { job: settings.job, layers: jobLayersOf(settings.files) };
  const layers = jobLayersOf(settings.files, jobFileOf(settings, name));
  const job = jobOf(layers, name.normalize());
  if (cutsFields(settings.scanner, job))
    throw new UserError(message('job.doesNotFitLine', { name: printable(name), problem: CUT_BY_SCANNER }));
  return { job, layers };
}

export function loadJob(settings: Settings, name: string): JobSettings {
  return loadJobWithLayers(settings, name).job;
}

/** Reads only the outputs, because a mistake elsewhere must not keep the machine from being stopped. */
export function loadOutputs(path: string): GpioSettings {
  const line = readYaml(path);
  let files = [line];
  try {
    files = filesOf(line);
  } catch (error) {
    // The site's file is unusable, and it may be the one that sets the run output's polarity. A wrong guess at that
    // would start the machine, so go on only if the line's own file sets it.
    if (valueAt(line.value, ['gpio', 'run', 'activeLow']) === undefined) throw error;
  }
  return layersOf(files).check(z.object({ gpio: z.object(outputsShape) })).gpio;
}

/** Returns one setting if it is valid, whatever is wrong with the others. */
export type Part = <T>(path: string[], schema: z.ZodType<T>) => T | undefined;

/** Reads settings that may be faulty, so that their valid parts can be used. Null if the file is not even YAML. */
export function loadParts(path: string): Part | null {
  try {
    const layers = uncheckedLayers(path);
    return (keys, schema) => schema.safeParse(layers.valueAt(keys)).data;
  } catch {
    return null;
  }
}

/** Makes the zone that the settings give this process's own. If they give none, the computer's zone stays. */
export function useLineTimeZone(path: string): void {
  const zone = loadParts(path)?.(['system', 'timeZone'], systemShape.timeZone.unwrap());
  if (zone) setLocalTimeZone(zone);
}
