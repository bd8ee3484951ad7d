/**
 * An entry with a negative id stands in for a roll whose record was lost. If another journal has that record after all,
 * the two are one roll, and must not put each other on hold.
 */

import { countIn, merge } from '../../../machines/job/index-set.ts';
import { accountOf } from '../../../machines/ledger/account.ts';
import { type Entry, isScrapped } from '../../../machines/ledger/entry.ts';
import { enter } from '../../../machines/ledger/holds.ts';
import type { Ledger } from '../../../machines/ledger/ledger.ts';
import { madeUpUid } from '../ledger/uids.ts';

/** Takes from a stand-in the codes that the entries with these ids account for. If none is left, it is withdrawn. */
export function giveWay(ledger: Ledger, standIn: Entry, ids: readonly number[]): Ledger {
  if (ids.length === 0 || isScrapped(standIn)) return ledger;
  const { id, count } = standIn;
  const { due } = accountOf(ledger, standIn, (other) => ids.includes(other.id)).states;
  const accounted = merge(true, due, count, false);
  const on = merge(standIn.on, accounted, count, false);
  const unknown = merge(standIn.unknown, accounted, count, false);
  const { unknown: listed, unknownCount: _before, ...rest } = standIn.verdict;
  const good = countIn(on, count);
  // If it was settled with the label of one of those rolls, that uid belongs to the roll again.
  const uid = standIn.on === false ? rest.uid : madeUpUid(rest, `X${-id}`);
  const verdict = { ...rest, uid, good, unread: count - good };
  if (on === false && unknown === false)
    return enter(ledger, {
      ...standIn,
      on,
      unknown,
      verdict: { ...verdict, status: 'scrapped', isTakenOff: true },
    });
  // The listed codes stay as they were, because naming those of a list would need the list.
  const toCheck = unknown !== false && listed && { unknown: listed, unknownCount: countIn(unknown, count) };
  return enter(ledger, { ...standIn, on, unknown, verdict: { ...verdict, ...toCheck } });
}
