/**
 * The schemas of the lines in an incident file that say what the line knew before the first scan: its lists, its job
 * and its state.
 */

import * as z from 'zod';
import { MAX_LANES } from '../../../machines/job/constants.ts';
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

/**
 * For a job whose numbers continue. `starts` holds the numbers that the roll may begin with, and `used` the first and
 * last number of each range that is on earlier rolls.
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
  ...numbering.shape,
  /** If the job has lanes, this holds `starts` and `used` for each lane instead. */
  lanes: z.array(numbering).max(MAX_LANES).optional(),
});

export type ListPart = z.output<typeof listPart>;
export type CarriedJob = z.output<typeof carriedJob>;
export type Beginning = z.output<typeof beginning>;
