/** Reads and checks the settings of a site, a line and its jobs. */

import { basename, dirname, extname, join } from 'node:path';
import * as z from 'zod';
import { UserError } from '../base/errors.ts';
import { printable } from '../base/text.ts';
import { type GpioSettings, outputsShape } from './gpio-schema.ts';
import { CUTS_FIELDS, cutsFields } from './job-checks.ts';
import { type JobSettings, jobSchema, LINE_JOB } from './job-schema.ts';
import { jobFileOf } from './jobs/job-files.ts';
import { Layers, valueAt } from './layers.ts';
import { type Settings, settingsSchema } from './schema.ts';
import { readYaml, type YamlFile } from './yaml-file.ts';

export { jobFiles, jobNames } from './jobs/job-files.ts';

/** The site's file, if the line names one, and then the line's. */
function filesOf(line: YamlFile): YamlFile[] {
  const name = valueAt(line.value, ['site']);
  if (typeof name !== 'string' || name === '') return [line];
  const site = readYaml(name.startsWith('/') ? name : join(dirname(line.path), name));
  const own = z.never("belongs in each line's own file. Move it there.").optional();
  new Layers([{ file: site }]).check(z.looseObject({ line: own, site: own }));
  return [site, line];
}

export function layersOf(files: YamlFile[]): Layers {
  return new Layers(files.map((file) => ({ file })));
}

/** The `job` of each settings file, under a job file if there is one. */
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

/** Only where the controller is. A file that is being edited must not keep anyone from stopping the line. */
export function loadDataDir(path: string): string {
  const layers = layersOf(filesOf(readYaml(path)));
  const { line, dataDir } = settingsSchema.shape;
  return dataDirOf(layers, layers.check(z.object({ line, dataDir })));
}

/** With `text`, as if the file held that. */
export function loadSettings(path: string, text?: string): Settings {
  const files = filesOf(readYaml(path, text));
  const layers = layersOf(files);
  const settings = layers.check(settingsSchema);
  const { mqtt, web } = settings;
  for (const key of ['certFile', 'keyFile'] as const) {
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
    throw new UserError(
      `The job ${printable(name)} does not fit this line: scanner.separator ${CUTS_FIELDS}`,
    );
  return { job, layers };
}

export function loadJob(settings: Settings, name: string): JobSettings {
  return loadJobWithLayers(settings, name).job;
}

/** Only the outputs. A mistake elsewhere must not keep the machine from being stopped. */
export function loadOutputs(path: string): GpioSettings {
  const line = readYaml(path);
  let files = [line];
  try {
    files = filesOf(line);
  } catch (error) {
    // Without the site's file, a guess at the permit's polarity could start the machine.
    if (valueAt(line.value, ['gpio', 'run', 'activeLow']) === undefined) throw error;
  }
  return layersOf(files).check(z.object({ gpio: z.object(outputsShape) })).gpio;
}

/** Gives one setting, if it is right, whatever is wrong with the others. */
export type Part = <T>(path: string[], schema: z.ZodType<T>) => T | undefined;

/** Null if the file is not even YAML. */
export function loadParts(path: string): Part | null {
  let files: YamlFile[] = [];
  try {
    files = [readYaml(path)];
    files = filesOf(files[0] as YamlFile);
  } catch {
    if (files.length === 0) return null;
  }
  const layers = layersOf(files);
  return (keys, schema) => schema.safeParse(layers.valueAt(keys)).data;
}
