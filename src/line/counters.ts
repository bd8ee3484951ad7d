import type { Reason } from '../../machines/job/reasons.ts';
import type { Clock } from '../base/clock.ts';
import type { Controller } from './controller.ts';

/** The upper ends of the histogram's buckets. */
export const DECISION_BUCKETS_MS = [0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 25, 100];

export type ByReason = Partial<Record<Reason, number>>;

export interface LaneCounts {
  lane: number;
  faults: ByReason;
  /** Those whose headline was in this lane. */
  stops: number;
}

export interface Counts {
  faults: ByReason;
  stops: ByReason;
  /** Only while the job has lanes. */
  lanes?: LaneCounts[];
  haltedMs: number;
  /** How long the present halt has lasted; null while the line runs. */
  heldMs: number | null;
  /** From a decoded scan until the pins are set: how many took up to each bucket's end, and beyond the last. */
  decisions: { counts: number[]; sumMs: number };
}

/** Counts since the controller started. */
export class Counters {
  readonly #controller: Controller;
  readonly #clock: Clock;
  readonly #lanes = new Map<number, LaneCounts>();
  readonly #counts = { fault: {} as ByReason, stop: {} as ByReason };
  readonly #decisions = new Float64Array(DECISION_BUCKETS_MS.length + 1);
  #decisionSumMs = 0;
  #haltedMs = 0;
  #heldSince: number | null;

  constructor(controller: Controller, clock: Clock) {
    this.#controller = controller;
    this.#clock = clock;
    this.#heldSince = clock.now();
    controller.on('decided', (event) => {
      if (event.type === 'fault' || event.type === 'stop')
        this.#counts[event.type][event.reason] = (this.#counts[event.type][event.reason] ?? 0) + 1;
      if (event.lane !== undefined) {
        const own = this.#ofLane(event.lane);
        if (event.type === 'fault') own.faults[event.reason] = (own.faults[event.reason] ?? 0) + 1;
        else if (event.type === 'stop') own.stops++;
      }
      if (event.type === 'stop') this.#heldSince ??= clock.now();
      if (event.type !== 'resume') return;
      this.#haltedMs += clock.now() - (this.#heldSince ?? clock.now());
      this.#heldSince = null;
    });
    controller.on('scanned', (_, tookMs) => {
      let bucket = 0;
      while (tookMs > (DECISION_BUCKETS_MS[bucket] ?? tookMs)) bucket++;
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
    const lanes = this.#controller.checkpoint.context.lanes?.map((_, at) =>
      structuredClone(this.#ofLane(at + 1)),
    );
    const heldMs = this.#heldSince === null ? null : this.#clock.now() - this.#heldSince;
    return {
      faults: { ...this.#counts.fault },
      stops: { ...this.#counts.stop },
      ...(lanes && { lanes }),
      haltedMs: Math.round(this.#haltedMs + (heldMs ?? 0)),
      heldMs: heldMs && Math.round(heldMs),
      decisions: { counts: [...this.#decisions], sumMs: Number(this.#decisionSumMs.toFixed(3)) },
    };
  }
}
