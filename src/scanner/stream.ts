import type { Readable } from 'node:stream';
import type { Clock } from '../clock.ts';
import { Assembler, type Framing } from './assembler.ts';
import type { Link } from './scanner.ts';

/** Node would read megabytes of a backlog in one turn, and starve the heartbeat and the journal. */
const BACKLOG_BYTES = 4096;

/** Feeds a link from a stream of bytes. Latin-1 keeps every byte as it was sent. */
export function readCodes(
  stream: Readable,
  name: string,
  framing: Framing,
  clock: Clock,
  link: Link,
): Assembler {
  const assembler = new Assembler(framing, clock, link.scan);
  stream.on('data', (bytes: Buffer) => {
    assembler.type(bytes.toString('latin1'));
    if (bytes.length < BACKLOG_BYTES) return;
    stream.pause();
    setImmediate(() => stream.resume());
  });
  stream.on('error', (error) => link.lost(`The connection to ${name} has failed (${error.message}).`));
  for (const event of ['end', 'close'])
    stream.on(event, () => link.lost(`The connection to ${name} was closed.`));
  return assembler;
}
