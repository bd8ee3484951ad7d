/** The controller's health, for the page, the broker and the metrics. */

import { statfs } from 'node:fs/promises';
import type { Clock } from '../base/clock.ts';
import { version } from '../base/version.ts';
import { bootWarning } from '../devices/pins/boot-level.ts';
import { english } from '../locales/english.ts';
import type { Settings } from '../settings/schema.ts';
import { Counters, type Counts } from './counters.ts';
import type { Line } from './line.ts';

const LOOK_EVERY_MS = 10_000;
export const LOW_DISK_MB = 200;

/** Something that the broker refuses, or cannot promise. */
export interface Refusal {
  topic: string;
  reason:
    | 'not-authorized'
    | 'not-subscribed'
    | 'rejected'
    | 'hangs-up'
    | 'too-large'
    | 'shortened'
    | 'busy'
    | 'unacknowledged'
    | 'no-qos'
    | 'no-retain'
    | 'disconnected';
  /** With what to ask the broker's owner for. */
  message: string;
}

export interface Vital {
  status: 'ok' | 'warning' | 'failed' | 'unused';
  /** The device's name, or what is wrong with it. */
  note?: string | undefined;
  unsent?: number;
  refused?: Refusal[];
  freeMb?: number | undefined;
}

/** Why the last settings that worked have come back. */
export interface FellBack {
  reason: string;
  /** The settings that failed had other pins. */
  pinsDiffer: boolean;
}

export type VitalSigns = Record<'scanner' | 'broker' | 'disk' | 'pins' | 'clock', Vital> & {
  settings?: Vital & FellBack;
};

/** What the line needs to know of its link to the broker. */
export interface WatchedBroker {
  readonly ownsTopics: boolean;
  readonly problem: string;
  readonly refused: Refusal[];
  /** The host of another controller with this line's name. */
  readonly clashingHost: string | null;
  /** A vital sign has changed. */
  hurry(): void;
}

/** The figures behind the `health` topic and the metrics. */
export interface Health extends Counts {
  version: string;
  page: string | null;
  uptimeMs: number;
  scans: number;
  journalLagMs: number;
  /** Null without a broker. */
  outbox: number | null;
  isScannerUp: boolean;
  isJournalUp: boolean;
  isBrokerUp: boolean | null;
  freeMb: number | null;
  twin: string | null;
  refused: Refusal[];
}

/** How the controller, its scanner, its broker, its disk and its clock are doing. */
export class Vitals {
  /** Until a supervisor has seen it. */
  fellBack: FellBack | null = null;
  readonly #line: Line;
  readonly #dataDir: string;
  readonly #clock: Clock;
  readonly #pins: Vital;
  readonly #counters: Counters;
  readonly #startedAt: number;
  #link: WatchedBroker | null = null;
  #page: string | null = null;
  #freeMb: number | undefined;
  #lookAt = 0;

  constructor(line: Line, { dataDir, gpio }: Settings, clock: Clock) {
    const atBoot = bootWarning(gpio);
    this.#pins = atBoot ? { status: 'warning', note: atBoot } : { status: 'ok' };
    this.#line = line;
    this.#dataDir = dataDir;
    this.#clock = clock;
    this.#counters = new Counters(line.controller, clock);
    this.#startedAt = clock.now();
    void this.#look();
  }

  watchBroker(link: WatchedBroker): void {
    this.#link = link;
    this.#line.controller.on(
      'decided',
      ({ type }) => ['stop', 'hold', 'cleared', 'resume'].includes(type) && link.hurry(),
    );
  }

  /** Its address, once it listens. */
  get page(): string | null {
    return this.#page;
  }

  notePage(url: string): void {
    this.#page = url;
    this.#link?.hurry();
  }

  health(): Health {
    const { controller, journal } = this.#line;
    const { scanner, broker, disk } = this.read();
    return {
      version,
      page: this.#page,
      uptimeMs: Math.round(this.#clock.now() - this.#startedAt),
      scans: controller.checkpoint.scans,
      ...this.#counters.read(),
      journalLagMs: Math.round(journal.lagMs),
      outbox: broker.unsent ?? null,
      isScannerUp: scanner.status === 'ok',
      isJournalUp: disk.status !== 'failed',
      isBrokerUp: this.#link?.ownsTopics ?? null,
      freeMb: disk.freeMb ?? null,
      twin: this.#link?.clashingHost ?? null,
      refused: this.#link?.refused ?? [],
    };
  }

  read(): VitalSigns {
    const { controller, scannerName } = this.#line;
    const [scanner, disk] = [controller.problem('scanner-lost'), controller.problem('storage')];
    if (this.#clock.now() >= this.#lookAt) void this.#look();
    const freeMb = this.#freeMb;
    const isLow = freeMb !== undefined && freeMb < LOW_DISK_MB;
    return {
      scanner:
        scanner === null && scannerName
          ? { status: 'ok', note: scannerName }
          : { status: 'failed', note: scanner ? english.say(scanner) : undefined },
      broker: this.#broker(),
      ...(this.fellBack && { settings: { status: 'warning', ...this.fellBack } }),
      pins: this.#pins,
      clock: this.#time(),
      disk:
        disk === null
          ? { status: isLow ? 'warning' : 'ok', freeMb }
          : { status: 'failed', note: english.say(disk), freeMb },
    };
  }

  #time(): Vital {
    const { timeSync } = this.#line;
    if (timeSync === null) return { status: 'unused' };
    return { status: timeSync.isSynchronised ? 'ok' : 'warning' };
  }

  #broker(): Vital {
    if (this.#link === null) return { status: 'unused' };
    const { clashingHost, ownsTopics, problem, refused } = this.#link;
    const { durableEvent, sentEvent } = this.#line.journal;
    const unsent = Math.max(0, durableEvent - sentEvent);
    if (clashingHost !== null)
      return {
        status: 'failed',
        note: `Another controller, on ${clashingHost}, has this line's name. Give each its own.`,
        unsent,
      };
    if (ownsTopics && refused.length === 0) return { status: 'ok', unsent };
    // Without a connection, that the Sparkplug node has none either is no news.
    const told = refused.filter(({ reason }) => ownsTopics || reason !== 'disconnected');
    const notes = [
      problem && told.length > 0 ? `${problem}.` : problem,
      ...told.map(({ message }) => message),
    ];
    return {
      status: 'warning',
      note: notes.join(' ').trim(),
      unsent,
      ...(told.length > 0 && { refused: told }),
    };
  }

  /** One at a time: on a disk that hangs, each would keep a thread of Node's pool. */
  async #look(): Promise<void> {
    this.#lookAt = Number.POSITIVE_INFINITY;
    const space = await statfs(this.#dataDir).catch(() => undefined);
    this.#freeMb = space && Math.floor((space.bavail * space.bsize) / 1e6);
    this.#lookAt = this.#clock.now() + LOOK_EVERY_MS;
  }
}
