/** What the line needs of a pin driver. */

import type { PinSettings } from '../../settings/gpio-schema.ts';

/** All values are logical: true is "energised" or "pressed", whatever the wiring. */
export interface Output {
  write(on: boolean): void;
  read(): boolean;
  /** How another process can switch this output off. Only a real pin has it. */
  off?: OffSwitch;
}

/** Writing `level` to `file` switches an output off. */
export interface OffSwitch {
  file: string;
  level: 0 | 1;
}

export interface Input {
  read(): boolean;
  /** Reports the level after one or more edges. After two edges, that is the same level as in the last report. */
  watch(onChange: (on: boolean) => void): void;
}

export interface Pins {
  /** The output starts switched off, and is not on even for an instant while it is set up. */
  output(settings: PinSettings): Output;
  input(settings: PinSettings): Input;
  /** Stops watching the inputs. The outputs keep their levels, because a pin that was released would float. */
  close(): void;
}
