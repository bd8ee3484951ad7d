/** Drives the controller's outputs: the run output, the stack light, the buzzer and the rest. */

import { leaveNote } from '../../base/service-notes.ts';
import type { GpioSettings } from '../../settings/gpio-schema.ts';
import type { OffSwitch, Output, Pins } from './pins.ts';

export type Lamp = 'green' | 'amber' | 'red';

export interface Signals {
  run: boolean;
  lamp: Lamp;
  buzzer: boolean;
  slow?: boolean;
}

const STOPPED: Signals = { run: false, lamp: 'red', buzzer: false };

export const OUTPUTS = ['run', 'heartbeat', 'green', 'amber', 'red', 'buzzer', 'slow', 'mark'] as const;
type OutputName = (typeof OUTPUTS)[number];

/** The run output is always the first to be set up, and the first to be written when the line stops. */
export class Panel {
  readonly #outputs = new Map<OutputName, { output: Output; on: boolean }>();
  #latched = false;

  constructor(pins: Pins, settings: GpioSettings) {
    for (const name of OUTPUTS) {
      const pin = settings[name];
      if (pin) this.#outputs.set(name, { output: pins.output(pin), on: false });
    }
    this.show(STOPPED);
    // The service's script drop-permit reads this note, to drop the run output after the controller has ended.
    if (this.runOutputOff) leaveNote('permit', `${this.runOutputOff.level} ${this.runOutputOff.file}`);
  }

  /** How another process can drop the run output. It is undefined for a simulated pin. */
  get runOutputOff(): OffSwitch | undefined {
    return this.#outputs.get('run')?.output.off;
  }

  show({ run, lamp, buzzer, slow = false }: Signals): void {
    if (this.#latched) return;
    // Slow goes on before run and goes off after it, so the machine is never asked for full speed in between.
    if (run && slow) this.#set('slow', true);
    this.#set('run', run);
    this.#set('slow', slow);
    for (const colour of ['green', 'amber', 'red'] as const) this.#set(colour, colour === lamp);
    this.#set('buzzer', buzzer);
  }

  dropRunOutput(): void {
    this.#set('run', false);
  }

  mark(on: boolean): void {
    if (!this.#latched) this.#set('mark', on);
  }

  beat(): void {
    if (!this.#latched) this.#set('heartbeat', !this.#outputs.get('heartbeat')?.on);
  }

  get isRunOutputOn(): boolean {
    return this.#outputs.get('run')?.on === true;
  }

  /** Whether the run output's pin is still at the level that was last written to it. */
  isRunOutputIntact(): boolean {
    const run = this.#outputs.get('run');
    return run !== undefined && run.output.read() === run.on;
  }

  /**
   * Sets every output to its stopped state, and ignores all later requests. It goes on after an output fails, and
   * returns the names of those that did.
   */
  latch(): OutputName[] {
    this.#latched = true;
    const failed: OutputName[] = [];
    for (const [name, pin] of this.#outputs) {
      try {
        pin.on = name === STOPPED.lamp;
        pin.output.write(pin.on);
      } catch {
        failed.push(name);
      }
    }
    return failed;
  }

  #set(name: OutputName, on: boolean): void {
    const pin = this.#outputs.get(name);
    if (pin === undefined || pin.on === on) return;
    pin.output.write(on);
    pin.on = on;
  }
}
