/** How a defect is recorded on its roll, and how it is closed. */

import { codeAt } from '../job/codes.ts';
import { laneOf } from '../job/lanes.ts';
import type { Cause, Reason } from '../job/reasons.ts';
import { reasons } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import { type Message, message } from '../message.ts';
import type { Author, Resolution } from './action-record.ts';
import { claimOn } from './claims.ts';
import { type Context, chain, currentJob, readAs, type Step } from './context.ts';
import { withListEnd } from './list-end.ts';
import { markingOf } from './marking.ts';
import { changeRoll, findRoll, putRoll, rollsOf } from './recent-rolls.ts';
import { addClaim, type Defect, isAtEnd, type Roll, sureReach } from './roll.ts';

/** A roll lists this many open defects. Any further ones are only counted, and can only be accepted all together. */
const MAX_OPEN_DEFECTS = 200;

export function causeOf(reason: Reason, sticker: Sticker, expected: string | null): Cause {
  return { reason, scan: sticker.scan, code: sticker.code, ...(expected !== null && { expected }) };
}

const isUnreadable = ({ reason }: Cause): boolean => reasons[reason].isUnreadable === true;

/**
 * Whether a forward pass has found a defect again that is already on record. `due` is the index that the pass expects
 * next.
 */
function isSame(known: Defect, found: Cause, due: number): boolean {
  if (known.recheck === undefined || due < known.recheck.from) return false;
  // A badly printed sticker may give another text the next time, or none at all, which then shows as a gap.
  const isInPlace = due < known.recheck.until;
  if (isUnreadable(known))
    return isUnreadable(found)
      ? isInPlace || due === known.recheck.from
      : found.reason === 'gap' && isInPlace;
  return (
    known.reason === found.reason &&
    known.rule === found.rule &&
    (known.code === found.code || reasons[known.reason].isSameWhateverCode === true)
  );
}

export const isAwaited = ({ recheck }: Defect): boolean => recheck !== undefined;

/** All the defects that the roll lists, the open ones first. */
export function listedOn({ open, closedDefects }: Roll): Defect[] {
  return [...open, ...closedDefects];
}

/**
 * Changes each listed defect. If `change` returns nothing, an open defect stays as it is and a closed one is forgotten.
 */
export function changeListed(roll: Roll, change: (defect: Defect) => Defect | undefined): Roll {
  return {
    ...roll,
    open: roll.open.map((one) => change(one) ?? one),
    closedDefects: roll.closedDefects.flatMap((one) => change(one) ?? []),
  };
}

/** A cause that is about the whole reel does not make its sticker a wrong one. */
function noteFault({ faulted }: Context, { reason, scan, reel }: Cause): Step {
  const isNews = scan !== undefined && !reel && (faulted?.scan !== scan || reason === 'duplicate');
  return isNews ? { set: { faulted: { scan, reason } } } : {};
}

function markingFor(context: Context, roll: Roll | null, found: Cause): Pick<Cause, 'marked' | 'inRow'> {
  const job = roll?.job ?? currentJob(context);
  if (job.faults[found.reason] !== 'mark') return {};
  return markingOf(job, found, [context.warning, ...(roll?.open ?? [])]);
}

/** Whether a new cause stops the line. The job may say that it only warns, or that the sticker is marked instead. */
export function stopsFor(context: Context, roll: Roll | null, found: Cause): boolean {
  const outcome = (roll?.job ?? currentJob(context)).faults[found.reason];
  return outcome === 'mark' ? !markingFor(context, roll, found).marked : outcome !== 'warn';
}

/** On a web without markers, a wrong sticker may lie between two rolls. `roll` is as it was before that sticker. */
function edgeOf(roll: Roll | undefined, { reason, reel, code }: Cause): Pick<Cause, 'between'> {
  const { isAboutSticker, mayDisplaceNumber } = reasons[reason];
  const isWrongSticker =
    isAboutSticker && !reel && reason !== 'gap' && (mayDisplaceNumber || reason === 'long-roll');
  if (roll?.job.markers !== 'none' || !isWrongSticker) return {};
  // If a roll's first number comes twice, the first of the two may be the wrong one.
  const isFirstTwice =
    roll.job.continues && roll.tally.good === 1 && code === codeAt(roll.job, 0) && reason === 'duplicate';
  if (roll.tally.good === 0 || isFirstTwice) return roll.follows === null ? {} : { between: 'start' };
  return isAtEnd(roll) ? { between: 'end' } : {};
}

