/** Reaches single pins while no line has them. */
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { findChip } from '../../devices/pins/chip.ts';
import type { OnoffPins } from '../../devices/pins/onoff.ts';
import { lockDataDir } from '../../record/journal/lock.ts';

export class PinBench {
  readonly #dataDir: string;
  /** By the chip's label. onoff cannot close a pin's file without letting the pin float. */
  readonly #chips = new Map<string, OnoffPins>();
  #turn: Promise<unknown> = Promise.resolve();
  #isClosed = false;

  constructor(dataDir: string) {
    this.#dataDir = dataDir;
  }

  /** One piece of work at a time, and under the lock, so that the pins of a controller that runs are left alone. */
  use<T>(label: string | undefined, pin: number, work: (pins: OnoffPins) => T | Promise<T>): Promise<T> {
    const done = this.#turn.then(async () => {
      if (this.#isClosed) throw new UserError(message('setup.restarting'));
      const lock = lockDataDir(this.#dataDir);
      try {
        const chip = findChip(label);
        const pins =
          this.#chips.get(chip.label) ?? new (await import('../../devices/pins/onoff.ts')).OnoffPins(chip);
        this.#chips.set(chip.label, pins);
        await pins.export(pin);
        return await work(pins);
      } finally {
        lock.release();
      }
    });
    this.#turn = done.catch(() => {});
    return done;
  }

  /** Waits for a test to end. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#turn;
  }
}
