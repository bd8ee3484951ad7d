/** Works out the ledger of a journal of format 1 or 2, from its verdicts, its events and its checkpoint. It writes nothing to the journal. */
import type { Database } from 'better-sqlite3';
import { type CodeList, type Job, type StoredJob, storedJobOf } from '../../../../machines/job/job.ts';
import type { Entry } from '../../../../machines/ledger/entry.ts';
import { enter } from '../../../../machines/ledger/holds.ts';
import { bookOf, emptyLedger, entriesOf, type Ledger } from '../../../../machines/ledger/ledger.ts';
import { formatOf, roundOf } from '../../../../machines/ledger/numbers.ts';
import { entryOf } from '../../../../machines/roll/booking.ts';
import type { Roll } from '../../../../machines/roll/roll.ts';
import type { PackedList } from '../../../settings/jobs/code-list.ts';
import { savedJob } from '../../checkpoint/saved-job.ts';
import { AWAITS_QUALITY } from '../deleted-rolls.ts';
import { storedUidOf, uidWithoutRoll } from '../uids.ts';
import { type OldCheckpoint, readOldCheckpoint } from './checkpoint.ts';
import { bridgeBetween, readKeptList, unnamedList } from './lists.ts';
import { type RebuiltList, rebuildList } from './lost-list.ts';
import { entryOfOldRoll, type OldRoll } from './old-roll.ts';
import { defectReader } from './repairs.ts';
import { entriesOfDeletedRolls, isUsedBy, jobFor, type UsedNumbers, usedNumbersIn } from './used-numbers.ts';

/** The rolls of a list are compared with those of this many lists before it, because all of those must be in memory. */
const LISTS_COMPARED = 3;

/** The rolls of jobs whose numbers continue, the oldest first. A row that cannot be read is left to the audit. */
function oldRollsIn(db: Database): OldRoll[] {
  type Row = {
    id: number;
    firstScan: number;
    first: number;
    job: string;
    summary: string | null;
    awaits: number;
  };
  const rows = db.prepare<[], Row>(
    `SELECT id, first_scan AS firstScan, job ->> 'first' AS first, json_set(job, '$.first', 0) AS job,
       iif(json_valid(summary), summary, NULL) AS summary, ${AWAITS_QUALITY} AS awaits
     FROM rolls WHERE json_valid(job) AND job ->> 'continues' ORDER BY id`,
  );
  const [defectsOf, jobs] = [defectReader(db), new Map<string, StoredJob | undefined>()];
  const rolls: OldRoll[] = [];
  for (const { id, firstScan, first, awaits, ...texts } of rows.iterate()) {
    if (!jobs.has(texts.job)) jobs.set(texts.job, savedJob.safeParse(JSON.parse(texts.job)).data);
    const job = jobs.get(texts.job);
    if (job === undefined) continue;
    const summary = texts.summary && { ...JSON.parse(texts.summary), awaitingQuality: awaits > 0 };
    const defects = summary?.defects > 0 ? defectsOf(id) : [];
    rolls.push({ id, uid: storedUidOf(db, id) ?? '', job, first, firstScan, summary, defects });
  }
  return rolls;
}

class Conversion {
  readonly #db: Database;
  readonly #keepList: ((list: PackedList) => void) | undefined;
  readonly #hasDeletedRolls: boolean;
  readonly #used: UsedNumbers[];
  /** The used numbers that have not been matched with a roll's job yet. */
  readonly #unmatched: Set<UsedNumbers>;
  readonly #recentLists: Job[] = [];
  readonly checkpoint: OldCheckpoint;
  ledger: Ledger = emptyLedger;
  #lowestId = 0;

  constructor(db: Database, keepList?: (list: PackedList) => void) {
    this.#db = db;
    this.#keepList = keepList;
    this.#hasDeletedRolls = Number(db.prepare('SELECT first_kept_roll FROM head').pluck().get()) > 0;
    this.#used = usedNumbersIn(db);
    this.#unmatched = new Set(this.#hasDeletedRolls ? this.#used : []);
    this.checkpoint = readOldCheckpoint(db);
  }

