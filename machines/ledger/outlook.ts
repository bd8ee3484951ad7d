/** The ledger as one roll of a job sees it: which of the job's codes earlier rolls have taken. */
import type { Job } from '../job/job.ts';
import type { EarlierRoll } from '../job/reasons.ts';
import { isOrdered } from '../job/rolls.ts';
import { type Entry, rollIdOf, takenStates } from './entry.ts';
import { type Ledger, numbersOf } from './ledger.ts';
import { type Mention, mentionsOf } from './lookup.ts';
import type { Numbers } from './numbers.ts';
import { isCleared } from './verdict.ts';

export interface Outlook {
  ledger: Ledger;
  /** The job with its order, and not that of a single roll. */
  job: Job;
  /** The id of the roll that looks. Only the rolls before it count. */
  before: number;
}

/**
 * Whether an entry has a say about the codes of the job's order. A roll from before the order has none. If it has some
 * of the order's codes, then the order was started with `overlap`, which makes them due again.
 */
export function countsFor({ order }: Job, { id }: Entry): boolean {
  return id < 0 || id > (order?.afterRoll ?? 0);
}

/** What the earlier rolls say about some of the order's codes. */
export function earlierMentions({ ledger, job, before }: Outlook, numbers: Numbers): Mention[] {
  return [...mentionsOf(ledger, numbers)].filter(({ entry }) => entry.id < before && countsFor(job, entry));
}

/**
 * Whether another sticker with such a code must stop the line. A stray on a roll that has failed does not make the right
 * sticker wrong, since it is probably going to be taken off. Both rolls are on hold until then.
 */
export function isBlocking({ entry, state, isExtra }: Mention): boolean {
  return takenStates.includes(state) && (!isExtra || isCleared(entry.verdict));
}

/** The earlier roll that has this number, if there is one. */
export function holderOf(outlook: Outlook, number: number): Entry | undefined {
  const { ledger, job, before } = outlook;
  const numbers = numbersOf(ledger, job, number, 1);
  const mentions = isOrdered(job, number)
    ? earlierMentions(outlook, numbers)
    : [...mentionsOf(ledger, numbers)];
  return mentions.find((mention) => mention.entry.id < before && isBlocking(mention))?.entry;
}

export function earlierRollOf(entry: Entry): EarlierRoll {
  return { roll: rollIdOf(entry), uid: entry.verdict.uid, status: entry.verdict.status };
}
