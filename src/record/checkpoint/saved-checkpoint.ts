/**
 * Converts a checkpoint to its stored form and back.
 *
 * It is stored in two parts. The first changes with every sticker, and is written with every batch to `head.position`.
 * The second, the memory, is much larger but changes seldom, so it is written to the `memory` table only when it has
 * changed.
 */

import type { z } from 'zod';
import type { CodeList, Job } from '../../../machines/job/job.ts';
import { storedJobOf } from '../../../machines/job/job.ts';
import { wholeJobOf } from '../../../machines/job/lanes.ts';
import { reasons } from '../../../machines/job/reasons.ts';
import { lanesOf, leadOf, lineContextOf, sharedOf } from '../../../machines/lanes/line-context.ts';
import { type Context, initialContext, type Lane } from '../../../machines/roll/context.ts';
import type { Roll } from '../../../machines/roll/roll.ts';
import type { Checkpoint } from '../../line/outcomes.ts';
import { withOlderParts } from './older-rolls.ts';
import { otherLanes, savedCheckpoint, savedMemory } from './saved-forms.ts';
import { loadSavedJob } from './saved-job.ts';
import type { SavedRollMemory } from './saved-roll.ts';
import { loadRoll, saveRoll, saveRollMemory } from './saved-roll.ts';
import { loadBlock, loadCause, loadStretch, saveBlock, saveCause, saveStretch } from './stored-names.ts';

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
    formOf({ phase, context: { ...context, causes: [], overrun: [], undoable: [] } }),
  );
  return JSON.stringify({ ...formOf({ ...first, context: { ...first.context, ...sharedOf(line) } }), lanes });
}

export function saveCheckpoint(checkpoint: Checkpoint): string {
  return checkpoint.context.lanes
    ? inLanes(checkpoint.context, (lane) => checkpointForm({ ...checkpoint, ...lane }))
    : JSON.stringify(checkpointForm(checkpoint));
}

/** The parts of a context that go into the memory. Of the open roll, these are the parts that seldom change. */
function memoryOf({ job, roll, earlier, later, samples, acknowledged, webOrder }: Context): unknown[] {
  const ofRoll = [roll?.source, roll?.open, roll?.closedDefects, roll?.claims, roll?.forgotten];
  return [job, ...ofRoll, earlier, later, samples, acknowledged, webOrder.past, webOrder.ahead];
}

/**
 * A context is never changed in place. So if each of these parts is the same object as before, the memory need not be
 * saved again.
 */
export function memoryParts(context: Context): unknown[] {
  const lanes = lanesOf(context);
  return [lanes.length, ...lanes.flatMap(memoryOf)];
}

function memoryForm(context: Context): z.output<typeof savedMemory> {
  const { job, roll, earlier, later, samples, acknowledged, webOrder } = context;
  const jobs = [job];
  const rollMemoryOf = (one: Roll): SavedRollMemory =>
    saveRollMemory(one, jobs.includes(one.source) ? jobs.indexOf(one.source) : jobs.push(one.source) - 1);
  return {
    roll: roll && rollMemoryOf(roll),
    earlier: earlier.map((roll) => ({ ...saveRoll(roll), ...rollMemoryOf(roll) })),
    later: later.map((roll) => ({ ...saveRoll(roll), ...rollMemoryOf(roll) })),
    jobs: jobs.map(storedJobOf),
    samples,
    acknowledged,
    past: webOrder.past.map(saveStretch),
    ahead: webOrder.ahead.map(saveStretch),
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
    const stored = [
      ...memory.earlier.filter(({ job }) => hasList(job)),
      ...(rest.roll && memory.roll ? [{ ...rest.roll, ...memory.roll }] : []),
      ...memory.later,
    ];
    const webOrder = {
      past: memory.past.map(loadStretch),
      head: savedHead && loadStretch(savedHead),
      ahead: memory.ahead.map(loadStretch),
    };
    const { rolls, ...web } = withOlderParts(
      stored.map((saved) => [loadRoll(saved, jobs, memory.samples), saved]),
      webOrder,
      rest.replacing,
    );
    const later = rolls.splice(rolls.length - memory.later.length);
    const roll = rest.roll && (rolls.pop() ?? null);
    const { isWound = memory.ahead.length > 0, isLocating = isWound && !isAtRest } = rest.winding;
    const context: Context = {
      ...initialContext(jobs[0] as Job),
      ...rest,
      block: block && loadBlock(block),
      isAtRest,
      winding: { ...rest.winding, isWound, isLocating },
      replacing: rest.replacing && { defect: rest.replacing.defect, shown: rest.replacing.shown },
      acknowledged: memory.acknowledged ?? memory.earlier.map(({ id, defects }) => ({ roll: id, defects })),
      roll,
      earlier: rolls,
      later,
      samples: memory.samples,
      webOrder: web,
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
