/** Collects the rows that the next write to the disk will hold. */

import { storedJobOf } from '../../../machines/job/job.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import type { Message } from '../../../machines/message.ts';
import { isAboutRoll } from '../../../machines/roll/context.ts';
import type { Roll } from '../../../machines/roll/roll.ts';
import { summarise } from '../../../machines/roll/summary.ts';
import { withoutUrlSecrets } from '../../base/broker-url.ts';
import { type Entry, type FinishCommand, numbered, type TakenCommand } from '../../line/line-journal.ts';
import type { Checkpoint, Outcome } from '../../line/outcomes.ts';
import { saveMessage } from '../stored-message.ts';
import { changesBetween } from './changes.ts';
import type { Batch, CommandRow, Recovered, Rows, StepRow } from './disk.ts';

/** Roughly how much memory the backlog may take. That is 200,000 scans, or over an hour of a fast line. */
const MAX_BYTES = 32_000_000;
const ROW_BYTES = 150;
/** If the phase changes several times within one batch, the checkpoints of at most this many changes are published. */
const MAX_PHASE_CHANGES = 8;

function noRows(): Rows {
  return { steps: [], scans: [], events: [], opened: [], closed: [], commands: [], settings: [] };
}

/** Holds what has happened and has not yet been handed to the disk. It gives events and commands their numbers. */
export class Backlog {
  readonly #run: number;
  readonly #settings: Map<string, string>;
  #rows = noRows();
  #phaseChanges: Checkpoint[] = [];
  #bytes = 0;
  #lastScan = 0;
  #lastEvent: number;
  #lastCommand: number;
  /** The broker has acknowledged every event up to this number. */
  sentEvent: number;

  constructor({ lastEvent, lastCommand, sentEvent, settings }: Recovered) {
    this.#run = lastEvent;
    this.#settings = new Map(settings);
    this.#lastEvent = lastEvent;
    this.#lastCommand = lastCommand;
    this.sentEvent = sentEvent;
  }

  get scanCount(): number {
    return this.#rows.scans.length + (this.#rows.laneReads?.length ?? 0);
  }

  /**
   * While the backlog is full, no scan may be judged, because a sticker that cannot be recorded must not count as good.
   */
  get isFull(): boolean {
    return this.#bytes >= MAX_BYTES;
  }

  add(
    { outcome, notices, events, checkpoint, changesPhase, isStandstill }: Entry,
    time: number,
    uptime: number,
  ): void {
    this.#lastScan = checkpoint.scans;
    if (isStandstill) this.#addStep('standstill', this.#lastEvent);
    if (outcome) {
      const { scan, text, quality = null, kind } = outcome.sticker;
      this.#rows.scans.push([scan, time, text, quality, kind, outcome.verdict, outcome.roll]);
      this.#bytes += ROW_BYTES + text.length;
      if (outcome.lanes) this.#addLaneReads(outcome.lanes);
    }
    for (const [index, body] of events.entries()) {
      const seq = this.#lastEvent + 1;
      const payload = JSON.stringify(numbered(body, seq, time));
      const notice = notices[index];
      const detail = notice && 'cause' in notice ? notice.cause.detail : undefined;
      const message = detail ? saveMessage(detail).json : null;
      if (!this.#reserve(payload.length + (message?.length ?? 0))) break;
      this.#lastEvent = seq;
      if (outcome === null) this.#addStep('event', seq);
      const roll = ('roll' in body && body.roll) || null;
      this.#rows.events.push({
        seq,
        time,
        run: this.#run,
        uptime: Math.round(uptime),
        type: body.type,
        roll,
        payload,
        message,
      });
      if (notice?.type === 'roll-opened') this.#openRoll(notice.roll, time, checkpoint.scans);
      else if (notice && isAboutRoll(notice))
        this.#closeRoll(summarise(notice.roll, checkpoint.context.ledger), time, false);
      else if (notice?.type === 'verdict-changed') this.#closeRoll(notice.verdict, time, true);
    }
    if (changesPhase && this.#phaseChanges.push(checkpoint) > MAX_PHASE_CHANGES) this.#phaseChanges.shift();
  }

