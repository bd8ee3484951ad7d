/** Turns HID reports into scans, in whichever mode the scanner sends them. */

import { message } from '../../../../machines/message.ts';
import type { Clock } from '../../../base/clock.ts';
import { UserError } from '../../../base/errors.ts';
import type { Layout } from '../../../codes/keyboard-layouts.ts';
import type { Scan } from '../../../codes/scan.ts';
import type { Framing, FunctionKeys, Protocol } from '../../../settings/scanner-modes.ts';
import { CodeAssembler, type TextSink } from '../assembler.ts';
import { DescriptorError, type Field, type InputReport, pageOf, parseDescriptor } from './descriptor.ts';
import { decodeIbm, IBM_PAGE } from './ibm.ts';
import { bootKeyboard, KeyboardDecoder, keyboardFields } from './keyboard.ts';
import { decodePos, type PosFormat, posFormat, usualPosFormat } from './pos.ts';

/** A kind of report that carries codes. `id` is its report id, or 0 if the device does not number its reports. */
export type Channel = { id: number } & (
  | { protocol: 'keyboard'; fields: Field[] }
  | { protocol: 'pos'; format: PosFormat }
  | { protocol: 'ibm' }
);

const advice = message('hid.switchMode');

function channelOf(report: InputReport): Channel[] {
  const { id } = report;
  const format = posFormat(report);
  if (format) return [{ id, protocol: 'pos', format }];
  if (pageOf(report.application) === IBM_PAGE) return [{ id, protocol: 'ibm' }];
  const fields = keyboardFields(report);
  return fields.length > 0 ? [{ id, protocol: 'keyboard', fields }] : [];
}

/**
 * The kinds of report that carry codes, according to a device's descriptor. If there are none, it throws an error with
 * advice.
 */
export function channelsOf(descriptor: Uint8Array): Channel[] {
  let reports: InputReport[];
  try {
    reports = parseDescriptor(descriptor);
  } catch (error) {
    if (!(error instanceof DescriptorError)) throw error;
    throw new UserError(message('hid.unreadableDescriptor', { problem: error.problem, advice }));
  }
  const channels = reports.flatMap(channelOf);
  if (channels.length > 0) return channels;
  const page = pageOf(reports[0]?.application ?? 0).toString(16);
  throw new UserError(message('hid.unknownMode', { page, advice }));
}

/** The form that most scanners use for a protocol. It is assumed for a recording that has no descriptor. */
export function usualChannel(protocol: Protocol, firstReport: Uint8Array): Channel {
  if (protocol === 'pos') return { id: 2, protocol, format: usualPosFormat };
  if (protocol === 'ibm') return { id: 0, protocol };
  return { id: firstReport.length === 9 ? (firstReport[0] ?? 0) : 0, protocol, fields: bootKeyboard };
}

export interface DecoderOptions extends Framing {
  layout: Layout;
  functionKeys?: FunctionKeys | undefined;
}

type Decode = (report: Uint8Array) => void;

/** The function that decodes one channel's reports. It ignores reports that have another id. */
export function decoderOf(
  channel: Channel,
  layout: Layout,
  functionKeys: FunctionKeys,
  sink: TextSink,
): Decode {
  const { id } = channel;
  const forChannel = (decode: Decode): Decode =>
    id === 0 ? decode : (report) => void (id === report[0] && decode(report.subarray(1)));
  if (channel.protocol === 'ibm') return forChannel((data) => decodeIbm(data, sink));
  if (channel.protocol === 'pos') return forChannel((data) => decodePos(channel.format, data, sink));
  const keyboard = new KeyboardDecoder(channel.fields, layout, functionKeys, sink);
  return forChannel((data) => keyboard.push(data));
}

/** Turns the reports of one HID interface into scans. */
export class HidDecoder {
  readonly #routes: { assembler: CodeAssembler; decode: Decode }[];

  constructor(
    channels: Channel[],
    options: DecoderOptions,
    clock: Clock,
    onScan: (scan: Scan) => void,
    onHeard?: () => void,
  ) {
    const { layout, functionKeys = {} } = options;
    this.#routes = channels.map((channel) => {
      const passOn = channel.protocol === 'keyboard' ? (scan: Scan) => onScan({ ...scan, layout }) : onScan;
      const assembler = new CodeAssembler(options, clock, passOn, onHeard);
      return { assembler, decode: decoderOf(channel, layout, functionKeys, assembler) };
    });
  }

  push(report: Uint8Array): void {
    for (const { decode } of this.#routes) decode(report);
  }

  /** Call this at the end of a recording. An incomplete code is passed on as a scan without a suffix. */
  giveUp(): void {
    for (const { assembler } of this.#routes) assembler.giveUp();
  }

  /** Call this when the device is gone. An incomplete code is thrown away. */
  close(): void {
    for (const { assembler } of this.#routes) assembler.close();
  }
}
