import { message } from '../../../machines/message.ts';
import type { Clock } from '../../base/clock.ts';
import { UserError } from '../../base/errors.ts';
import { channelsOf, HidDecoder } from '../../devices/scanner/hid/decoder.ts';
import type { Connect, Link } from '../../devices/scanner/scanner.ts';
import { defaultFraming } from '../../settings/scanner-modes.ts';
import { keyboardDescriptor, keyboardReports, posDescriptor, posReports } from './scanner-reports.ts';

const modes = {
  keyboard: { descriptor: keyboardDescriptor, reportsOf: (text: string) => keyboardReports(`${text}\r`) },
  pos: { descriptor: posDescriptor, reportsOf: posReports },
};

/** A HID scanner that sends its reports into the real decoder. */
export class SimulatedScanner {
  readonly #mode: keyof typeof modes;
  readonly #clock: Clock;
  #open: { link: Link; decoder: HidDecoder } | null = null;
  #isPluggedIn = true;

  constructor(mode: keyof typeof modes, clock: Clock) {
    this.#mode = mode;
    this.#clock = clock;
  }

  readonly connect: Connect = async (link) => {
    if (!this.#isPluggedIn) throw new UserError(message('scanner.simulatedIsUnplugged'));
    const channels = channelsOf(modes[this.#mode].descriptor);
    const decoder = new HidDecoder(channels, { ...defaultFraming, layout: 'us' }, this.#clock, (scan) =>
      link.scans([scan]),
    );
    this.#open = { link, decoder };
    return { name: `a simulated scanner in ${this.#mode} mode`, close: async () => decoder.close() };
  };

  read(text: string): void {
    for (const report of modes[this.#mode].reportsOf(text)) this.#open?.decoder.push(report);
  }

  setPluggedIn(isPluggedIn: boolean): void {
    this.#isPluggedIn = isPluggedIn;
    if (isPluggedIn) return;
    this.#open?.link.lost(message('scanner.simulatedWasUnplugged'));
    this.#open = null;
  }
}
