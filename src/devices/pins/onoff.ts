/** The real pins, through the onoff library. */

import { type BinaryValue, Gpio } from 'onoff';
import { message } from '../../../machines/message.ts';
import { codeOf, ExplainedError, problemOf, UserError } from '../../base/errors.ts';
import { type GpioSettings, type PinSettings, pinNames } from '../../settings/gpio-schema.ts';
import { type Chip, findChip, GPIO_ROOT } from './chip.ts';
import { exportPin } from './export.ts';
import type { Input, Output, Pins } from './pins.ts';

/** The message that gives the remedy for each of the system's error codes. */
const remedies: Record<string, 'gpio.notPermitted' | 'gpio.busy' | 'gpio.readOnly'> = {
  EACCES: 'gpio.notPermitted',
  EPERM: 'gpio.notPermitted',
  EBUSY: 'gpio.busy',
  EROFS: 'gpio.readOnly',
};

// Active-low levels are inverted in this file and not by the kernel, so that sysfs always shows the voltage on the pin.
// The option must be given, or else the pin keeps whatever its last user set.
const PHYSICAL = { activeLow: false };

export class OnoffPins implements Pins {
  readonly #chip: Chip;
  readonly #inputs: Gpio[] = [];
  readonly #outputs = new Map<number, Gpio>();
  readonly #sensed = new Map<number, Gpio>();
  /** The error for each pin that could not be exported. It is thrown when the pin is used. */
  readonly #exportErrors = new Map<number, unknown>();

  /** Sets the run output to "stop" first, and only then waits for the other pins. */
  static async open(settings: GpioSettings): Promise<OnoffPins> {
    const pins = new OnoffPins(findChip(settings.chip));
    await pins.export(settings.run.pin);
    pins.output(settings.run);
    const others = pinNames.filter((name) => name !== 'run');
    await Promise.all(others.flatMap((name) => settings[name]?.pin ?? []).map((pin) => pins.export(pin)));
    return pins;
  }

  /** This touches no pin. Each pin must be exported before it is used. */
  constructor(chip: Chip) {
    this.#chip = chip;
  }

  output({ pin, activeLow }: PinSettings): Output {
    const levelOf = (on: boolean): BinaryValue => (on !== activeLow ? 1 : 0);
    const gpio = this.#setUp(pin, (number) => {
      // 'out' would drive the pin low for an instant, which an active-low relay takes as "run".
      const output = this.#outputs.get(pin) ?? new Gpio(number, activeLow ? 'high' : 'low', 'none', PHYSICAL);
      // onoff hides every failure to set up a pin that was already exported, so the result is checked.
      if (output.activeLow() || output.direction() === 'in')
        throw new ExplainedError(message('gpio.staysInput'));
      output.writeSync(levelOf(false));
      if (output.readSync() !== levelOf(false)) throw new ExplainedError(message('gpio.readsBackWrong'));
      return output;
    });
    this.#outputs.set(pin, gpio);
    this.#sensed.delete(pin);
    return {
      write: (on) => gpio.writeSync(levelOf(on)),
      read: () => gpio.readSync() === levelOf(true),
      off: { file: `${GPIO_ROOT}/gpio${this.#chip.base + pin}/value`, level: levelOf(false) },
    };
  }

  input({ pin, activeLow }: PinSettings): Input {
    const isOn = (level: BinaryValue): boolean => (level === 1) !== activeLow;
    const listeners: ((on: boolean) => void)[] = [];
    const gpio = this.#setUp(pin, (number) => {
      const input = new Gpio(number, 'in', 'both', PHYSICAL);
      if (input.activeLow() || input.direction() !== 'in' || input.edge() !== 'both') {
        throw new ExplainedError(message('gpio.noInterrupts'));
      }
      input.watch((error, level) => {
        if (error) throw error;
        for (const listener of listeners) listener(isOn(level));
      });
      return input;
    });
    this.#inputs.push(gpio);
    return {
      read: () => isOn(gpio.readSync()),
      watch: (listener) => void listeners.push(listener),
    };
  }

  /** Makes the pin an input, and reads it without watching it. */
  sense({ pin, activeLow }: PinSettings): boolean {
    const gpio = this.#setUp(pin, (number) => {
      const input = this.#sensed.get(pin) ?? new Gpio(number, 'in', 'none', PHYSICAL);
      if (input.activeLow() || input.direction() !== 'in') throw new ExplainedError(message('gpio.noInput'));
      return input;
    });
    this.#sensed.set(pin, gpio);
    this.#outputs.delete(pin);
    return (gpio.readSync() === 1) !== activeLow;
  }

  close(): void {
    for (const gpio of this.#inputs.splice(0)) gpio.unwatchAll();
  }

  async export(pin: number): Promise<void> {
    this.#exportErrors.delete(pin);
    const { base, lines } = this.#chip;
    // A number beyond this chip's last pin would be a pin of another chip.
    if (pin < lines)
      await exportPin(base + pin).catch((error: unknown) => this.#exportErrors.set(pin, error));
  }

  /** Calls `configure` with the kernel's number for the pin, and turns any failure into an error that has a remedy. */
  #setUp(pin: number, configure: (number: number) => Gpio): Gpio {
    const { label: chip, base, lines } = this.#chip;
    if (pin >= lines) throw new UserError(message('gpio.noSuchPin', { chip, pin, last: lines - 1 }));
    try {
      if (this.#exportErrors.has(pin)) throw this.#exportErrors.get(pin);
      return configure(base + pin);
    } catch (error) {
      const remedy = remedies[codeOf(error) ?? ''] ?? 'gpio.otherError';
      const problem =
        error instanceof UserError ? error.problem : message(remedy, { error: problemOf(error) });
      throw new UserError(message('gpio.cannotSetUp', { pin, number: base + pin, chip, problem }));
    }
  }
}
