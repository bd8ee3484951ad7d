import type { PinSettings } from '../config/gpio-schema.ts';
import type { Input, Output, Pins } from './pins.ts';

/** Pins that exist only in memory, at their physical levels. */
export class SimulatedPins implements Pins {
  readonly #levels = new Map<number, boolean>();
  readonly #watchers = new Map<number, (() => void)[]>();

  level(pin: number): boolean {
    return this.#levels.get(pin) ?? false;
  }

  drive(pin: number, level: boolean): void {
    const changed = level !== this.level(pin);
    this.#levels.set(pin, level);
    if (changed) for (const watcher of this.#watchers.get(pin) ?? []) watcher();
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
}
