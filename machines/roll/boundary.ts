/**
 * On a web without markers, a number of another roll has two explanations while the open roll is unfinished: it is a
 * stray, or the web has jumped to that roll. The line takes the likelier one, and these rules change to the other if
 * the next sticker proves it wrong.
 */

import { formatCode } from '../job/codes.ts';
import { indexInRoll } from '../job/job.ts';
import type { Cause } from '../job/reasons.ts';
import { leewayOf } from '../job/rolls.ts';
import type { Sticker } from '../job/sticker.ts';
import { enter } from '../ledger/holds.ts';
import { message } from '../message.ts';
import { changeLedger, entryOf } from './booking.ts';
import { type Context, chain, type Step } from './context.ts';
import { defect, withdraw } from './defects.ts';
import { rollOf, withRoll } from './recent-rolls.ts';
import { expectedCode, newRoll, type Roll, repairOf, skipped } from './roll.ts';
import { moveToRoll, rejudge } from './seen.ts';
import { behindOf, type Stretch, stretchesOf } from './web-order.ts';

/** A roll with at most this many stickers may still turn out to be strays on the roll before. */
const FEW = 2;

const codeOf = ({ job }: Roll, { number }: Stretch): string => formatCode(job, 'enumerated', number);

/** The strays at the end of the web that lead up to this sticker, oldest first. */
export function straysBefore({ webOrder, roll }: Context, { number }: Sticker): Stretch[] {
  const behind = behindOf(webOrder);
  const leadsUp = (one: Stretch, index: number): boolean =>
    one.roll === roll?.id &&
    one.kind === 'enumerated' &&
    one.length === 1 &&
    indexInRoll(roll.job, one.number) < 0 &&
    one.number === number - (behind.length - index) * one.step;
  return behind.slice(behind.findLastIndex((one, index) => !leadsUp(one, index)) + 1);
}

/** Takes strays off the open roll, because they have turned out to begin the next one. */
export function dropStrays(context: Context, strays: readonly Stretch[]): Step {
  const roll = rollOf(context);
  return chain(
    context,
    rejudge((one) => strays.includes(one), { roll: null, judgedAs: 'apart' }),
    withdraw(
      roll.id,
      roll.open.filter(({ scan }) => strays.some((stray) => stray.scan === scan)),
    ),
  );
}

/** Counts those strays on the roll that has just been opened. */
export function adoptStrays(context: Context, strays: readonly Stretch[]): Step {
  const { id, job } = rollOf(context);
  const steps = strays.map((stray) =>
    withRoll(id, (now, roll) => {
      const index = indexInRoll(job, stray.number);
      if (index < roll.tally.next) return {};
      const isDue = index === roll.tally.next;
      const adopt = rejudge((one) => one.scan === stray.scan, {
        roll: id,
        judgedAs: isDue ? 'sound' : 'faulty',
      });
      if (isDue) return adopt(now);
      const gap: Cause = {
        reason: 'gap',
        scan: stray.scan,
        code: codeOf(roll, stray),
        expected: expectedCode(roll) ?? undefined,
        range: skipped(roll, index),
      };
      return chain(now, defect(now, roll, gap), adopt);
    }),
  );
  return chain(context, ...steps);
}

/** The unfinished roll that was ended by the first sticker of this one, if only a few stickers have come since. */
export function rollLeftFor(context: Context, roll: Roll): Roll | undefined {
  const before = context.earlier.find(({ id }) => id === roll.follows);
  if (before === undefined || before.scrapped || roll.closed || roll.tally.good > FEW) return undefined;
  const isClaimed =
    roll.claims.length > 0 || roll.resolved > 0 || roll.open.some((one) => repairOf(roll, one));
  return !isClaimed && before.tally.next < before.job.count ? before : undefined;
}

/** A roll without a marker has only one sticker, which is not among its first. That may well be a stray between two rolls. */
export function isOpenedByStray({ follows, closed, tally, removed, claims, job }: Roll): boolean {
  const isAlone = follows !== null && !closed && tally.good === 1 && removed === false;
  return (
    isAlone && tally.next - 1 > Math.max(FEW, leewayOf(job)) && claims.every(({ how }) => how !== 'replace')
  );
}

/** Whether the web goes on with the roll that it seemed to have left. */
export function returnsToRoll(context: Context, { kind, number }: Sticker): boolean {
  const before =
    kind === 'enumerated' && context.roll && context.later.length === 0 && rollLeftFor(context, context.roll);
  const skips = before ? indexInRoll(before.job, number) - before.tally.next : -1;
  return !!before && skips >= 0 && skips <= before.tally.allowance + FEW;
}

/**
 * Empties the open roll, which was opened by mistake, and keeps its id for the next one. So the record has no roll that
 * is not a real reel.
 */
export function setRollAside(context: Context): Step {
  const { id, uid, source, job, open } = rollOf(context);
  const empty = { ...entryOf(context.ledger, newRoll({ id, uid }, null, source, job)), isRunning: false };
  return chain(
    context,
    withdraw(id, open),
    (now) => changeLedger(now, job.continues ? enter(now.ledger, empty) : now.ledger),
    { set: { roll: null, spare: { id, uid } } },
  );
}

/** The stickers of the open roll were strays on the roll before, which goes on. The line has stopped for them already. */
export function returnToRoll(context: Context): Step {
  const roll = rollOf(context);
  const before = rollLeftFor(context, roll) as Roll;
  const own = stretchesOf(context.webOrder).filter((one) => one.roll === roll.id && one.length > 0);
  const { scan } = own[0] ?? {};
  const first = own.find(({ kind }) => kind === 'enumerated');
  const cause: Cause = {
    reason: 'out-of-order',
    scan,
    code: first && codeOf(roll, first),
    expected: expectedCode(before) ?? undefined,
    detail: message('detail.notOfRoll'),
  };
  const step = chain(
    context,
    setRollAside,
    {
      set: {
        roll: { ...before, ended: false },
        earlier: context.earlier.filter((other) => other !== before),
      },
    },
    moveToRoll((one) => one.roll === roll.id, before.id, 'stray'),
    withdraw(
      before.id,
      before.open.filter((open) => open.scan === scan),
    ),
    withRoll(before.id, (now, current) => defect(now, current, cause)),
  );
  return { ...step, halts: [] };
}
