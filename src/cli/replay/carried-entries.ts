import { fromSpans, type IndexSet } from '../../../machines/job/index-set.ts';
import { type Job, storedJobOf } from '../../../machines/job/job.ts';
import type { Entry } from '../../../machines/ledger/entry.ts';
import { formatOf, seriesOf } from '../../../machines/ledger/numbers.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import { type Message, message } from '../../../machines/message.ts';
import { groupBy } from '../../base/group.ts';
import { type CarriedEntry, entrySets } from '../../record/incident/forms.ts';
import { passedVerdict } from '../../record/ledger/packed.ts';

const MAX_LINES = 100_000;

function entryFrom(lines: [CarriedEntry, ...CarriedEntry[]], job: Job): Entry {
  const [first] = lines;
  const { id, series = seriesOf(job), format = formatOf(job), origin, start, step, count, verdict } = first;
  const setOf = (name: (typeof entrySets)[number]): IndexSet =>
    fromSpans(
      lines.flatMap((line) => line[name] ?? []),
      count,
    );
  const stored = { ...storedJobOf(job), first: origin, lane: verdict.lane };
  return {
    ...{ id, series, format, start, step, count },
    job: stored,
    on: setOf('on'),
    unknown: setOf('unknown'),
    removed: setOf('removed'),
    missing: setOf('missing'),
    extras: lines.flatMap(({ extras = [] }) => extras),
    isRunning: false,
    sharesWith: [],
    verdict: {
      ...passedVerdict({ id, uid: '', job: stored, count }, [null, null]),
      ...verdict,
    } as RollSummary,
  };
}

/** Collects the `entry` lines of an incident file until its `begin` line comes. */
export class CarriedEntries {
  readonly #lines: CarriedEntry[] = [];

  /** Returns why it refuses, or null. */
  add(line: CarriedEntry): Message | null {
    if (this.#lines.length >= MAX_LINES) return message('replay.tooManyEntries', { max: MAX_LINES });
    const { count } = line;
    if (entrySets.some((name) => line[name]?.some(([start, end]) => start >= end || end > count)))
      return message('replay.spanOutside', { count });
    this.#lines.push(line);
    return null;
  }

  /** Gives the entries and forgets them. `job` is that of the `begin` line. */
  take(job: Job): Entry[] {
    const byId = groupBy(this.#lines.splice(0), ({ id }) => id);
    return [...byId.values()].map((lines) => entryFrom(lines, job));
  }
}
