/**
 * Brings defects and QC blocks to the splice table. The statechart stops at once, as on any line, so the defect is
 * recorded from the start. Only the drop of the run output is delayed. With the table 20 stickers past the scanner and
 * a machine that takes 5 stickers to brake, the output drops 15 scans after the defect.
 */

import { type Cause, reasons } from '../../machines/job/reasons.ts';
import { type Clock, Timer } from '../base/clock.ts';
import type { TableSettings } from '../settings/table-schema.ts';
import type { Checkpoint, Outcome } from './outcomes.ts';
import { type LineCheckpoint, type LocatedCause, stateOf, type TableState } from './state.ts';

const BRAKINGS_KEPT = 10;

/** A defect or a QC block of an earlier stop that has not reached the table yet, and needs a stop of its own. */
interface Waiting {
  cause: Cause;
  /** The count of scans at which it will lie on the table. */
  onTableAt: number;
}

/** Whether the cause is something on the web that can be brought to the table, unlike a lost scanner for example. */
const isOnWeb = ({ reason, scan }: Cause): boolean =>
  scan !== undefined && (reason === 'quality-control' || reasons[reason].kind === 'defect');

function isSameLocation(cause: Cause, other: Cause): boolean {
  // All the lanes of a row reach the table together.
  if (cause.lane !== undefined) return cause.scan === other.scan;
  return cause.defect === undefined
    ? cause.scan === other.scan && cause.reason === other.reason
    : cause.defect === other.defect;
}

const wasRead = ({ sticker }: Outcome): boolean => sticker.flaw?.reason !== 'no-read';

function withoutDistances({ passed, distance, windBack, toTable, mend, ...cause }: LocatedCause): Cause {
  return cause;
}

export class SpliceTable {
  readonly #silenceMs: number;
  readonly #silence: Timer;
  readonly #onSilence: () => void;
  #state: TableState;
  /** The cause that this stop brings to the table. */
  #target: Cause | null = null;
  #dropAt = 0;
  /**
   * The scan at which the run output dropped, for measuring the braking distance. It is set only when the output
   * dropped at the planned scan, since other stops say nothing about braking for the table.
   */
  #brakingFrom: number | null = null;
  #waiting: Waiting[] = [];

  constructor(settings: TableSettings, silenceMs: number, clock: Clock, onSilence: () => void) {
    this.#state = { ...settings, isBringing: false, braked: [] };
    this.#silenceMs = silenceMs;
    this.#silence = new Timer(clock);
    this.#onSilence = onSilence;
  }

  get state(): TableState {
    return this.#state;
  }

  /** The cause that is on its way to the table, for which the run output is still on. */
  get bringing(): Cause | null {
    return this.#state.isBringing ? this.#target : null;
  }

  get hasWaiting(): boolean {
    return this.#waiting.length > 0;
  }

  /** Whether the table is further away than the braking distance, so that the run output stays on after a defect. */
  get delays(): boolean {
    return this.#state.distance > this.#state.brakes;
  }

  /** Call this after the statechart's step and before the pins are set. It decides whether the run output stays on. */
  scanned({ halted, context, scans }: Checkpoint, outcomes: readonly Outcome[], wasRunning: boolean): void {
    const [first] = context.causes;
    const begins = halted && wasRunning && first !== undefined;
    if (begins) {
      this.#target = first;
      this.#dropAt = Math.min(first.scan ?? 0, scans) + this.#state.distance - this.#state.brakes;
    } else if (!this.#state.isBringing) {
      if (!halted && this.hasWaiting) this.#silence.set(this.#silenceMs, this.#onSilence);
      return;
    }
    if (!context.causes.every(isOnWeb)) this.end();
    else if (scans >= this.#dropAt) {
      this.end();
      this.#brakingFrom = scans;
    } else {
      if (begins) this.#state = { ...this.#state, isBringing: true };
      if (begins || outcomes.some(wasRead)) this.#silence.set(this.#silenceMs, this.#onSilence);
    }
  }

  /** Stops bringing anything to the table, so that the run output drops. */
  end(): void {
    this.#silence.clear();
    if (this.#state.isBringing) this.#state = { ...this.#state, isBringing: false };
  }

  /** The machine has come to rest. Notes how many stickers it took to brake. */
  cameToRest(scans: number): void {
    if (this.#brakingFrom === null) return;
    const braked = [...this.#state.braked, scans - this.#brakingFrom].slice(-BRAKINGS_KEPT);
    this.#state = { ...this.#state, braked };
    this.#brakingFrom = null;
  }

  /**
   * The line is about to resume. Remembers the stop's other defects and QC blocks that have not reached the table yet.
   */
  resuming(checkpoint: LineCheckpoint): void {
    const details = stateOf(checkpoint).stop?.details ?? [];
    const served = this.#target ?? details[0];
    const joining = details.flatMap((cause) =>
      isOnWeb(cause) && !(served && isSameLocation(cause, served)) && (cause.toTable ?? 0) > 0
        ? { cause: withoutDistances(cause), onTableAt: checkpoint.scans + (cause.toTable ?? 0) }
        : [],
    );
    this.#waiting = this.#refreshed([...this.#waiting, ...joining], checkpoint).filter(
      ({ cause, onTableAt }) =>
        onTableAt > checkpoint.scans && !(served && cause.lane && isSameLocation(cause, served)),
    );
    this.#target = null;
    this.#brakingFrom = null;
  }

  /**
   * Gives the waiting cause for which the line must stop now, if there is one. When the scans have ceased, there is no
   * telling how far the web has moved, so the nearest one is due at once.
   */
  takeDue(checkpoint: LineCheckpoint, isSilent = false): Cause | null {
    this.#waiting = this.#refreshed(this.#waiting, checkpoint);
    const [next] = this.#waiting;
    if (next === undefined && !this.#state.isBringing) this.#silence.clear();
    if (next === undefined || (!isSilent && next.onTableAt - checkpoint.scans > this.#state.brakes))
      return null;
    this.#waiting.shift();
    this.#target = next.cause;
    return next.cause;
  }

  /**
   * Brings the waiting causes up to date, the nearest first. The web may have been wound since they were noted, and a
   * defect may have been repaired or closed.
   */
  #refreshed(waiting: readonly Waiting[], checkpoint: LineCheckpoint): Waiting[] {
    const { defects } = stateOf(checkpoint);
    return waiting
      .flatMap((entry) => {
        if (entry.cause.defect === undefined) return entry;
        const open = defects.find(({ defect }) => defect === entry.cause.defect);
        if (open === undefined || open.mend) return [];
        const onTableAt = open.toTable === undefined ? entry.onTableAt : checkpoint.scans + open.toTable;
        return { cause: withoutDistances(open), onTableAt };
      })
      .sort((a, b) => a.onTableAt - b.onTableAt);
  }
}
