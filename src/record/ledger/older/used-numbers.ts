/**
 * Formats 1 and 2 kept the numbers that each job had used in the checkpoint's memory. That is all that is left of the rolls
 * that their retention deleted.
 */
import type { Database } from 'better-sqlite3';
import * as z from 'zod';
import {
  countIn,
  fill,
  fromSpans,
  type IndexSet,
  merge,
  type Span,
  spans,
} from '../../../../machines/job/index-set.ts';
import { type Job, type StoredJob, storedJobOf } from '../../../../machines/job/job.ts';
import type { Entry } from '../../../../machines/ledger/entry.ts';
import { type Ledger, numbersAround, numbersOf } from '../../../../machines/ledger/ledger.ts';
import { mentionsOf } from '../../../../machines/ledger/lookup.ts';
import { formatOf, type Numbers, printedNumber } from '../../../../machines/ledger/numbers.ts';
import { memberOf } from '../../../../machines/ledger/runs.ts';
import { unpackVerdict } from '../packed.ts';
import { unknownFields } from './old-roll.ts';

const stored = z.array(
  z.object({ key: z.string(), used: z.array(z.tuple([z.number(), z.number()])), origin: z.number() }),
);

/** What was remembered of one job, or of one lane of it. */
export interface UsedNumbers {
  name: string;
  lane: number | undefined;
  /** The digest that the list would have in capitals, or else the counter's prefix, alphabet, digits and suffix in capitals. */
  look: [string] | [string, string, number, string];
  /** The number `slot * stride + offset` is used if a span has that slot. If the counter wraps, the offset says nothing. */
  stride: number;
  offset: number;
  used: Span[];
  /** The job's own `first`. */
  origin: number;
}

export function usedNumbersIn(db: Database): UsedNumbers[] {
  const text = db.prepare("SELECT value -> 'numbering' FROM memory WHERE json_valid(value)").pluck().get();
  return (stored.safeParse(JSON.parse(String(text ?? null))).data ?? []).map(({ key, used, origin }) => {
    // The key is a JSON list, which the lane's number follows.
    const end = key.lastIndexOf(']') + 1;
    const [name, ...rest] = JSON.parse(key.slice(0, end));
    const [stride, offset] = rest.splice(-2);
    return { name, lane: Number(key.slice(end)) || undefined, look: rest, stride, offset, used, origin };
  });
}

/** Whether the numbers are this job's. `foldedDigest` is that of its list, if the list is at hand. */
export function isUsedBy(numbers: UsedNumbers, job: StoredJob, foldedDigest?: string): boolean {
  const { name, lane, look, stride, offset } = numbers;
  if (job.name !== name || job.lane !== lane || Math.abs(job.step) !== stride) return false;
  if (job.wrapTo === undefined && job.first % stride !== offset) return false;
  if (job.codes) return look[0] === foldedDigest || look[0] === job.codes;
  const texts = [job.prefixes.enumerated, job.alphabet, job.digits, job.suffix];
  return JSON.stringify(texts).toUpperCase() === JSON.stringify(look).toUpperCase();
}

/** A job for numbers of which no roll is left. It is `like` in all that the numbers do not say. */
export function jobFor(numbers: UsedNumbers, like: StoredJob): StoredJob {
  const { name, lane, look, stride, origin: first } = numbers;
  const { codes, order, total, ...rest } = like;
  const job = { ...rest, name, lane, first, step: Math.sign(like.step) * stride, continues: true };
  if (isUsedBy(numbers, { ...job, codes })) return { ...job, codes };
  if (look.length === 1) return { ...job, codes: look[0] };
  const [enumerated, alphabet, digits, suffix] = look;
  return { ...job, prefixes: { ...job.prefixes, enumerated }, alphabet, digits, suffix };
}

/** The used numbers as the ledger counts them: a run that covers them all, and their indexes in it. */
function inLedger(
  ledger: Ledger,
  job: Job,
  { used, stride, offset }: UsedNumbers,
  near?: Entry,
): [Numbers, IndexSet] {
  const sign = Math.sign(job.step);
  const runs = used.map(([low, end]) => {
    // If the counter wraps, the last number of a span tells the round, since it lies nearest to the latest roll.
    const { start } = numbersOf(ledger, job, (sign > 0 ? end - 1 : low) * stride + offset, 1);
    const last = start + (near ? (((near.start - start) % stride) + stride) % stride : 0);
    return { first: last - (end - low - 1) * job.step, count: end - low };
  });
  const start = sign * Math.min(...runs.map(({ first }) => sign * first));
  const list = runs.map(({ first, count }): Span => {
    const index = Math.round((first - start) / job.step);
    return [index, index + count];
  });
  const count = Math.max(...list.map(([, end]) => end));
  return [{ ...numbersOf(ledger, job, job.first, count), start }, fromSpans(list, count)];
}

function entryWithoutRoll(id: number, uid: string, job: Job, all: Numbers, list: Span[]): Entry {
  const [from, to] = [list[0]?.[0] ?? 0, list.at(-1)?.[1] ?? 0];
  const [start, count] = [memberOf(all, from), to - from];
  const unknown = fromSpans(
    list.map(([first, end]): Span => [first - from, end - from]),
    count,
  );
  const verdict = unpackVerdict({ id, uid, job: storedJobOf(job), count }, '[null,null]');
  return {
    ...{ series: all.series, format: formatOf(job), start, step: all.step, count },
    ...{ id, job: storedJobOf(job), on: false, unknown, removed: false, missing: false },
    ...{ extras: [], isRunning: false, sharesWith: [] },
    verdict: {
      ...verdict,
      ...{ status: 'open', good: 0, unread: count },
      ...unknownFields({ ...job, first: printedNumber(job, start), count }, unknown),
    },
  };
}

/**
 * Entries with unknown codes for the used numbers that no entry mentions: one for each order that still has a roll, and one
 * for the rest. `own` are the entries of the job's rolls. `nextKeys` gives each new entry its id and its uid.
 */
export function entriesOfDeletedRolls(
  ledger: Ledger,
  numbers: UsedNumbers,
  job: Job,
  own: readonly Entry[],
  nextKeys: () => [id: number, uid: string],
): Entry[] {
  if (numbers.used.length === 0) return [];
  const [all, used] = inLedger(ledger, job, numbers, own.at(-1));
  let rest = used;
  // If the list was rebuilt, the rolls' entries have another format, but the same rows.
  for (const mention of mentionsOf(ledger, { ...all, format: own[0]?.format ?? all.format }))
    for (const span of mention.spans) rest = fill(rest, all.count, ...span, false);
  const entries: Entry[] = [];
  const take = (ownJob: Job, from: number, to: number): void => {
    if (countIn(rest, all.count, from, to) === 0) return;
    entries.push(entryWithoutRoll(...nextKeys(), ownJob, all, [...spans(rest, all.count, true, from, to)]));
    rest = merge(rest, fill(false, all.count, from, to, true), all.count, false);
  };
  for (const entry of new Map(own.map((one) => [one.job.order?.afterRoll, one])).values()) {
    const { order } = entry.job;
    if (order === undefined) continue;
    const ordered = { ...entry.job, codes: job.codes };
    const from = Math.round((numbersAround(entry, ordered, order.total).start - all.start) / all.step);
    take(ordered, Math.max(0, from), from + order.total);
  }
  take(job, 0, all.count);
  return entries;
}
