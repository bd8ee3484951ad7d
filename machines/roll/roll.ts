import { codeAt } from '../job/codes.ts';
import { countIn, fill, has, type IndexSet, merge, type Span, seek, spans } from '../job/index-set.ts';
import type { Job } from '../job/job.ts';
import type { Cause, CodeRange } from '../job/reasons.ts';
import { startingAt } from '../job/rolls.ts';
import type { Author } from './action-record.ts';
import {
  advance,
  damage,
  emptySequence,
  fillHole,
  fits,
  isHole,
  MAX_DISPLACED,
  MAX_LISTED_STRAYS,
  type Sequence,
  turnBack,
  withStray,
} from './sequence.ts';

/**
 * What is claimed to have been done about a defect. `found` is not a claim by a person: it means that the missing
 * sticker was read while the web was wound by hand.
 */
export interface Repair {
  how: 'replace' | 'remove' | 'found';
  author?: Author | undefined;
  /** How many stickers were put in and are not yet counted as replaced. */
  stickers: number;
  /** With `found`, the highest index that was read by hand. */
  seen?: number | undefined;
  /** The indexes that a person has said were cut out. */
  cut?: Span | undefined;
}

/** What the present forward pass must get past, for a defect that lies ahead of it. */
export interface Recheck {
  /** The defect concerns the indexes from `from` up to, but not including, `until`. */
  from: number;
  until: number;
  /**
   * The forward pass began at a good sticker before the defect, so it sees all of it. If not, it can find the defect
   * again but cannot close it.
   */
  isWhole: boolean;
}

export interface Defect extends Cause {
  defect: number;
  repair?: Repair | undefined;
  recheck?: Recheck | undefined;
  /** How often the line has stopped because a forward pass began too late to see it. */
  timesUnchecked?: number | undefined;
}

/**
 * A roll and its numbered stickers. A number out of sequence has two explanations. If 7 comes after 3, either 4 to 6
 * are missing, or 7 is a stray and 4 will follow. The line stops either way, and only the following stickers tell which
 * is true. Until they do, the roll keeps the likelier explanation as `sequence` and the other as `alternative`.
 */
export interface Roll {
  id: number;
  uid: string;
  /** Null when the run began without a new-roll sticker. */
  marker: string | null;
  /** The roll is known to begin with the run's first number, because it had a marker or a person has said so. */
  hasKnownStart: boolean;
  /** A roll keeps the job that it was opened with. */
  source: Job;
  /**
   * The same job, but with this roll's own first number and count. They differ from the job's where its numbers
   * continue from roll to roll.
   */
  job: Job;
  /** The last number read that was not of this roll. */
  foreign: number | null;
  /** It is not the reel that was expected, but a second one, a reprint or one that has come too early. */
  isOtherReel: boolean;
  /** The roll before it on the same web, if no marker lies between the two. */
  follows: number | null;
  sequence: Sequence;
  alternative: Sequence | null;
  /** How many stickers have been counted since `alternative` arose. */
  alternativeAge: number;
  /**
   * While the roll is being read again, this is what had been read before. It still counts for the part that the
   * forward pass has not reached.
   */
  earlierPass: Sequence | null;
  /** The index that was counted last, or -1. */
  last: number;
  duplicates: IndexSet;
  /** Codes that an earlier roll has had. */
  repeats: readonly string[];
  defects: number;
  resolved: number;
  /** How many open defects of its neighbours count against it too. See `between.ts`. */
  sharedDefects: number;
  open: readonly Defect[];
  /** Closed defects that a forward pass must recognise: accepted ones, and repairs that have not been proved yet. */
  closedDefects: readonly Defect[];
  /** The indexes that have been accepted as missing. */
  acceptedMissing: IndexSet;
  /** The indexes whose stickers were removed on purpose, and so are not due. No sequence counts them as read. */
  removed: IndexSet;
  /** The indexes whose stickers passed unread, and so may well be on the roll. A read or a removal overrules this. */
  unknown: IndexSet;
  /** The indexes that ran after a backup was made, so that the restored journal has no record of them. */
  lost: IndexSet;
  /** The indexes that were unknown, until the quality role found them on the roll. */
  inStock: IndexSet;
  replaced: number;
  splices: number;
  /** How many of its QC blocks have no result yet. */
  pendingBlocks: number;
  /** A person has changed it, so its verdict is at best "reworked". */
  touched: boolean;
  scrapped: boolean;
  /** The reel was taken off unfinished. It then counts as scrapped too, but its codes are due again. */
  isTakenOff: boolean;
  /** The codes of the site rules that apply only once to each roll, and have applied to this one. */
  raised: readonly string[];
  /** Stickers past the roll's end have been recorded as a defect, which happens only once. */
  overlong: boolean;
  /** The roll has its verdict, so any further verdict is an amendment. */
  closed: boolean;
  /** A marker has come after the roll, so any number that has not been read is missing. */
  ended: boolean;
}

