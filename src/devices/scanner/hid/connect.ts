/** Opens a USB HID scanner, and feeds its reports to the decoder. */

import { devicesAsync, type HIDAsync } from 'node-hid';
import { message } from '../../../../machines/message.ts';
import type { Clock } from '../../../base/clock.ts';
import { problemOf } from '../../../base/errors.ts';
import { aheadOfTheLine } from '../../../base/priority.ts';
import type { Connection, Link } from '../scanner.ts';
import { chooseScanner, nameOf, type Wanted } from './choose.ts';
import { type Channel, type DecoderOptions, HidDecoder } from './decoder.ts';
import { descriptorOf, openDevice } from './devices.ts';
import { ScanQueue } from './scan-queue.ts';

export async function connectHid(
  settings: Wanted & DecoderOptions,
  clock: Clock,
  link: Link,
): Promise<Connection> {
  const interfaces = chooseScanner(await devicesAsync(), settings, descriptorOf);
  const queue = new ScanQueue(link.scans);
  const opened: { hid: HIDAsync; decoder: HidDecoder; channels: Channel[] }[] = [];
  const close = async (): Promise<void> => {
    for (const { decoder } of opened) decoder.close();
    await Promise.allSettled(opened.map(({ hid }) => hid.close()));
  };

  for (const { path, channels } of interfaces) {
    try {
      opened.push({
        channels,
        hid: await openDevice(path),
        decoder: new HidDecoder(channels, settings, clock, (scan) => queue.add(scan), link.heard),
      });
    } catch (error) {
      await close();
      throw error;
    }
  }
  const listen = (hid: HIDAsync, decoder: HidDecoder, channels: Channel[]): void => {
    hid.on('error', (error: unknown) =>
      // The loss is reported after the scans that were read before it, which may still be in the queue.
      setImmediate(() => link.lost(message('hid.unplugged', { error: problemOf(error) }))),
    );
    hid.on('data', (report: Buffer) => {
      try {
        decoder.push(report);
        link.arrived?.({ channels, report });
      } catch (error) {
        // node-hid would catch this error, report it as a lost scanner, and carry on. It is a bug in the controller, so
        // it is thrown out of node-hid's reach.
        process.nextTick(() => {
          throw error;
        });
      }
    });
  };
  // The kernel keeps only 63 unread reports, so node-hid's reading threads get the highest priority.
  aheadOfTheLine(() => {
    for (const { hid, decoder, channels } of opened) listen(hid, decoder, channels);
  });
  const modes = new Set(interfaces.flatMap(({ channels }) => channels.map(({ protocol }) => protocol)));
  const names = new Set(interfaces.map(({ device }) => nameOf(device)));
  return { name: `${[...names].join()} in ${[...modes].join(' and ')} mode`, close };
}
