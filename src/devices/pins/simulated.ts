import type { PinSettings } from '../../settings/gpio-schema.ts';
import type { Input, Output, Pins } from './pins.ts';

/** Pins that exist only in memory. `level` and `drive` use physical levels, in which true is high. */
export class SimulatedPins implements Pins {
  readonly #levels = new Map<number, boolean>();
  readonly #watchers = new Map<number, (() => void)[]>();
  /** The pins that have had an edge since `holdReports` was called. It is null while reports are not being delayed. */
  #unreported: Set<number> | null = null;

  level(pin: number): boolean {
    return this.#levels.get(pin) ?? false;
  }

  drive(pin: number, level: boolean): void {
    const changed = level !== this.level(pin);
    this.#levels.set(pin, level);
    if (!changed) return;
    if (this.#unreported) this.#unreported.add(pin);
    else this.#report(pin);
  }

  /**
   * Imitates the kernel while the event loop is delayed. Nothing is reported until the returned function is called.
   * Each pin that had any edges is then reported once, with the level that it has at that moment.
   */
  holdReports(): () => void {
    const unreported = new Set<number>();
    this.#unreported = unreported;
    return () => {
      this.#unreported = null;
      for (const pin of unreported) this.#report(pin);
    };
  }

  output({ pin, activeLow }: PinSettings): Output {
    this.drive(pin, activeLow);
    return { write: (on) => this.drive(pin, on !== activeLow), read: () => this.level(pin) !== activeLow };
  }

  input({ pin, activeLow }: PinSettings): Input {
    if (!this.#levels.has(pin)) this.#levels.set(pin, activeLow);
    const read = (): boolean => this.level(pin) !== activeLow;
    return {
      read,
      watch: (onChange) =>
        this.#watchers.set(pin, [...(this.#watchers.get(pin) ?? []), () => onChange(read())]),
    };
  }

  close(): void {
    this.#watchers.clear();
  }

  #report(pin: number): void {
    for (const watcher of this.#watchers.get(pin) ?? []) watcher();
  }
}