  /** Records that a command was taken. The returned function records how it ended. */
  addCommand(command: TakenCommand & { time: number }): FinishCommand {
    const row = { ...command, seq: ++this.#lastCommand, afterEvent: this.#lastEvent };
    const add = (ok: CommandRow['ok'], refusal: Message | null): void => {
      const { sentence: error = null, json: message = null } = refusal === null ? {} : saveMessage(refusal);
      if (this.#reserve(row.details.length + (message?.length ?? 0)))
        this.#rows.commands.push({ ...row, ok, error, message });
    };
    add(null, null);
    this.#addStep('command', row.seq);
    return (error) => add(error === null ? 1 : 0, error);
  }

  /** Records how a set of settings differs from what is on record, and returns whether it differs. */
  addSettings(scope: string, settings: object, time: number): boolean {
    const [before = '{}', value] = [this.#settings.get(scope), JSON.stringify(settings)];
    // A journal from an earlier version may have the token of a broker's URL, which must not be recorded once more.
    const parsed = (json: string): unknown => JSON.parse(withoutUrlSecrets(json));
    const changes = before === value ? [] : changesBetween(parsed(before), parsed(value));
    if (changes.length === 0) return false;
    const details = JSON.stringify({ scope, isFirst: !this.#settings.has(scope), changes });
    this.addCommand({ time, source: 'file', id: null, action: 'settings', role: null, user: null, details })(
      null,
    );
    this.#settings.set(scope, value);
    this.#rows.settings.push([scope, value]);
    return true;
  }

  /** Empties the backlog, and returns what it held. */
  take(): Omit<Batch, 'checkpoint' | 'memory' | 'entries' | 'openEntries'> & { phaseChanges: Checkpoint[] } {
    const taken = {
      ...this.#rows,
      phaseChanges: this.#phaseChanges,
      lastEvent: this.#lastEvent,
      sentEvent: this.sentEvent,
    };
    this.#rows = noRows();
    this.#phaseChanges = [];
    this.#bytes = 0;
    return taken;
  }

  #addLaneReads(lanes: NonNullable<Outcome['lanes']>): void {
    this.#rows.laneReads ??= [];
    for (const { lane, sticker, verdict, roll } of lanes) {
      const { scan, text, quality = null, kind } = sticker;
      this.#rows.laneReads.push([scan, lane, text, quality, kind, verdict, roll]);
      this.#bytes += ROW_BYTES + text.length;
    }
  }

  #addStep(kind: StepRow[0], key: number): void {
    if (this.#reserve(0)) this.#rows.steps.push([kind, key, this.#lastScan]);
  }

  #openRoll({ id, marker, job }: Roll, openedAt: number, firstScan: number): void {
    this.#rows.opened.push({
      id,
      marker,
      job: JSON.stringify(storedJobOf(job)),
      openedAt,
      firstScan,
      firstEvent: this.#lastEvent,
    });
  }

  #closeRoll(summary: RollSummary, closedAt: number, isFromLedger: boolean): void {
    // Only the latest verdict on a roll is stored.
    if (!isFromLedger && this.#rows.closed.at(-1)?.id === summary.id) this.#rows.closed.pop();
    this.#rows.closed.push({
      id: summary.id,
      status: summary.status,
      closedAt,
      summary: JSON.stringify(summary),
      isFromLedger,
    });
  }

  /**
   * Returns whether there is room for one more row. Events and commands may go on to twice the limit for scans, so that
   * the stop for a full backlog is still recorded. Beyond that they are dropped, or a dead disk would use up the
   * memory.
   */
  #reserve(bytes: number): boolean {
    if (this.#bytes >= 2 * MAX_BYTES) return false;
    this.#bytes += ROW_BYTES + bytes;
    return true;
  }
}
