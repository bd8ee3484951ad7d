/** Opens a scanner on a serial port. */

import { read } from 'node:fs';
import { promisify } from 'node:util';
import { SerialPort } from 'serialport';
import { message } from '../../../machines/message.ts';
import type { Clock } from '../../base/clock.ts';
import { codeOf, problemOf, UserError } from '../../base/errors.ts';
import { english } from '../../locales/english.ts';
import type { SerialSettings } from '../../settings/scanner-schema.ts';
import { onSerialPort } from './parity.ts';
import type { Connection, Link } from './scanner.ts';
import { CodeStream } from './stream.ts';

const readFrom = promisify(read);

/**
 * Replaces serialport's read, so that an unplugged port ends the stream. A port that has been hung up gives reads of
 * zero bytes, which serialport would retry for ever. A live port with nothing to read gives EAGAIN instead, so an empty
 * read always means the end.
 */
function endOnHangUp({ port: device }: SerialPort): void {
  if (device === undefined || !('poller' in device)) return;
  device.read = async (buffer, offset, length) => {
    while (device.fd !== null) {
      try {
        return await readFrom(device.fd, buffer, offset, length, null);
      } catch (error) {
        if (codeOf(error) !== 'EAGAIN' && codeOf(error) !== 'EINTR') throw error;
      }
      // The poller is gone if the port was closed during the read.
      if (device.fd === null) break;
      await new Promise<void>((resolve, reject) =>
        device.poller.once('readable', (error) => (error ? reject(error) : resolve())),
      );
    }
    return { buffer, bytesRead: 0 };
  };
}

export async function connectSerial(settings: SerialSettings, clock: Clock, link: Link): Promise<Connection> {
  const { path, baudRate, dataBits, parity, stopBits, flowControl } = settings;
  const scanner = message('scanner.onSerialPort', { path });
  const port = new SerialPort({
    path,
    baudRate,
    dataBits,
    parity,
    stopBits,
    rtscts: flowControl === 'rtscts',
    xon: flowControl === 'xonxoff',
    xoff: flowControl === 'xonxoff',
    autoOpen: false,
  });
  try {
    await promisify(port.open.bind(port))();
  } catch (error) {
    throw new UserError(message('scanner.cannotOpenPort', { path, error: problemOf(error) }));
  }
  endOnHangUp(port);
  const codes = new CodeStream(settings, clock, link, onSerialPort);
  codes.watch(port, scanner);
  // Some adapters cannot be set to 7 bits, and pass on the parity bit as the eighth. Decoding as ASCII clears that bit.
  const encoding = dataBits === 7 ? 'ascii' : 'latin1';
  port.on('data', (bytes: Buffer) => codes.take(bytes.toString(encoding), port));
  return {
    name: english.say(scanner),
    close() {
      codes.close();
      return new Promise((resolve) => port.close(() => resolve()));
    },
  };
}
