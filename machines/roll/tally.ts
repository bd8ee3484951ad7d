/**
 * What the stickers of a roll add up to. A tally is never edited. It is only ever the result of counting stickers in their
 * order on the web, so after a repair or a winding back they are simply counted again (see `seen.ts`).
 */

import { codeAt, formatCode } from '../job/codes.ts';
import { fill, has, type IndexSet, seek } from '../job/index-set.ts';
import { indexInRoll, type Job } from '../job/job.ts';
import type { Sequence } from './sequence.ts';
import {
  advance,
  countSpan,
  damage,
  emptySequence,
  fillHole,
  fits,
  hasRead,
  isHole,
  MAX_DISPLACED,
  MAX_LISTED_STRAYS,
  sequenceOf,
  turnBack,
  without,
  withStray,
} from './sequence.ts';
import type { Stretch } from './web-order.ts';
import { isExtra, slice } from './web-order.ts';

/**
 * A number out of sequence has two explanations. If 7 comes after 3, either 4 to 6 are missing, or 7 is a stray and 4
 * will follow. The line stops either way, and only the following stickers tell which is true. Until they do, the tally
 * is the likelier explanation, and keeps the other as its `alternative`.
 */
export interface Tally extends Sequence {
  alternative: Sequence | null;
  /** How many stickers have been counted since `alternative` arose. */
  alternativeAge: number;
  /** The index that was counted last, or -1. */
  last: number;
  /** The indexes that have come more than once. */
  duplicates: IndexSet;
  /** The codes that an earlier roll has too. */
  repeats: readonly string[];
  /** The number that was read last of those that are not this roll's. */
  foreign: number | null;
}

export const emptyTally: Tally = {
  ...emptySequence,
  alternative: null,
  alternativeAge: 0,
  last: -1,
  duplicates: false,
  repeats: [],
  foreign: null,
};

/** What should be on a roll: the job's numbers, without those that people have removed. */
export interface Plan {
  job: Job;
  removed: IndexSet;
  /** If nothing shows where the roll begins, no number is missing before its first sticker. */
  hasKnownStart: boolean;
}

/** Counts stickers that lie after those that the tally has counted. */
export function countStretch(plan: Plan, tally: Tally, stretch: Stretch): Tally {
  if (stretch.takenOff) return countTakenOff(plan, tally, { ...stretch, length: stretch.takenOff.length });
  // The web may have been repaired between two forward passes, so the later cannot decide what the earlier left in doubt.
  if (stretch.judgedAs === 'passStart') return { ...tally, alternative: null };
  let counted = tally;
  for (let offset = 0; offset < stretch.length; ) {
    const rest = slice(stretch, offset, stretch.length);
    const run = countRun(plan, counted, rest);
    offset += run ? run.length : 1;
    counted = pastRemoved(plan, run ? run.tally : countSticker(plan, counted, rest));
  }
  return counted;
}

/** Counts the first sticker of a stretch. The first condition that holds decides. */
function countSticker(plan: Plan, tally: Tally, stretch: Stretch): Tally {
  const { job, removed } = plan;
  const { kind, number, judgedAs } = stretch;
  // A wrong sticker may have been printed instead of the one that was due, so the next number may be one further on.
  if (judgedAs === 'unreadable') return onBoth(tally, (one) => ({ ...one, allowance: one.allowance + 1 }));
  if (judgedAs === 'stray') return withStrays(job, tally, slice(stretch, 0, 1));
  if (judgedAs === 'apart' || kind !== 'enumerated') return tally;
  if (judgedAs === 'repeat') return { ...allowOneUnread(listed(job, tally, stretch)), foreign: number };
  if (judgedAs === 'duplicate') return allowOneUnread(listed(job, tally, stretch));

  const index = indexInRoll(job, number);
  if (index < 0) return { ...withStrays(job, tally, slice(stretch, 0, 1)), foreign: number };
  if (has(removed, job.count, index)) return withStrays(job, tally, slice(stretch, 0, 1));
  if (judgedAs === 'incomplete') return passOver(job, tally, index, Math.min(index + 1, job.count - 1));
  return countIndex(plan, tally, index);
}

