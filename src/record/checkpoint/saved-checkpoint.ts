/**
 * Converts a checkpoint to its stored form and back.
 *
 * It is stored in two parts. The first changes with every sticker, and is written with every batch to `head.position`.
 * The second, the memory, is much larger but changes seldom, so it is written to the `memory` table only when it has
 * changed.
 */

import type { z } from 'zod';
import { countIn, fromSpans, merge, spans } from '../../../machines/job/index-set.ts';
import type { CodeList, Job } from '../../../machines/job/job.ts';
import { storedJobOf } from '../../../machines/job/job.ts';
import { wholeJobOf } from '../../../machines/job/lanes.ts';
import { reasons } from '../../../machines/job/reasons.ts';
import { startingAt } from '../../../machines/job/rolls.ts';
import { lanesOf, leadOf, lineContextOf, sharedOf } from '../../../machines/lanes/line-context.ts';
import { type Context, initialContext, type Lane } from '../../../machines/roll/context.ts';
import type { Defect, Roll } from '../../../machines/roll/roll.ts';
import type { Sequence } from '../../../machines/roll/sequence.ts';
import type { Checkpoint } from '../../line/outcomes.ts';
import { withAcceptedDefects } from './accepted-defects.ts';
import {
  otherLanes,
  savedCheckpoint,
  savedMemory,
  type savedRoll,
  type savedRollMemory,
  type savedSequence,
} from './saved-forms.ts';
import { loadSavedJob } from './saved-job.ts';
import {
  loadBlock,
  loadCause,
  loadDefect,
  loadStretch,
  type SavedDefect,
  saveBlock,
  saveCause,
  saveDefect,
  saveStretch,
} from './stored-names.ts';

type SavedRoll = z.output<typeof savedRoll>;
type SavedRollMemory = z.output<typeof savedRollMemory>;
type SavedSequence = z.output<typeof savedSequence>;

const NONE: readonly Defect[] = [];

function saveRoll({
  source: _source,
  open: _open,
  closedDefects: _closedDefects,
  job: { first, count },
  hasKnownStart,
  sequence,
  alternative,
  alternativeAge,
  acceptedMissing,
  ...roll
}: Roll): SavedRoll {
  const saveSequence = ({ allowance, ...rest }: Sequence): SavedSequence => ({
    ...rest,
    slack: allowance,
    read: [...spans(rest.read, count, true)],
  });
  return {
    ...roll,
    first,
    count,
    isAnchored: hasKnownStart,
    track: saveSequence(sequence),
    rival: alternative && saveSequence(alternative),
    rivalAge: alternativeAge,
    earlierPass: roll.earlierPass && saveSequence(roll.earlierPass),
    excused: [...spans(acceptedMissing, count, true)],
    duplicates: [...spans(roll.duplicates, count, true)],
    removed: [...spans(roll.removed, count, true)],
    unknown: [...spans(roll.unknown, count, true)],
    lost: [...spans(roll.lost, count, true)],
    inStock: [...spans(roll.inStock, count, true)],
  };
}

function loadRoll(
  {
    first,
    count,
    job: index,
    isAnchored,
    track,
    rival: alternative,
    rivalAge,
    excused,
    settled,
    ...roll
  }: SavedRoll & SavedRollMemory,
  jobs: Job[],
  samples: Context['samples'],
  replacing: z.output<typeof savedCheckpoint>['replacing'],
): Roll {
  const source = jobs[index];
  if (source === undefined) throw new Error('a roll lacks its job');
  const job = startingAt(source, first, count);
  const removed = fromSpans(roll.removed, job.count);
  // Format 1 counted removed stickers as read.
  const loadSequence = ({ slack: allowance, ...rest }: SavedSequence): Sequence => {
    const read = merge(fromSpans(rest.read, job.count), removed, job.count, false);
    return { ...rest, allowance, read, good: countIn(read, job.count) };
  };
  const loadOpenDefect = (saved: SavedDefect): Defect => {
    const defect = loadDefect(saved);
    const author = replacing?.defect === defect.defect && replacing.author;
    return author ? { ...defect, repair: { how: 'replace', author, stickers: 1 } } : defect;
  };
  const sequence = loadSequence(track);
  return {
    ...roll,
    source,
    job,
    hasKnownStart: isAnchored,
    pendingBlocks: roll.pendingBlocks ?? samples.filter((sample) => sample.roll === roll.id).length,
    sequence,
    alternative: alternative && loadSequence(alternative),
    alternativeAge: rivalAge,
    earlierPass: roll.earlierPass && loadSequence(roll.earlierPass),
    open: roll.open.map(loadOpenDefect),
    closedDefects: settled.map(loadDefect),
    duplicates: fromSpans(roll.duplicates, job.count),
    acceptedMissing: fromSpans(
      excused ?? [
        ...spans(sequence.read, job.count, false, 0, Math.min(job.count, track.next + track.slack)),
      ],
      job.count,
    ),
    removed,
    unknown: fromSpans(roll.unknown, job.count),
    lost: fromSpans(roll.lost, job.count),
    inStock: fromSpans(roll.inStock, job.count),
  };
}

