/** The action Settle. The quality role has looked in the stock, and says what has become of codes that were unknown. */

import { countIn, type IndexSet, merge } from '../job/index-set.ts';
import { isLostInRestore } from '../job/reasons.ts';
import type { Entry } from '../ledger/entry.ts';
import { enter } from '../ledger/holds.ts';
import { findEntry, latestEntry } from '../ledger/ledger.ts';
import { type Message, message } from '../message.ts';
import { changeLedger } from '../roll/booking.ts';
import { type Context, chain, type Step } from '../roll/context.ts';
import { letStand } from '../roll/defects.ts';
import { findRoll, putRoll } from '../roll/recent-rolls.ts';
import type { Roll } from '../roll/roll.ts';
import { addClaim } from '../roll/roll.ts';
import { unknownOf } from '../roll/summary.ts';
import { type Action, recorded } from './action.ts';

function settledRoll(roll: Roll, isInStock: boolean): Roll {
  const inStock = merge(roll.inStock, isInStock && unknownOf(roll), roll.job.count, true);
  const settled = { ...roll, inStock, unknown: false, lost: isInStock && roll.lost };
  return addClaim(settled, { how: 'settle', defects: [] });
}

/** For a roll that the context does not keep any more, and for codes whose roll is not on record. */
function settledEntry(entry: Entry, { found, label }: Action<'settle'>): Entry {
  const { id, count, unknown } = entry;
  const { unknownCount, unknown: _listed, ...verdict } = entry.verdict;
  const withUnknown = (set: IndexSet): IndexSet => merge(set, unknown, count, true);
  const settled = { ...entry, unknown: false, verdict };
  if (id > 0)
    return found === 'in-stock'
      ? { ...settled, on: withUnknown(entry.on) }
      : { ...settled, missing: withUnknown(entry.missing) };
  if (found === 'not-run')
    return { ...settled, verdict: { ...verdict, status: 'scrapped', isTakenOff: true } };
  const good = countIn(unknown, count);
  const status = found === 'in-stock' ? 'reworked' : 'scrapped';
  return {
    ...settled,
    on: unknown,
    verdict: { ...verdict, uid: label ?? verdict.uid, status, good, unread: count - good },
  };
}

export function settle(context: Context, action: Action<'settle'>): Step | Message {
  const { ledger } = context;
  const { uid, found, label } = action;
  const entry = ledger.flagged
    .map((id) => findEntry(ledger, id))
    .find((flagged) => flagged?.verdict.uid === uid && flagged.unknown !== false);
  if (entry === undefined) return message('refusal.nothingToSettle', { uid });
  const { id, verdict } = entry;
  if (id > 0 && (found === 'not-run' || label !== undefined))
    return message('refusal.rollIsOnRecord', { roll: id });
  if (label !== undefined && latestEntry(ledger, (other) => other.verdict.uid === label))
    return message('refusal.uidInUse', { uid: label });
  const [first, last] = [verdict.unknown?.[0], verdict.unknown?.at(-1)];
  const record = recorded(action, {
    ...(id > 0 && { roll: id }),
    uid,
    found,
    ...(label && { label }),
    ...(verdict.order && { order: verdict.order }),
    ...(first && last && { range: [first[0], last[1]] }),
  });
  const roll = findRoll(context, id);
  if (roll) {
    // The gap that a restore has left is no defect, once its stickers have been found.
    const gaps = found === 'in-stock' ? roll.open.filter(isLostInRestore) : [];
    const change = putRoll(context, settledRoll(roll, found === 'in-stock'));
    return chain(context, record, change, letStand(id, gaps, 'accept', action.author));
  }
  const settled = enter(ledger, settledEntry(entry, action));
  const changed = findEntry(settled, id)?.verdict;
  return chain(
    context,
    record,
    changeLedger(context, settled),
    id > 0 && changed ? { notices: [{ type: 'verdict-changed', verdict: changed }] } : {},
  );
}
