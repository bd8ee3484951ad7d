/**
 * The action Undo. It drops the claim that the latest Replace or Remove of this stop has added. The roll's quantities then
 * follow by themselves, and only what has been announced because of the claim must be taken back.
 */

import { actions } from '../actions/table.ts';
import { codeAt } from '../job/codes.ts';
import type { Span } from '../job/index-set.ts';
import { fromSpans, merge, spans } from '../job/index-set.ts';
import { numberAt } from '../job/job.ts';
import type { Cause, CodeRange } from '../job/reasons.ts';
import type { Message } from '../message.ts';
import { message } from '../message.ts';
import type { Claim } from '../roll/claims.ts';
import { clashOf, isAnnounced, naming, nextClash } from '../roll/clashes.ts';
import type { Context, Step } from '../roll/context.ts';
import { chain } from '../roll/context.ts';
import { defect, idsOf, listedOn, withdraw } from '../roll/defects.ts';
import { inspectRoll } from '../roll/inspection.ts';
import { changeRoll, findRoll, putRoll, withRoll } from '../roll/recent-rolls.ts';
import type { Defect, Roll } from '../roll/roll.ts';
import { isComplete, withClaims } from '../roll/roll.ts';
import { revise } from '../roll/seen.ts';
import { missingOf } from '../roll/summary.ts';
import type { Undoable } from '../roll/undoable.ts';
import type { Stretch } from '../roll/web-order.ts';
import { isWoundBack, stretchesOf } from '../roll/web-order.ts';
import { changeClaims } from '../winding/claim.ts';
import { keyOf, lackedBy } from '../winding/defect-location.ts';
import { countedIndex } from '../winding/web-position.ts';
import type { Action } from './action.ts';
import { recorded } from './action.ts';

/** This many entries of a stop can be undone. An action on several lanes has an entry for each. */
const MAX_UNDOABLE = 100;

/** What could be undone before this action. With lanes, the context may already have another lane's share of it. */
const undoableBefore = (context: Context, action: Action): readonly Undoable[] =>
  action.undoable ?? context.undoable;

/** The entries of the action that Undo would take back, one for each lane that it has changed. */
export function latestUndoable(undoable: readonly Undoable[]): Undoable[] {
  return undoable.filter(({ turn }) => turn === undoable.at(-1)?.turn);
}

/** Notes an action that has just been taken, or that the ones before it are final now. `step` is what it has done. */
export function noteForUndo(before: Context, action: Action, { notices }: Step): (context: Context) => Step {
  const { name } = action;
  const record = notices?.find((notice) => notice.type === 'action');
  return (context) => {
    if (name !== 'replace' && name !== 'remove')
      return actions[name].keepsUndo ? {} : { set: { undoable: [] } };
    const { roll, defect, range } = record ?? {};
    const { evidence, isUncertain, wasInMiddle, doubted } = before.winding;
    const old = findRoll(before, roll);
    const entry: Undoable = {
      turn: (undoableBefore(before, action).at(-1)?.turn ?? 0) + 1,
      ...{ action: name, roll, defect, range },
      claim: findRoll(context, roll)?.claims.at(-1)?.id,
      lastDefectId: before.lastDefectId,
      open: idsOf(old?.open ?? []),
      wasClosed: old?.closed === true,
      reach: (old?.ended ? old.job.count : old?.tally.reach) ?? 0,
      doubt: { evidence, isUncertain, wasInMiddle, doubted },
      overrun: roll === undefined ? before.overrun : undefined,
    };
    const all = [...context.undoable, entry];
    const oldest = all.length > MAX_UNDOABLE ? all[0]?.turn : undefined;
    return { set: { undoable: all.filter(({ turn }) => turn !== oldest) } };
  };
}

export function undo(context: Context, action: Action<'undo'>): (() => Step) | Message {
  const before = undoableBefore(context, action);
  const entries = latestUndoable(before);
  const [first] = entries;
  if (first === undefined) return message('refusal.nothingToUndo');
  const own = entries.find(({ roll }) =>
    roll === undefined ? (context.job.lane ?? 1) === 1 : findRoll(context, roll),
  );
  const { winding } = context;
  // The action counted as evidence of winding back in every lane, so a lane that it has not changed loses that evidence too.
  const doubt = own?.doubt ?? (first.doubt.evidence === null && { evidence: null });
  const rest = { set: { undoable: before.slice(0, -entries.length), winding: { ...winding, ...doubt } } };
  if (own === undefined) return () => rest;
  const { roll, overrun = [] } = own;
  if (roll !== undefined)
    return () =>
      chain(
        context,
        rest,
        withRoll(roll, (now, current) => dropClaim(now, action, current, own)),
      );
  // If the web has been wound back since, the overrun will pass the scanner again anyway.
  const scans = isWoundBack(context.webOrder) ? context.overrun : [...overrun, ...context.overrun];
  return () => chain(context, rest, { set: { overrun: scans } }, recorded(action, { undone: own.action }));
}

