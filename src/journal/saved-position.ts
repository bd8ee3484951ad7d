/**
 * The stored form of a position. It is part of the journal's format, and is checked field by field when it is
 * read: XState's own snapshots carry no version, and would tie stored data to the shape of the chart.
 */
import { z } from 'zod';
import type { Job } from '../../machines/job.ts';
import { fromSpans, spans } from '../../machines/places.ts';
import { type Reason, reasonKinds } from '../../machines/reasons.ts';
import type { Roll } from '../../machines/roll.ts';
import type { Track } from '../../machines/track.ts';
import { jobSchema } from '../config/job-schema.ts';
import type { Position } from '../controller/engine.ts';

const count = z.int().min(0);
const spanList = z.array(z.tuple([count, count]));

const track = z.object({
  read: spanList,
  good: count,
  next: count,
  reach: count,
  slack: count,
  strays: z.array(z.string()).readonly(),
  strayCount: count,
});

const roll = z.object({
  id: count,
  marker: z.string().nullable(),
  job: jobSchema,
  track,
  rival: track.nullable(),
  rivalAge: count,
  last: z.int(),
  duplicates: spanList,
  defects: count,
  overlong: z.boolean(),
  closed: z.boolean(),
  ended: z.boolean(),
});

const cause = z.object({
  reason: z.enum(Object.keys(reasonKinds) as Reason[]),
  scan: count.optional(),
  code: z.string().optional(),
  expected: z.string().optional(),
  range: z.tuple([z.string(), z.string()]).optional(),
  roll: count.optional(),
  detail: z.string().optional(),
});

const saved = z.object({
  phase: z.enum(['awaitingNewRoll', 'enumeratedRun', 'qcBlock']),
  scans: count,
  last: z.string().nullable(),
  lastRollId: count,
  roll: roll.nullable(),
  block: z
    .object({ next: count, slack: count, lastScan: count, announced: z.boolean(), broken: z.boolean() })
    .nullable(),
  unreadable: z.object({ lastScan: count, count }),
  causes: z.array(cause).readonly(),
  unlisted: count,
});

function saveRoll(source: Roll): z.output<typeof roll> {
  const size = source.job.count;
  const saveTrack = (one: Track): z.output<typeof track> => ({
    ...one,
    read: [...spans(one.read, size, true)],
  });
  return {
    ...source,
    track: saveTrack(source.track),
    rival: source.rival && saveTrack(source.rival),
    duplicates: [...spans(source.duplicates, size, true)],
  };
}

function loadRoll(source: z.output<typeof roll>): Roll {
  const size = source.job.count;
  const loadTrack = (one: z.output<typeof track>): Track => ({ ...one, read: fromSpans(one.read, size) });
  return {
    ...source,
    track: loadTrack(source.track),
    rival: source.rival && loadTrack(source.rival),
    duplicates: fromSpans(source.duplicates, size),
  };
}

export function savePosition({ phase, scans, last, context }: Position): string {
  const { lastRollId, block, unreadable, causes, unlisted } = context;
  const value: z.output<typeof saved> = {
    phase,
    scans,
    last,
    lastRollId,
    roll: context.roll && saveRoll(context.roll),
    block,
    unreadable,
    causes,
    unlisted,
  };
  return JSON.stringify(value);
}

/** `job` is for the next roll. Conditions are left behind: whether they still hold is found out afresh. */
export function loadPosition(text: string, job: Job): Position {
  const { phase, scans, last, ...context } = saved.parse(JSON.parse(text));
  if ((phase === 'enumeratedRun' && !context.roll) || (phase === 'qcBlock' && !context.block)) {
    throw new Error(`the phase ${phase} lacks its roll or block`);
  }
  return {
    phase,
    halted: true,
    scans,
    last,
    context: {
      ...context,
      job,
      roll: context.roll && loadRoll(context.roll),
      causes: context.causes.filter(
        ({ reason }) => reasonKinds[reason] !== 'condition' && reason !== 'startup',
      ),
      lasting: [],
    },
  };
}
