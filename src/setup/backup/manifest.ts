/** What a backup holds, and its limits. */

import * as z from 'zod';
import { saying } from '../../../machines/job/schema-messages.ts';
import { roles } from '../../settings/roles.ts';
import { LINE_NAME } from '../../settings/schema.ts';
import { MAX_USERS } from '../../settings/users.ts';

export const KIND = 'rollcall-backup';
export const FORMAT = 1;

export const MANIFEST = 'manifest.json';
export const SETTINGS = 'settings.yaml';
export const JOURNAL = 'journal.db';
export const SECRETS = 'secrets.sealed';
export const JOBS = 'jobs/';
/** The copies in `dataDir` by which a roll goes on. */
export const LISTS = 'lists';

export const MB = 1024 ** 2;
export const MAX_FILES = 5000;
/** For any file but the journal. */
export const MAX_FILE_BYTES = 256 * MB;
export const MAX_MANIFEST_BYTES = 8 * MB;

export const SECRET_KEYS = ['mqtt.passwordFile', 'mqtt.keyFile', 'web.keyFile'] as const;
export const OPEN_KEYS = ['site', 'job.list.file', 'mqtt.caFile', 'mqtt.certFile', 'web.certFile'] as const;
export type FileKey = (typeof SECRET_KEYS | typeof OPEN_KEYS)[number];

const isPlainPart = (part: string): boolean =>
  /^[^\p{Cc}\\]+$/u.test(part) && Buffer.byteLength(part) <= 255 && part !== '.' && part !== '..';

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
    /** Of the Rollcall that made it. */
    version: z.string().max(64),
    line: z.string().regex(LINE_NAME),
    madeAt: z.iso.datetime(),
    users: z.array(z.object({ name: z.string().min(1).max(128), role: z.enum(roles) })).max(MAX_USERS),
    files: z.record(entryName, z.object({ bytes: z.int().min(0), sha256: z.hash('sha256') })),
    /** The file that each of these settings names. */
    named: z.partialRecord(z.enum(OPEN_KEYS), entryName),
    /** The list that each job's file names. */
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
