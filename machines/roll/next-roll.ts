/** Where a job has no markers, the numbers alone say where one roll ends and the next begins. */
import { indexInRoll, type Job, numberAt } from '../job/job.ts';
import { isUsed, startingAt, startsOf } from '../job/numbering.ts';
import type { Sticker } from '../job/sticker.ts';
import { type Context, chain, type Step } from './context.ts';
import { defect } from './defects.ts';
import { isAtEnd, isShort, type Roll } from './roll.ts';
import { endRoll, open, shortfall } from './roll-rules.ts';
import { MAX_DISPLACED } from './sequence.ts';

/**
 * If every roll has the same numbers, a low number begins the next roll only if at most this many numbers are missing
 * on either side of the boundary. Otherwise it is a duplicate.
 */
const LACKING_AT_EDGE = 2;

/** The job with the next roll's first number and count. The count is 0 if the order or the numbers have run out. */
function nextRun({ roll, later, job, numbering }: Context): Job {
  if (later[0]) return later[0].job;
  const goesOn = roll?.source.continues && roll.source.name === job.name && roll.source.first === job.first;
  return startingAt(
    job,
    roll && goesOn ? numberAt(roll.job, roll.job.count) : (startsOf(numbering, job)[0] ?? job.first),
  );
}

function hasCrossedEdge(context: Context, roll: Roll, next: Job, number: number): boolean {
  const { job, sequence, foreign } = roll;
  const index = indexInRoll(next, number);
  const left = job.count - sequence.next - sequence.allowance;
  if (!job.continues)
    return index >= 0 && index <= LACKING_AT_EDGE && left <= LACKING_AT_EDGE && index < roll.last;
  if (indexInRoll(job, number) >= 0 || isUsed(context.numbering, job, number)) return false;
  // One number from far ahead is a stray. Two such numbers in a row show that the web really has got there.
  const isNear = index >= 0 && index < MAX_DISPLACED && left <= MAX_DISPLACED;
  return isAtEnd(roll) || isNear || (index > 0 && foreign === numberAt(next, index - 1));
}

export function opensNextRoll(context: Context, { kind, number }: Sticker): boolean {
  const { roll, job, waste } = context;
  if (job.markers !== 'none' || kind !== 'enumerated') return false;
  // The number that is due never begins another roll.
  if (roll && roll.sequence.next < roll.job.count && number === numberAt(roll.job, roll.sequence.next))
    return false;
  const next = nextRun(context);
  if (roll === null) return indexInRoll(next, number) >= 0 || waste >= job.leadIn;
  return next.count > 0 && hasCrossedEdge(context, roll, next, number);
}

export function openNextRoll(context: Context, sticker: Sticker): Step {
  if (!opensNextRoll(context, sticker)) return {};
  const { roll } = context;
  const { scan, code } = sticker;
  return chain(
    context,
    roll && isShort(roll) ? defect(context, roll, { ...shortfall(roll), reason: 'gap', scan, code }) : {},
    (now) => (roll && !roll.closed ? endRoll(now, sticker) : {}),
    (now) => open(now, null, { hasKnownStart: true }),
  );
}
