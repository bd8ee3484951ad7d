/** Finds what the ledger's entries say about some codes. */
import { has, type IndexSet, merge, type Span, spans } from '../job/index-set.ts';
import { type CodeState, type Entry, stateOnRoll, statesIn } from './entry.ts';
import { bookOf, findEntry, type Ledger } from './ledger.ts';
import type { Numbers } from './numbers.ts';
import { hullOf, meet, memberOf, type Pairing, pick, type Run, single } from './runs.ts';
import { boundsOf, overlapping } from './tree.ts';

/** One entry gives one state to some of the codes that were asked about. */
export interface Mention {
  entry: Entry;
  /** `due` is for codes that a running roll has yet to reach. */
  state: CodeState;
  /** The indexes of those codes among the ones that were asked about. */
  spans: Span[];
  /** The sticker lies on the entry's roll although it is not one of that roll's own. */
  isExtra: boolean;
}

/** Where the members of `set` lie among the indexes that are paired with the entry's. */
function project([here, there]: Pairing, set: IndexSet, size: number): Span[] {
  if (set === false) return [];
  if (here.step === 1 && Math.abs(there.step) === 1) {
    const [low, high] = hullOf(there);
    return [...spans(set, size, true, low, high + 1)].map(([start, end]): Span => {
      const first = here.start + (there.step > 0 ? start - low : high + 1 - end);
      return [first, first + end - start];
    });
  }
  const found: Span[] = [];
  for (let index = 0; index < here.count; index++) {
    if (!has(set, size, memberOf(there, index))) continue;
    const [start, last] = [memberOf(here, index), found.at(-1)];
    if (last?.[1] === start) last[1]++;
    else found.push([start, start + 1]);
  }
  return found;
}

function notReached({ on, unknown, removed, missing, count }: Entry): IndexSet {
  return [on, unknown, removed, missing].reduce<IndexSet>(
    (rest, set) => merge(rest, set, count, false),
    true,
  );
}

/** `indexes` says which of the codes that were asked about each of the `numbers` stands for. */
function* mentionsInBook(ledger: Ledger, numbers: Numbers, indexes: Run): Generator<Mention> {
  const items = overlapping(bookOf(ledger, numbers), ...hullOf(numbers));
  for (const id of new Set(items.map((item) => item.id))) {
    const entry = findEntry(ledger, id) as Entry;
    const common = meet(numbers, entry);
    if (common) {
      const states = statesIn(entry);
      if (entry.isRunning) states.push(['due', notReached(entry)]);
      for (const [state, set] of states) {
        const found = project([pick(indexes, common[0]), common[1]], set, entry.count);
        if (found.length > 0) yield { entry, state, spans: found, isExtra: false };
      }
    }
    const extras = entry.extras.flatMap((number): Span[] => {
      const [at] = meet(numbers, single(number)) ?? [];
      return at ? [[memberOf(indexes, at.start), memberOf(indexes, at.start) + 1]] : [];
    });
    if (extras.length > 0) yield { entry, state: stateOnRoll(entry), spans: extras, isExtra: true };
  }
}

/** Everything that the entries of a series say about some of its codes, in whatever format their jobs had them. */
export function* mentionsOf(ledger: Ledger, numbers: Numbers): Generator<Mention> {
  if (numbers.count === 0) return;
  yield* mentionsInBook(ledger, numbers, { start: 0, step: 1, count: numbers.count });
  for (const bridge of ledger.bridges) {
    const book = bridge.from === numbers.format && bookOf(ledger, { ...numbers, format: bridge.to });
    if (!book) continue;
    for (const [ours, theirs] of bridge.pairingsIn(...hullOf(numbers), boundsOf(book))) {
      const common = meet(numbers, ours);
      if (common)
        yield* mentionsInBook(
          ledger,
          { ...numbers, ...pick(theirs, common[1]), format: bridge.to },
          common[0],
        );
    }
  }
}