  /** Enters the rolls that have used one list, or all those that have used none. */
  enterRolls(digest: string | undefined, rolls: OldRoll[]): void {
    const kept = digest === undefined ? undefined : readKeptList(this.#db, digest);
    const rebuilt = digest === undefined || kept ? undefined : this.#rebuild(digest, rolls);
    const codes = kept ?? rebuilt?.list;
    const sources = new Map<StoredJob, { job: Job; used: UsedNumbers | undefined }>();
    const own = new Map<UsedNumbers | undefined, Entry[]>();
    const inCheckpoint = new Map(this.checkpoint.rolls.map((roll) => [roll.id, roll]));
    for (const roll of rolls) {
      const source = sources.get(roll.job) ?? this.#sourceOf(roll, codes);
      if (!sources.has(roll.job) && codes) this.#bridge(source.job);
      sources.set(roll.job, source);
      const entry = this.#entryOf(roll, source.job, inCheckpoint.get(roll.id), rebuilt);
      if (entry === undefined) continue;
      this.ledger = enter(this.ledger, entry);
      if (!own.has(source.used)) own.set(source.used, []);
      own.get(source.used)?.push(entry);
    }
    for (const [used, entries] of own) {
      const like = entries.at(-1)?.job;
      // The rows of deleted rolls are known exactly, but only in the real list.
      const list = rebuilt ? unnamedList(String(digest)) : kept;
      if (used && like && this.#unmatched.delete(used)) this.#enterDeleted(used, like, list, entries);
    }
  }

  /** Enters the numbers of the jobs whose rolls have all been deleted. */
  enterRest(): void {
    const recorded = this.#db.prepare<[string], string>('SELECT value FROM settings WHERE scope = ?').pluck();
    for (const used of this.#unmatched) {
      const next = this.checkpoint.jobs[0];
      const like =
        savedJob.safeParse(JSON.parse(recorded.get(`job ${used.name}`) ?? 'null')).data ??
        (next && storedJobOf(next));
      if (like === undefined) continue;
      const ownList = like.codes === undefined ? undefined : readKeptList(this.#db, like.codes);
      const isOwnList = ownList !== undefined && ownList.foldedDigest === used.look[0];
      const job = isOwnList ? { ...jobFor(used, like), codes: ownList.digest } : jobFor(used, like);
      const list =
        job.codes === undefined ? undefined : (readKeptList(this.#db, job.codes) ?? unnamedList(job.codes));
      this.#enterDeleted(used, job, list, []);
    }
  }

  #enterDeleted(used: UsedNumbers, like: StoredJob, codes: CodeList | undefined, own: Entry[]): void {
    const { order, total, ...job } = like;
    const entries = entriesOfDeletedRolls(this.ledger, used, { ...job, codes }, own, () => {
      this.#lowestId--;
      return [this.#lowestId, uidWithoutRoll(this.#db, `U${-this.#lowestId}`)];
    });
    for (const entry of entries) this.ledger = enter(this.ledger, entry);
  }

  #rebuild(digest: string, rolls: OldRoll[]): RebuiltList {
    const rebuilt = rebuildList(this.#db, digest, rolls);
    // A list that the checkpoint names comes back from its job's file, and the line's next rolls will use that one.
    if (this.#keepList && !this.checkpoint.lists.includes(digest)) this.#keepList(rebuilt.list);
    else rebuilt.list.digest = digest;
    return rebuilt;
  }

  /** The job that a roll was opened with. Its row has the roll's own first number and count in place of the job's. */
  #sourceOf(roll: OldRoll, codes: CodeList | undefined): { job: Job; used: UsedNumbers | undefined } {
    const { order, count, ...opened } = { ...roll.job, first: roll.first };
    const used = this.#used.findLast((numbers) =>
      isUsedBy(numbers, { ...opened, count }, codes?.foldedDigest),
    );
    const own = order
      ? { first: order.first, count: order.count ?? order.ownCount ?? count }
      : { first: used?.origin ?? roll.first };
    return { job: { ...roll.job, ...own, codes }, used };
  }

  #entryOf(roll: OldRoll, source: Job, kept: Roll | undefined, rebuilt?: RebuiltList): Entry | undefined {
    const { ledger } = this;
    const opened = { ...source, first: roll.first };
    const entry = kept
      ? entryOf(ledger, kept)
      : roll.summary && {
          ...entryOfOldRoll(ledger, roll, roll.summary, opened, rebuilt?.isNamed),
          job: storedJobOf(source),
        };
    if (!entry) return undefined;
    // Deleted rolls may have been in the round before, and the ledger has no round before its first.
    const isFirst =
      this.#hasDeletedRolls && bookOf(ledger, entry) === null && entry.start >= (source.wrapTo ?? 0);
    const shift = isFirst ? Math.sign(source.step) * roundOf(source) : 0;
    return { ...entry, start: entry.start + shift, extras: entry.extras.map((extra) => extra + shift) };
  }

  #bridge(job: Job): void {
    const [from, lists] = [formatOf(job), this.#recentLists];
    if (lists.some((other) => formatOf(other) === from)) return;
    const bridges = lists.flatMap((other) => {
      const [ours, theirs] = [job.codes as CodeList, other.codes as CodeList];
      const isAnyCase = job.case === 'any' || other.case === 'any';
      const rowOf = (code: string): number => (isAnyCase ? theirs.rowInAnyCase(code) : theirs.rowOf(code));
      return other.name === job.name && job.gs1?.gtin === other.gs1?.gtin
        ? bridgeBetween(from, ours, formatOf(other), rowOf)
        : [];
    });
    this.ledger = { ...this.ledger, bridges };
    if (lists.push(job) > LISTS_COMPARED) lists.shift();
  }
}

/** `keepList` is given each list that had to be rebuilt. Without it, the entries name the lists that are lost. */
export function convertLedger(
  db: Database,
  keepList?: (list: PackedList) => void,
): { entries: Entry[]; keptRolls: Roll[] } {
  const conversion = new Conversion(db, keepList);
  const byList = new Map<string | undefined, OldRoll[]>([[undefined, []]]);
  const recorded = oldRollsIn(db);
  // The checkpoint may keep rolls that retention has deleted.
  const deleted = conversion.checkpoint.rolls
    .filter(({ id, job }) => job.continues && !recorded.some((roll) => roll.id === id))
    .map(({ id, uid, job }) => ({
      id,
      uid,
      job: storedJobOf(job),
      first: job.first,
      firstScan: 0,
      summary: null,
      defects: [],
    }));
  for (const roll of [...deleted, ...recorded].sort((one, other) => one.id - other.id)) {
    if (!byList.has(roll.job.codes)) byList.set(roll.job.codes, []);
    byList.get(roll.job.codes)?.push(roll);
  }
  for (const [digest, rolls] of byList) conversion.enterRolls(digest, rolls);
  conversion.enterRest();
  return { entries: entriesOf(conversion.ledger), keptRolls: conversion.checkpoint.rolls };
}
