/**
 * The account gives each code exactly one state. The duplicate check, an order's progress, the reports, the reprint
 * file and the search all get their answers from here.
 */
import { countIn, fromSpans, type IndexSet, merge, type Span } from '../job/index-set.ts';
import { type CodeState, codeStates, type Entry, goneStates } from './entry.ts';
import type { Ledger } from './ledger.ts';
import { type Mention, mentionsOf } from './lookup.ts';
import type { Numbers } from './numbers.ts';

export interface Account {
  count: number;
  /** The indexes of the codes in each state. Every index is in exactly one of these sets. */
  states: Record<CodeState, IndexSet>;
  /** The codes that a running roll has yet to reach, whatever their state. */
  coming: IndexSet;
}

export function byState<T>(valueFor: (state: CodeState) => T): Record<CodeState, T> {
  return Object.fromEntries(codeStates.map((state) => [state, valueFor(state)])) as Record<CodeState, T>;
}

/** Neighbouring spans are joined first, since the rolls of an order mostly follow each other. */
function setOf(list: Span[], size: number): IndexSet {
  const joined: Span[] = [];
  for (const [start, end] of list.sort((one, other) => one[0] - other[0])) {
    const last = joined.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else joined.push([start, end]);
  }
  return fromSpans(joined, size);
}

/** The account of `count` codes, from all that is said about them. */
export function accountFrom(mentions: Iterable<Mention>, count: number): Account {
  const said = byState((): Span[] => []);
  for (const { state, spans } of mentions) for (const span of spans) said[state].push(span);
  const coming = setOf(said.due, count);
  let rest: IndexSet = true;
  const states = byState((state) => {
    if (state === 'due') return rest;
    // If a roll ends early and the next goes on from there, the first roll's last numbers were never missing.
    const named = merge(setOf(said[state], count), state === 'missing' && coming, count, false);
    const before = rest;
    rest = merge(rest, named, count, false);
    return merge(before, rest, count, false);
  });
  return { count, states, coming };
}

/** The state of each of these codes. Only the entries for which `counts` holds are taken into account. */
export function accountOf(ledger: Ledger, numbers: Numbers, counts?: (entry: Entry) => boolean): Account {
  const mentions = [...mentionsOf(ledger, numbers)];
  return accountFrom(counts ? mentions.filter(({ entry }) => counts(entry)) : mentions, numbers.count);
}

/** How many codes are in each state. The seven counts add up to the account's `count`. */
export function countsOf({ states, count }: Account): Record<CodeState, number> {
  return byState((state) => countIn(states[state], count));
}

export function inStates({ states, count }: Account, wanted: readonly CodeState[]): IndexSet {
  return wanted.reduce<IndexSet>((all, state) => merge(all, states[state], count, true), false);
}

/** The codes that are known to be gone, and that no running roll is about to supply. */
export function toReprint(account: Account): IndexSet {
  return merge(inStates(account, goneStates), account.coming, account.count, false);
}