/** Announces a new defect, and counts it against the roll if there is one. */
function recordNew(context: Context, roll: Roll | null, found: Cause): Step {
  const marking = markingFor(context, roll, found);
  const warned = !stopsFor(context, roll, found);
  const id = context.lastDefectId + 1;
  const cause: Cause = {
    ...withListEnd(context, found),
    ...(roll && { roll: roll.id, defect: id }),
    ...laneOf(context.job),
    ...edgeOf(findRoll(context, roll?.id), found),
    ...(warned && { warned }),
    ...marking,
  };
  const set = { ...noteFault(context, found).set, ...(warned && { warning: cause }) };
  if (roll)
    Object.assign(set, putRoll(context, withDefect(roll, { ...cause, defect: id })).set, {
      lastDefectId: id,
    });
  return { set, notices: [{ type: 'fault', cause }], halts: warned ? [] : [cause] };
}

export function withDefect(roll: Roll, defect: Defect): Roll {
  const open = roll.open.length < MAX_OPEN_DEFECTS ? [...roll.open, defect] : roll.open;
  return { ...roll, defects: roll.defects + 1, open };
}

/**
 * Records a defect that a sticker has shown. If a forward pass finds a defect again that nobody has claimed to repair,
 * it stays as it is and the line runs on. Otherwise it is a new defect, and replaces those that were on record at its
 * location.
 */
export function defect(context: Context, roll: Roll | null, found: Cause): Step {
  if (found.reel) return recordNew(context, roll, found);
  if (roll === null) {
    const isKnown =
      found.reason === 'bad-code' && context.webOrder.ahead.find(({ length }) => length > 0)?.kind === 'bad';
    return isKnown
      ? chain(context, noteFault(context, found), readAs('retraced', null))
      : recordNew(context, null, found);
  }
  const awaited = listedOn(roll).filter(isAwaited);
  if (awaited.length === 0) return recordNew(context, roll, found);
  const due = sureReach(findRoll(context, roll.id) ?? roll);
  const same = awaited.find((known) => isSame(known, found, due));
  // A repair that has failed is a new defect. So is a sticker that was read by hand and is now missing again.
  if (same && !claimOn(roll, same) && due > (same.found ?? -1)) {
    const again = {
      ...same,
      ...(same.reason === found.reason ? found : { scan: found.scan }),
      found: undefined,
      // Only a forward pass that has seen the whole defect makes up for those that began too late.
      timesUnchecked: same.recheck?.isWhole ? undefined : same.timesUnchecked,
      recheck: undefined,
    };
    const changed = changeListed(roll, (one) => (one === same ? again : one));
    return chain(context, putRoll(context, changed), noteFault(context, found), readAs('retraced', roll.id));
  }
  const superseded = awaited.filter(
    ({ recheck, defect }) =>
      recheck?.isWhole && (defect === same?.defect || (due >= recheck.from && due < recheck.until)),
  );
  return chain(context, recordNew(context, roll, found), close(roll.id, superseded, { how: 'superseded' }));
}

/** The causes of the stop, once it has turned out that they were about single stickers and not about a whole reel. */
export function causesWithoutReel({ causes }: Context): Cause[] {
  return causes.map(({ reel, ...cause }) => cause);
}

/** The reason of the defect that this sticker has just shown, or null. */
export function faultOf({ faulted }: Context, { scan }: Sticker): Reason | null {
  return faulted?.scan === scan ? faulted.reason : null;
}

/** Announces a cause that is not a defect, and lets the line run on. */
export function warn(cause: Cause): Step {
  const warning = { ...cause, warned: true };
  return { set: { warning }, notices: [{ type: 'warning', cause: warning }] };
}