/** Counts a sticker that has one of the roll's numbers. */
export function countIndex({ job, hasKnownStart }: Plan, tally: Tally, index: number): Tally {
  const main = sequenceOf(tally);
  const { alternative } = tally;
  const isFirst = !hasKnownStart && tally.reach === 0;
  if (isFirst || fits(job, main, index)) return countInBoth(job, tally, main, alternative, index);
  if (alternative && fitsAlternative(job, tally, index))
    return countInBoth(job, tally, alternative, main, index);
  if (hasRead(job, main, index)) return allowOneUnread(withDuplicate(job, tally, index));
  const both =
    index > main.next
      ? { ...advance(job, main, index), alternative: withStray(main, codeAt(job, index)) }
      : likelierFirst(fillHole(job, main, index), turnBack(job, main, index));
  return { ...tally, ...both, alternativeAge: 0, last: index };
}

export function fitsAlternative(job: Job, { alternative, last }: Tally, index: number): boolean {
  // The same number twice in a row is a duplicate, whichever sequence is true.
  return alternative !== null && index !== last && fits(job, alternative, index);
}

/** Counts an index that continues one of the two sequences. The other one survives if it lacks that index. */
function countInBoth(
  job: Job,
  tally: Tally,
  fitting: Sequence,
  other: Sequence | null,
  index: number,
): Tally {
  const advanced = advance(job, fitting, index);
  if (other === null || tally.alternativeAge >= MAX_DISPLACED || !isHole(job, other, index))
    return { ...tally, ...advanced, alternative: null, last: index };
  const both = likelierFirst(advanced, fillHole(job, other, index));
  return { ...tally, ...both, alternativeAge: tally.alternativeAge + 1, last: index };
}

function likelierFirst(first: Sequence, second: Sequence): Sequence & { alternative: Sequence } {
  return damage(first) <= damage(second)
    ? { ...first, alternative: second }
    : { ...second, alternative: first };
}

/**
 * Counts many stickers of a stretch at once, with the same result as one by one. That is possible for numbers that are
 * simply due, and for numbers past the end of the roll. Returns null for any others.
 */
function countRun(
  { job, removed }: Plan,
  tally: Tally,
  stretch: Stretch,
): { tally: Tally; length: number } | null {
  const { kind, number, judgedAs, step } = stretch;
  if (kind !== 'enumerated' || judgedAs !== 'sound') return null;
  const [index, lastNumber] = [indexInRoll(job, number), number + (stretch.length - 1) * step];
  if (index < 0 && indexInRoll(job, lastNumber) < 0)
    return { tally: { ...withStrays(job, tally, stretch), foreign: lastNumber }, length: stretch.length };
  if (index !== tally.next || tally.alternative !== null) return null;
  const [read, gone] = [seek(tally.read, job.count, index, true), seek(removed, job.count, index, true)];
  const end = Math.min(index + stretch.length, read, gone);
  if (end === index) return null;
  return { tally: { ...tally, ...countSpan(job, tally, index, end), last: end - 1 }, length: end - index };
}

/**
 * Stickers that somebody has taken off count no more. A wrong one stays on the roll's lists until a forward pass has shown
 * that it is gone. If a good one was cut out and its number removed, it still shows how far the run had come.
 */
function countTakenOff(plan: Plan, tally: Tally, stretch: Stretch): Tally {
  const { job, removed, hasKnownStart } = plan;
  if (stretch.takenOff?.isStray) return withStrays(job, tally, stretch, 0);
  if (isExtra(stretch)) return listed(job, tally, stretch);
  if (!hasKnownStart && tally.good === 0) return tally;
  const last = indexInRoll(job, stretch.number) + stretch.length - 1;
  const isRemoved = stretch.kind === 'enumerated' && last >= tally.next && has(removed, job.count, last);
  return isRemoved ? pastRemoved(plan, passOver(job, tally, last, last + 1)) : tally;
}

