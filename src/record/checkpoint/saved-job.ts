/** The stored form of a job. It is part of the journal's format. */

import * as z from 'zod';
import type { CodeList, Job } from '../../../machines/job/job.ts';
import { MAX_LANES } from '../../../machines/job/lanes.ts';
import { reasonNames } from '../../../machines/job/reasons.ts';
import { compileRules } from '../../../machines/job/site-rules.ts';
import { rulesSchema } from '../../settings/rules-schema.ts';

const count = z.int().min(0);
const reason = z.enum(reasonNames);

export const savedJob = z.object({
  name: z.string(),
  /** A job that was stored without it is in capitals, and so is the copy of its list. */
  case: z.enum(['exact', 'any']).default('any'),
  prefixes: z.object({
    newRoll: z.string(),
    enumerated: z.string(),
    quality: z.string(),
    endRoll: z.string(),
  }),
  digits: count,
  markerDigits: count,
  alphabet: z.string().min(2),
  suffix: z.string(),
  checkDigit: z.enum(['none', 'gs1', 'luhn', 'mod43']),
  padded: z.boolean().default(true),
  gs1: z.object({ gtin: z.string().optional() }).optional(),
  /** The digest of its list, which names the copy in `dataDir`. */
  codes: z
    .string()
    .regex(/^[0-9a-f]{64}$/)
    .optional(),
  first: count,
  count,
  step: z.int(),
  wrapTo: count.optional(),
  copies: z.int().min(1).default(1),
  total: count.optional(),
  order: z
    .object({
      name: z.string(),
      customer: z.string().optional(),
      first: count,
      total: count,
      count: count.optional(),
      ownCount: count.optional(),
      afterRoll: count.optional(),
    })
    .optional(),
  record: z.object({ separator: z.string(), code: count, grade: count.optional() }).optional(),
  lanes: z
    .object({ count: z.int().min(2).max(MAX_LANES), offset: z.int(), separator: z.string().min(1) })
    .optional(),
  lane: z.int().min(1).max(MAX_LANES).optional(),
  continues: z.boolean(),
  markers: z.enum(['forward', 'reversed', 'none']),
  endMarker: z.enum(['optional', 'required']),
  recheck: z.enum(['optional', 'required']).default('optional'),
  stopAtEnd: z.boolean(),
  leadIn: count,
  noRead: z.array(z.string()),
  grade: z
    .object({ scale: z.enum(['A-F', '0-4', '0-100']), separator: z.string(), min: z.number().optional() })
    .optional(),
  quality: z.object({ size: count, stopAt: z.enum(['first', 'last']), inRun: z.boolean() }),
  faults: z.partialRecord(reason, z.enum(['stop', 'warn', 'mark'])),
  maxMarked: count.optional(),
  rules: rulesSchema,
});

export function saveJob({ codes, ...job }: Job): z.output<typeof savedJob> {
  return { ...job, ...(codes && { codes: codes.digest }) };
}

export function loadSavedJob(
  { codes, ...job }: z.output<typeof savedJob>,
  lists: Map<string, CodeList>,
): Job {
  compileRules(job.rules);
  return { ...job, ...(codes && { codes: lists.get(codes) }) };
}
