import { z } from 'zod';
import type { Job } from '../../machines/job.ts';

export const MAX_COUNT = 10_000_000;

function prefix(fallback: string): z.ZodDefault<z.ZodString> {
  return z
    .string()
    .regex(/^[!-\\^-~]{0,16}$/, 'must be at most 16 ASCII letters, digits or signs, without spaces or "]".')
    .toUpperCase()
    .default(fallback);
}

const shape = z.strictObject({
  prefixes: z
    .strictObject({
      newRoll: prefix('XX'),
      enumerated: prefix('NN'),
      quality: prefix('QC'),
      endRoll: prefix('EE'),
    })
    .prefault({}),
  digits: z.int().min(1).max(15).default(4),
  first: z.int().min(0).default(1),
  count: z.int().min(1).max(MAX_COUNT).default(9999),
  step: z
    .int()
    .refine((step) => step !== 0, 'cannot be 0. Use 1 to count up, or -1 to count down.')
    .default(1),
  quality: z
    .strictObject({
      size: z.int().min(1).max(1000).default(10),
      stopAt: z.enum(['first', 'last']).default('first'),
    })
    .prefault({}),
});

export const jobSchema: z.ZodType<Job, z.input<typeof shape>> = shape.superRefine(
  (job, context) => {
    const complain = (path: string[], message: string): void =>
      context.addIssue({ code: 'custom', path, message });
    const largest = 10 ** job.digits - 1;
    const last = job.first + (job.count - 1) * job.step;
    if (job.first > largest) {
      complain(['first'], `${job.first} does not fit in ${job.digits} digits. Lower it, or raise digits.`);
    } else if (last < 0) {
      complain(
        ['count'],
        `${job.count} stickers counting down from ${job.first} end below 0. Raise first, or lower count.`,
      );
    } else if (last > largest) {
      complain(
        ['count'],
        `${job.count} stickers end at ${last}, which does not fit in ${job.digits} digits. Lower count, or raise digits.`,
      );
    }
    if (job.quality.size > largest) {
      complain(
        ['quality', 'size'],
        `${job.quality.size} does not fit in ${job.digits} digits. Lower it, or raise digits.`,
      );
    }
    const owners = new Map<string, string>();
    for (const [kind, text] of Object.entries(job.prefixes)) {
      const owner = owners.get(text);
      if (owner)
        complain(['prefixes', kind], `"${text}" is already the ${owner} prefix. Give each kind its own.`);
      owners.set(text, kind);
    }
  },
  { when: ({ issues }) => issues.length === 0 },
);

export const defaultJob: Job = jobSchema.parse({});
