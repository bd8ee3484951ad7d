/** What the monitor knows of one line, from the payloads on its topics. */

import * as z from 'zod';
import { isRoutine } from '../../machines/job/reasons.ts';
import type { Clock } from '../base/clock.ts';
import { fieldsIn } from '../base/json.ts';
import { Rate } from '../base/rate.ts';
import { clip } from '../base/text.ts';
import { eventSchema, healthSchema, stateSchema } from '../links/mqtt/contract.ts';
import { SILENCE_MS } from '../links/mqtt/name-clash.ts';
import { fromReleasedText } from '../locales/released.ts';
import type { LineDetails, PlantEvent, PublishedEvent, Tile } from '../ui/plant-view.ts';

const MAX_EVENTS = 30;
/** Every tile is sent to every open plant page, so a tile names only this many rolls on hold. */
const MAX_HELD_ROLLS = 4;
const MAX_STATE_BYTES = 256 * 1024;
const MAX_OTHER_BYTES = 16_384;

const word = z.string().max(64);
const holds = z.array(word).max(10);
const namedRoll = z.object({ roll: z.int().nullable(), uid: z.string().max(100) });
const heldRoll = namedRoll.extend({
  holds,
  sharesWith: z.array(namedRoll).transform((rolls) => rolls.slice(0, MAX_HELD_ROLLS)),
});
const verdict = z.object({
  id: z.int(),
  marker: z
    .string()
    .transform((text) => clip(text, 64))
    .nullable(),
  status: word,
  awaitingQuality: z.boolean(),
  holds: holds.optional(),
  isTakenOff: z.boolean().optional(),
  good: z.int(),
  count: z.int(),
});
// These schemas have only the fields that a tile shows. They are looser than the contract, because the lines of a plant
// may run a newer version with more reasons, or an older one that lacks a field.
const state = stateSchema.pick({ good: true, scans: true, omitted: true }).extend({
  phase: word,
  job: word,
  roll: z.object({ count: z.int().min(1) }).nullable(),
  stop: z.object({ causes: z.array(word).min(1).max(50), isRoutine: z.boolean().optional() }).nullable(),
  order: z
    .object({ name: z.string().max(100).nullable(), done: z.int(), total: z.int().min(1) })
    .nullable()
    .catch(null),
  verdict: verdict.nullable().default(null),
  unacknowledged: z.array(verdict).default([]),
  onHold: z.array(heldRoll).default([]),
});
const health = healthSchema.pick({ heldMs: true, isStandingBack: true }).extend({
  version: word,
  host: z.string().max(255),
  twin: z.string().max(255).nullable(),
  page: z
    .url({ protocol: /^https?$/ })
    .max(500)
    .nullable()
    .catch(null),
});

/** A payload's `detail` is an English sentence. The page needs the message behind it to show it in another language. */
function forThePage(event: PublishedEvent): PlantEvent {
  if (!('remedy' in event)) return event;
  return { ...event, detail: event.detail ? fromReleasedText(event.detail) : undefined };
}

/**
 * There is one method for each topic. It returns false, and changes nothing, if the payload is not what the topic
 * carries.
 */
export class WatchedLine {
  readonly #clock: Clock;
  readonly #rate = new Rate();
  #state: z.output<typeof state> | null = null;
  #health: z.output<typeof health> | null = null;
  #events: LineDetails['events'] = [];
  #isOnline = false;
  #heardAt: number;
  #offlineSince: number | null = null;
  #stoppedSince: number | null = null;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#heardAt = clock.now();
  }

  get details(): LineDetails {
    return { page: this.#health?.page ?? null, version: this.#health?.version ?? null, events: this.#events };
  }

  availability(payload: Buffer, isRetained: boolean): boolean {
    const text = payload.toString('latin1', 0, 10);
    if (text !== 'online' && text !== 'offline') return false;
    this.#isOnline = text === 'online';
    this.#heardAt = this.#clock.now();
    if (this.#isOnline) this.#offlineSince = null;
    else if (!isRetained) this.#offlineSince ??= this.#clock.now();
    return true;
  }

  markOffline(): void {
    this.#isOnline = false;
  }

  state(payload: Buffer, isRetained: boolean): boolean {
    const next = state.safeParse(fieldsIn(payload, MAX_STATE_BYTES)).data;
    if (next === undefined) return false;
    if (next.stop === null) this.#stoppedSince = null;
    else if (!isRetained && this.#state?.stop === null) this.#stoppedSince = this.#clock.now();
    this.#state = next;
    return true;
  }

  health(payload: Buffer, isRetained: boolean): boolean {
    const next = health.safeParse(fieldsIn(payload, MAX_OTHER_BYTES)).data;
    if (next === undefined || next.isStandingBack) return false;
    const now = this.#clock.now();
    this.#health = next;
    // A controller that restarts during a stop counts from zero again, so the earliest known beginning is kept.
    if (next.heldMs !== null) this.#stoppedSince = Math.min(this.#stoppedSince ?? now, now - next.heldMs);
    if (!isRetained) this.availability(Buffer.from('online'), false);
    return true;
  }

  event(payload: Buffer): boolean {
    const event = eventSchema.safeParse(fieldsIn(payload, MAX_OTHER_BYTES)).data;
    if (event && !this.#events.some(({ seq }) => seq === event.seq))
      this.#events = [forThePage(event), ...this.#events.slice(0, MAX_EVENTS - 1)];
    return event !== undefined;
  }

  tile(line: string): Tile {
    const now = this.#clock.now();
    const {
      phase = '',
      job = '',
      good = 0,
      scans = 0,
      roll,
      stop,
      order = null,
      verdict = null,
      unacknowledged = [],
      onHold = [],
      omitted,
    } = this.#state ?? {};
    // A broker that restarts sends no wills, so it may keep "online" for a line that is gone.
    const isSilent = this.#isOnline && now - this.#heardAt > SILENCE_MS;
    const isOnline = this.#isOnline && !isSilent && this.#state !== null;
    const since = isSilent
      ? this.#heardAt
      : !isOnline
        ? this.#offlineSince
        : stop
          ? this.#stoppedSince
          : null;
    const { host = '', twin: otherHost } = this.#health ?? {};
    return {
      line,
      isOnline,
      phase,
      job,
      good,
      order,
      causes: stop?.causes ?? null,
      isRoutine: stop ? (stop.isRoutine ?? isRoutine(stop.causes)) : false,
      verdict,
      failed: unacknowledged[0] ?? null,
      failedCount: unacknowledged.length + (omitted?.unacknowledged ?? 0),
      onHold: onHold.slice(-MAX_HELD_ROLLS),
      onHoldCount: onHold.length + (omitted?.onHold ?? 0),
      count: roll?.count ?? null,
      rate: this.#rate.of(scans, now, isOnline && !stop),
      seconds: since === null ? null : Math.floor((now - since) / 1000),
      clashingHosts: otherHost && isOnline ? [host, otherHost] : [],
    };
  }
}
