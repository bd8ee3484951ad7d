/** Puts entries into the ledger, and keeps every roll on hold for as long as it shares a code with another. */

import { merge, seek } from '../job/index-set.ts';
import { type Entry, isScrapped, takenStates } from './entry.ts';
import { findEntry, type Ledger, withEntries } from './ledger.ts';
import { mentionsOf } from './lookup.ts';
import type { Numbers } from './numbers.ts';
import { single } from './runs.ts';

/** The ids of the other entries that have, or may have, a code that is on this entry's roll. */
function sharersOf(ledger: Ledger, entry: Entry): number[] {
  if (isScrapped(entry)) return [];
  const ids = new Set<number>();
  const compare = (numbers: Numbers, present: Entry['on']): void => {
    for (const { entry: other, state, spans } of mentionsOf(ledger, numbers)) {
      if (other.id === entry.id || !takenStates.includes(state)) continue;
      if (spans.some(([start, end]) => seek(present, numbers.count, start, true) < end)) ids.add(other.id);
    }
  };
  compare(entry, merge(entry.on, entry.unknown, entry.count, true));
  for (const number of entry.extras) compare({ ...entry, ...single(number) }, true);
  // Without a bridge to another format nothing can be compared, so what was found earlier stands.
  for (const id of entry.sharesWith) {
    const format = findEntry(ledger, id)?.format;
    const isBridged = ledger.bridges.some(({ from, to }) => from === entry.format && to === format);
    if (format !== entry.format && !isBridged && (entry.on !== false || entry.unknown !== false)) ids.add(id);
  }
  return [...ids].sort((one, other) => one - other);
}

function sharingWith(entry: Entry, sharesWith: readonly number[]): Entry {
  const others = entry.verdict.holds.filter((hold) => hold !== 'duplicate');
  const holds = sharesWith.length > 0 ? ['duplicate' as const, ...others] : others;
  return { ...entry, sharesWith, verdict: { ...entry.verdict, holds } };
}

/** Adds or replaces an entry. Its `sharesWith` and its hold are worked out here, and so are those of the other rolls. */
export function enter(ledger: Ledger, entry: Entry): Ledger {
  const before = findEntry(ledger, entry.id)?.sharesWith ?? [];
  const now = sharersOf(ledger, { ...entry, sharesWith: before });
  const others = [...new Set([...before, ...now])].flatMap((id) => {
    const other = findEntry(ledger, id);
    if (other === undefined || other.sharesWith.includes(entry.id) === now.includes(id)) return [];
    const rest = other.sharesWith.filter((sharer) => sharer !== entry.id);
    return sharingWith(other, now.includes(id) ? [...rest, entry.id] : rest);
  });
  return withEntries(ledger, [sharingWith(entry, now), ...others]);
}