export function newRoll(
  { id, uid }: Pick<Roll, 'id' | 'uid'>,
  marker: string | null,
  source: Job,
  job: Job,
): Roll {
  return {
    id,
    uid,
    marker,
    hasKnownStart: marker !== null,
    source,
    job,
    foreign: null,
    isOtherReel: false,
    follows: null,
    sequence: emptySequence,
    alternative: null,
    alternativeAge: 0,
    earlierPass: null,
    last: -1,
    duplicates: false,
    repeats: [],
    defects: 0,
    resolved: 0,
    sharedDefects: 0,
    open: [],
    closedDefects: [],
    acceptedMissing: false,
    removed: false,
    unknown: false,
    lost: false,
    inStock: false,
    replaced: 0,
    splices: 0,
    pendingBlocks: 0,
    touched: false,
    scrapped: false,
    isTakenOff: false,
    raised: [],
    overlong: false,
    closed: false,
    ended: false,
  };
}

export function expectedCode({ job, sequence }: Roll): string | null {
  return sequence.next < job.count ? codeAt(job, sequence.next) : null;
}

/** The codes from the one that is due up to, but not including, `index`. */
export function skipped({ job, sequence }: Roll, index: number): CodeRange {
  return [codeAt(job, sequence.next), codeAt(job, index - 1)];
}

/** The index after the furthest one read, according to whichever of the two sequences has come less far. */
export function sureReach({ sequence, alternative }: Roll): number {
  return Math.min(sequence.reach, alternative?.reach ?? sequence.reach);
}

/** The roll as it is known altogether: what the present forward pass has read, and beyond that what was read before. */
export function withEarlierPass(roll: Roll): Roll {
  const { job, sequence, earlierPass } = roll;
  if (earlierPass === null) return roll;
  if (earlierPass.reach < sequence.reach) return { ...roll, earlierPass: null };
  const read = merge(sequence.read, earlierPass.read, job.count, true, sequence.reach);
  const whole = {
    ...sequence,
    read,
    good: countIn(read, job.count),
    next: Math.max(sequence.next, earlierPass.next),
    reach: earlierPass.reach,
    allowance: earlierPass.allowance,
  };
  return { ...roll, sequence: whole, alternative: null, earlierPass: null, last: whole.reach - 1 };
}

/** The indexes between `from` and `to` that have neither been read nor been removed on purpose. */
export function holesOf({ job, sequence, removed }: Roll, from: number, to: number): Span[] {
  return [...spans(merge(sequence.read, removed, job.count, true), job.count, false, from, to)];
}

/** If the index that is due has been removed, the next one that is still there becomes due. */
export function pastRemoved(roll: Roll): Roll {
  if (roll.removed === false) return roll;
  const { count } = roll.job;
  return onBothSequences(roll, (sequence) => ({
    ...sequence,
    next: seek(merge(sequence.read, roll.removed, count, true), count, sequence.next, false),
  }));
}

/**
 * A number that was said to be removed has been read. It is due again, and so are the removed numbers directly after
 * it. Where numbers continue and the removed numbers begin the roll, all of them are due again, because they may be on
 * the next reel.
 */
export function dueAgain(roll: Roll, index: number): Roll {
  const { count, continues } = roll.job;
  const end = seek(roll.removed, count, 0, false);
  const from = continues && index < end ? 0 : index;
  const removed = fill(roll.removed, count, from, seek(roll.removed, count, index, false), false);
  return onBothSequences({ ...roll, removed }, (sequence) =>
    index < sequence.reach ? sequence : { ...sequence, next: Math.min(sequence.next, from) },
  );
}

export function isRemoved({ job, removed }: Roll, index: number): boolean {
  return index >= 0 && has(removed, job.count, index);
}

/** Where numbers continue, a roll that has none of its numbers yet may still turn out to be any reel. */
export function isUnbegun({ job, sequence, closed, earlierPass }: Roll): boolean {
  return job.continues && !closed && sequence.good === 0 && !earlierPass?.good;
}

/** Notes that the stickers from `from` up to, but not including, `to` may be on the roll, although it has not counted them. */
export function withUnknown(roll: Roll, from: number, to: number): Roll {
  return { ...roll, unknown: fill(roll.unknown, roll.job.count, from, to, true) };
}

/**
 * When a second reel or a reprint is threaded by hand, its first stickers are read but not counted, because another roll
 * has their numbers. So if the first sticker that counts is at `index`, those before it may well be on the reel.
 */
export function withThreaded(roll: Roll, index: number): Roll {
  return roll.isOtherReel && roll.sequence.good === 0 ? withUnknown(roll, 0, index) : roll;
}

/** The roll as it stays on record once it has turned out to be no reel of the order. */
export function withdrawn(roll: Roll): Roll {
  return { ...roll, scrapped: true, isTakenOff: true, open: [], closedDefects: [] };
}