function checkpointForm({ phase, scans, last, context }: Checkpoint): z.output<typeof savedCheckpoint> {
  const {
    job,
    earlier,
    later,
    ledger,
    samples,
    acknowledged,
    lasting,
    causeCount,
    startId,
    webOrder,
    roll,
    block,
    isAtRest,
    ...rest
  } = context;
  return {
    phase,
    scans,
    last,
    ...rest,
    roll: roll && saveRoll(roll),
    block: block && saveBlock(block),
    isStanding: isAtRest,
    warning: rest.warning && saveCause(rest.warning),
    causes: rest.causes.map(saveCause),
    head: webOrder.head && saveStretch(webOrder.head),
  };
}

/**
 * Stores a line with lanes. The first lane has the same form as a line without lanes, and also holds what all lanes
 * share. The other lanes follow in its `lanes` key.
 */
function inLanes(line: Context, formOf: (lane: Lane) => object): string {
  const [first, ...others] = line.lanes ?? [];
  if (first === undefined) throw new Error('The line has no lanes.');
  const lanes = others.map(({ phase, context }) =>
    formOf({ phase, context: { ...context, causes: [], overrun: [] } }),
  );
  return JSON.stringify({ ...formOf({ ...first, context: { ...first.context, ...sharedOf(line) } }), lanes });
}

export function saveCheckpoint(checkpoint: Checkpoint): string {
  return checkpoint.context.lanes
    ? inLanes(checkpoint.context, (lane) => checkpointForm({ ...checkpoint, ...lane }))
    : JSON.stringify(checkpointForm(checkpoint));
}

/**
 * The parts of a context that go into the memory. Of the open roll, these are only the parts that a good sticker never
 * changes.
 */
function memoryOf({ job, roll, earlier, later, samples, acknowledged, webOrder }: Context) {
  const { past, ahead } = webOrder;
  const { source, open = NONE, closedDefects = NONE } = roll ?? {};
  return { job, source, open, closedDefects, earlier, later, samples, acknowledged, past, ahead };
}

/**
 * A context is never changed in place. So if each of these parts is the same object as before, the memory need not be
 * saved again.
 */
export function memoryParts(context: Context): unknown[] {
  const lanes = lanesOf(context);
  return [lanes.length, ...lanes.flatMap((lane) => Object.values(memoryOf(lane)))];
}

function memoryForm(context: Context): z.output<typeof savedMemory> {
  const { job, source, open, closedDefects, earlier, later, past, ahead, ...rest } = memoryOf(context);
  const jobs = [job];
  const rollMemoryOf = (roll: Pick<Roll, 'source' | 'open' | 'closedDefects'>): SavedRollMemory => ({
    job: jobs.includes(roll.source) ? jobs.indexOf(roll.source) : jobs.push(roll.source) - 1,
    open: roll.open.map(saveDefect),
    settled: roll.closedDefects.map(saveDefect),
  });
  return {
    roll: source ? rollMemoryOf({ source, open, closedDefects }) : null,
    earlier: earlier.map((roll) => ({ ...saveRoll(roll), ...rollMemoryOf(roll) })),
    later: later.map((roll) => ({ ...saveRoll(roll), ...rollMemoryOf(roll) })),
    jobs: jobs.map(storedJobOf),
    ...rest,
    past: past.map(saveStretch),
    ahead: ahead.map(saveStretch),
  };
}

export function saveMemory(context: Context): string {
  return context.lanes
    ? inLanes(context, (lane) => memoryForm(lane.context))
    : JSON.stringify(memoryForm(context));
}

