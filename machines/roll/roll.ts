import { codeAt } from '../job/codes.ts';
import { countIn, fill, has, type IndexSet, merge, type Span, spans } from '../job/index-set.ts';
import type { Job } from '../job/job.ts';
import type { Cause, CodeRange } from '../job/reasons.ts';
import type { Claim, ClaimTotals } from './claims.ts';
import { claimOn, replacedBy, totalsOf } from './claims.ts';
import { fits, type Sequence, without } from './sequence.ts';
import type { Tally } from './tally.ts';
import { countIndex, emptyTally, fitsAlternative, pastRemoved } from './tally.ts';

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
  /** A sticker that it lacked has been read while the web was wound by hand. This is the highest such index. */
  found?: number | undefined;
  recheck?: Recheck | undefined;
  /** How often the line has stopped because a forward pass began too late to see it. */
  timesUnchecked?: number | undefined;
}

/**
 * A roll. Its stickers are in the web order, and what people have said about it is in `claims`. Its `tally` and the
 * totals of its claims are worked out from those two.
 */
export interface Roll extends ClaimTotals {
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
  /** It is not the reel that was expected, but a second one, a reprint or one that has come too early. */
  isOtherReel: boolean;
  /** The roll before it on the same web, if no marker lies between the two. */
  follows: number | null;

  claims: readonly Claim[];
  /** The tally of its oldest stickers, which the web order does not keep any more. */
  forgotten: Tally;
  tally: Tally;
  /** While the roll is being read again, its tally from before. That still counts for the part that is yet to come. */
  earlierPass: Sequence | null;

  /** How many defects it has had, and how many of them are closed. */
  defects: number;
  resolved: number;
  /** How many open defects of its neighbours count against it too. See `between.ts`. */
  sharedDefects: number;
  open: readonly Defect[];
  /** Closed defects that a forward pass must recognise: accepted ones, and repairs that have not been proved yet. */
  closedDefects: readonly Defect[];
  /** The indexes that have been accepted as missing. */
  acceptedMissing: IndexSet;

  /** The indexes whose stickers passed unread, and so may well be on the roll. A read or a removal overrules this. */
  unknown: IndexSet;
  /** The indexes that ran after a backup was made, so that the restored journal has no record of them. */
  lost: IndexSet;
  /** The indexes that were unknown, until the quality role found them on the roll. */
  inStock: IndexSet;

  /** How many of its QC blocks have no result yet. */
  pendingBlocks: number;
  scrapped: boolean;
  /** The reel was taken off unfinished. It then counts as scrapped too, but its codes are due again. */
  isTakenOff: boolean;
  /** The codes of the site rules that apply only once to each roll, and have applied to this one. */
  raised: readonly string[];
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
    isOtherReel: false,
    follows: null,
    claims: [],
    ...totalsOf([], job.count),
    forgotten: emptyTally,
    tally: emptyTally,
    earlierPass: null,
    defects: 0,
    resolved: 0,
    sharedDefects: 0,
    open: [],
    closedDefects: [],
    acceptedMissing: false,
    unknown: false,
    lost: false,
    inStock: false,
    pendingBlocks: 0,
    scrapped: false,
    isTakenOff: false,
    raised: [],
    closed: false,
    ended: false,
  };
}

/** The roll with other claims. Its stickers must be counted again if that changes which numbers are removed. */
export function withClaims(roll: Roll, claims: readonly Claim[]): Roll {
  return { ...roll, claims, ...totalsOf(claims, roll.job.count) };
}

export function nextClaimId({ claims }: Roll): number {
  return (claims.at(-1)?.id ?? 0) + 1;
}

export function addClaim(roll: Roll, claim: Omit<Claim, 'id'>): Roll {
  return withClaims(roll, [...roll.claims, { ...claim, id: nextClaimId(roll) }]);
}

/** Notes what has become of a Replace. That changes nothing about which numbers are removed. */
export function updateReplacement(
  roll: Roll,
  id: number,
  change: Partial<Pick<Claim, 'defects' | 'needed' | 'counted'>>,
): Roll {
  const claims = roll.claims.map((claim) => (claim.id === id ? { ...claim, ...change } : claim));
  return { ...roll, claims, replaced: replacedBy(claims) };
}

