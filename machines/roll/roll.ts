import { codeAt } from '../job/codes.ts';
import { countIn, fill, has, type IndexSet, merge, type Span, seek, spans } from '../job/index-set.ts';
import { type Job, stepsTo } from '../job/job.ts';
import { startingAt } from '../job/numbering.ts';
import type { Cause, CodeRange } from '../job/reasons.ts';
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

/** What is said to have been done about a defect. With `found`, nobody said so, but what it lacked was read by hand. */
export interface Repair {
  how: 'replace' | 'remove' | 'found';
  author?: Author | undefined;
  /** Stickers that were put in, and are not yet counted as replaced. */
  stickers: number;
  /** With `found`, the last place that was read by hand. */
  seen?: number | undefined;
  /** The places that a person has named as cut out. */
  cut?: Span | undefined;
}

/** A defect that the present forward pass has yet to get past. */
export interface Recheck {
  /** The places in question, and the first one after them. */
  from: number;
  until: number;
  /** The pass sees all of it, from a good sticker before. If not, it can show the defect again, but never close it. */
  isWhole: boolean;
}

export interface Defect extends Cause {
  defect: number;
  repair?: Repair | undefined;
  recheck?: Recheck | undefined;
}

/**
 * A roll and its enumerated run.
 *
 * A number out of sequence has two explanations: the run has moved there, or that one sticker is out of
 * place. The line stops either way, and only the stickers that follow tell which it was. Until they do, the
 * roll keeps the likelier account as `sequence` and the other as `rival`.
 */
export interface Roll {
  id: number;
  /** Null when the run began without a new-roll sticker. */
  marker: string | null;
  /** It is known to begin at the run's first place: it had a marker, or a person has said so. */
  hasKnownStart: boolean;
  /** A roll keeps the job that it was opened with. */
  source: Job;
  /** That job with this roll's own first number and count, which differ where numbering continues. */
  job: Job;
  /** Where numbering continues: other numbers that the run may begin with, and the last that did not fit. */
  starts: readonly number[];
  foreign: number | null;
  sequence: Sequence;
  alternative: Sequence | null;
  /** Stickers counted since `rival` arose. */
  alternativeAge: number;
  /** While the roll is being read again: what the pass before had found. It stands for what is not yet reached. */
  earlierPass: Sequence | null;
  /** The place last counted, or -1. */
  last: number;
  duplicates: IndexSet;
  /** Codes that an earlier roll has had. */
  repeats: readonly string[];
  defects: number;
  resolved: number;
  open: readonly Defect[];
  /** Closed defects that a pass must still know: accepted ones, and mends that no pass has proved. */
  closedDefects: readonly Defect[];
  /** Places whose absence has been accepted. */
  acceptedMissing: IndexSet;
  /** Places that are meant to be gone, and so are not due. No sequence has them as read. */
  removed: IndexSet;
  replaced: number;
  splices: number;
  /** Its QC blocks that have no result yet. */
  pendingBlocks: number;
  /** A person has had a hand in it, so it cannot be a plain pass. */
  touched: boolean;
  scrapped: boolean;
  /** The codes of the site rules that speak once a roll, and have. */
  raised: readonly string[];
  /** The line has stopped once for stickers past the end. */
  overlong: boolean;
  /** A verdict has been given, so that a further one is an amendment. */
  closed: boolean;
  /** A marker has followed, so that what is unread is missing. */
  ended: boolean;
}

export function newRoll(id: number, marker: string | null, source: Job, starts: readonly number[]): Roll {
  return {
    id,
    marker,
    hasKnownStart: marker !== null,
    source,
    job: startingAt(source, starts[0] ?? source.first),
    starts,
    foreign: null,
    sequence: emptySequence,
    alternative: null,
    alternativeAge: 0,
    earlierPass: null,
    last: -1,
    duplicates: false,
    repeats: [],
    defects: 0,
    resolved: 0,
    open: [],
    closedDefects: [],
    acceptedMissing: false,
    removed: false,
    replaced: 0,
    splices: 0,
    pendingBlocks: 0,
    touched: false,
    scrapped: false,
    raised: [],
    overlong: false,
    closed: false,
    ended: false,
  };
}

export function expectedCode({ job, sequence }: Roll): string | null {
  return sequence.next < job.count ? codeAt(job, sequence.next) : null;
}

/** The codes from the expected one up to, but without, a place. */
export function skipped({ job, sequence }: Roll, index: number): CodeRange {
  return [codeAt(job, sequence.next), codeAt(job, index - 1)];
}

/** One past the furthest place read, by the more cautious of the two accounts. */
export function sureReach({ sequence, alternative }: Roll): number {
  return Math.min(sequence.reach, alternative?.reach ?? sequence.reach);
}

