import { promisify } from 'node:util';
import { SerialPort } from 'serialport';
import type { Clock } from '../clock.ts';
import { messageOf, UserError } from '../errors.ts';
import type { Framing } from './assembler.ts';
import type { Connection, Link } from './scanner.ts';
import { CodeStream } from './stream.ts';

export async function connectSerial(
  settings: Framing & { path: string; baudRate: number },
  clock: Clock,
  link: Link,
): Promise<Connection> {
  const { path, baudRate } = settings;
  const name = `the scanner on ${path}`;
  const port = new SerialPort({ path, baudRate, autoOpen: false });
  try {
    await promisify(port.open.bind(port))();
  } catch (error) {
    throw new UserError(
      `${path} cannot be opened (${messageOf(error)}). Check the cable, the path, and that this user is in the dialout group.`,
    );
  }
  const codes = new CodeStream(settings, clock, link);
  codes.watch(port, name);
  port.on('data', (bytes: Buffer) => codes.take(bytes.toString('latin1'), port));
  return {
    name,
    close() {
      codes.close();
      return new Promise((resolve) => port.close(() => resolve()));
    },
  };
}
