/** After a backup has been restored, the codes that the line may have run since it was made are unknown, and not missing. */

import { fill, type IndexSet, merge, spans } from '../job/index-set.ts';
import { indexInRoll, type Job, numberAt, stepsTo } from '../job/job.ts';
import type { Cause } from '../job/reasons.ts';
import { startingAt } from '../job/rolls.ts';
import type { Sticker } from '../job/sticker.ts';
import { enter } from '../ledger/holds.ts';
import { entriesOf } from '../ledger/ledger.ts';
import { accountAt } from '../ledger/next.ts';
import { formatOf } from '../ledger/numbers.ts';
import { message } from '../message.ts';
import { entryOf, outlookOf } from './booking.ts';
import { type Context, type Step, uidOf } from './context.ts';
import { newRoll, type Roll } from './roll.ts';

/** Each lost roll gets an entry of its own, so that it can be checked on its own. Beyond this many, the rest share one. */
const MAX_LOST_ROLLS = 200;

/** The roll with the numbers from the one that is due up to `end` as lost, if a backup has just been restored. */
export function withLost({ isRestored }: Context, roll: Roll, end: number): Roll {
  if (!isRestored || !roll.job.continues) return roll;
  return { ...roll, lost: fill(roll.lost, roll.job.count, roll.tally.next, end, true) };
}

/** For the cause that such numbers lead to. */
export function lostDetail({ isRestored }: Context, { job }: Roll): Pick<Cause, 'detail'> {
  return isRestored && job.continues ? { detail: message('detail.lostInRestore') } : {};
}

/** Enters those of `count` numbers from `first` on as unknown that are still due. The indexes in `except` stay due. */
export function loseRolls(
  context: Context,
  job: Job,
  first: number,
  count: number,
  except: IndexSet = false,
): Step {
  const outlook = { ...outlookOf(context), job };
  const due = merge(accountAt(outlook, first, count).states.due, except, count, false);
  let { ledger } = outlook;
  let [id, rolls] = [entriesOf(ledger, undefined, -1)[0]?.id ?? 0, 0];
  for (const [start, end] of spans(due, count, true)) {
    for (let index = start; index < end; ) {
      const size = Math.min(end - index, ++rolls < MAX_LOST_ROLLS ? job.count : end);
      const roll = newRoll(
        { id: --id, uid: uidOf(context, `L${-id}`) },
        null,
        job,
        startingAt(job, numberAt({ ...job, first }, index), size),
      );
      ledger = enter(ledger, { ...entryOf(ledger, { ...roll, lost: true }), isRunning: false });
      index += size;
    }
  }
  return { set: { ledger } };
}

/** Another job or order takes the place of an unfinished order. The line may have finished that after the backup. */
export function loseRestOfOrder(context: Context, next: Job): Step {
  const { job, isRestored } = context;
  if (!isRestored || job.total === undefined) return {};
  // The new order may be the way in which the operator goes on with the old one.
  const start =
    formatOf(next) === formatOf(job) && next.step === job.step ? stepsTo(job, next.first) : Number.NaN;
  const goesOn =
    Number.isInteger(start) && fill(false, job.total, start, start + (next.total ?? job.total), true);
  return loseRolls(context, job, job.first, job.total, goesOn);
}

/** Once a number has been counted on a roll, it is known how far the line had come. */
export function notePosition({ roll, isRestored }: Context, { kind, number }: Sticker): Step {
  const isCounted =
    roll &&
    kind === 'enumerated' &&
    roll.tally.last >= 0 &&
    roll.tally.last === indexInRoll(roll.job, number);
  return isRestored && isCounted ? { set: { isRestored: false } } : {};
}
