/** Answers the Set-up tab's calls about jobs. */

import { basename } from 'node:path';
import * as z from 'zod';
import { MAX_PARTS } from '../../../machines/job/constants.ts';
import { formTabs } from '../../../machines/job/form-hints.ts';
import { type Message, message } from '../../../machines/message.ts';
import { problemOf } from '../../base/errors.ts';
import { MAX_CODE_LENGTH } from '../../codes/scan.ts';
import { loadMessage } from '../../record/stored-message.ts';
import { LINE_JOB } from '../../settings/job-schema.ts';
import { loadJob } from '../../settings/load.ts';
import type { Checked, Draft, JobCalls } from '../../ui/setup/calls/jobs.ts';
import { keysWhere, MAX_NAME_LENGTH, MAX_RULES_LENGTH, MAX_SCANS } from '../../ui/setup/job-keys.ts';
import type { Context, Handlers } from '../calls.ts';
import { transferId } from '../transfers.ts';
import { bringBack, rename, retire, save } from './changes.ts';
import { baseOf, checkDraft, orRefusal, runOf } from './drafts.ts';
import { JobFolder } from './folder.ts';
import { formFields, isShared, keyNames } from './form.ts';
import { selectedJob } from './in-use.ts';
import { previewOf, uploadedList } from './lists.ts';
import { teach } from './teach.ts';
import { withMarkers } from './teach-markers.ts';
import { tryJob } from './trial.ts';

const name = z.string().max(MAX_NAME_LENGTH);
const scan = z.string().max(MAX_CODE_LENGTH);
/** The page sends back what the scanner said about a scan. It is checked like a message that comes from the journal. */
const scanProblem = z
  .looseObject({ id: z.string().max(100) })
  .transform((sent) => loadMessage(sent.id, JSON.stringify(sent)));
const value = z.union([
  z.string().max(MAX_RULES_LENGTH),
  z.number(),
  z.boolean(),
  z.array(z.string().max(100)).max(20),
  // The job's own schema looks into parts and elements, and says what is wrong with them.
  z
    .array(z.record(z.string().max(20), z.union([z.string().max(MAX_CODE_LENGTH), z.number()])))
    .max(2 * MAX_PARTS),
  z.record(z.string().max(20), z.string().max(MAX_CODE_LENGTH)),
]);
const keys = z.partialRecord(z.enum(keyNames), value);
const list = z.union([
  z.object({ upload: transferId, name: z.string().max(255) }),
  z.literal('kept'),
  z.null(),
]);
const draft = z.object({ from: name.nullable(), keys, list });

function loadProblemOf({ settings }: JobFolder, job: string): Message | null {
  try {
    loadJob(settings, job);
    return null;
  } catch (error) {
    return problemOf(error);
  }
}

function checkUnsaved(job: Draft, context: Context): ReturnType<typeof checkDraft> {
  const folder = new JobFolder(context);
  return checkDraft(job, baseOf(folder, job, job.from ?? 'new', job.from === null), folder, context);
}

async function checked(job: Draft, context: Context): Promise<Checked> {
  const result = await checkUnsaved(job, context);
  return Array.isArray(result)
    ? { complaints: result, run: null }
    : { complaints: [], run: runOf(result.job), ...(result.notes.length > 0 && { notes: result.notes }) };
}

export const jobHandlers: Handlers<JobCalls> = {
  'jobs.form': { input: z.object({}), answer: () => ({ tabs: formTabs, fields: formFields }) },
  'jobs.list': {
    input: z.object({}),
    answer(_, context) {
      const folder = new JobFolder(context);
      return [
        ...[LINE_JOB, ...folder.active.keys()].map((job) => ({
          name: job,
          isRetired: false,
          problem: loadProblemOf(folder, job),
        })),
        ...[...folder.retired.keys()].map((job) => ({ name: job, isRetired: true, problem: null })),
      ];
    },
  },
  'jobs.open': {
    input: z.object({ name }),
    async answer(input, context) {
      const source = new JobFolder(context).source(input.name);
      const { 'list.file': file, ...rest } = source.keys;
      const found = await checked(
        { from: input.name, keys: rest, list: file === undefined ? null : 'kept' },
        context,
      );
      return {
        ...found,
        keys: rest,
        listName: file === undefined ? null : basename(String(file)),
        isInUse: selectedJob(context.places.dataDir) === input.name.normalize(),
        version: source.version,
      };
    },
  },
  'jobs.teach': {
    input: z.object({ scans: z.array(scan).max(MAX_SCANS) }),
    answer({ scans }, context) {
      const shared = keysWhere(new JobFolder(context).source(LINE_JOB).keys, isShared);
      return teach(scans, { ...shared, recheck: 'required' });
    },
  },
  'jobs.teachMarkers': {
    input: z.object({ keys, sample: scan, marker: scan.nullable(), quality: scan.nullable() }),
    answer: (input, { refuse }) =>
      withMarkers(input.keys, input.sample, input.marker, input.quality) ??
      refuse(message('jobs.notAMarker')),
  },
  'jobs.check': {
    input: z.object({ draft }),
    answer: (input, context) => checked(input.draft, context),
  },
  'jobs.previewList': {
    input: z.object({ upload: transferId, sheet: z.string().max(100).nullable() }),
    answer: async ({ upload, sheet }, context) => previewOf(await uploadedList(upload, context), sheet),
  },
  'jobs.try': {
    input: z.object({
      draft,
      scans: z
        .array(
          z.object({ text: scan, symbology: z.string().max(3).optional(), problem: scanProblem.optional() }),
        )
        .max(MAX_SCANS),
    }),
    answer: async (input, context) =>
      tryJob(orRefusal(await checkUnsaved(input.draft, context)).job, input.scans),
  },
  'jobs.save': {
    input: z.object({ name, draft, version: z.string().max(64).nullable() }),
    writes: true,
    answer: save,
  },
  'jobs.rename': { input: z.object({ name, to: name }), writes: true, answer: rename },
  'jobs.retire': { input: z.object({ name }), writes: true, answer: retire },
  'jobs.bringBack': { input: z.object({ name }), writes: true, answer: bringBack },
};
