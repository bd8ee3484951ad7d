/** The controller's health, for the page, the broker and the metrics. */

import { statfs } from 'node:fs/promises';
import { type Message, message, verbatim } from '../../machines/message.ts';
import type { Clock } from '../base/clock.ts';
import { version } from '../base/version.ts';
import { bootWarning } from '../devices/pins/boot-level.ts';
import { english } from '../locales/english.ts';
import type { Settings } from '../settings/schema.ts';
import { Counters, type Counts } from './counters.ts';
import type { Line } from './line.ts';

const CHECK_DISK_EVERY_MS = 10_000;
export const LOW_DISK_MB = 200;

/**
 * Something that the broker refuses, or cannot promise. In a payload its `Text` is English, and before that a message.
 */
export interface Refusal<Text = string> {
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
  /** What is wrong, and what to ask the broker's owner for. */
  message: Text;
}

/** The health of one part of the controller. */
export interface Vital<Text = string> {
  status: 'ok' | 'warning' | 'failed' | 'unused';
  /** The device's name, or what is wrong with it. */
  note?: Text | undefined;
  /** How many events are waiting to be sent to the broker. */
  unsent?: number;
  refused?: Refusal<Text>[] | undefined;
  freeMb?: number | undefined;
}

/** Why the controller has gone back to the last settings that worked. */
export interface FellBack {
  reason: string;
  /** The settings that failed used other pins than the ones that are now in use. */
  pinsDiffer: boolean;
}

export type VitalSigns<Text = string> = Record<
  'scanner' | 'broker' | 'disk' | 'pins' | 'clock',
  Vital<Text>
> & {
  settings?: { status: 'warning' } & FellBack;
};

/** What the line needs to know of its link to the broker. */
export interface WatchedBroker {
  readonly ownsTopics: boolean;
  readonly problem: Message | null;
  readonly refused: Refusal<Message>[];
  /** The host of another controller with this line's name. */
  readonly clashingHost: string | null;
  /** Asks for the health payload to be sent early, because something in it has changed. */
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
  /** The host of another controller that uses this line's name. The health payload has this name for it. */
  twin: string | null;
  refused: Refusal[];
}

function refusalInEnglish(refusal: Refusal<Message>): Refusal {
  return { ...refusal, message: english.say(refusal.message) };
}

function vitalInEnglish(vital: Vital<Message>): Vital {
  const { note, refused } = vital;
  return { ...vital, note: note && english.say(note), refused: refused?.map(refusalInEnglish) };
}

export function vitalsInEnglish(signs: VitalSigns<Message>): VitalSigns {
  return {
    ...signs,
    scanner: vitalInEnglish(signs.scanner),
    broker: vitalInEnglish(signs.broker),
    pins: vitalInEnglish(signs.pins),
    clock: vitalInEnglish(signs.clock),
    disk: vitalInEnglish(signs.disk),
  };
}

/** How the controller, its scanner, its broker, its disk and its clock are doing. */
export class Vitals {
  /** Set after the controller has gone back to earlier settings, until a supervisor has seen that. */
  fellBack: FellBack | null = null;
  readonly #line: Line;
  readonly #dataDir: string;
  readonly #clock: Clock;
  readonly #pins: Vital<Message>;
  readonly #counters: Counters;
  readonly #startedAt: number;
  #link: WatchedBroker | null = null;
  #page: string | null = null;
  #freeMb: number | undefined;
  #checkDiskAt = 0;

  constructor(line: Line, { dataDir, gpio }: Settings, clock: Clock) {
    const atBoot = bootWarning(gpio);
    this.#pins = atBoot ? { status: 'warning', note: atBoot } : { status: 'ok' };
    this.#line = line;
    this.#dataDir = dataDir;
    this.#clock = clock;
    this.#counters = new Counters(line.controller, clock);
    this.#startedAt = clock.now();
    void this.#checkDisk();
  }

  watchBroker(link: WatchedBroker): void {
    this.#link = link;
    this.#line.controller.on(
      'decided',
      ({ type }) => ['stop', 'hold', 'cleared', 'resume'].includes(type) && link.hurry(),
    );
  }

  /** The page's address. It is null until the page's server listens. */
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
      refused: this.#link?.refused.map(refusalInEnglish) ?? [],
    };
  }

  /** The vital signs in English, for `rollcall ctl`, the doctor and the support file. */
  read(): VitalSigns {
    return vitalsInEnglish(this.readAsMessages());
  }

  /** The vital signs for the page, which puts their notes into its own language. */
  readAsMessages(): VitalSigns<Message> {
    const { controller, scannerName } = this.#line;
    const [scanner, disk] = [controller.problem('scanner-lost'), controller.problem('storage')];
    if (this.#clock.now() >= this.#checkDiskAt) void this.#checkDisk();
    const freeMb = this.#freeMb;
    const isLow = freeMb !== undefined && freeMb < LOW_DISK_MB;
    return {
      scanner:
        scanner === null && scannerName
          ? { status: 'ok', note: verbatim(scannerName) }
          : { status: 'failed', note: scanner ?? undefined },
      broker: this.#broker(),
      ...(this.fellBack && { settings: { status: 'warning', ...this.fellBack } }),
      pins: this.#pins,
      clock: this.#time(),
      disk:
        disk === null
          ? { status: isLow ? 'warning' : 'ok', freeMb }
          : { status: 'failed', note: disk, freeMb },
    };
  }

  #time(): Vital<never> {
    const { timeSync } = this.#line;
    if (timeSync === null) return { status: 'unused' };
    return { status: timeSync.isSynchronised ? 'ok' : 'warning' };
  }

  #broker(): Vital<Message> {
    if (this.#link === null) return { status: 'unused' };
    const { clashingHost, ownsTopics, problem, refused } = this.#link;
    const unsent = this.#line.journal.unsentEvents;
    if (clashingHost !== null)
      return {
        status: 'failed',
        note: message('vitals.nameClash', { host: clashingHost }),
        unsent,
      };
    if (ownsTopics && refused.length === 0) return { status: 'ok', unsent };
    // While the line itself has no connection, it adds nothing to say that its Sparkplug node has none either.
    const listed = refused.filter(({ reason }) => ownsTopics || reason !== 'disconnected');
    if (listed.length === 0) return { status: 'warning', note: problem ?? undefined, unsent };
    const refusals = listed.map((refusal) => refusal.message);
    const note = message('vitals.brokerRefuses', { problem, refusals });
    return { status: 'warning', note, unsent, refused: listed };
  }

  /** Only one check runs at a time, because on a disk that hangs each one would block a thread of Node's pool. */
  async #checkDisk(): Promise<void> {
    this.#checkDiskAt = Number.POSITIVE_INFINITY;
    const space = await statfs(this.#dataDir).catch(() => undefined);
    this.#freeMb = space && Math.floor((space.bavail * space.bsize) / 1e6);
    this.#checkDiskAt = this.#clock.now() + CHECK_DISK_EVERY_MS;
  }
}
