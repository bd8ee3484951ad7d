/**
 * Older checkpoints have a roll's counts, but neither its claims nor what kind each wrong sticker was. This works those
 * out, so that counting the roll's stickers again gives the counts that were stored.
 */

import type { z } from 'zod';
import { codeAt, formatCode } from '../../../machines/job/codes.ts';
import { fromSpans, has, merge, seek, spans } from '../../../machines/job/index-set.ts';
import type { Job } from '../../../machines/job/job.ts';
import { indexInRoll } from '../../../machines/job/job.ts';
import type { Claim } from '../../../machines/roll/claims.ts';
import type { Roll } from '../../../machines/roll/roll.ts';
import { withClaims, withEarlierPass } from '../../../machines/roll/roll.ts';
import { hasRead, without } from '../../../machines/roll/sequence.ts';
import type { Tally } from '../../../machines/roll/tally.ts';
import { emptyTally, tallyOf } from '../../../machines/roll/tally.ts';
import type { JudgedAs, Stretch, WebOrder } from '../../../machines/roll/web-order.ts';
import { behindOf, isExtra, split, stretchesOf, webOrderOf } from '../../../machines/roll/web-order.ts';
import { withAcceptedDefects } from './accepted-defects.ts';
import type { savedCheckpoint } from './saved-forms.ts';
import type { WholeSavedRoll } from './saved-roll.ts';

type Replacing = z.output<typeof savedCheckpoint>['replacing'];
type Unnumbered = Omit<Claim, 'id'>;

function repairsOf({ open, settled }: WholeSavedRoll, replacing: Replacing): Unnumbered[] {
  const repairs = [...settled, ...open].flatMap(({ defect, mend }): Unnumbered[] => {
    // Format 1 has the author of a replacement in another place.
    if (replacing?.defect === defect && replacing.author)
      return [{ how: 'replace', defects: [defect], author: replacing.author, needed: 1 }];
    if (mend === undefined || mend.how === 'found') return [];
    return [{ how: mend.how, defects: [defect], author: mend.author, needed: mend.stickers, cut: mend.cut }];
  });
  // One cut may have repaired several defects, which then share its claim.
  return repairs.flatMap((claim) => {
    const sameCut = repairs.filter(({ cut }) => cut && String(cut) === String(claim.cut));
    if (sameCut.length === 0) return claim;
    return sameCut[0] === claim ? { ...claim, defects: sameCut.flatMap(({ defects }) => defects) } : [];
  });
}

/** Makes up claims that add up to the roll's stored totals, and adds one for each repair that is stored with a defect. */
function claimsOf(job: Job, saved: WholeSavedRoll, replacing: Replacing): Claim[] {
  const { removed = [], replaced = 0, splices = 0, touched } = saved;
  const repairs = repairsOf(saved, replacing);
  const removals = removed.map((span): Unnumbered => {
    const peeled = saved.open.filter(
      ({ mend, expected }) => mend?.how === 'remove' && !mend.cut && expected === codeAt(job, span[0]),
    );
    return { how: 'remove', removed: span, defects: peeled.map(({ defect }) => defect) };
  });
  const otherCuts = Array.from(
    { length: splices - repairs.filter(({ cut }) => cut).length },
    (): Unnumbered => ({ how: 'remove', defects: [], cut: [0, 0] }),
  );
  const replacements: Unnumbered[] =
    touched || replaced > 0 ? [{ how: 'replace', defects: [], counted: replaced }] : [];
  return [...replacements, ...otherCuts, ...removals, ...repairs].map((claim, at) => ({
    ...claim,
    id: at + 1,
  }));
}

function withOlderClaims(loaded: Roll, saved: WholeSavedRoll, replacing: Replacing): Roll {
  const roll = withClaims(loaded, claimsOf(loaded.job, saved, replacing));
  if (saved.excused !== undefined) return roll;
  // Format 1 counted removed stickers as read, and did not store which numbers were accepted as missing.
  const { job, tally, removed } = roll;
  const alternative = tally.alternative && without(job, tally.alternative, removed);
  const counted = { ...tally, ...without(job, tally, removed), alternative };
  const end = Math.min(job.count, tally.next + tally.allowance);
  const acceptedMissing = fromSpans([...spans(counted.read, job.count, false, 0, end)], job.count);
  return { ...roll, tally: counted, acceptedMissing };
}

