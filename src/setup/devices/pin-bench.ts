/** Gives the set-up access to single pins while no line is using them. */
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { findChip } from '../../devices/pins/chip.ts';
import type { OnoffPins } from '../../devices/pins/onoff.ts';
import { lockDataDir } from '../../record/journal/lock.ts';

export class PinBench {
  readonly #dataDir: string;
  /**
   * The open pins of each chip, by the chip's label. They stay open, because onoff cannot close a pin without letting
   * it float.
   */
  readonly #chips = new Map<string, OnoffPins>();
  #turn: Promise<unknown> = Promise.resolve();
  #isClosed = false;

  constructor(dataDir: string) {
    this.#dataDir = dataDir;
  }

  /**
   * Runs one piece of work at a time. It takes the lock on `dataDir` first, so it never touches the pins of a running
   * controller.
   */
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

  /** Refuses further work, and waits until a test that is running has ended. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#turn;
  }
}