function dropClaim(context: Context, action: Action<'undo'>, roll: Roll, entry: Undoable): Step {
  const { id } = roll;
  const claim = roll.claims.find((one) => one.id === entry.claim);
  const isCut = ({ reason, defect }: Defect): boolean =>
    reason === 'unchecked' && defect > entry.lastDefectId;
  const reopened = roll.closedDefects.filter(({ defect }) => entry.open.includes(defect));
  const [from, to] = claim?.removed ?? [0, 0];
  const { action: undone, defect, range } = entry;
  const about = { roll: id, undone, ...(defect && { defect }), ...(range && { range }) };
  return chain(
    context,
    recorded(action, { ...about, ...(reopened.length > 0 && { reopened: idsOf(reopened) }) }),
    changeClaims(id, (current) =>
      withClaims(
        current,
        current.claims.filter((one) => one !== claim),
      ),
    ),
    revise((all) =>
      all.flatMap((stretch) => ((stretch.roll ?? id) === id ? asBefore(stretch, claim) : stretch)),
    ),
    reopen(id, reopened),
    forgetCut(id, listedOn(roll).filter(isCut)),
    withRoll(id, (now, current) => withdrawRules(now, current, entry)),
    withRoll(id, (now, current) => recordSkipped(now, current, [Math.max(from, entry.reach), to])),
    withRoll(id, (now, current) => recordClash(now, current, [from, to])),
    entry.wasClosed ? {} : withRoll(id, takeBackVerdict),
    undone === 'replace' && context.replacing?.defect === defect ? { set: { replacing: null } } : {},
  );
}

/** The stickers that a claim has taken off are on the web again, and those that it has put in are not. */
function asBefore(stretch: Stretch, claim: Claim | undefined): Stretch[] {
  const { takenOff, putInBy } = stretch;
  if (claim && putInBy === claim.id) return [];
  return [
    claim && takenOff?.claim === claim.id
      ? { ...stretch, length: takenOff.length, takenOff: undefined }
      : stretch,
  ];
}

function reopen(id: number, defects: readonly Defect[]): (context: Context) => Step {
  return changeRoll(id, (roll) => ({
    ...roll,
    open: [...roll.open, ...defects].sort((one, other) => one.defect - other.defect),
    closedDefects: roll.closedDefects.filter((one) => !defects.includes(one)),
    resolved: roll.resolved - defects.length,
  }));
}

/** A cut that repaired no defect was listed like one, so that a forward pass could prove it. */
function forgetCut(id: number, cuts: readonly Defect[]): (context: Context) => Step {
  const keys = cuts.map(keyOf);
  const unlist = changeRoll(id, (roll) => ({
    ...roll,
    open: roll.open.filter((one) => !cuts.includes(one)),
    closedDefects: roll.closedDefects.filter((one) => !cuts.includes(one)),
    defects: roll.defects - roll.open.filter((one) => cuts.includes(one)).length,
  }));
  return (context) =>
    chain(
      context,
      unlist,
      revise((all) => all.filter(({ scan }) => !keys.includes(scan))),
    );
}

/** A site rule about the roll's figures, such as its number of splices, may have been met only because of the claim. */
function withdrawRules(context: Context, roll: Roll, { lastDefectId }: Undoable): Step {
  const met = roll.open.filter(
    ({ rule, scan, defect }) => rule && scan === undefined && defect > lastDefectId,
  );
  const raised = roll.raised.filter((code) => !met.some(({ rule }) => rule === code));
  const causes = context.causes.filter(({ defect }) => !met.some((one) => one.defect === defect));
  return chain(
    context,
    putRoll(context, { ...roll, raised }),
    withdraw(roll.id, met),
    { set: { causes } },
    inspectRoll(roll.id),
  );
}

/** If the web has gone on past numbers while they counted as removed, they are a gap now. */
function recordSkipped(context: Context, roll: Roll, [from, to]: Span): Step {
  const { job } = roll;
  const known = fromSpans(
    roll.open.flatMap((one) => lackedBy(context, roll, one)),
    job.count,
  );
  const missing = merge(fromSpans(missingOf(roll), job.count), known, job.count, false);
  const [skipped] = spans(missing, job.count, true, from, to);
  if (skipped === undefined) return {};
  const range: CodeRange = [codeAt(job, skipped[0]), codeAt(job, skipped[1] - 1)];
  const after = stretchesOf(context.webOrder).find((one) => countedIndex(roll, one) >= skipped[1]);
  return defect(context, roll, {
    reason: 'gap',
    scan: after?.scan,
    code: after && codeAt(job, countedIndex(roll, after)),
    expected: range[0],
    range,
  });
}

/** If a cut took off all the numbers that another roll has too, the defect for the second reel was withdrawn. This records it again. */
function recordClash(context: Context, roll: Roll, [from, to]: Span): Step {
  const index = nextClash(context, roll, from);
  const clash = index < to && roll.isOtherReel ? clashOf(context, roll, numberAt(roll.job, index)) : null;
  if (clash === null || isAnnounced(roll, clash)) return {};
  return defect(context, roll, {
    reason: 'duplicate',
    code: codeAt(roll.job, index),
    reel: 'duplicate',
    ...naming(clash.holder),
  });
}

/** If the claim has brought the roll to its end, the roll is open again, and gets another verdict when it really ends. */
function takeBackVerdict(context: Context, roll: Roll): Step {
  if (!roll.closed || roll.ended || isComplete(roll)) return {};
  const reopened = { ...roll, closed: false };
  const isOfEnd = ({ reason, roll: id }: Cause): boolean =>
    id === roll.id && (reason === 'end-of-roll' || reason === 'order-complete');
  const rest = context.causes.filter((cause) => !isOfEnd(cause));
  return chain(context, putRoll(context, reopened), {
    set: { causes: rest.length > 0 ? rest : context.causes },
    notices: [{ type: 'roll-amended', roll: reopened }],
  });
}