/** What has been done about a defect. `found` needs no person, and means that a sticker which it lacked has been read. */
export function repairOf(roll: Roll, defect: Defect): 'replace' | 'remove' | 'found' | undefined {
  const claim = claimOn(roll, defect);
  if (claim) return claim.how === 'replace' ? 'replace' : 'remove';
  return defect.found === undefined ? undefined : 'found';
}

/** Whether stickers past the roll's end are on record as a defect. Any further ones then belong to that defect. */
export function isOverlong(roll: Roll): boolean {
  return [...roll.open, ...roll.closedDefects].some(
    (one) => one.reason === 'long-roll' && !one.recheck && repairOf(roll, one) !== 'remove',
  );
}

export function expectedCode({ job, tally }: Roll): string | null {
  return tally.next < job.count ? codeAt(job, tally.next) : null;
}

/** The codes from the one that is due up to, but not including, `index`. */
export function skipped({ job, tally }: Roll, index: number): CodeRange {
  return [codeAt(job, tally.next), codeAt(job, index - 1)];
}

/** The index after the furthest one read, according to whichever of the two sequences has come less far. */
export function sureReach({ tally: { reach, alternative } }: Roll): number {
  return Math.min(reach, alternative?.reach ?? reach);
}

/** The roll as it is known altogether: what the present forward pass has read, and beyond that what was read before. */
export function withEarlierPass(roll: Roll): Roll {
  const { job, tally, earlierPass } = roll;
  if (earlierPass === null) return roll;
  if (earlierPass.reach < tally.reach) return { ...roll, earlierPass: null };
  const { read: rest } = without(job, earlierPass, roll.removed);
  const read = merge(tally.read, rest, job.count, true, tally.reach);
  const whole = {
    ...tally,
    read,
    good: countIn(read, job.count),
    next: Math.max(tally.next, earlierPass.next),
    reach: earlierPass.reach,
    allowance: earlierPass.allowance,
    alternative: null,
  };
  return { ...roll, tally: pastRemoved(roll, whole), earlierPass: null };
}

/** The indexes between `from` and `to` that have neither been read nor been removed on purpose. */
export function holesOf({ job, tally, removed }: Roll, from: number, to: number): Span[] {
  return [...spans(merge(tally.read, removed, job.count, true), job.count, false, from, to)];
}

export function isRemoved({ job, removed }: Roll, index: number): boolean {
  return index >= 0 && has(removed, job.count, index);
}

/** Where numbers continue, a roll that has none of its numbers yet may still turn out to be any reel. */
export function isUnbegun({ job, tally, closed, earlierPass }: Roll): boolean {
  return job.continues && !closed && tally.good === 0 && !earlierPass?.good;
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
  return roll.isOtherReel && roll.tally.good === 0 ? withUnknown(roll, 0, index) : roll;
}

/** The roll as it stays on record once it has turned out to be no reel of the order. */
export function withdrawn(roll: Roll): Roll {
  return { ...roll, scrapped: true, isTakenOff: true, open: [], closedDefects: [] };
}

/**
 * Whether no number is due any more. If the last number has come too early, it may be a stray, and the roll goes on until
 * a further sticker or a person has decided that.
 */
export function isComplete({ job, tally, defects, resolved }: Roll): boolean {
  return tally.next >= job.count && (tally.alternative === null || defects === resolved);
}

/** Whether as many stickers have come as the roll should have, right or wrong. */
export function isAtEnd({ job, tally }: Roll): boolean {
  return tally.next + tally.allowance >= job.count;
}

/** Whether the roll would have too few stickers if it ended here. */
export function isShort(roll: Roll): boolean {
  return roll.hasKnownStart && !isAtEnd(roll);
}

/** Whether a sticker with this index would be no defect, in either of the roll's two sequences. */
export function isDue({ job, tally }: Roll, index: number): boolean {
  return index >= 0 && (fits(job, tally, index) || fitsAlternative(job, tally, index));
}

/** The roll as it will be once a sticker with this index has been counted. */
export function withCounted(roll: Roll, index: number): Roll {
  return { ...roll, tally: pastRemoved(roll, countIndex(roll, roll.tally, index)) };
}