export function isComplete(roll: Roll): boolean {
  return roll.sequence.next >= roll.job.count && roll.alternative === null;
}

/** Whether as many stickers have come as the roll should have, right or wrong. */
export function isAtEnd({ job, sequence }: Roll): boolean {
  return sequence.next + sequence.allowance >= job.count;
}

/** Whether the roll would have too few stickers if it ended here. */
export function isShort(roll: Roll): boolean {
  return roll.hasKnownStart && !isAtEnd(roll);
}

export function fitsAlternative(roll: Roll, index: number): boolean {
  // The same number twice in a row is a duplicate, whichever sequence is true.
  return roll.alternative !== null && index !== roll.last && fits(roll.job, roll.alternative, index);
}

/** Counts an index that continues the roll's sequence. */
export function count(roll: Roll, index: number): Roll {
  return countInBoth(roll, roll.sequence, roll.alternative, index);
}

/** Counts an index that continues the alternative sequence. */
export function countAsAlternative(roll: Roll, index: number): Roll {
  return countInBoth(roll, roll.alternative ?? roll.sequence, roll.sequence, index);
}

function countInBoth(roll: Roll, fitting: Sequence, other: Sequence | null, index: number): Roll {
  const sequence = advance(roll.job, fitting, index);
  if (other === null || roll.alternativeAge >= MAX_DISPLACED || !isHole(roll.job, other, index)) {
    return pastRemoved({ ...roll, sequence, alternative: null, last: index });
  }
  const sequences = likelierFirst(sequence, fillHole(roll.job, other, index));
  return pastRemoved({ ...roll, ...sequences, alternativeAge: roll.alternativeAge + 1, last: index });
}

function likelierFirst(first: Sequence, second: Sequence): { sequence: Sequence; alternative: Sequence } {
  return damage(first) <= damage(second)
    ? { sequence: first, alternative: second }
    : { sequence: second, alternative: first };
}

export function countAhead(roll: Roll, index: number): Roll {
  const { job, sequence } = roll;
  const alternative = withStray(sequence, codeAt(job, index));
  return pastRemoved({
    ...roll,
    sequence: advance(job, sequence, index),
    alternative,
    alternativeAge: 0,
    last: index,
  });
}

export function countLate(roll: Roll, index: number): Roll {
  const { job, sequence } = roll;
  const sequences = likelierFirst(fillHole(job, sequence, index), turnBack(job, sequence, index));
  return pastRemoved({ ...roll, ...sequences, alternativeAge: 0, last: index });
}

export function onBothSequences(roll: Roll, change: (sequence: Sequence) => Sequence): Roll {
  return {
    ...roll,
    sequence: change(roll.sequence),
    alternative: roll.alternative && change(roll.alternative),
  };
}

/**
 * Applies a repair to the indexes before `end`. If the two sequences differ there, the repair decides for the main one.
 */
export function repairBefore(roll: Roll, end: number, change: (sequence: Sequence) => Sequence): Roll {
  return onBothSequences(
    { ...roll, alternative: roll.alternative && end <= roll.alternative.next ? roll.alternative : null },
    change,
  );
}

export function addStray(roll: Roll, code: string): Roll {
  return onBothSequences(roll, (sequence) => withStray(sequence, code));
}

/**
 * Adds 1 for an unreadable sticker, which may have been the one that was due. That is taken back if it turns out to be
 * part of a QC block.
 */
export function addAllowance(roll: Roll, stickers: number): Roll {
  return onBothSequences(roll, (sequence) => ({
    ...sequence,
    allowance: Math.max(0, sequence.allowance + stickers),
  }));
}

/**
 * A duplicate may be a misprint of the number that was due. But a run of duplicates can explain only one missing
 * number, because a sticker that rests under the scanner is read over and over.
 */
export function allowOneUnread(roll: Roll): Roll {
  return onBothSequences(roll, (sequence) => ({ ...sequence, allowance: Math.max(sequence.allowance, 1) }));
}

export function addDuplicate(roll: Roll, index: number): Roll {
  return { ...roll, duplicates: fill(roll.duplicates, roll.job.count, index, index + 1, true) };
}

export function addRepeat(roll: Roll, code: string): Roll {
  const isListed = roll.repeats.length >= MAX_LISTED_STRAYS || roll.repeats.includes(code);
  return isListed ? roll : { ...roll, repeats: [...roll.repeats, code] };
}

/** Lets the run begin at another number. What it has counted is forgotten. */
export function rebase(roll: Roll, { first, count }: Pick<Job, 'first' | 'count'>): Roll {
  return {
    ...roll,
    job: startingAt(roll.source, first, count),
    sequence: emptySequence,
    alternative: null,
    earlierPass: null,
    removed: false,
    acceptedMissing: false,
    duplicates: false,
    unknown: false,
    lost: false,
    last: -1,
    foreign: null,
  };
}