/** The roll as it is known, with the earlier pass standing for what the present one has not reached. */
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

/** The places that are neither read nor meant to be gone. */
export function holesOf({ job, sequence, removed }: Roll, from: number, to: number): Span[] {
  return [...spans(merge(sequence.read, removed, job.count, true), job.count, false, from, to)];
}

/** Moves on over the removed places. */
export function pastRemoved(roll: Roll): Roll {
  if (roll.removed === false) return roll;
  const { count } = roll.job;
  return onBothSequences(roll, (sequence) => ({
    ...sequence,
    next: seek(merge(sequence.read, roll.removed, count, true), count, sequence.next, false),
  }));
}

/** A removed number has turned up, which puts the rest of its stretch in doubt too. */
export function dueAgain(roll: Roll, index: number): Roll {
  const { count } = roll.job;
  const removed = fill(roll.removed, count, index, seek(roll.removed, count, index, false), false);
  return onBothSequences({ ...roll, removed }, (sequence) =>
    index < sequence.reach ? sequence : { ...sequence, next: Math.min(sequence.next, index) },
  );
}

export function isRemoved({ job, removed }: Roll, index: number): boolean {
  return index >= 0 && has(removed, job.count, index);
}

/** Its last number is the order's. */
export function endsOrder({ source, job }: Roll): boolean {
  return source.total !== undefined && stepsTo(source, job.first) + job.count >= source.total;
}

export function isComplete(roll: Roll): boolean {
  return roll.sequence.next >= roll.job.count && roll.alternative === null;
}

/** Every place has had a sticker, right or wrong. */
export function isAtEnd({ job, sequence }: Roll): boolean {
  return sequence.next + sequence.allowance >= job.count;
}

/** To end here would leave places without a sticker. */
export function isShort(roll: Roll): boolean {
  return roll.hasKnownStart && !isAtEnd(roll);
}

export function fitsAlternative(roll: Roll, index: number): boolean {
  // The same sticker twice running is a duplicate, whatever the first one was.
  return roll.alternative !== null && index !== roll.last && fits(roll.job, roll.alternative, index);
}

/** Counts a place that follows on from where the run stands. */
export function count(roll: Roll, index: number): Roll {
  return settle(roll, roll.sequence, roll.alternative, index);
}

/** Counts a place that follows on from the rival account. */
export function countAsAlternative(roll: Roll, index: number): Roll {
  return settle(roll, roll.alternative ?? roll.sequence, roll.sequence, index);
}

function settle(roll: Roll, fitting: Sequence, other: Sequence | null, index: number): Roll {
  const sequence = advance(roll.job, fitting, index);
  if (other === null || roll.alternativeAge >= MAX_DISPLACED || !isHole(roll.job, other, index)) {
    return pastRemoved({ ...roll, sequence, alternative: null, last: index });
  }
  const accounts = likelierFirst(sequence, fillHole(roll.job, other, index));
  return pastRemoved({ ...roll, ...accounts, alternativeAge: roll.alternativeAge + 1, last: index });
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
  const accounts = likelierFirst(fillHole(job, sequence, index), turnBack(job, sequence, index));
  return pastRemoved({ ...roll, ...accounts, alternativeAge: 0, last: index });
}

export function onBothSequences(roll: Roll, change: (sequence: Sequence) => Sequence): Roll {
  return {
    ...roll,
    sequence: change(roll.sequence),
    alternative: roll.alternative && change(roll.alternative),
  };
}

/** Changes the places before `end`. That settles which account is right, if the two differ there. */
export function repairBefore(roll: Roll, end: number, change: (sequence: Sequence) => Sequence): Roll {
  return onBothSequences(
    { ...roll, alternative: roll.alternative && end <= roll.alternative.next ? roll.alternative : null },
    change,
  );
}

export function addStray(roll: Roll, code: string): Roll {
  return onBothSequences(roll, (sequence) => withStray(sequence, code));
}

/** An unreadable sticker (+1) may be the one that was due, unless it proves to be part of a QC block (-1). */
export function addAllowance(roll: Roll, stickers: number): Roll {
  return onBothSequences(roll, (sequence) => ({
    ...sequence,
    allowance: Math.max(0, sequence.allowance + stickers),
  }));
}

/** A misprint can take one place. A standing sticker that is read over and over must not excuse many. */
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

/** Begins the run again at another number. Nothing has been counted yet. */
export function rebase(roll: Roll, first: number): Roll {
  return {
    ...roll,
    job: startingAt(roll.source, first),
    sequence: emptySequence,
    alternative: null,
    earlierPass: null,
    removed: false,
    acceptedMissing: false,
    starts: [],
    foreign: null,
  };
}
