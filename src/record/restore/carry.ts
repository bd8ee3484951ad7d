/** Works out what a journal that takes over is to keep of the journals that were on the card before it. */

import type { Entry } from '../../../machines/ledger/entry.ts';
import { entriesOf, type Ledger, withEntries } from '../../../machines/ledger/ledger.ts';
import { hasTable } from '../journal/has-table.ts';
import type { RollTotals } from '../ledger/deleted-rolls.ts';
import { rollReader } from './carried-rolls.ts';
import { blankCheckpoint, isRestored, rollsKeptBy, withFacts, withoutRolls } from './checkpoints.ts';
import { type Base, Merger } from './merge.ts';
import { type Overview, type Salvaged, type StoredCheckpoint, salvageFrom } from './salvage.ts';

export interface Predecessors {
  /** The journal that is being replaced, if it can be opened. */
  replaced: Salvaged | undefined;
  /** It has every event that the watermark knows of. */
  isUpToDate: boolean;
  /** All the journals on the card, the newest first. */
  journals: Overview[];
  /** Set if the new journal is empty. It then has no history by which to know its line, so this is the line's name. */
  emptyFor: string | undefined;
}

export interface Carried {
  ledger: Ledger;
  /** The ledger that the new journal had of its own. */
  before: Ledger;
  /** The rolls that come from other journals, by their ids in the new one. */
  rolls: Map<number, RollTotals | undefined>;
  checkpoint: StoredCheckpoint;
  lastRollId: number;
  /** The replaced journal tells all that has run since the backup. */
  isTold: boolean;
  /** The checkpoint is that of the replaced journal. */
  goesOn: boolean;
  /** The rolls that were running, and that the line cannot go on with. */
  unfinished: Entry[];
}

/** A journal of another line or another history is left out. Its codes could put good rolls on hold. */
function takeAll(merger: Merger, { replaced, journals, emptyFor }: Predecessors) {
  const rolls: Carried['rolls'] = new Map();
  const changed = new Set<number>();
  let [isCovered, hasMovedOn, hasAnchor] = [false, false, emptyFor === undefined];
  for (const { db } of journals) {
    // The ledgers are read one at a time, because a card may have many journals.
    const journal = db === replaced?.db ? replaced : salvageFrom(db, merger.ledger);
    const isOwn = journal === replaced || (!hasAnchor && journal.line === emptyFor);
    if (!merger.isRelated(journal) && !(emptyFor !== undefined && isOwn)) continue;
    hasAnchor ||= journal.isWhole || journal.entries.length > 0;
    const { entries, covers } = merger.take(journal);
    const read = rollReader(journal.db);
    for (const [theirs, { id }] of entries) {
      changed.add(id);
      if (id > 0) rolls.set(id, read(theirs));
    }
    if (journal === replaced) [isCovered, hasMovedOn] = [covers, entries.length > 0];
  }
  return { rolls, changed, isCovered, hasMovedOn };
}

/**
 * A ledger and its checkpoint are one state: the open roll, the order in progress and the rolls that can still be wound
 * back. So if the ledger has moved on since the backup, the newer checkpoint comes along, and the line goes on where it
 * really is.
 */
export function carry(base: Base, predecessors: Predecessors): Carried {
  const { replaced, isUpToDate, journals, emptyFor } = predecessors;
  const merger = new Merger(base, Math.max(...[base, ...journals].map(({ lastRollId }) => lastRollId)));
  const { rolls, changed, isCovered, hasMovedOn } = takeAll(merger, predecessors);
  const newer = isCovered && isUpToDate ? replaced?.checkpoint : undefined;
  const own = base.checkpoint ?? blankCheckpoint();
  // The checkpoint of an older format lacks the uids of its rolls.
  const goesOn =
    !!newer && !!replaced && hasMovedOn && emptyFor === undefined && hasTable(replaced.db, 'digests');
  const checkpoint = goesOn ? newer : withoutRolls(own, (id) => changed.has(id));
  if (goesOn) {
    const read = rollReader(replaced.db);
    for (const { id } of [own, newer].flatMap(rollsKeptBy)) if (!rolls.has(id)) rolls.set(id, read(id));
  }

  const kept = new Set(rollsKeptBy(checkpoint).map(({ id }) => id));
  const unfinished = entriesOf(merger.ledger)
    .filter(({ id, isRunning }) => isRunning && !kept.has(id))
    .map((entry) => ({ ...entry, isRunning: false }));
  const isInDoubt = newer === undefined || isRestored(newer) || unfinished.length > 0;
  return {
    ledger: withEntries(merger.ledger, unfinished),
    before: base.ledger,
    rolls,
    checkpoint: goesOn ? checkpoint : withFacts(checkpoint, { isRestored: isInDoubt }),
    lastRollId: merger.lastRollId,
    isTold: newer !== undefined,
    goesOn,
    unfinished,
  };
}
