/** Converts a roll to its stored form and back. */

import type { z } from 'zod';
import type { IndexSet, Span } from '../../../machines/job/index-set.ts';
import { fromSpans, spans } from '../../../machines/job/index-set.ts';
import type { Job } from '../../../machines/job/job.ts';
import { startingAt } from '../../../machines/job/rolls.ts';
import { totalsOf } from '../../../machines/roll/claims.ts';
import type { Context } from '../../../machines/roll/context.ts';
import type { Roll } from '../../../machines/roll/roll.ts';
import type { Sequence } from '../../../machines/roll/sequence.ts';
import type { Tally } from '../../../machines/roll/tally.ts';
import { emptyTally } from '../../../machines/roll/tally.ts';
import type { savedRoll, savedRollMemory, savedSequence, savedTally } from './saved-forms.ts';
import { loadDefect, saveDefect } from './stored-names.ts';

type SavedRoll = z.output<typeof savedRoll>;
export type SavedRollMemory = z.output<typeof savedRollMemory>;
export type WholeSavedRoll = SavedRoll & SavedRollMemory;
type SavedSequence = z.output<typeof savedSequence>;
type SavedTally = z.output<typeof savedTally>;

const spansOf = (set: IndexSet, count: number): Span[] => [...spans(set, count, true)];

function saveSequence(sequence: Sequence, count: number): SavedSequence {
  const { read, good, next, reach, allowance, strays, strayCount } = sequence;
  return { read: spansOf(read, count), good, next, reach, slack: allowance, strays, strayCount };
}

function loadSequence({ slack: allowance, read, ...rest }: SavedSequence, count: number): Sequence {
  return { ...rest, allowance, read: fromSpans(read, count) };
}

function saveTally(tally: Tally, count: number): SavedTally {
  const { alternative, alternativeAge, last, duplicates, repeats, foreign } = tally;
  return {
    track: saveSequence(tally, count),
    rival: alternative && saveSequence(alternative, count),
    rivalAge: alternativeAge,
    last,
    duplicates: spansOf(duplicates, count),
    repeats,
    foreign,
  };
}

function loadTally(saved: SavedTally, count: number): Tally {
  const { track, rival, rivalAge, last, duplicates, repeats, foreign } = saved;
  return {
    ...loadSequence(track, count),
    alternative: rival && loadSequence(rival, count),
    alternativeAge: rivalAge,
    last,
    duplicates: fromSpans(duplicates, count),
    repeats,
    foreign,
  };
}

/** The fields that are stored as they are. */
function plainFieldsOf(roll: Roll | SavedRoll) {
  const { id, uid, marker, isOtherReel, follows, defects, resolved, sharedDefects } = roll;
  const { scrapped, isTakenOff, raised, closed, ended } = roll;
  return {
    id,
    uid,
    marker,
    isOtherReel,
    follows,
    defects,
    resolved,
    sharedDefects,
    scrapped,
    isTakenOff,
    raised,
    closed,
    ended,
  };
}

export function saveRoll(roll: Roll): SavedRoll {
  const { first, count } = roll.job;
  return {
    ...plainFieldsOf(roll),
    ...saveTally(roll.tally, count),
    first,
    count,
    isAnchored: roll.hasKnownStart,
    pendingBlocks: roll.pendingBlocks,
    earlierPass: roll.earlierPass && saveSequence(roll.earlierPass, count),
    excused: spansOf(roll.acceptedMissing, count),
    unknown: spansOf(roll.unknown, count),
    lost: spansOf(roll.lost, count),
    inStock: spansOf(roll.inStock, count),
  };
}

/** `job` is the index of the roll's job among those that are stored with it. */
export function saveRollMemory(roll: Roll, job: number): SavedRollMemory {
  return {
    job,
    open: roll.open.map(saveDefect),
    settled: roll.closedDefects.map(saveDefect),
    claims: roll.claims,
    forgotten: saveTally(roll.forgotten, roll.job.count),
  };
}

/** For a roll of an older checkpoint, `older-rolls.ts` must then supply what that has not stored. */
export function loadRoll(saved: WholeSavedRoll, jobs: readonly Job[], samples: Context['samples']): Roll {
  const source = jobs[saved.job];
  if (source === undefined) throw new Error('a roll lacks its job');
  const job = startingAt(source, saved.first, saved.count);
  const setOf = (list: Span[]): IndexSet => fromSpans(list, job.count);
  const { claims = [], forgotten, earlierPass } = saved;
  return {
    ...plainFieldsOf(saved),
    source,
    job,
    hasKnownStart: saved.isAnchored,
    claims,
    ...totalsOf(claims, job.count),
    forgotten: forgotten ? loadTally(forgotten, job.count) : emptyTally,
    tally: loadTally(saved, job.count),
    earlierPass: earlierPass && loadSequence(earlierPass, job.count),
    open: saved.open.map(loadDefect),
    closedDefects: saved.settled.map(loadDefect),
    pendingBlocks: saved.pendingBlocks ?? samples.filter(({ roll }) => roll === saved.id).length,
    acceptedMissing: setOf(saved.excused ?? []),
    unknown: setOf(saved.unknown),
    lost: setOf(saved.lost),
    inStock: setOf(saved.inStock),
  };
}
