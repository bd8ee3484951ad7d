/** The lines of an incident file that say what the line knew before its first scan. */

import * as z from 'zod';
import { MAX_LANES } from '../../../machines/job/lanes.ts';
import { MAX_ROWS } from '../../settings/jobs/code-list.ts';
import { savedJob } from '../checkpoint/saved-job.ts';

const count = z.int().min(0);
const row = z.int().min(1).max(MAX_ROWS);
const MAX_WIDTH = 200;

/** Successive rows of the list that has this digest. */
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

/** Where numbering continues: where the roll may begin, and the first and the last number of runs on earlier rolls. */
const numbering = z.strictObject({
  starts: z.array(z.int()).max(3).default([]),
  used: z.array(z.tuple([count, count])).default([]),
});

export const beginning = z.strictObject({
  job: z.string().max(64),
  /** The last ids given out, so that actions and faults name what they named on the line. */
  scan: count.default(0),
  roll: count.default(0),
  defect: count.default(0),
  block: count.default(0),
  /** Stickers passed over since the last roll. */
  waste: count.default(0),
  /** The order that was under way. The job's line is without it. */
  order: savedJob.shape.order,
  ...numbering.shape,
  /** In place of those two, for each lane. */
  lanes: z.array(numbering).max(MAX_LANES).optional(),
});

export type ListPart = z.output<typeof listPart>;
export type CarriedJob = z.output<typeof carriedJob>;
export type Beginning = z.output<typeof beginning>;
