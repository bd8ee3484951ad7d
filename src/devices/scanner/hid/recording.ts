/** Writes and plays back HID reports in the format of `hid-recorder`. */

import { message } from '../../../../machines/message.ts';
import { ManualClock } from '../../../base/clock.ts';
import { UserError } from '../../../base/errors.ts';
import { clip, printable } from '../../../base/text.ts';
import type { Scan } from '../../../codes/scan.ts';
import { defaultFraming, type Protocol } from '../../../settings/scanner-modes.ts';
import type { ScannerSettings } from '../../../settings/schema.ts';
import { type Channel, channelsOf, type DecoderOptions, HidDecoder, usualChannel } from './decoder.ts';

export interface RecordingOptions extends DecoderOptions {
  protocol?: Protocol | undefined;
}

/** A recording is decoded with the line's scanner settings, unless a command-line flag overrides them. */
export function recordingOptions(
  flags: { protocol?: Protocol | undefined; layout?: DecoderOptions['layout'] | undefined },
  scanner?: ScannerSettings,
): RecordingOptions {
  const line: RecordingOptions = { ...defaultFraming, layout: 'us', ...scanner };
  return { ...line, protocol: flags.protocol ?? line.protocol, layout: flags.layout ?? line.layout };
}

/** Whether a line is one of those that `hid-recorder` writes, other than a comment. */
export function isRecordingLine(line: string): boolean {
  return /^[RENIPD]:(\s|$)/.test(line);
}

function bytesOf([length, ...digits]: string[]): Uint8Array {
  const wrong = digits.find((byte) => !/^[0-9a-f]{2}$/i.test(byte));
  if (wrong !== undefined)
    throw new UserError(message('recording.notAByte', { text: printable(clip(wrong, 20)) }));
  if (Number(length) !== digits.length) {
    const announced = length && printable(clip(length, 20));
    throw new UserError(message('recording.wrongLength', { announced, length: digits.length }));
  }
  return Uint8Array.from(digits, (byte) => Number.parseInt(byte, 16));
}

const hexOf = (bytes: Uint8Array): string =>
  [bytes.length, ...Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0'))].join(' ');

/** The first lines of a recording: the device's descriptor, its name and its ids. */
export function headerLines(
  device: { product?: string; vendorId: number; productId: number },
  descriptor: Uint8Array,
): string[] {
  const ids = [device.vendorId, device.productId].map((id) => id.toString(16).padStart(4, '0'));
  return [`R: ${hexOf(descriptor)}`, `N: ${printable(device.product ?? '')}`, `I: 3 ${ids.join(' ')}`];
}

export function reportLine(ms: number, report: Uint8Array): string {
  return `E: ${(ms / 1000).toFixed(6).padStart(13, '0')} ${hexOf(report)}`;
}

/** Plays a `hid-recorder` file, line by line, through the decoder that a live scanner gets. */
export class RecordingPlayer {
  readonly #options: RecordingOptions;
  readonly #onScan: (scan: Scan) => void;
  readonly #clock = new ManualClock();
  #channels: Channel[] | null = null;
  #decoder: HidDecoder | null = null;
  #hasDescriptor = false;

  constructor(options: RecordingOptions, onScan: (scan: Scan) => void) {
    this.#options = options;
    this.#onScan = onScan;
  }

  line(line: string): void {
    if (line === '' || line.startsWith('#')) return;
    if (!isRecordingLine(line)) throw new UserError(message('recording.unknownLine'));
    const [tag, ...words] = line.split(/\s+/);
    if (tag === 'R:') this.#describe(bytesOf(words));
    if (tag === 'E:') this.#play(Number(words[0]), bytesOf(words.slice(1)));
  }

  get isEmpty(): boolean {
    return !this.#hasDescriptor && this.#decoder === null;
  }

  end(): void {
    this.#decoder?.giveUp();
  }

  #describe(descriptor: Uint8Array): void {
    if (this.#hasDescriptor) throw new UserError(message('recording.secondDevice'));
    this.#hasDescriptor = true;
    const { protocol } = this.#options;
    try {
      const channels = channelsOf(descriptor).filter(
        (channel) => channel.protocol === (protocol ?? channel.protocol),
      );
      if (channels.length > 0) this.#channels = channels;
    } catch (error) {
      // If the user has named a protocol, the descriptor is not needed.
      if (protocol === undefined) throw error;
    }
  }

  #play(seconds: number, report: Uint8Array): void {
    if (!Number.isFinite(seconds)) throw new UserError(message('recording.wrongTime'));
    this.#decoder ??= new HidDecoder(this.#channelsFor(report), this.#options, this.#clock, this.#onScan);
    this.#clock.advance(seconds * 1000 - this.#clock.now());
    this.#decoder.push(report);
  }

  #channelsFor(firstReport: Uint8Array): Channel[] {
    const { protocol } = this.#options;
    if (this.#channels) return this.#channels;
    if (protocol) return [usualChannel(protocol, firstReport)];
    throw new UserError(message('recording.noDescriptor'));
  }
}
