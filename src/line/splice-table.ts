/**
 * Brings defects and QC blocks to the splice table. The statechart halts as it does on any line, so the defect is on
 * record from the start. Only the permit's fall is put off, and by a bounded count of scans.
 */
import { type Cause, reasons } from '../../machines/job/reasons.ts';
import { type Clock, Timer } from '../base/clock.ts';
import type { TableSettings } from '../settings/table-schema.ts';
import type { Checkpoint, Outcome } from './engine.ts';
import { type LineCheckpoint, type LocatedCause, stateOf, type TableState } from './state.ts';

const BRAKINGS_KEPT = 10;

/** A place that an earlier stop has left short of the table. */
interface Waiting {
  cause: Cause;
  /** The scan at which it will lie there. */
  onTableAt: number;
}

const hasPlace = ({ reason, scan }: Cause): boolean =>
  scan !== undefined && (reason === 'quality-control' || reasons[reason].kind === 'defect');

function isSame(one: Cause, other: Cause): boolean {
  // A row comes to the table with all its lanes.
  if (one.lane !== undefined) return one.scan === other.scan;
  return one.defect === undefined
    ? one.scan === other.scan && one.reason === other.reason
    : one.defect === other.defect;
}

const wasRead = ({ sticker }: Outcome): boolean => sticker.flaw?.reason !== 'no-read';

function bare({ passed, distance, windBack, toTable, mend, ...cause }: LocatedCause): Cause {
  return cause;
}

export class SpliceTable {
  readonly #silenceMs: number;
  readonly #silence: Timer;
  readonly #onSilence: () => void;
  #state: TableState;
  /** The place that this halt is for. */
  #lead: Cause | null = null;
  #dropAt = 0;
  /** Only a stop that came by the count says how the machine brakes on its way to the table. */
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

  /** The place for which the permit is still up. */
  get bringing(): Cause | null {
    return this.#state.isBringing ? this.#lead : null;
  }

  get hasWaiting(): boolean {
    return this.#waiting.length > 0;
  }

  /** Whether a defect leaves the permit up for a while. */
  get delays(): boolean {
    return this.#state.distance > this.#state.brakes;
  }

  /** Comes between the chart's step and the pins. */
  scanned({ halted, context, scans }: Checkpoint, outcomes: readonly Outcome[], wasRunning: boolean): void {
    const [first] = context.causes;
    const begins = halted && wasRunning && first !== undefined;
    if (begins) {
      this.#lead = first;
      this.#dropAt = Math.min(first.scan ?? 0, scans) + this.#state.distance - this.#state.brakes;
    } else if (!this.#state.isBringing) {
      if (!halted && this.hasWaiting) this.#silence.set(this.#silenceMs, this.#onSilence);
      return;
    }
    if (!context.causes.every(hasPlace)) this.end();
    else if (scans >= this.#dropAt) {
      this.end();
      this.#brakingFrom = scans;
    } else {
      if (begins) this.#state = { ...this.#state, isBringing: true };
      if (begins || outcomes.some(wasRead)) this.#silence.set(this.#silenceMs, this.#onSilence);
    }
  }

  /** The permit falls now. */
  end(): void {
    this.#silence.clear();
    if (this.#state.isBringing) this.#state = { ...this.#state, isBringing: false };
  }

  stood(scans: number): void {
    if (this.#brakingFrom === null) return;
    const braked = [...this.#state.braked, scans - this.#brakingFrom].slice(-BRAKINGS_KEPT);
    this.#state = { ...this.#state, braked };
    this.#brakingFrom = null;
  }

  /** The line is about to leave this halt. Its other places keep their claim to a stop. */
  resuming(checkpoint: LineCheckpoint): void {
    const details = stateOf(checkpoint).stop?.details ?? [];
    const served = this.#lead ?? details[0];
    const joining = details.flatMap((cause) =>
      hasPlace(cause) && !(served && isSame(cause, served)) && (cause.toTable ?? 0) > 0
        ? { cause: bare(cause), onTableAt: checkpoint.scans + (cause.toTable ?? 0) }
        : [],
    );
    this.#waiting = this.#refreshed([...this.#waiting, ...joining], checkpoint).filter(
      ({ cause, onTableAt }) =>
        onTableAt > checkpoint.scans && !(served && cause.lane && isSame(cause, served)),
    );
    this.#lead = null;
    this.#brakingFrom = null;
  }

  /** The waiting place that the line must stop for now, if there is one. After a silence, that is the nearest. */
  takeDue(checkpoint: LineCheckpoint, isSilent = false): Cause | null {
    this.#waiting = this.#refreshed(this.#waiting, checkpoint);
    const [next] = this.#waiting;
    if (next === undefined && !this.#state.isBringing) this.#silence.clear();
    if (next === undefined || (!isSilent && next.onTableAt - checkpoint.scans > this.#state.brakes))
      return null;
    this.#waiting.shift();
    this.#lead = next.cause;
    return next.cause;
  }

  /** The web may have been wound, and a hand or a pass may have seen to a defect. The nearest comes first. */
  #refreshed(waiting: readonly Waiting[], checkpoint: LineCheckpoint): Waiting[] {
    const { defects } = stateOf(checkpoint);
    return waiting
      .flatMap((one) => {
        if (one.cause.defect === undefined) return one;
        const open = defects.find(({ defect }) => defect === one.cause.defect);
        if (open === undefined || open.mend) return [];
        const onTableAt = open.toTable === undefined ? one.onTableAt : checkpoint.scans + open.toTable;
        return { cause: bare(open), onTableAt };
      })
      .sort((one, other) => one.onTableAt - other.onTableAt);
  }
}
