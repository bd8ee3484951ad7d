/** Counts defects, stops and decision times since the controller started, for the health payload and the metrics. */
import type { Reason } from '../../machines/job/reasons.ts';
import type { Clock } from '../base/clock.ts';
import type { Controller } from './controller.ts';

/** The upper limits of the buckets in the histogram of decision times. */
export const DECISION_BUCKETS_MS = [0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 25, 100];

export type ByReason = Partial<Record<Reason, number>>;

export interface LaneCounts {
  lane: number;
  faults: ByReason;
  /** The stops whose first cause was in this lane. */
  stops: number;
}

export interface Counts {
  faults: ByReason;
  stops: ByReason;
  /** Only while the job has lanes. */
  lanes?: LaneCounts[];
  /** The total time for which the line has been stopped. */
  haltedMs: number;
  /** How long the present stop has lasted, or null while the line runs. The health payload has this name for it. */
  heldMs: number | null;
  /**
   * The time from a decoded scan until the pins are set. `counts` has one entry for each bucket, and a last one for the
   * decisions that took longer than all of them.
   */
  decisions: { counts: number[]; sumMs: number };
}

export class Counters {
  readonly #controller: Controller;
  readonly #clock: Clock;
  readonly #lanes = new Map<number, LaneCounts>();
  readonly #counts = { fault: {} as ByReason, stop: {} as ByReason };
  readonly #decisions = new Array<number>(DECISION_BUCKETS_MS.length + 1).fill(0);
  #decisionSumMs = 0;
  #haltedMs = 0;
  #stoppedSince: number | null;

  constructor(controller: Controller, clock: Clock) {
    this.#controller = controller;
    this.#clock = clock;
    this.#stoppedSince = clock.now();
    controller.on('decided', (event) => {
      if (event.type === 'fault' || event.type === 'stop')
        this.#counts[event.type][event.reason] = (this.#counts[event.type][event.reason] ?? 0) + 1;
      if (event.lane !== undefined) {
        const ofLane = this.#ofLane(event.lane);
        if (event.type === 'fault') ofLane.faults[event.reason] = (ofLane.faults[event.reason] ?? 0) + 1;
        else if (event.type === 'stop') ofLane.stops++;
      }
      if (event.type === 'stop') this.#stoppedSince ??= clock.now();
      if (event.type !== 'resume') return;
      this.#haltedMs += clock.now() - (this.#stoppedSince ?? clock.now());
      this.#stoppedSince = null;
    });
    controller.on('scanned', (_, tookMs) => {
      const index = DECISION_BUCKETS_MS.findIndex((limitMs) => tookMs <= limitMs);
      const bucket = index < 0 ? DECISION_BUCKETS_MS.length : index;
      this.#decisions[bucket] = (this.#decisions[bucket] ?? 0) + 1;
      this.#decisionSumMs += tookMs;
    });
  }

  #ofLane(lane: number): LaneCounts {
    const counts = this.#lanes.get(lane) ?? { lane, faults: {}, stops: 0 };
    this.#lanes.set(lane, counts);
    return counts;
  }

  read(): Counts {
    const lanes = this.#controller.checkpoint.context.lanes?.map((_, index) =>
      structuredClone(this.#ofLane(index + 1)),
    );
    const stopMs = this.#stoppedSince === null ? null : this.#clock.now() - this.#stoppedSince;
    return {
      faults: { ...this.#counts.fault },
      stops: { ...this.#counts.stop },
      ...(lanes && { lanes }),
      haltedMs: Math.round(this.#haltedMs + (stopMs ?? 0)),
      heldMs: stopMs && Math.round(stopMs),
      decisions: { counts: [...this.#decisions], sumMs: Number(this.#decisionSumMs.toFixed(3)) },
    };
  }
}