/** Takes defects off a roll's lists, and announces that the open ones among them are resolved. */
export function close(
  id: number,
  defects: readonly Defect[],
  how: Omit<Resolution, 'type' | 'roll' | 'defects'>,
): (context: Context) => Step {
  const isAmong = (one: Defect): boolean => defects.some(({ defect }) => defect === one.defect);
  return (context) => {
    const roll = findRoll(context, id);
    if (roll === undefined || defects.length === 0) return {};
    const ids = roll.open.filter(isAmong).map(({ defect }) => defect);
    return chain(
      context,
      putRoll(context, {
        ...roll,
        open: roll.open.filter((one) => !isAmong(one)),
        closedDefects: roll.closedDefects.filter((one) => !isAmong(one)),
        resolved: roll.resolved + ids.length,
      }),
      ids.length > 0 ? { notices: [{ type: 'resolved', ...how, roll: id, defects: ids }] } : {},
      context.replacing && ids.includes(context.replacing.defect) ? { set: { replacing: null } } : {},
    );
  };
}

/** Takes back defects that have turned out to be none, so that they do not keep their roll from passing. */
export function withdraw(id: number, defects: readonly Defect[]): (context: Context) => Step {
  const { length } = defects;
  const uncount = changeRoll(id, (roll) => ({
    ...roll,
    defects: roll.defects - length,
    resolved: roll.resolved - length,
  }));
  return (context) =>
    length === 0 ? {} : chain(context, close(id, defects, { how: 'superseded' }), uncount);
}

/** Closes defects without proof, and remembers them so that a later forward pass recognises them. */
export function closeOnTrust(
  id: number,
  defects: readonly Defect[],
  how: Resolution['how'],
  author?: Author,
): (context: Context) => Step {
  const remember = changeRoll(id, (roll) => ({
    ...roll,
    closedDefects: [...roll.closedDefects, ...defects].slice(-MAX_OPEN_DEFECTS),
  }));
  return (context) => chain(context, close(id, defects, { how, ...author }), remember);
}

/** A person lets defects stand as they are. That overrules any repair that was claimed for them. */
export function letStand(
  id: number,
  defects: readonly Defect[],
  how: 'accept' | 'start-roll',
  author: Author,
): (context: Context) => Step {
  const claim = changeRoll(id, (roll) => addClaim(roll, { how, defects: idsOf(defects) }));
  const asTheyAre = defects.map(({ found, ...rest }) => rest);
  return (context) => chain(context, claim, closeOnTrust(id, asTheyAre, how, author));
}

export const idsOf = (defects: readonly Defect[]): number[] => defects.map(({ defect }) => defect);

/** A defect as a cause of a stop, without what has been learnt about it since. */
export function asCause({ found, recheck, timesUnchecked, ...cause }: Defect): Cause {
  return cause;
}

export interface OpenDefect {
  roll: Roll;
  defect: Defect;
}

/**
 * The list is cached, because the state and the page ask for it once for each open defect, on the thread that judges
 * the scans.
 */
const openLists = new WeakMap<Context, readonly OpenDefect[]>();

export function openDefects(context: Context): readonly OpenDefect[] {
  const list =
    openLists.get(context) ??
    rollsOf(context).flatMap((roll) => roll.open.map((defect) => ({ roll, defect })));
  openLists.set(context, list);
  return list;
}

/**
 * The defect that an action applies to. If the action names none, that is the first defect of this stop whose repair
 * nobody has claimed, or else the latest open one. Among the unclaimed, one for which `fits` is true comes first.
 */
export function pickDefect(
  context: Context,
  wanted: { defect?: number | undefined; roll?: number | undefined },
  fits: (open: OpenDefect) => boolean = () => false,
): OpenDefect | Message {
  const open = openDefects(context).filter(({ roll }) => roll.id === (wanted.roll ?? roll.id));
  if (wanted.defect !== undefined) {
    const listed = open.map(({ defect }) => defect.defect).slice(0, 20);
    return (
      open.find(({ defect }) => defect.defect === wanted.defect) ??
      message('defect.notOpen', { defect: wanted.defect, open: listed.join(', ') })
    );
  }
  const ofThisStop = open.filter(({ defect }) =>
    context.causes.some((cause) => cause.defect === defect.defect),
  );
  const unclaimed = ofThisStop.filter(({ roll, defect }) => !claimOn(roll, defect));
  return unclaimed.find(fits) ?? unclaimed[0] ?? ofThisStop[0] ?? open.at(-1) ?? message('defect.noneOpen');
}
