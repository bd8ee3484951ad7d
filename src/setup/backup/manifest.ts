/** The layout of a backup: the names of its files, its limits, and the manifest that lists what it holds. */

import * as z from 'zod';
import { saying } from '../../../machines/job/schema-messages.ts';
import { roles } from '../../settings/roles.ts';
import { LINE_NAME } from '../../settings/schema.ts';
import { MAX_USERS } from '../../settings/users.ts';
import type { SECRET_FILES } from '../guarded-keys.ts';

export const KIND = 'rollcall-backup';
export const FORMAT = 1;

export const MANIFEST = 'manifest.json';
export const SETTINGS = 'settings.yaml';
export const JOURNAL = 'journal.db';
export const SECRETS = 'secrets.sealed';
export const JOBS = 'jobs/';
/** The folder in `dataDir` with the copies of lists that rolls are checked against. */
export const LISTS = 'lists';

export const MB = 1024 ** 2;
export const MAX_FILES = 5000;
/** The copies of lists are counted apart from the other files, because each order may add one for good. */
export const MAX_LISTS = 50_000;
/** The limit for each file except the journal. */
export const MAX_FILE_BYTES = 256 * MB;
export const MAX_MANIFEST_BYTES = 16 * MB;

/** Settings that name a file which goes into a backup as it is. */
export const OPEN_KEYS = ['site', 'job.list.file', 'mqtt.caFile', 'mqtt.certFile', 'web.certFile'] as const;
export type FileKey = (typeof SECRET_FILES | typeof OPEN_KEYS)[number];

const isPlainPart = (part: string): boolean =>
  /^[^\p{Cc}\\]+$/u.test(part) && Buffer.byteLength(part) <= 255 && part !== '.' && part !== '..';

/** The name of a file in a backup. No such name can lead out of the folder that the backup is unpacked in. */
export const entryName = z
  .string()
  .max(1024)
  .refine(
    (name) =>
      [SETTINGS, JOURNAL, SECRETS].includes(name) ||
      (/^(jobs|lists|files)\//.test(name) && name.split('/').every(isPlainPart)),
    saying('setup.restore.badFileName'),
  );

export const manifestSchema = z
  .object({
    kind: z.literal(KIND),
    format: z.literal(FORMAT),
    /** The version of Rollcall that made the backup. */
    version: z.string().max(64),
    line: z.string().regex(LINE_NAME),
    madeAt: z.iso.datetime(),
    users: z.array(z.object({ name: z.string().min(1).max(128), role: z.enum(roles) })).max(MAX_USERS),
    files: z.record(entryName, z.object({ bytes: z.int().min(0), sha256: z.hash('sha256') })),
    /** For each setting that names a file, that file's name in the backup. */
    named: z.partialRecord(z.enum(OPEN_KEYS), entryName),
    /** For each job's file that names a list, that list's name in the backup. */
    lists: z.record(entryName, entryName),
  })
  .refine(
    ({ files, named, lists }) =>
      [SETTINGS, JOURNAL, ...Object.values(named), ...Object.entries(lists).flat()].every((name) =>
        Object.hasOwn(files, name),
      ),
    saying('setup.restore.fileLacking'),
  );

export type Manifest = z.output<typeof manifestSchema>;
