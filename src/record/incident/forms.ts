/**
 * The schemas of the lines in an incident file that say what the line knew before the first scan: its lists, its job,
 * its ledger and its state.
 */

import * as z from 'zod';
import { MAX_LANES } from '../../../machines/job/constants.ts';
import { holdNames, type RollSummary } from '../../../machines/ledger/verdict.ts';
import { MAX_ROWS } from '../../settings/jobs/code-list.ts';
import { savedJob } from '../checkpoint/saved-job.ts';

const count = z.int().min(0);
const row = z.int().min(1).max(MAX_ROWS);
const MAX_WIDTH = 200;

/** Consecutive rows of the list that has this digest, beginning with row number `row`. */
export const listPart = z.strictObject({
  digest: z.string().max(64),
  size: row,
  row,
  codes: z.array(z.string().min(1)),
});

export const carriedJob = savedJob.refine(
  ({ step, count, digits, markerDigits }) =>
    step !== 0 && count > 0 && Math.max(digits, markerDigits) <= MAX_WIDTH,
  `needs a step other than 0, a count above 0, and at most ${MAX_WIDTH} digits.`,
);

const ranges = z.array(z.tuple([z.string(), z.string()]).readonly());
const texts = z.array(z.string());

/** A field that is left out has the value that it has for a roll that passed without a defect. */
const verdict = z
  .strictObject({
    uid: z.string(),
    lane: count,
    marker: z.string().nullable(),
    job: z.string(),
    order: z.string(),
    customer: z.string(),
    status: z.enum(['pass', 'fail', 'open', 'reworked', 'scrapped']),
    holds: z.array(z.enum(holdNames)).readonly(),
    isTakenOff: z.literal(true),
    awaitingQuality: z.boolean(),
    count,
    good: count,
    firstCode: z.string().nullable(),
    lastCode: z.string().nullable(),
    unread: count,
    defects: count,
    openDefects: count,
    sharedDefects: count,
    missingCount: count,
    missing: ranges,
    removedCount: count,
    removed: ranges,
    unknownCount: count,
    unknown: ranges,
    replaced: count,
    splices: count,
    duplicates: texts,
    strayCount: count,
    strays: texts,
  } satisfies Record<Exclude<keyof RollSummary, 'id'>, z.ZodType>)
  .partial();

export const entrySets = ['on', 'unknown', 'removed', 'missing'] as const;
const indexes = z.array(z.tuple([count, count])).optional();

/**
 * An entry of the ledger, with its sets as spans of indexes. An entry with many spans takes several lines, and each
 * further one adds its spans to those of the first.
 */
export const carriedEntry = z.strictObject({
  id: z.int(),
  /** These two are left out if they are those of the job in the `begin` line. */
  series: z.string().optional(),
  format: z.string().optional(),
  /** The first number of the job or order that made the roll. */
  origin: count,
  start: z.int(),
  step: z.int().refine((step) => step !== 0, 'must not be 0.'),
  count: z.int().min(1),
  on: indexes,
  unknown: indexes,
  removed: indexes,
  missing: indexes,
  extras: z.array(z.int()).optional(),
  verdict,
});

/** What a line starts with, in a `begin` or a `restart` line. */
export const startFacts = {
  /** The part of a uid before its hyphen, for the rolls that open from here on. */
  start: z
    .string()
    .regex(/^\w{1,32}$/, 'must be up to 32 letters and digits.')
    .optional(),
  /** A backup has been restored, and no sticker has yet shown how far the line had come. */
  restored: z.literal(true, 'must be true.').optional(),
};

/**
 * Files from versions without a ledger have these in place of `entry` lines. `starts` holds the numbers that the roll
 * may begin with, and `used` the first and last number of each range that is on earlier rolls.
 */
const numbering = z.strictObject({
  starts: z.array(z.int()).max(3).default([]),
  used: z.array(z.tuple([count, count])).default([]),
});

export const beginning = z.strictObject({
  job: z.string().max(64),
  /**
   * The last ids that had been given out, so that scans, rolls, defects and QC blocks get the same ids as they had on
   * the line.
   */
  scan: count.default(0),
  roll: count.default(0),
  defect: count.default(0),
  block: count.default(0),
  /** How many stickers of waste have passed since the last roll. */
  waste: count.default(0),
  /** The order that was running. The `job` line holds the job without it. */
  order: savedJob.shape.order,
  ...startFacts,
  ...numbering.shape,
  /** If the job has lanes, this holds `starts` and `used` for each lane instead. */
  lanes: z.array(numbering).max(MAX_LANES).optional(),
});

export type ListPart = z.output<typeof listPart>;
export type CarriedJob = z.output<typeof carriedJob>;
export type Beginning = z.output<typeof beginning>;
export type CarriedEntry = z.output<typeof carriedEntry>;
export type StartFacts = Pick<Beginning, keyof typeof startFacts>;
