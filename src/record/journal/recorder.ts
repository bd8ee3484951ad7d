/** Writes the backlog to the disk, and notices when the disk fails or falls behind. */

import { isDeepStrictEqual } from 'node:util';
import { changedEntries, type Ledger } from '../../../machines/ledger/ledger.ts';
import { type Message, message } from '../../../machines/message.ts';
import { currentLedger } from '../../../machines/roll/booking.ts';
import { type Clock, Timer } from '../../base/clock.ts';
import { problemOf, StorageError } from '../../base/errors.ts';
import type { JournalListener } from '../../line/line-journal.ts';
import type { Checkpoint } from '../../line/outcomes.ts';
import type { JournalSettings } from '../../settings/schema.ts';
import { memoryParts, saveCheckpoint, saveMemory } from '../checkpoint/saved-checkpoint.ts';
import type { Backlog } from './backlog.ts';
import type { Batch, Disk } from './disk.ts';

export const RETRY_MS = 1000;
const TIDY_MS = 1000;
/**
 * A write begins as soon as this many scans are waiting, so that copying a batch to the journal's thread never takes
 * long.
 */
const LARGE_BATCH = 2000;

export interface RecorderListener extends Pick<JournalListener, 'checkpoint' | 'failed' | 'recovered'> {
  /** These checkpoints, and the events up to `lastEvent`, are on disk. */
  durable(checkpoints: Checkpoint[], lastEvent: number): void;
}

export interface RecorderOptions extends JournalSettings {
  keepsUnsent: boolean;
}

interface PendingCommit {
  batch: Batch;
  checkpoints: Checkpoint[];
  /** When its oldest row was added to the backlog. */
  since: number;
  waiters: ((durable: boolean) => void)[];
}

/** Writes one batch at a time. A batch that fails is kept and tried again, so nothing is lost if the disk recovers. */
export class Recorder {
  readonly #disk: Disk;
  readonly #backlog: Backlog;
  readonly #options: RecorderOptions;
  readonly #clock: Clock;
  readonly #listener: RecorderListener;
  readonly #writeTimer: Timer;
  readonly #lagTimer: Timer;
  readonly #tidyTimer: Timer;
  #pendingCommit: PendingCommit | null = null;
  /** When the oldest row in the backlog was added. It is null while the backlog is empty. */
  #since: number | null = null;
  #isUrgent = false;
  #waiters: PendingCommit['waiters'] = [];
  #failure: Message | null = null;
  #isStopped = false;
  #memoryParts: unknown[] = [];
  /** The ledger as the journal has it, once the pending commit is written. */
  #ledger: Ledger;

  constructor(
    disk: Disk,
    backlog: Backlog,
    ledger: Ledger,
    options: RecorderOptions,
    clock: Clock,
    listener: RecorderListener,
  ) {
    this.#disk = disk;
    this.#backlog = backlog;
    this.#ledger = ledger;
    this.#options = options;
    this.#clock = clock;
    this.#listener = listener;
    this.#writeTimer = new Timer(clock);
    this.#lagTimer = new Timer(clock);
    this.#tidyTimer = new Timer(clock);
    this.#scheduleTidy();
  }

  get hasFailed(): boolean {
    return this.#failure !== null;
  }

  /** The age of the oldest row that is not yet on disk. */
  get lagMs(): number {
    const since = this.#pendingCommit?.since ?? this.#since;
    return since === null ? 0 : this.#clock.now() - since;
  }