/** A stored checkpoint that has been parsed. It can be loaded once the caller has read the lists that it names. */
export interface Saved {
  /** The name of the job for the next roll. */
  job: string;
  /** The digests of the lists that its jobs use. A list is needed if the open roll or a later one uses it. */
  lists: { digest: string; isNeeded: boolean }[];
  /** An earlier roll whose list is not given is left out, so the web cannot be wound back into it. */
  load(lists: Map<string, CodeList>): Checkpoint;
}

/**
 * Parses one lane. Conditions, such as a lost scanner, are dropped, because the controller finds out anew whether they
 * still hold.
 */
function parseLane(checkpointJson: unknown, memoryJson: unknown): Saved {
  const {
    phase,
    scans,
    last,
    head: savedHead,
    block,
    isStanding: isAtRest,
    ...rest
  } = savedCheckpoint.parse(checkpointJson);
  const memory = savedMemory.parse(memoryJson);
  if (
    (phase === 'enumeratedRun' && !rest.roll) ||
    (phase === 'qcBlock' && !block) ||
    !rest.roll !== !memory.roll
  ) {
    throw new Error(`the phase ${phase} lacks its roll or block`);
  }
  function load(lists: Map<string, CodeList>): Checkpoint {
    const jobs = memory.jobs.map((job) => loadSavedJob(job, lists));
    const hasList = (index: number): boolean =>
      !memory.jobs[index]?.codes || jobs[index]?.codes !== undefined;
    const [past, ahead] = [memory.past.map(loadStretch), memory.ahead.map(loadStretch)];
    const head = savedHead && loadStretch(savedHead);
    const web = [...past, ...(head ? [head] : []), ...ahead];
    const rollOf = (saved: SavedRoll & SavedRollMemory): Roll => {
      const roll = loadRoll(saved, jobs, memory.samples, rest.replacing);
      const isFormat1 = saved.excused === undefined;
      return isFormat1 ? withAcceptedDefects(roll, web) : roll;
    };
    const { isWound = memory.ahead.length > 0, isLocating = isWound && !isAtRest } = rest.winding;
    const context: Context = {
      ...initialContext(jobs[0] as Job),
      ...rest,
      block: block && loadBlock(block),
      isAtRest,
      winding: { ...rest.winding, isWound, isLocating },
      replacing: rest.replacing && { defect: rest.replacing.defect, shown: rest.replacing.shown },
      acknowledged: memory.acknowledged ?? memory.earlier.map(({ id, defects }) => ({ roll: id, defects })),
      roll: rest.roll && memory.roll && rollOf({ ...rest.roll, ...memory.roll }),
      earlier: memory.earlier.filter(({ job }) => hasList(job)).map(rollOf),
      later: memory.later.map(rollOf),
      samples: memory.samples,
      webOrder: { past, head, ahead },
      warning: rest.warning && loadCause(rest.warning),
      causes: rest.causes
        .filter(({ reason }) => reasons[reason].kind !== 'condition' && reason !== 'startup')
        .map(loadCause),
    };
    return { phase, halted: true, scans, last, context };
  }
  const lists = memory.jobs.flatMap(({ codes }, index) =>
    codes
      ? [{ digest: codes, isNeeded: [memory.roll, ...memory.later].some((roll) => roll?.job === index) }]
      : [],
  );
  return { job: memory.jobs[0]?.name ?? '', lists, load };
}

export function parseSaved(checkpointText: string, memoryText: string): Saved {
  const [checkpoint, memory] = [JSON.parse(checkpointText), JSON.parse(memoryText)];
  const first = parseLane(checkpoint, memory);
  const memories = otherLanes.parse(memory).lanes;
  const others = otherLanes.parse(checkpoint).lanes.map((lane, index) => parseLane(lane, memories[index]));
  if (others.length === 0) return first;
  function load(lists: Map<string, CodeList>): Checkpoint {
    const line = first.load(lists);
    const lanes = [line, ...others.map((lane) => lane.load(lists))].map(({ phase, context }) => ({
      phase,
      context,
    }));
    const context = lineContextOf(wholeJobOf(line.context.job), lanes, line.context);
    return { ...line, phase: leadOf(lanes, context).phase, context };
  }
  return { job: first.job, lists: [first, ...others].flatMap(({ lists }) => lists), load };
}
