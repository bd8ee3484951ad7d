/**
 * The action Replace. A person says that they are putting in new stickers. They then show each one to the scanner, or a
 * forward pass reads them on the web.
 */

import { codeAt } from '../job/codes.ts';
import { fill, fromSpans, type Span, spans } from '../job/index-set.ts';
import { indexInRoll } from '../job/job.ts';
import type { CodeRange } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import { isMessage, type Message, message } from '../message.ts';
import { type Context, chain, readAs, type Step } from '../roll/context.ts';
import { causeOf, type OpenDefect, openDefects, warn } from '../roll/defects.ts';
import { inspectRoll } from '../roll/inspection.ts';
import { putRoll, withRoll } from '../roll/recent-rolls.ts';
import { addClaim, nextClaimId, updateReplacement } from '../roll/roll.ts';
import { gradeProblem } from '../roll/sticker-checks.ts';
import { changeClaims } from '../winding/claim.ts';
import { type DefectLocation, isAmong, locationOf } from '../winding/defect-location.ts';
import { takeOnTrust } from '../winding/on-trust.ts';
import { needsProof } from '../winding/proof.ts';
import { type Action, defectToRepair, recorded, tooManyClaims } from './action.ts';

interface Replacement extends OpenDefect {
  location: DefectLocation;
  /** The indexes of the stickers that would repair the defect, without those that the scanner has been shown. */
  wanted: Span[];
}

function replacementFor(
  context: Context,
  open: OpenDefect,
  shown: readonly number[] = [],
): Replacement | null {
  const { roll, defect } = open;
  const location = locationOf(context, roll, defect);
  if (location === null) return null;
  if (location.lacks.length === 0 && defect.found !== undefined)
    return { roll, defect, location, wanted: [] };
  const { count } = roll.job;
  // If no number is missing, the defect's own sticker is printed anew or moved to where it belongs.
  const indexes = fromSpans(
    location.lacks.length > 0 ? location.lacks : [[location.index, location.index + 1]],
    count,
  );
  const wanted = shown.reduce((rest, index) => fill(rest, count, index, index + 1, false), indexes);
  return { roll, defect, location, wanted: [...spans(wanted, count, true)] };
}

/** The replacement whose stickers the scanner is waiting for. */
function pending(context: Context): Replacement | null {
  const { replacing } = context;
  const open = replacing && openDefects(context).find(({ defect }) => defect.defect === replacing.defect);
  return open ? replacementFor(context, open, replacing.shown) : null;
}

function rangeOf({ roll, wanted }: Replacement): CodeRange | null {
  const [first, last] = [wanted[0], wanted.at(-1)];
  return first && last ? [codeAt(roll.job, first[0]), codeAt(roll.job, last[1] - 1)] : null;
}

/** The stickers that the scanner waits to be shown. */
export function awaited(context: Context): CodeRange | null {
  const replacement = pending(context);
  return replacement && rangeOf(replacement);
}

export function replace(context: Context, action: Action<'replace'>): (() => Step) | Message {
  const open = defectToRepair(context, action);
  if (isMessage(open)) return open;
  const { roll, defect } = open;
  if (defect.reel) return message('refusal.wholeReel', { roll: roll.id });
  const full = tooManyClaims(roll);
  if (full) return full;
  const replacement = replacementFor(context, open);
  // If no sticker seems to be needed, the action is refused, unless a forward pass will show what was done anyway.
  if (
    replacement === null ||
    (replacement.wanted.length === 0 && defect.found === undefined && !needsProof(roll))
  ) {
    const refusal = replacement?.location.isWrong ? 'refusal.removeInstead' : 'refusal.cannotPutIn';
    return message(refusal, { defect: defect.defect, reason: defect.reason });
  }
  const claim = { how: 'replace', author: action.author, defects: [defect.defect] } as const;
  return () =>
    chain(
      context,
      changeClaims(roll.id, (current) => addClaim(current, claim)),
      withRoll(roll.id, (now, current) =>
        awaitStickers(now, action, { roll: current, defect }, nextClaimId(roll)),
      ),
      takeOnTrust,
      inspectRoll(roll.id),
    );
}

/** Puts the action on record with the stickers that are needed, and lets the scanner wait for them. */
function awaitStickers(context: Context, action: Action<'replace'>, open: OpenDefect, claim: number): Step {
  const { roll, defect } = open;
  const replacement = replacementFor(context, open);
  const range = replacement && rangeOf(replacement);
  const needed = replacement?.wanted.reduce((sum, [start, end]) => sum + end - start, 0);
  return chain(
    context,
    recorded(action, { roll: roll.id, defect: defect.defect, ...(range && { range }) }),
    range ? { set: { replacing: { defect: defect.defect, shown: [] } } } : {},
    putRoll(context, updateReplacement(roll, claim, { needed })),
  );
}

/** Whether this is one of the new stickers that the scanner is waiting for. */
export function isReplacement(context: Context, sticker: Sticker): boolean {
  const replacement = sticker.kind === 'enumerated' ? pending(context) : null;
  return (
    replacement !== null && isAmong(replacement.wanted, indexInRoll(replacement.roll.job, sticker.number))
  );
}

/** A new sticker has been shown to the scanner. One whose grade is too low must be replaced once more. */
export function confirmReplacement(context: Context, sticker: Sticker): Step {
  const replacement = pending(context);
  if (!replacement || !context.replacing) return {};
  const { roll, defect } = replacement;
  const detail = gradeProblem(roll.job, sticker);
  if (detail !== null) {
    const cause = { ...causeOf('low-quality', sticker, null), roll: roll.id, detail };
    return chain(context, readAs('retraced', roll.id), warn(cause));
  }
  const shown = [...context.replacing.shown, indexInRoll(roll.job, sticker.number)];
  return chain(
    context,
    { ...readAs('replacement', roll.id), set: { replacing: { defect: defect.defect, shown } } },
    (now) => takeOnTrust(now, { roll: roll.id, sticker, replaces: defect }),
    inspectRoll(roll.id),
  );
}