  /**
   * Call this when the backlog has grown. Good scans wait up to `batchMs` to be written together, which saves wear on
   * the card. Anything `urgent` is written at once.
   */
  touch(urgent: boolean): void {
    if (this.#isStopped) return;
    const hurry = !this.#isUrgent && (urgent || this.#backlog.scanCount >= LARGE_BATCH);
    if (this.#since !== null && !hurry) return;
    this.#since ??= this.#clock.now();
    this.#isUrgent ||= hurry;
    if (this.#pendingCommit === null) this.#schedule();
  }

  /** Resolves true once everything so far is on disk, or false as soon as the disk has failed. */
  flush(): Promise<boolean> {
    this.touch(true);
    if (this.#failure !== null || this.#isStopped) return Promise.resolve(false);
    return new Promise((resolve) => this.#waiters.push(resolve));
  }

  fail(error: unknown): void {
    if (this.#isStopped) return;
    if (error instanceof StorageError && error.isFinal) this.stop();
    const problem = problemOf(error);
    const isNews = !isDeepStrictEqual(problem, this.#failure);
    this.#failure = problem;
    if (isNews) this.#listener.failed(problem);
    for (const waiter of [...(this.#pendingCommit?.waiters.splice(0) ?? []), ...this.#waiters.splice(0)])
      waiter(false);
  }

  stop(): void {
    this.#isStopped = true;
    for (const timer of [this.#writeTimer, this.#lagTimer, this.#tidyTimer]) timer.clear();
  }

  #schedule(): void {
    if (this.#since === null || this.#isStopped) return;
    const since = this.#since;
    const waitMs = this.#isUrgent ? 0 : since + this.#options.batchMs - this.#clock.now();
    this.#writeTimer.set(waitMs, () => {
      const checkpoint = this.#listener.checkpoint();
      const { phaseChanges, ...rows } = this.#backlog.take();
      const checkpoints = [
        ...phaseChanges.filter(({ context }) => context !== checkpoint.context),
        checkpoint,
      ];
      const parts = memoryParts(checkpoint.context);
      const isSame = parts.every((part, index) => part === this.#memoryParts[index]);
      const { ledger } = checkpoint.context;
      const batch = {
        ...rows,
        checkpoint: saveCheckpoint(checkpoint),
        memory: isSame ? null : saveMemory(checkpoint.context),
        entries: changedEntries(ledger, this.#ledger),
        openEntries: changedEntries(currentLedger(checkpoint.context), ledger),
      };
      this.#ledger = ledger;
      this.#memoryParts = parts;
      this.#pendingCommit = { batch, checkpoints, since, waiters: this.#waiters.splice(0) };
      this.#since = null;
      this.#isUrgent = false;
      this.#watchLag(since);
      this.#write(this.#pendingCommit);
    });
  }

  #watchLag(since: number): void {
    const { maxLagMs, batchMs } = this.#options;
    // If the controller itself has stalled, the rows are late through no fault of the disk. So the disk always gets at
    // least `batchMs` to answer.
    this.#lagTimer.set(Math.max(since + maxLagMs - this.#clock.now(), Math.min(batchMs, maxLagMs)), () => {
      if (this.#failure === null)
        this.fail(new StorageError(message('journal.behind', { ms: maxLagMs }), false));
    });
  }

  #write(pendingCommit: PendingCommit): void {
    this.#disk.write(pendingCommit.batch).then(
      () => this.#written(pendingCommit),
      (error: unknown) => {
        this.fail(error);
        if (!this.#isStopped) this.#writeTimer.set(RETRY_MS, () => this.#write(pendingCommit));
      },
    );
  }

  #written(pendingCommit: PendingCommit): void {
    this.#pendingCommit = null;
    this.#lagTimer.clear();
    this.#listener.durable(pendingCommit.checkpoints, pendingCommit.batch.lastEvent);
    for (const waiter of pendingCommit.waiters) waiter(true);
    // Only a commit within `maxLagMs` shows that the disk is well again. After a late one, another is started to find
    // out.
    const wasPrompt = this.#clock.now() - pendingCommit.since <= this.#options.maxLagMs;
    if (this.#failure !== null && !this.#isStopped) {
      if (wasPrompt && !this.#backlog.isFull) {
        this.#failure = null;
        this.#listener.recovered();
      } else this.touch(true);
    }
    this.#schedule();
  }

  #scheduleTidy(): void {
    if (this.#isStopped) return;
    this.#tidyTimer.set(TIDY_MS, () => {
      const { retainMb, keepsUnsent } = this.#options;
      this.#disk
        .tidy({ retainMb, keepsUnsent })
        // Only damage is reported from here. A disk that is full or slow will fail the next write, and that stops the
        // line.
        .catch((error: unknown) => error instanceof StorageError && error.isFinal && this.fail(error))
        .then(() => this.#scheduleTidy());
    });
  }
}
