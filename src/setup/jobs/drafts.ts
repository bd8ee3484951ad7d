/** Checks a draft as a load of its file would, list and all. */
import { stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { codeAt } from '../../../machines/job/codes.ts';
import { type Job, roomFrom } from '../../../machines/job/job.ts';
import { laneJobsOf } from '../../../machines/job/lanes.ts';
import { startingAt } from '../../../machines/job/numbering.ts';
import { UserError } from '../../base/errors.ts';
import { check } from '../../settings/complaints.ts';
import { CUTS_FIELDS, cutsFields } from '../../settings/job-checks.ts';
import { type JobSettings, jobSchema, LINE_JOB } from '../../settings/job-schema.ts';
import { prepare } from '../../settings/jobs/library.ts';
import { readYaml } from '../../settings/yaml-file.ts';
import type { Checked, Draft } from '../../ui/setup/calls/jobs.ts';
import { keysWhere } from '../../ui/setup/job-keys.ts';
import type { Context } from '../calls.ts';
import { translated } from '../complaint-texts.ts';
import type { JobFolder, JobSource } from './folder.ts';
import type { FileKeys } from './keys.ts';
import { storedName, uploadedList } from './lists.ts';
import { jobOf } from './teach.ts';
import { texts } from './texts.ts';

const HEADING = '# A job. docs/reference/jobs.md explains every key.\nrecheck: required\n';
const KEEP_MS = 60_000;

type Complaints = Checked['complaints'];

export interface Ready {
  source: JobSource;
  job: Job;
  /** An upload, and where it is to go. */
  newList: { from: string; to: string } | null;
}

let latest: { key: string; job: Promise<Job>; forget: NodeJS.Timeout } | null = null;

/** A long list is not read again for each scan that is tried, and never two at once. */
async function prepared(job: JobSettings): Promise<Job> {
  if (!job.list) return job;
  const { mtimeMs, size } = (await stat(job.list.file).catch(() => null)) ?? {};
  const key = JSON.stringify([job, mtimeMs, size]);
  if (latest?.key !== key) {
    clearTimeout(latest?.forget);
    const turn = latest?.job.catch(() => {}) ?? Promise.resolve();
    const forget = setTimeout(() => (latest = null), KEEP_MS).unref();
    latest = { key, job: turn.then(() => prepare(job)), forget };
  }
  return latest.job;
}

/** The text that a draft is written into: that of the job `name`, or of the one that it is a copy of. */
export function baseOf(folder: JobFolder, { from }: Draft, name: string, isNew: boolean): JobSource {
  if (!isNew) return folder.source(name);
  const original = from === null || from === LINE_JOB ? null : folder.source(from);
  return folder.at(join(folder.settings.jobsDir, `${name}.yaml`), original?.text ?? HEADING);
}

async function blaming<T>(key: string, work: () => T | Promise<T>): Promise<T | Complaints> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof UserError) return [{ key, message: error.message }];
    throw error;
  }
}

/** The commonest complaints are put in the caller's words. */
function inOwnWords(complaints: Complaints, keys: FileKeys, { say, language }: Context): Complaints {
  const job = jobOf(keysWhere(keys, (key) => key !== 'total'));
  return complaints.map(({ key, message }) => {
    const isOverrun = job && (key === 'count' || key === 'total') && /does not fit|below 0/.test(message);
    if (!isOverrun || (job.lanes && key === 'total')) return { key, message: translated(message, language) };
    const room = Math.min(...laneJobsOf(job).map((own) => roomFrom(own, own.first)));
    return { key, message: say(texts.noFit, { room }) };
  });
}

export async function readied(
  draft: Draft,
  base: JobSource,
  folder: JobFolder,
  context: Context,
): Promise<Ready | Complaints> {
  const { list, from } = draft;
  const rules = await blaming('rules', () => readYaml('rules', String(draft.keys.rules ?? '')));
  if (Array.isArray(rules)) return rules;
  let newList: Ready['newList'] = null;
  if (list !== null && list !== 'kept') {
    const path = await uploadedList(list.upload, context);
    newList = { from: path, to: join(folder.settings.jobsDir, await storedName(path, list.name)) };
  }
  const file = list === 'kept' && from !== null ? folder.source(from).keys['list.file'] : newList?.to;
  // The form keeps the other keys of the lanes while their count is typed anew.
  const given = keysWhere(draft.keys, (key) => 'lanes.count' in draft.keys || !key.startsWith('lanes.'));
  const keys: FileKeys = file
    ? { ...given, 'list.file': file }
    : keysWhere(given, (key) => !key.startsWith('list.'));
  const source = base.fitted(keys, { isNew: from === null || base.text === HEADING });

  const result = check(jobSchema, source.merged);
  if ('complaints' in result) {
    const complaints = result.complaints.map(({ path, message }) => ({ key: path.join('.'), message }));
    return inOwnWords(complaints, keys, context);
  }
  const settings = { ...result.data, name: from ?? LINE_JOB };
  if (cutsFields(folder.settings.scanner, settings))
    return [{ key: '', message: `scanner.separator ${CUTS_FIELDS}` }];
  const path = newList?.from ?? file ?? '';
  const job = await blaming('list', () =>
    prepared({ ...settings, ...(settings.list && { list: { ...settings.list, file: path } }) }),
  );
  if (!Array.isArray(job)) return { source, job, newList };
  const shown = list !== null && list !== 'kept' ? list.name : basename(path);
  return job.map(({ key, message }) => ({ key, message: message.replaceAll(path, () => shown) }));
}

export function orRefusal(result: Ready | Complaints): Ready {
  if (!Array.isArray(result)) return result;
  throw new UserError(result.map(({ key, message }) => (key ? `${key}: ${message}` : message)).join('\n'));
}

export function runOf(source: Job): Checked['run'] {
  const lanes = laneJobsOf(source).map((own) => startingAt(own, own.first));
  const [job = source] = lanes;
  const { count, continues } = job;
  return {
    first: codeAt(job, 0),
    next: count > 1 ? codeAt(job, 1) : null,
    last: codeAt(job, count - 1),
    count,
    continues,
    ...(source.lanes && { lanes: lanes.map((own) => [codeAt(own, 0), codeAt(own, own.count - 1)]) }),
  };
}
