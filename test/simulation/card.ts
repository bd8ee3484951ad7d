import { verbatim } from '../../machines/message.ts';
import { StorageError } from '../../src/base/errors.ts';
import { DirectDisk } from '../../src/record/journal/direct-disk.ts';

/**
 * The real store on a simulated card. The card can be slow or full, and may report a failure for a write that it made.
 */
export class Card {
  syncMs = 5;
  isFailing = false;
  /** The time at which the current write began, or null if there is none. */
  writingSince = null;
  #disk;
  #world;
  #clock;
  #queue = Promise.resolve();
  #hasFailed = false;

  constructor(world, clock) {
    this.#world = world;
    this.#clock = clock;
    this.#disk = new DirectDisk(world.dataDir);
  }

  open = () => this.#enqueue(() => this.#disk.open());
  eventsAfter = (seq, limit) => this.#enqueue(() => this.#disk.eventsAfter(seq, limit));
  tidy = (retention) => this.#enqueue(() => this.#disk.tidy(retention));
  close = () => this.#disk.close();

  write(batch) {
    const { random } = this.#world;
    this.writingSince = this.#clock.now();
    return this.#enqueue(async () => {
      // There are two pauses, so that a crash can come before the commit, or between the commit and its answer.
      await this.#pause(random.between(0, this.syncMs));
      const fails = this.isFailing;
      if (!fails || random.chance(0.2)) await this.#disk.write(batch);
      await this.#pause(random.between(0, this.syncMs));
      this.writingSince = null;
      if (fails && !this.#hasFailed) this.#world.oracle.stopIsDue('a failed write');
      this.#hasFailed = fails;
      if (fails) throw new StorageError(verbatim('The simulated card is full.'), false);
    });
  }

  #pause(ms) {
    return new Promise((resolve) => this.#clock.after(ms, resolve));
  }

  #enqueue(work) {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => {});
    return result;
  }
}
