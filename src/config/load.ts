import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import type { Job } from '../../machines/job.ts';
import { type GpioSettings, outputsShape } from './gpio-schema.ts';
import { jobSchema } from './job-schema.ts';
import { type Settings, settingsSchema } from './schema.ts';
import { loadYaml } from './yaml-file.ts';

/** Paths in the settings count from the settings file, so that they mean the same from any folder. */
export function loadSettings(path: string): Settings {
  const settings = loadYaml(path, settingsSchema);
  const beside = (name: string): string => resolve(dirname(path), name);
  const { mqtt } = settings;
  for (const key of ['passwordFile', 'caFile', 'certFile', 'keyFile'] as const) {
    if (mqtt?.[key]) mqtt[key] = beside(mqtt[key]);
  }
  return { ...settings, dataDir: beside(settings.dataDir ?? `${settings.line}-data`) };
}

export function loadJob(path: string): Job {
  return loadYaml(path, jobSchema);
}

/** Only the outputs. A mistake elsewhere in the file must not keep the machine from being stopped. */
export function loadOutputs(path: string): GpioSettings {
  return loadYaml(path, z.object({ gpio: z.object(outputsShape) })).gpio;
}