/** What a numbered sticker that showed a defect was, by the list on which its roll has it. */
function kindOf({ job, tally }: Roll, stretch: Stretch): JudgedAs {
  const [code, index] = [formatCode(job, 'enumerated', stretch.number), indexInRoll(job, stretch.number)];
  const isStray = tally.strays.includes(code);
  if (isExtra(stretch)) {
    if (tally.repeats.includes(code)) return 'repeat';
    return index >= 0 && has(tally.duplicates, job.count, index) ? 'duplicate' : isStray ? 'stray' : 'apart';
  }
  if (isStray) return stretch.length === 0 || (index >= 0 && tally.alternative === null) ? 'stray' : 'faulty';
  return job.copies > 1 && index >= tally.next - 1 && !hasRead(job, tally, index) ? 'incomplete' : 'faulty';
}

/** Good stickers stayed in the web order even if a later forward pass had found them gone. Those must not count again. */
function withoutGone(roll: Roll, stretch: Stretch): Stretch[] {
  const { job, tally } = withEarlierPass(roll);
  const first = indexInRoll(job, stretch.number);
  const isGood =
    stretch.kind === 'enumerated' && stretch.judgedAs === 'sound' && stretch.length > 0 && first >= 0;
  if (!isGood) return [stretch];
  const isRead = has(tally.read, job.count, first);
  const [alike, rest] = split([stretch], seek(tally.read, job.count, first, !isRead) - first);
  const judged = alike.map((one): Stretch => (isRead ? one : { ...one, judgedAs: 'apart' }));
  return [...judged, ...rest.flatMap((one) => withoutGone(roll, one))];
}

/** A wrong sticker that had been taken off was kept as a placeholder, and stayed on its roll's list. */
function olderStretch(roll: Roll, stretch: Stretch): Stretch {
  if (stretch.kind !== 'enumerated' || stretch.judgedAs === 'sound') return stretch;
  const judged = { ...stretch, judgedAs: kindOf(roll, stretch) };
  return judged.length === 0 && isExtra(judged) ? { ...judged, takenOff: { claim: 0, length: 1 } } : judged;
}

/** The tally of the stickers that the web order has forgotten. It is the stored tally, minus the stickers that are still there. */
function forgottenOf(roll: Roll, web: readonly Stretch[]): Tally {
  const { id, job, tally } = roll;
  const own = web.filter((stretch) => stretch.roll === id);
  if (own.length === 0) return tally;
  const kept = tallyOf({ ...roll, hasKnownStart: false }, emptyTally, own);
  const { read, good } = without(job, tally, kept.read);
  const reach = [...spans(read, job.count, true)].at(-1)?.[1] ?? 0;
  const strays = tally.strays.filter((code) => !kept.strays.includes(code));
  return {
    ...emptyTally,
    read,
    good,
    next: reach,
    reach,
    strays,
    strayCount: Math.max(strays.length, tally.strayCount - kept.strayCount),
    duplicates: merge(tally.duplicates, kept.duplicates, job.count, false),
    repeats: tally.repeats.filter((code) => !kept.repeats.includes(code)),
  };
}

/** The rolls and the web order of a lane, with all that their stored form lacks. */
export function withOlderParts(
  loaded: [Roll, WholeSavedRoll][],
  stored: WebOrder,
  replacing: Replacing,
): WebOrder & { rolls: Roll[] } {
  const older = new Map<number | null, Roll>();
  for (const [roll, saved] of loaded)
    if (saved.claims === undefined) older.set(roll.id, withOlderClaims(roll, saved, replacing));
  const judged = (stretch: Stretch): Stretch[] => {
    const roll = older.get(stretch.roll);
    return roll ? withoutGone(roll, olderStretch(roll, stretch)) : [stretch];
  };
  const webOrder =
    older.size === 0 ? stored : webOrderOf(behindOf(stored).flatMap(judged), stored.ahead.flatMap(judged));
  const web = stretchesOf(webOrder);
  const rolls = loaded.map(([asStored, { forgotten, excused }]) => {
    const claimed = older.get(asStored.id) ?? asStored;
    const roll = excused ? claimed : withAcceptedDefects(claimed, web);
    return forgotten ? roll : { ...roll, forgotten: forgottenOf(roll, web) };
  });
  return { ...webOrder, rolls };
}
