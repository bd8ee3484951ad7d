import { randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { actions } from '../../machines/actions/table.ts';
import type { LineEvent } from '../../machines/events.ts';
import type { Job } from '../../machines/job/job.ts';
import type { Cause, Reason } from '../../machines/job/reasons.ts';
import { sharedOf } from '../../machines/lanes/line-context.ts';
import { plan } from '../../machines/lanes/plan.ts';
import type { Bridge } from '../../machines/ledger/numbers.ts';
import type { Phase } from '../../machines/line.ts';
import { isMessage, type Message, message } from '../../machines/message.ts';
import type { Action } from '../../machines/rework/action.ts';
import { currentJob } from '../../machines/roll/context.ts';
import type { Clock } from '../base/clock.ts';
import type { Scan } from '../codes/scan.ts';
import type { DeadMan } from '../devices/pins/dead-man.ts';
import type { Panel, Signals } from '../devices/pins/panel.ts';
import type { Settings } from '../settings/schema.ts';
import { Engine, expectedAt, firstCheckpoint } from './engine.ts';
import { type EventBody, eventOf } from './events.ts';
import type { LineJournal, PastCommand, Recovery } from './line-journal.ts';
import { MarkingDevice } from './marking-device.ts';
import type { Checkpoint, News, Outcome } from './outcomes.ts';
import { deadManMissing, startupCause, withStorageFailure } from './own-causes.ts';
import { type PublishedState, publishedState } from './published.ts';
import { canCapture, ScanCapture } from './scan-capture.ts';
import { SpliceTable } from './splice-table.ts';
import { type LineCheckpoint, phaseOf, signalsOf, stateOf } from './state.ts';

/** A command that is read within this time after a stall must have been sent before anybody could know of the stall. */
const WAKING_MS = 100;

/** The pins are set and the dead-man process is checked between two batches of scans, so a batch must not take long. */
const MAX_BATCH = 250;

interface Events {
  /**
   * An event as soon as it is decided, before it is on disk. This is for the log only, and nothing that leaves the Pi
   * may use it.
   */
  decided: [event: EventBody];
  /** `tookMs` is the time from the decoded scan until the pins were set. */
  scanned: [outcome: Outcome, tookMs: number];
  /** The stop has got new causes. */
  causes: [causeCount: number, isStall: boolean];
  /** The machine has begun to brake after bringing a defect to the splice table. That makes no event of its own. */
  braking: [];
  /**
   * A state that may be published, because it is on disk or says that the disk has failed. It includes the first
   * `causeCount` causes.
   */
  state: [state: PublishedState, causeCount: number];
}

type Outputs = Pick<Panel, 'show' | 'dropRunOutput'>;

const SLOW: Signals = { run: true, lamp: 'green', buzzer: false, slow: true };
const BRINGING = message('detail.bringingToTable');

/**
 * The loop of a line. Each input goes through the engine, then to the pins, and only after that to the journal and the
 * listeners.
 */
export class Controller extends EventEmitter<Events> {
  readonly #panel: Outputs;
  readonly #journal: LineJournal;
  readonly #clock: Clock;
  readonly #deadMan: DeadMan | undefined;
  /** The conditions that hold now. They are kept here, because the engine is replaced once the journal has opened. */
  readonly #conditions = new Map<Reason, Cause>();
  readonly #capture: ScanCapture;
  #table: SpliceTable | undefined;
  #markingDevice: MarkingDevice | undefined;
  #engine: Engine;
  #durable: Checkpoint;
  #phase: Phase = 'halted';
  #hasScanner = false;
  #isClosing = false;
  #toldCauses = 0;
  #waking = { until: 0, causeCount: 0 };

  /**
   * `startId` is the first part of each stop's id. It is random and not a count on disk, because the page may show a
   * stop that a power cut keeps from ever reaching the disk.
   */
  constructor(
    job: Job,
    panel: Outputs,
    journal: LineJournal,
    clock: Clock,
    deadMan?: DeadMan,
    startId = randomBytes(6).toString('hex'),
  ) {
    super();
    this.#panel = panel;
    this.#journal = journal;
    this.#clock = clock;
    this.#capture = new ScanCapture(clock);
    const start = firstCheckpoint(job);
    this.#durable = { ...start, context: { ...start.context, startId } };
    this.#engine = new Engine(this.#durable);
    this.#deadMan = deadMan;
    deadMan?.on('stalled', (silentMs) =>
      this.#stalled(message('detail.stalledFor', { ms: Math.round(silentMs) })),
    );
    deadMan?.on('lost', (why) => this.#stalled(deadManMissing(why)));
  }

  /** Adds the splice table and the marking device of a real machine. Call it before `start`. */
  equip({ table, gpio, brakeMs }: Settings, panel: Pick<Panel, 'mark'>): void {
    this.#table = table && new SpliceTable(table, brakeMs, this.#clock, () => this.#fellSilent());
    this.#markingDevice = new MarkingDevice(gpio.mark, this.#clock, {
      pin: (on) => panel.mark(on),
      marked: ({ roll, lane, defect, scan = 0 }, late) =>
        this.#record(this.checkpoint, [], null, false, [{ type: 'marked', roll, lane, defect, scan, late }]),
      unmarked: (cause) => this.#send({ type: 'warn', cause }),
    });
  }

  /** Resolves once the journal has opened, or has failed to. `onOpen` is told the commands that it remembers. */
  start(onOpen: (commands: PastCommand[]) => void): Promise<void> {
    return this.#journal.open({
      opened: (recovery, commands) => {
        onOpen(commands);
        this.#recover(recovery);
      },
      checkpoint: () => this.checkpoint,
      durable: (checkpoints) => {
        for (const checkpoint of checkpoints) this.#publish(checkpoint);
      },
      failed: (detail) => {
        this.#begin({ reason: 'storage', detail });
        this.#publish(this.#durable);
      },
      recovered: () => this.#end('storage'),
    });
  }

  get checkpoint(): LineCheckpoint {
    const { checkpoint } = this.#engine;
    return this.#table ? { ...checkpoint, table: this.#table.state } : checkpoint;
  }

  /**
   * Whether the run output is on. It stays on after a defect for as long as the machine is bringing that defect to the
   * splice table.
   */
  get mayRun(): boolean {
    return !this.#engine.checkpoint.halted || !!this.#table?.bringing;
  }

  /** Rises with every new cause, so that a resume can tell whether one came after it was asked for. */
  get causeCount(): number {
    return this.checkpoint.context.causeCount;
  }

  /** How many causes the sender of a command that is read now can have seen. */
  get seenCauses(): number {
    const now = this.#clock.now();
    this.#deadMan?.check(now);
    return now < this.#waking.until ? this.#waking.causeCount : this.causeCount;
  }

  /** What is wrong, if this condition holds now. */
  problem(reason: 'scanner-lost' | 'storage'): Message | null {
    return this.#conditions.get(reason)?.detail ?? null;
  }

  /** Why the line cannot be resumed now, if it cannot. */
  get obstacle(): Cause | null {
    if (this.#isClosing) return { reason: 'startup', detail: message('detail.shuttingDown') };
    if (this.#deadMan?.problem) return { reason: 'stalled', detail: deadManMissing(this.#deadMan.problem) };
    if (this.#table?.bringing) return { ...this.#table.bringing, detail: BRINGING };
    const [condition] = this.#conditions.values();
    return (
      condition ??
      (this.#hasScanner ? null : { reason: 'scanner-lost', detail: message('detail.scannerOpening') })
    );
  }

  /**
   * Waits for the next scan, which is then neither judged nor recorded. The promise gives null if none comes. Returns a
   * refusal if no scan can be taken now.
   */
  capture(): Promise<Scan | null> | Message {
    if (!this.checkpoint.halted || !canCapture(this.checkpoint.context)) return message('capture.notNow');
    return this.#capture.next();
  }

  get isCapturing(): boolean {
    return this.#capture.isWaiting;
  }

  endCapture(): void {
    this.#capture.end();
  }

  scans(read: readonly Scan[]): void {
    const scans = this.#capture.sift(read);
    for (let at = 0; at < scans.length && this.#journal.canRecord(); ) {
      const startedAt = this.#clock.now();
      this.#deadMan?.check(startedAt);
      const outcomes = this.#engine.take(scans.slice(at, at + MAX_BATCH), this.#clock.wall());
      at += outcomes.length;
      this.#judged(startedAt, outcomes, scans.length - at);
    }
  }

  unread(): void {
    // The label sensor may have seen the sticker that the operator held up for a capture.
    if (this.#capture.isOpen) return;
    if (this.#journal.canRecord())
      this.#judged(this.#clock.now(), [this.#engine.scan({ text: '' }, this.#clock.wall())]);
  }

  scannerLost(detail: Message): void {
    this.#begin({ reason: 'scanner-lost', detail });
  }

  scannerReady(): void {
    this.#hasScanner = true;
    this.#end('scanner-lost');
  }

  halt(reason: 'operator' | 'scanner-silent'): void {
    const expected = expectedAt(this.checkpoint);
    const cause = { reason, ...(expected !== null && { expected }) };
    if (currentJob(this.checkpoint.context).faults[reason] === 'warn') {
      this.#send({ type: 'warn', cause });
      return;
    }
    this.#send({ type: 'halt', cause });
  }

  standstill(): void {
    if (this.mayRun) return;
    this.#table?.cameToRest(this.checkpoint.scans);
    this.#send({ type: 'standstill' });
    this.#markingDevice?.cameToRest(this.checkpoint);
  }

  /** Bridges are not stored, and change no roll by themselves, so there is nothing to record. */
  setBridges(bridges: readonly Bridge[]): void {
    const shared = sharedOf(this.checkpoint.context);
    if (bridges.length > 0 || shared.ledger.bridges.length > 0)
      this.#engine.send({ type: 'share', shared: { ...shared, ledger: { ...shared.ledger, bridges } } });
  }

  /** Carries out a person's action. Returns the refusal, or null if the action was carried out. */
  perform(action: Action): Message | null {
    if (this.#conditions.has('storage') || !this.#journal.canRecord())
      return message('journal.cannotRecordAction');
    const { isDeskWork, keepsScanCapture, leavesWebAlone } = actions[action.name];
    if (this.#table?.bringing && !isDeskWork) return BRINGING;
    const step = plan(this.checkpoint.context, action);
    if (isMessage(step)) return step;
    if ('job' in action) this.#journal.recordJob(action.job);
    if (!keepsScanCapture) this.#capture.end();
    // If the action itself stops the line, the machine must not first run on to the splice table.
    if (step.halts?.length) this.#table?.end();
    this.#send({ type: 'action', step });
    if (!leavesWebAlone) this.#markingDevice?.giveUp('wound');
    return null;
  }

  /**
   * Returns whether the line runs. The dead-man process is given a sign of life before the run output is raised, and
   * watches from then on.
   */
  resume(): boolean {
    const { causeCount } = this;
    this.#capture.end();
    this.#deadMan?.watch();
    if (this.obstacle === null && this.causeCount === causeCount) {
      if (this.checkpoint.halted) this.#table?.resuming(this.checkpoint);
      this.#send({ type: 'resume' });
    }
    return !this.checkpoint.halted;
  }

  /** Stops the line for good. Scans are still checked, since the machine takes time to brake. */
  beginClosing(): void {
    this.#isClosing = true;
    this.#capture.end();
    if (this.mayRun)
      this.#send({ type: 'halt', cause: { reason: 'startup', detail: message('detail.shutDown') } });
  }

  #recover({ checkpoint: saved, note }: Recovery): void {
    const { startId, causeCount } = this.checkpoint.context;
    const recovered = { ...saved, context: { ...saved.context, startId, causeCount } };
    this.#durable = recovered;
    this.#engine = new Engine(recovered, this.#table?.delays ? undefined : () => this.#panel.dropRunOutput());
    this.#journal.recordJob(recovered.context.job);
    this.#conditions.delete('storage');
    this.#send({ type: 'halt', cause: startupCause(recovered, note) });
    for (const condition of this.#conditions.values()) this.#send({ type: 'halt', cause: condition });
    if (this.#deadMan?.hasFailed) this.#stalled(deadManMissing(this.#deadMan.problem));
    this.#markingDevice?.restarted(recovered);
  }

  #fellSilent(): void {
    if (!this.#table?.bringing) {
      this.#stopForWaiting(true);
      return;
    }
    this.#table.end();
    this.#record(this.#setPins(), [], null);
    this.emit('braking');
  }

  #stopForWaiting(isSilent: boolean): void {
    const cause = this.mayRun && this.#table?.takeDue(this.checkpoint, isSilent);
    if (!cause) return;
    this.#send({ type: 'halt', cause });
    this.emit('braking');
  }

  #stalled(detail: Message): void {
    this.#panel.dropRunOutput();
    this.#waking = { until: this.#clock.now() + WAKING_MS, causeCount: this.causeCount };
    this.#send({ type: 'halt', cause: { reason: 'stalled', detail } });
    this.emit('causes', this.causeCount, true);
  }

  #begin(cause: Cause): void {
    this.#conditions.set(cause.reason, cause);
    this.#send({ type: 'halt', cause });
  }

  #end(reason: Reason): void {
    if (this.#conditions.delete(reason)) this.#send({ type: 'cleared', reason });
  }

  #send(event: LineEvent): void {
    if (event.type === 'halt') this.#table?.end();
    const notices = this.#engine.send(event);
    this.#record(this.#setPins(), notices, null, event.type === 'standstill');
    if (event.type === 'halt') this.#markingDevice?.halted(event.cause.reason);
  }

  #judged(startedAt: number, outcomes: Outcome[], behind = 0): void {
    this.#table?.scanned(this.#engine.checkpoint, outcomes, this.#phase !== 'halted');
    const checkpoint = this.#setPins();
    const tookMs = this.#clock.now() - startedAt;
    for (const outcome of outcomes) {
      this.#record(checkpoint, outcome.notices, outcome);
      this.emit('scanned', outcome, tookMs);
    }
    if (this.#table?.hasWaiting) this.#stopForWaiting(false);
    this.#markingDevice?.scanned(checkpoint, outcomes, behind);
  }

  #setPins(): Checkpoint {
    const { checkpoint } = this;
    const isSlow = checkpoint.halted ? this.#table?.bringing : this.#table?.hasWaiting;
    this.#panel.show(isSlow ? SLOW : signalsOf(checkpoint));
    return checkpoint;
  }

  #record(
    checkpoint: Checkpoint,
    notices: News[],
    outcome: Outcome | null,
    isStandstill = false,
    own?: EventBody[],
  ): void {
    const phase = phaseOf(checkpoint);
    const events = own ?? notices.map((notice) => eventOf(notice, checkpoint.context));
    this.#journal.record({
      outcome,
      notices,
      events,
      checkpoint,
      changesPhase: phase !== this.#phase,
      isStandstill,
    });
    this.#phase = phase;
    for (const event of events) this.emit('decided', event);
    if (checkpoint.context.causeCount === this.#toldCauses) return;
    this.#toldCauses = checkpoint.context.causeCount;
    this.emit('causes', this.#toldCauses, false);
  }

  #publish(durable: Checkpoint): void {
    this.#durable = durable;
    const failure = this.#conditions.get('storage');
    const checkpoint = failure ? withStorageFailure(durable, failure, this.causeCount) : durable;
    this.emit('state', publishedState(stateOf(checkpoint)), durable.context.causeCount);
  }
}
