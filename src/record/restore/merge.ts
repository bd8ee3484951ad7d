/** Brings what other journals of the same line know into the ledger of the journal that replaces them. */

import type { Entry } from '../../../machines/ledger/entry.ts';
import { enter } from '../../../machines/ledger/holds.ts';
import { entriesOf, findEntry, type Ledger, withEntries } from '../../../machines/ledger/ledger.ts';
import type { Link } from '../journal/audit-chain.ts';
import { isSame, type Salvaged, valueIn } from './salvage.ts';
import { giveWay } from './stand-ins.ts';

/** The journal that takes over, as it was before anything was carried into it. */
export interface Base extends Salvaged {
  /** The oldest and the latest link of its audit chain. A new journal has none. */
  links: Pick<Link, 'seq' | 'hash'>[];
  ledger: Ledger;
}

function hasLink({ db }: Salvaged, link: Base['links'][number] | undefined): boolean {
  return !!link && !!valueIn(db, 'SELECT 1 FROM audit WHERE seq = ? AND hash = ?', link.seq, link.hash);
}

/** The number of the last event at which a journal can have changed an entry. */
function lastChangeIn({ db, lastEvent }: Salvaged, { id }: Entry): number {
  return valueIn(db, 'SELECT max(seq) FROM events WHERE roll = ?', id) ?? lastEvent;
}

/**
 * What identifies an entry in every journal, whatever its id is there. Settling can change the uid of an entry whose roll
 * is not on record, so such an entry is known by its codes instead.
 */
function keyOf({ id, verdict, series, format, start, step, count }: Entry): string {
  return id > 0 ? verdict.uid : JSON.stringify([id, series, format, start, step, count]);
}

/** What has been taken from one journal. */
export interface Taken {
  /** For each entry that is new or has changed, its id in that journal and the entry under its id in the new one. */
  entries: [id: number, entry: Entry][];
  /** That journal knows all that the base knew, and calls each roll by the same id. */
  covers: boolean;
}

/** Takes the journals one by one, the newest first. The first to have news of a roll decides what its entry is. */
export class Merger {
  readonly #base: Base;
  readonly #ids = new Map<string, number>();
  readonly #decided = new Set<number>();
  ledger: Ledger;
  /** The highest roll id that any of the journals has used, or that has been given out here. */
  lastRollId: number;

  constructor(base: Base, lastRollId: number) {
    this.#base = base;
    this.ledger = base.ledger;
    this.lastRollId = lastRollId;
    for (const entry of base.entries) this.#ids.set(keyOf(entry), entry.id);
  }

  /** Whether a journal has a part of its history in common with the base, or with a journal that has been taken. */
  isRelated(journal: Salvaged): boolean {
    return (
      this.#base.links.some((link) => hasLink(journal, link)) ||
      journal.entries.some((entry) => entry.id > 0 && this.#ids.has(keyOf(entry)))
    );
  }

  take(journal: Salvaged): Taken {
    const base = this.#base;
    const isDescendant = hasLink(journal, base.links.at(-1));
    const ids = this.#idsFor(journal.entries);
    const idOf = (id: number): number => ids.get(id) ?? id;
    const entries: Taken['entries'] = [];
    let known = 0;
    for (const theirs of journal.entries) {
      const id = idOf(theirs.id);
      const entry = {
        ...theirs,
        id,
        sharesWith: theirs.sharesWith.map(idOf),
        verdict: { ...theirs.verdict, id },
      };
      const old = findEntry(base.ledger, id);
      const isNews = old === undefined || (old !== theirs && !isSame(old, entry));
      if (old && isNews && !isDescendant && lastChangeIn(journal, theirs) <= lastChangeIn(base, old))
        continue;
      if (old) known++;
      if (isNews && !this.#decided.has(id)) entries.push([theirs.id, entry]);
      if (isNews || isDescendant) this.#decided.add(id);
    }
    this.#enter(entries.map(([, entry]) => entry));
    const keepsIds = [...ids].every(([theirs, ours]) => theirs === ours);
    const isAhead = journal.lastEvent >= base.lastEvent && known === base.entries.length;
    return { entries, covers: journal.isWhole && keepsIds && isAhead };
  }

  /** An entry keeps its id, unless another roll has that id here. */
  #idsFor(entries: Entry[]): Map<number, number> {
    const isTaken = (id: number): boolean =>
      !!findEntry(this.ledger, id) || !!valueIn(this.#base.db, 'SELECT 1 FROM all_rolls WHERE id = ?', id);
    let lowest = entries.reduce(
      (low, { id }) => Math.min(low, id),
      entriesOf(this.ledger, undefined, 0)[0]?.id ?? 0,
    );
    const ids = new Map<number, number>();
    for (const entry of entries) {
      const key = keyOf(entry);
      let id = this.#ids.get(key);
      if (id === undefined && isTaken(entry.id)) id = entry.id > 0 ? ++this.lastRollId : --lowest;
      id ??= entry.id;
      ids.set(entry.id, id);
      this.#ids.set(key, id).set(keyOf({ ...entry, id }), id);
    }
    return ids;
  }

  #enter(entries: Entry[]): void {
    // They go in as they are first, because `enter` keeps a hold between two formats only if it finds it there.
    const asFound = withEntries(this.ledger, entries);
    let ledger = entries.reduce((all, { id }) => enter(all, findEntry(all, id) as Entry), asFound);
    const incoming = new Set(entries.map(({ id }) => id));
    for (const { id, sharesWith: known } of entriesOf(asFound, undefined, 0)) {
      const standIn = findEntry(ledger, id) as Entry;
      // A hold that its own journal knew of is a real one. Of two stand-ins, the one that was here first stays.
      const met = standIn.sharesWith.filter(
        (other) => !known.includes(other) && (other > 0 || incoming.has(id)),
      );
      ledger = giveWay(ledger, standIn, met);
    }
    this.ledger = ledger;
  }
}
