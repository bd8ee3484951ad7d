/**
 * Listens to all USB scanners at once. In the first run no scanner has been chosen yet, and any of them may scan the
 * barcode on the screen.
 */

import { type Clock, Timer } from '../../base/clock.ts';
import { interfacesOf } from '../../devices/scanner/hid/choose.ts';
import { HidDecoder } from '../../devices/scanner/hid/decoder.ts';
import { defaultFraming } from '../../settings/scanner-modes.ts';
import type { Usb } from '../usb.ts';

const LOOK_MS = 1000;
/** The devices are closed this long after the last request from a page. */
const KEEP_MS = 5000;
/** A scanner fresh from its box may send no suffix, and may type slowly. */
const FRAMING = { ...defaultFraming, suffix: 'none', idleMs: 300 } as const;
/**
 * The barcode holds only digits. Those are on the same keys in every layout, but need Shift in French, so two layouts
 * cover all.
 */
const LAYOUTS = ['us', 'fr'] as const;

export class AnyScanner {
  readonly #usb: () => Promise<Usb>;
  readonly #clock: Clock;
  readonly #onText: (text: string) => void;
  readonly #closeTimer: Timer;
  /** For each open device's path, the function that closes it. */
  readonly #open = new Map<string, () => Promise<void>>();
  #lookedAt = -Infinity;
  #turn: Promise<void> = Promise.resolve();

  constructor(usb: () => Promise<Usb>, clock: Clock, onText: (text: string) => void) {
    this.#usb = usb;
    this.#clock = clock;
    this.#onText = onText;
    this.#closeTimer = new Timer(clock);
  }

  /** Opens the scanners, or keeps them open. It also finds any that were plugged in since the last call. */
  listen(): Promise<void> {
    this.#closeTimer.set(KEEP_MS, () => void this.release());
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
    this.#closeTimer.clear();
    return this.#inTurn(() => Promise.all([...this.#open.values()].map((close) => close())));
  }

  /**
   * Runs one piece of work at a time. Errors are ignored, because the set-up code can still be typed when USB does not
   * work.
   */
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