/** Moves the run on to `next`, without counting the sticker that has shown where it is. */
function passOver(job: Job, tally: Tally, index: number, next: number): Tally {
  const moved = { next: seek(tally.read, job.count, next, false), reach: Math.max(tally.reach, next) };
  return { ...tally, ...moved, allowance: 0, alternative: null, last: index };
}

/** If the index that is due has been removed, the next one that is still there becomes due. */
export function pastRemoved({ job: { count }, removed }: Plan, tally: Tally): Tally {
  if (removed === false) return tally;
  return onBoth(tally, (sequence) => {
    let { next } = sequence;
    while (next < count && has(removed, count, next))
      next = seek(sequence.read, count, seek(removed, count, next, false), false);
    return { ...sequence, next };
  });
}

/** Puts a wrong sticker on the list of its kind, and changes nothing else. */
function listed(job: Job, tally: Tally, stretch: Stretch): Tally {
  const { judgedAs, number } = stretch;
  if (judgedAs === 'duplicate') return withDuplicate(job, tally, indexInRoll(job, number));
  if (judgedAs === 'stray') return withStrays(job, tally, stretch, 0);
  const { repeats } = tally;
  const code = judgedAs === 'repeat' && codeOf(job, stretch, 0);
  const isNew = code && repeats.length < MAX_LISTED_STRAYS && !repeats.includes(code);
  return isNew ? { ...tally, repeats: [...repeats, code] } : tally;
}

function withDuplicate(job: Job, tally: Tally, index: number): Tally {
  return { ...tally, duplicates: fill(tally.duplicates, job.count, index, index + 1, true) };
}

function withStrays(job: Job, tally: Tally, stretch: Stretch, allowance = stretch.length): Tally {
  return onBoth(tally, (sequence) => {
    const length = Math.min(stretch.length, MAX_LISTED_STRAYS - sequence.strays.length);
    const codes = Array.from({ length }, (_, offset) => codeOf(job, stretch, offset));
    return {
      ...sequence,
      allowance: sequence.allowance + allowance,
      strays: length > 0 ? [...sequence.strays, ...codes] : sequence.strays,
      strayCount: sequence.strayCount + stretch.length,
    };
  });
}

/**
 * A duplicate may be a misprint of the number that was due. But a run of duplicates can explain only one missing
 * number, because a sticker that rests under the scanner is read over and over.
 */
function allowOneUnread(tally: Tally): Tally {
  return onBoth(tally, (sequence) => ({ ...sequence, allowance: Math.max(sequence.allowance, 1) }));
}

function onBoth(tally: Tally, change: (sequence: Sequence) => Sequence): Tally {
  const alternative = tally.alternative && change(tally.alternative);
  return { ...tally, ...change(sequenceOf(tally)), alternative };
}

function codeOf(job: Job, { code, number, step }: Stretch, offset: number): string {
  return code ?? formatCode(job, 'enumerated', number + offset * step);
}

/**
 * Counts stickers that lie after those of an earlier tally. That tally may have skipped numbers that are no longer removed,
 * so the number that is due is worked out again first.
 */
export function countAfter(plan: Plan, before: Tally, stretches: readonly Stretch[]): Tally {
  const start = onBoth(before, (sequence) => ({
    ...sequence,
    next: Math.min(sequence.next, sequence.reach),
  }));
  return stretches.reduce((tally, one) => countStretch(plan, tally, one), pastRemoved(plan, start));
}

/** Counts a roll's stickers from the start. `forgotten` is the tally of the first ones, if those are no longer kept. */
export function tallyOf(plan: Plan, forgotten: Tally, stretches: readonly Stretch[]): Tally {
  const stillThere = onBoth(forgotten, (sequence) => without(plan.job, sequence, plan.removed));
  return countAfter(plan, stillThere, stretches);
}
