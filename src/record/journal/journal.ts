import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import type { Job } from '../../../machines/job/job.ts';
import { storedJobOf } from '../../../machines/job/job.ts';
import type { Ledger } from '../../../machines/ledger/ledger.ts';
import { type Message, message } from '../../../machines/message.ts';
import { type Clock, Timer } from '../../base/clock.ts';
import { problemOf, StorageError } from '../../base/errors.ts';
import type {
  Entry,
  FinishCommand,
  JournalListener,
  LineJournal,
  Recovery,
  TakenCommand,
} from '../../line/line-journal.ts';
import type { JobLibrary } from '../../settings/jobs/library.ts';
import { countEvents, type RestoreTraces } from '../restore/traces.ts';
import { loadMessage } from '../stored-message.ts';
import { Backlog } from './backlog.ts';
import type { Disk, EventRow, Recovered } from './disk.ts';
import { RETRY_MS, Recorder, type RecorderOptions } from './recorder.ts';
import { recover } from './recovery.ts';

const OPEN_WITHIN_MS = 20_000;

/**
 * The journal as the controller uses it. It opens the disk, recovers the checkpoint, and then passes all rows to the
 * backlog, from which the recorder writes them. No method blocks.
 */
export class Journal extends EventEmitter<{ events: [] }> implements LineJournal {
  readonly #disk: Disk;
  readonly #jobs: JobLibrary;
  readonly #options: RecorderOptions;
  readonly #clock: Clock;
  readonly #timer: Timer;
  /** Settings that are to be recorded as soon as the journal has opened. */
  readonly #waitingSettings = new Map<string, object>();
  #open: { backlog: Backlog; recorder: Recorder } | null = null;
  #durableEvent = 0;
  #restores: RestoreTraces | undefined;
  #isClosed = false;

  constructor(disk: Disk, jobs: JobLibrary, options: RecorderOptions, clock: Clock) {
    super();
    this.#disk = disk;
    this.#jobs = jobs;
    this.#options = options;
    this.#clock = clock;
    this.#timer = new Timer(clock);
  }

  open(listener: JournalListener): Promise<void> {
    return new Promise((resolve) => {
      let reported: Message | null = null;
      const report = (problem: Message): void => {
        if (!isDeepStrictEqual(problem, reported)) listener.failed(message('journal.notOpened', { problem }));
        reported = problem;
        resolve();
      };
      const attempt = async (): Promise<void> => {
        let recovered: Recovered;
        let recovery: Recovery & { stored: Ledger };
        try {
          recovered = await this.#disk.open();
          // The time limit is for the card. Recovery may have to read a long list, which is slow on a good card too.
          this.#timer.clear();
          recovery = await recover(recovered, this.#jobs);
        } catch (error) {
          this.#timer.clear();
          if (!this.#isClosed && !(error instanceof StorageError && error.isFinal))
            this.#timer.set(RETRY_MS, attempt);
          return report(problemOf(error));
        }
        if (!this.#isClosed) this.#begin(recovered, recovery, listener);
        resolve();
      };
      this.#timer.set(OPEN_WITHIN_MS, () => report(message('journal.slowToOpen')));
      void attempt();
    });
  }

  canRecord(): boolean {
    if (this.#open === null) return false;
    const { backlog, recorder } = this.#open;
    if (backlog.isFull && !recorder.hasFailed)
      recorder.fail(new StorageError(message('journal.backlogFull'), false));
    return !backlog.isFull;
  }

  record(entry: Entry): void {
    this.#open?.backlog.add(entry, entry.outcome?.sticker.time ?? this.#clock.wall(), this.#clock.now());
    this.#open?.recorder.touch(entry.outcome === null || entry.changesPhase || entry.events.length > 0);
  }

  recordCommand(command: TakenCommand): FinishCommand {
    return this.#open?.backlog.addCommand({ ...command, time: this.#clock.wall() }) ?? (() => {});
  }

  recordSettings(scope: string, settings: object): void {
    if (this.#open === null) this.#waitingSettings.set(scope, settings);
    else if (this.#open.backlog.addSettings(scope, settings, this.#clock.wall()))
      this.#open.recorder.touch(true);
  }

  recordJob(job: Job): void {
    this.recordSettings(`job ${job.name}`, storedJobOf(job));
  }

  async flush(): Promise<boolean> {
    return this.#open?.recorder.flush() ?? false;
  }

  get lagMs(): number {
    return this.#open?.recorder.lagMs ?? 0;
  }

  /** Whenever this number rises, the journal emits `events`. */
  get durableEvent(): number {
    return this.#durableEvent;
  }

  get sentEvent(): number {
    return this.#open?.backlog.sentEvent ?? 0;
  }

  get unsentEvents(): number {
    return countEvents(this.#restores, this.sentEvent, this.#durableEvent);
  }

  noteSent(seq: number): void {
    if (this.#open === null) return;
    this.#open.backlog.sentEvent = seq;
    this.#open.recorder.touch(false);
  }

  /** Reads the stored events that follow `seq`. If the disk fails, it tells the listener and returns no events. */
  async eventsAfter(seq: number, limit: number): Promise<EventRow[]> {
    try {
      // The rows of a commit that reported a failure may be readable all the same. They must not be published yet.
      return (await this.#disk.eventsAfter(seq, limit)).filter((event) => event.seq <= this.#durableEvent);
    } catch (error) {
      this.#open?.recorder.fail(error);
      this.#open?.recorder.touch(false);
      return [];
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#timer.clear();
    await this.flush();
    this.#open?.recorder.stop();
    await this.#disk.close();
  }

  #begin(
    recovered: Recovered,
    { stored, ...recovery }: Recovery & { stored: Ledger },
    listener: JournalListener,
  ): void {
    const backlog = new Backlog(recovered);
    const recorder = new Recorder(this.#disk, backlog, stored, this.#options, this.#clock, {
      ...listener,
      durable: (checkpoints, lastEvent) => {
        this.#durableEvent = lastEvent;
        listener.durable(checkpoints);
        this.emit('events');
      },
    });
    this.#open = { backlog, recorder };
    this.#durableEvent = recovered.lastEvent;
    this.#restores = recovered.restores;
    for (const [scope, settings] of this.#waitingSettings) this.recordSettings(scope, settings);
    this.#waitingSettings.clear();
    const commands = recovered.commands.map(({ id, action, ok, error, message: json }) => ({
      id,
      action,
      ok,
      error: error === null ? null : loadMessage(error, json),
    }));
    listener.opened(recovery, commands);
    this.emit('events');
  }
}
