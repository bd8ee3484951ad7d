import { statfs } from 'node:fs/promises';
import type { Clock } from '../clock.ts';
import type { BrokerLink } from '../mqtt/broker-link.ts';
import type { Line } from './line.ts';

const LOOK_EVERY_MS = 10_000;
export const LOW_DISK_MB = 200;

export interface Vital {
  status: 'ok' | 'warning' | 'failed' | 'unused';
  /** The device's name, or what is wrong with it. */
  note?: string | undefined;
  unsent?: number;
  freeMb?: number | undefined;
}

export type VitalSigns = Record<'scanner' | 'broker' | 'disk', Vital>;

/** How the scanner, the broker and the disk are doing. */
export class Vitals {
  readonly #line: Line;
  readonly #link: BrokerLink | undefined;
  readonly #dataDir: string;
  readonly #clock: Clock;
  #freeMb: number | undefined;
  #lookAt = 0;

  constructor(line: Line, link: BrokerLink | undefined, dataDir: string, clock: Clock) {
    this.#line = line;
    this.#link = link;
    this.#dataDir = dataDir;
    this.#clock = clock;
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
          : { status: 'failed', note: scanner ?? undefined },
      broker: this.#broker(),
      disk:
        disk === null
          ? { status: isLow ? 'warning' : 'ok', freeMb }
          : { status: 'failed', note: disk, freeMb },
    };
  }

  #broker(): Vital {
    if (this.#link === undefined) return { status: 'unused' };
    const { durableEvent, sentEvent } = this.#line.journal;
    const unsent = Math.max(0, durableEvent - sentEvent);
    return this.#link.isConnected
      ? { status: 'ok', unsent }
      : { status: 'warning', note: this.#link.problem, unsent };
  }

  /** One at a time: on a disk that hangs, each would keep a thread of Node's pool. */
  async #look(): Promise<void> {
    this.#lookAt = Number.POSITIVE_INFINITY;
    const space = await statfs(this.#dataDir).catch(() => undefined);
    this.#freeMb = space && Math.floor((space.bavail * space.bsize) / 1e6);
    this.#lookAt = this.#clock.now() + LOOK_EVERY_MS;
  }
}
