/** The outputs: the run permit, the stack light and the rest. */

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

/** The controller's outputs. The permit is always claimed and written first. */
export class Panel {
  readonly #outputs = new Map<OutputName, { output: Output; on: boolean }>();
  #latched = false;

  constructor(pins: Pins, settings: GpioSettings) {
    for (const name of OUTPUTS) {
      const pin = settings[name];
      if (pin) this.#outputs.set(name, { output: pins.output(pin), on: false });
    }
    this.show(STOPPED);
    if (this.runOutputOff) leaveNote('permit', `${this.runOutputOff.level} ${this.runOutputOff.file}`);
  }

  /** How another process drops the permit, if its pin is a real one. */
  get runOutputOff(): OffSwitch | undefined {
    return this.#outputs.get('run')?.output.off;
  }

  show({ run, lamp, buzzer, slow = false }: Signals): void {
    if (this.#latched) return;
    // The machine is never asked for full speed on its way into a slow run, or out of one.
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

  /** Whether the permit's pin is at the level that was last written to it. */
  isRunOutputIntact(): boolean {
    const permit = this.#outputs.get('run');
    return permit !== undefined && permit.output.read() === permit.on;
  }

  /** Stops for good. Every output is tried, whatever became of the one before; returns those that failed. */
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
