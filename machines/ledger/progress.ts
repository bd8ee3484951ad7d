/** The account of the order that is being made. It is asked for all the time, so only what has changed is worked out anew. */
import { fill, type IndexSet, type Span, spans } from '../job/index-set.ts';
import type { Job } from '../job/job.ts';
import { type Account, accountOf, byState } from './account.ts';
import type { Entry } from './entry.ts';
import { changedEntries, type Ledger, numbersAround, numbersOf } from './ledger.ts';
import { latestRollOf } from './next.ts';
import type { Numbers } from './numbers.ts';
import { countsFor } from './outlook.ts';
import { hullOf, meet, pick, single } from './runs.ts';

/** Beyond this many changed entries, the whole account is worked out anew. */
const MAX_CHANGES = 64;

interface Known {
  ledger: Ledger;
  numbers: Numbers;
  account: Account;
}

const latestKnown = new WeakMap<Job, Known>();

/** The codes of a job that has a total. */
export function orderNumbers(ledger: Ledger, job: Job, total: number): Numbers {
  const roll = job.wrapTo !== undefined && latestRollOf({ ledger, job, before: Number.POSITIVE_INFINITY });
  return roll ? numbersAround(roll, job, total) : numbersOf(ledger, job, job.first, total);
}

/** The spans of the order in which an entry has something to say. */
function spansOf(numbers: Numbers, entry: Entry): Span[] {
  if (entry.series !== numbers.series) return [];
  if (entry.format !== numbers.format) return [[0, numbers.count]];
  return [entry, ...entry.extras.map(single)].flatMap((run): Span[] => {
    const [indexes] = meet(numbers, run) ?? [];
    return indexes ? [[hullOf(indexes)[0], hullOf(indexes)[1] + 1]] : [];
  });
}

function renewed({ ledger: before, numbers, account }: Known, ledger: Ledger, job: Job): Account | null {
  const changed = [...changedEntries(ledger, before), ...changedEntries(before, ledger)];
  if (changed.length > MAX_CHANGES || ledger.bridges !== before.bridges) return null;
  const windows = new Map(
    changed.flatMap((entry) => spansOf(numbers, entry)).map((span) => [String(span), span]),
  );
  return [...windows.values()].reduce((whole, [start, end]) => {
    const window = { ...numbers, ...pick(numbers, { start, step: 1, count: end - start }) };
    const part = accountOf(ledger, window, (entry) => countsFor(job, entry));
    const withPart = (old: IndexSet, set: IndexSet): IndexSet =>
      [...spans(set, part.count, true)].reduce(
        (sum, [from, to]) => fill(sum, whole.count, start + from, start + to, true),
        fill(old, whole.count, start, end, false),
      );
    const states = byState((state) => withPart(whole.states[state], part.states[state]));
    return { count: whole.count, states, coming: withPart(whole.coming, part.coming) };
  }, account);
}

/** The state of each of the `total` codes of a job or of its order. Index 0 is the first. */
export function orderAccount(ledger: Ledger, job: Job, total: number): Account {
  const known = latestKnown.get(job);
  if (known?.ledger === ledger) return known.account;
  const numbers = orderNumbers(ledger, job, total);
  const account =
    (known?.numbers.start === numbers.start && renewed(known, ledger, job)) ||
    accountOf(ledger, numbers, (entry) => countsFor(job, entry));
  latestKnown.set(job, { ledger, numbers, account });
  return account;
}
