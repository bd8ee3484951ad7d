/** Listens to every USB scanner at once, before anything is known of them. */

import { type Clock, Timer } from '../../base/clock.ts';
import { interfacesOf } from '../../devices/scanner/hid/choose.ts';
import { HidDecoder } from '../../devices/scanner/hid/decoder.ts';
import { defaultFraming } from '../../settings/scanner-modes.ts';
import type { Usb } from '../usb.ts';

const LOOK_MS = 1000;
/** The devices are let go so long after the last page has asked. */
const KEEP_MS = 5000;
/** A scanner fresh from its box may send no suffix, and may type slowly. */
const FRAMING = { ...defaultFraming, suffix: 'none', idleMs: 300 } as const;
/** Digits lie on the same keys in all layouts, but French ones shift them. */
const LAYOUTS = ['us', 'fr'] as const;

export class AnyScanner {
  readonly #usb: () => Promise<Usb>;
  readonly #clock: Clock;
  readonly #onText: (text: string) => void;
  readonly #lapse: Timer;
  /** How to close each, by path. */
  readonly #open = new Map<string, () => Promise<void>>();
  #lookedAt = -Infinity;
  #turn: Promise<void> = Promise.resolve();

  constructor(usb: () => Promise<Usb>, clock: Clock, onText: (text: string) => void) {
    this.#usb = usb;
    this.#clock = clock;
    this.#onText = onText;
    this.#lapse = new Timer(clock);
  }

  /** Also finds what has been plugged in since. */
  listen(): Promise<void> {
    this.#lapse.set(KEEP_MS, () => void this.release());
    return this.#inTurn(async () => {
      if (this.#clock.now() < this.#lookedAt + LOOK_MS) return;
      try {
        await this.#look(await this.#usb());
      } finally {
        this.#lookedAt = this.#clock.now();
      }
    });
  }

  release(): Promise<void> {
    this.#lapse.clear();
    return this.#inTurn(() => Promise.all([...this.#open.values()].map((close) => close())));
  }

  /** Without USB, the code is still a way in. */
  #inTurn(work: () => Promise<unknown>): Promise<void> {
    const nothing = (): void => {};
    this.#turn = this.#turn.then(work).then(nothing, nothing);
    return this.#turn;
  }

  async #look(usb: Usb): Promise<void> {
    for (const { path, channels } of interfacesOf(await usb.list(), {}, usb.descriptorOf)) {
      if (channels.length === 0 || this.#open.has(path)) continue;
      const device = await usb.openDevice(path).catch(() => null);
      if (device === null) continue;
      const decoders = LAYOUTS.map(
        (layout) =>
          new HidDecoder(channels, { ...FRAMING, layout }, this.#clock, ({ text }) => this.#onText(text)),
      );
      const close = async (): Promise<void> => {
        this.#open.delete(path);
        for (const decoder of decoders) decoder.close();
        await device.close().catch(() => {});
      };
      this.#open.set(path, close);
      device.on('error', () => void close());
      device.on('data', (report) => {
        for (const decoder of decoders) decoder.push(report);
      });
    }
  }
}
