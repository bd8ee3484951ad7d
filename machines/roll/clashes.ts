/** Numbers of a roll that an earlier roll has too, because a reel has been printed or mounted twice. */
import { fromSpans, has, type IndexSet, seek } from '../job/index-set.ts';
import type { Job } from '../job/job.ts';
import { indexInRoll } from '../job/job.ts';
import type { Cause } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import type { Entry } from '../ledger/entry.ts';
import type { Ledger } from '../ledger/ledger.ts';
import type { Mention } from '../ledger/lookup.ts';
import { earlierMentions, earlierRollOf, holderOf, isBlocking } from '../ledger/outlook.ts';
import { type Message, message } from '../message.ts';
import { numbersOnRoll } from './booking.ts';
import { type Context, chain, type Step } from './context.ts';
import { causeOf, defect, listedOn, withdraw } from './defects.ts';
import { rollOf, rollsOf } from './recent-rolls.ts';
import type { Roll } from './roll.ts';

interface Clashes {
  ledger: Ledger;
  mentions: Mention[];
  indexes: IndexSet;
}

/** Every sticker asks for these, so they are kept for each roll until the ledger changes. */
const known = new WeakMap<Job, Clashes>();

function clashesOn(ledger: Ledger, roll: Roll): Clashes {
  const cached = known.get(roll.job);
  if (cached?.ledger === ledger) return cached;
  const outlook = { ledger, job: roll.source, before: roll.id };
  const mentions = earlierMentions(outlook, numbersOnRoll(ledger, roll)).filter(isBlocking);
  const indexes = fromSpans(
    mentions.flatMap(({ spans }) => spans),
    roll.job.count,
  );
  const clashes = { ledger, mentions, indexes };
  known.set(roll.job, clashes);
  return clashes;
}

/** The first index from `from` on whose number an earlier roll has, or else the roll's count. */
export function nextClash({ ledger }: Context, roll: Roll, from: number): number {
  const { continues, count } = roll.job;
  return continues ? seek(clashesOn(ledger, roll).indexes, count, from, true) : count;
}

export interface Clash {
  /** The earlier roll that has the number. */
  holder: Entry;
  /** It has this roll's neighbouring numbers too. So the whole reel is in doubt, and not only one sticker. */
  isOfReel: boolean;
}

export function clashOf({ ledger }: Context, roll: Roll, number: number): Clash | null {
  const { id, job, source } = roll;
  if (!job.continues) return null;
  const index = indexInRoll(job, number);
  if (index < 0) {
    const holder = holderOf({ ledger, job: source, before: id }, number);
    return holder ? { holder, isOfReel: false } : null;
  }
  const { mentions, indexes } = clashesOn(ledger, roll);
  if (!has(indexes, job.count, index)) return null;
  const { entry } = mentions.find(({ spans }) =>
    spans.some(([start, end]) => index >= start && index < end),
  ) as Mention;
  const isAlone = [index - 1, index + 1].every(
    (other) => other < 0 || other >= job.count || !has(indexes, job.count, other),
  );
  return { holder: entry, isOfReel: roll.isOtherReel || !isAlone };
}

/** A second reel is one defect, however many of its stickers pass. */
export function isAnnounced(roll: Roll, { holder }: Clash): boolean {
  return listedOn(roll).some(({ reel, onRoll }) => reel && onRoll?.uid === holder.verdict.uid);
}

/** The part of a cause that names the earlier roll and its verdict. */
export function naming(holder: Entry): Pick<Cause, 'onRoll' | 'detail'> {
  const onRoll = earlierRollOf(holder);
  const { roll, status } = onRoll;
  const detail: Message =
    roll === null
      ? message('detail.onLostRoll')
      : message('detail.onRoll', { roll: String(roll), status: message(`detail.status.${status}`) });
  return { onRoll, detail };
}

/** The roll goes on counting its stickers, so that it can pass as a reprint once the earlier roll has been scrapped. */
export function recordSecondReel(context: Context, sticker: Sticker): Step {
  const roll = rollOf(context);
  const clash = clashOf(context, roll, sticker.number);
  if (clash === null) return {};
  const cause: Cause = { ...causeOf('duplicate', sticker, null), reel: 'duplicate', ...naming(clash.holder) };
  return defect(context, { ...roll, isOtherReel: true }, cause);
}

/** Withdraws the defect of a second reel once the earlier roll has none of its numbers any more, as when that is scrapped. */
export function withdrawClashes(context: Context): Step {
  const steps = rollsOf(context).map((roll) => {
    const clashesWith = (uid?: string): boolean =>
      clashesOn(context.ledger, roll).mentions.some(
        ({ entry, spans }) =>
          entry.verdict.uid === uid &&
          spans.some(([start, end]) => seek(roll.removed, roll.job.count, start, false) < end),
      );
    const ended = roll.open.filter(({ reel, onRoll }) => reel && !clashesWith(onRoll?.uid));
    // If the line has stopped at the reel's very first sticker, the operator may well thread it again as the reprint.
    const isAtFirstSticker = roll.tally.good === 1 && roll.marker === null && !context.winding.isWound;
    const isLoose = ended.length > 0 && context.isAtRest && isAtFirstSticker;
    return (now: Context) =>
      chain(now, withdraw(roll.id, ended), isLoose ? { set: { winding: { ...now.winding, isLoose } } } : {});
  });
  return chain(context, ...steps);
}
